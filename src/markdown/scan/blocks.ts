// Finds the blocks that examples are made of. remark is not used for this: it is slow and worse than linear on a large
// page, and no one dialect of it sees the fences in JSX, in `!!!` admonitions and straight after an HTML tag.
import { LIMITS } from '../../project/limits.ts'

/** Lines count from 1, and `endLine` is the last one of the block. */
interface Span {
  line: number
  endLine: number
  text: string
}

export interface CodeBlock extends Span {
  type: 'code'
  /** Empty for indented code. */
  fence: string
  info: string
  /** What stands before each line of the text: indents and quote marks. */
  prefix: string
  /** The line on which `text` starts, and how many it has. */
  textLine: number
  lineCount: number
  closed: boolean
}

export type Block =
  CodeBlock | (Span & { type: 'heading'; depth: number }) | (Span & { type: 'comment' }) | (Span & { type: 'prose' })

export class NestingError extends Error {
  readonly line: number
  constructor(line: number) {
    super(`Quotes and lists nest more than ${LIMITS.nesting} deep here. Flatten them.`)
    this.line = line
  }
}

const MARKER = /[ \t]*(?:>|(?:[-*+]|\d{1,9}[.)])(?=[ \t]))/y
const FENCE = /^(?:(`{3,})([^`]*)|(~{3,})(.*))$/s
const COMMENT = /<!--|\{\s?\/\*/
const INDENTING = /^(?:!!!|\?\?\?\+?|===) /
const COMPONENT = /^<(\/?)(?:[A-Z]\w*|details|div)\b/
const AFTER_OPEN_FENCE = /^(?:#{1,6} |\*\*\S|[\p{L} ]{2,30}[:：]\s*$)/u

/** `text` has Unix line ends, and starts on line `firstLine` of its file. */
export function scanBlocks(text: string, firstLine = 1): Block[] {
  const lines = text.replace(/\n$/, '').split('\n')
  const blocks: Block[] = []
  const unclosed = new Set<string>()
  // The column at which the text of each open list item or admonition starts.
  const containers: number[] = []
  let components = 0

  const addProse = (index: number, prose: string): void => {
    const [last, line] = [blocks.at(-1), index + firstLine]
    if (last?.type === 'prose' && last.endLine === line - 1)
      Object.assign(last, { endLine: line, text: `${last.text}\n${prose}` })
    else if (prose.trim()) blocks.push({ type: 'prose', line, endLine: line, text: prose })
  }
  const split = (index: number): [prefix: string, rest: string] => splitPrefix(lines[index] ?? '', index + firstLine)
  const addCode = (
    start: number,
    from: number,
    to: number,
    fields: Pick<CodeBlock, 'fence' | 'info' | 'prefix' | 'closed'>,
  ): number => {
    const end = fields.fence && fields.closed ? to : to - 1
    const code = lines.slice(from, to).map((line) => stripPrefix(line, fields.prefix) ?? line)
    const span = { line: start + firstLine, endLine: end + firstLine, text: code.join('\n') }
    blocks.push({ type: 'code', ...span, ...fields, textLine: from + firstLine, lineCount: to - from })
    return end
  }

  for (let index = 0; index < lines.length; index++) {
    const [marks, rest] = split(index)
    if (!rest) continue
    const last = blocks.at(-1)
    const inParagraph = last?.type === 'prose' && last.endLine === index + firstLine - 1
    const quotes = /^(?: {0,3}> ?)*/.exec(marks)?.[0] ?? ''
    const indent = /^[ \t]*/.exec(marks.slice(quotes.length))?.[0] ?? ''
    while (!inParagraph && width(indent) < (containers.at(-1) ?? 0)) containers.pop()
    const margin = (containers.at(-1) ?? 0) + 4
    const [, ticks, tickInfo, tildes, tildeInfo] = FENCE.exec(rest) ?? []
    const fence = ticks ?? tildes

    if (!fence && !inParagraph && !components && width(indent) >= margin && COMMENT.exec(rest)?.index !== 0) {
      const prefix = quotes + (indent.includes('\t') ? indent : ' '.repeat(margin))
      index = addCode(index, index, endOfIndented(lines, index, quotes, margin), {
        fence: '',
        info: '',
        prefix,
        closed: true,
      })
      continue
    }
    if (/[^\s>]/.test(marks)) containers.push(width(marks.slice(quotes.length)))
    if (fence) {
      const fields = { fence, info: (tickInfo ?? tildeInfo ?? '').trim(), prefix: marks.replace(/[^\s>]/g, ' ') }
      const { to, closed } = endOfFence(lines, index + 1, fields)
      index = addCode(index, index + 1, to, { ...fields, closed })
      continue
    }

    let prose = rest
    let after = ''
    const comments: Block[] = []
    const start = index
    for (let tail = rest; ; tail = after) {
      const opening = COMMENT.exec(tail.replace(/(`+)[^`]+\1/g, (code) => ' '.repeat(code.length)))
      if (!opening) break
      const closer = opening[0] === '<!--' ? /-->/ : /\*\/\s?\}/
      const body = [tail.slice(opening.index + opening[0].length)]
      const mayGoOn = !unclosed.has(closer.source) && (opening.index === 0 || /^\s*chdoc:/.test(body[0] ?? ''))
      while (mayGoOn && !closer.test(body.at(-1) ?? '') && index + body.length < lines.length) {
        const next = lines[index + body.length] ?? ''
        body.push(stripPrefix(next, quotes) ?? next)
      }
      const inside = body.join('\n')
      const closing = closer.exec(inside)
      if (!closing && mayGoOn) unclosed.add(closer.source)
      if (!closing || comments.length > LIMITS.nesting) break
      const line = index + firstLine
      index += body.length - 1
      comments.push({ type: 'comment', line, endLine: index + firstLine, text: inside.slice(0, closing.index).trim() })
      after = inside.slice(closing.index + closing[0].length).trim()
      prose = `${prose.slice(0, prose.length - tail.length + opening.index)}${after}`
    }

    const line = start + firstLine
    const heading = /^(#{1,6})(?:[ \t](.*))?$/s.exec(prose)
    if (heading) {
      const title = (heading[2] ?? '')
        .trim()
        .replace(/(?:^|\s)#+$/, '')
        .trim()
      blocks.push({ type: 'heading', line, endLine: line, depth: heading[1]?.length ?? 1, text: title })
    } else if (
      inParagraph &&
      !/\S/.test(marks) &&
      /^(?:={2,}|-{2,})$/.test(prose) &&
      !/[\n<]|^[-*+:|]/.test(last.text)
    ) {
      blocks[blocks.length - 1] = { ...last, type: 'heading', endLine: line, depth: prose[0] === '=' ? 1 : 2 }
    } else if (prose) addProse(start, marks.slice(quotes.length) + prose)
    blocks.push(...comments)

    if (INDENTING.test(rest)) containers.push(width(indent) + 4)
    const tag = COMPONENT.exec(rest)
    if (heading && !indent) components = 0
    else if (tag?.[1]) components = Math.max(0, components - 1)
    else if (tag && !/\/>$|<\//.test(rest)) components++
  }
  return blocks
}

function splitPrefix(line: string, number: number): [string, string] {
  let end = 0
  for (let depth = 0; ; depth++) {
    MARKER.lastIndex = end
    if (!MARKER.test(line)) break
    if (depth >= LIMITS.nesting) throw new NestingError(number)
    end = MARKER.lastIndex
  }
  const rest = line.slice(end).trimStart()
  return [line.slice(0, line.length - rest.length), rest.trimEnd()]
}

/** The line without its quote marks and as much of the indent as it has. Undefined where it leaves the quote. */
function stripPrefix(line: string, prefix: string): string | undefined {
  let position = 0
  const quoted = prefix.lastIndexOf('>') + 1
  for (const mark of prefix.slice(0, quoted)) {
    if (mark !== '>') continue
    while (line[position] === ' ' || line[position] === '\t') position++
    if (line[position++] !== '>') return undefined
  }
  for (
    let left = width(prefix.slice(quoted));
    left > 0 && (line[position] === ' ' || line[position] === '\t');
    position++
  ) {
    left -= line[position] === '\t' ? 4 : 1
  }
  return line.slice(position)
}

/** A fence that was left open ends where the next one opens, or at the heading or label before that. */
function endOfFence(
  lines: string[],
  from: number,
  { fence, info, prefix }: Pick<CodeBlock, 'fence' | 'info' | 'prefix'>,
): { to: number; closed: boolean } {
  const quotesMarkdown = /^(?:markdown|mdx?)\b/i.test(info)
  let prose: number | undefined
  let to = from
  for (; to < lines.length; to++) {
    const line = stripPrefix(lines[to] ?? '', prefix)
    if (line === undefined) break
    const [, run = '', rest = ''] = /^ {0,3}(`{3,}|~{3,})(.*)$/s.exec(line) ?? []
    if (run.startsWith(fence) && !rest.trim()) return { to, closed: true }
    if (quotesMarkdown) continue
    if (run === fence && /^ ?[a-z]+\b[^`~]*$/i.test(rest)) break
    if (to > from && !lines[to - 1]?.trim() && AFTER_OPEN_FENCE.test(line) && !/^(Totals|Extremes):/.test(line))
      prose ??= to - 1
  }
  return { to: prose ?? to, closed: false }
}

function endOfIndented(lines: string[], from: number, quotes: string, margin: number): number {
  let end = from + 1
  for (let index = end; index < lines.length; index++) {
    const line = stripPrefix(lines[index] ?? '', quotes)
    if (line?.trim() === '') continue
    if (line === undefined || width(/^[ \t]*/.exec(line)?.[0] ?? '') < margin || FENCE.test(line.trim())) break
    end = index + 1
  }
  return end
}

function width(indent: string): number {
  return indent.replaceAll('\t', '    ').length
}
