// Most of the reference is plain paragraphs, flat lists and simple tables, and remark would spend seconds on them.
// This gives the tree that remark would give, and gives up at anything that it is not sure of.
import type { AlignType, Heading, List, ListItem, PhrasingContent, RootContent, Table, TableRow } from 'mdast'

const TEXT = /(?:[^\\`*_[\]<&~$@!]+|(?<=[a-zA-Z0-9])_(?=[a-zA-Z0-9])|!(?!\[)|(?<= )[*<](?= )|&(?![\w#]))+/y
const CODE = /`([^`\s](?:[^`\n]*))`(?!`)/y
const LINK = /\[(?!\^)((?:[^[\]`\n]|`[^`\n]+`)+)\]\(([^\s()<>\\&`$]+)\)/y
const STRONG = /(?<![^\s(])\*\*([a-zA-Z0-9`](?:[^*`\n]|`[^*`\n]+`)*)(?<!\s)\*\*(?![^\s.,:;)])/y
const EMPHASIS = /(?<![^\s(])\*([a-zA-Z0-9`](?:[^*`\n]|`[^*`\n]+`)*)(?<!\s)\*(?![^\s.,:;)])/y
const BARE_LINK = /:\/\/|www\./i
const MAY_OPEN_BLOCK = /^(?:[-+*=_#>|:~$]+(?:\s|$)|\d+[.)](?:\s|$)|[#>|~]|:?-+:?\s*\||```)/
const ODD_SPACE = / {2}$|[^\S \n]|\0/m
const ALIGNS: Record<string, AlignType> = { '-': null, ':-': 'left', '-:': 'right', ':-:': 'center' }

class NotSimple {}

type Parser = (chunk: string) => RootContent[]

/** `slowly` reads the few items of a list, or rows of a table, that are not simple. */
export function quickParse(chunk: string, slowly: Parser = () => []): RootContent[] | undefined {
  return ODD_SPACE.test(chunk) ? undefined : attempt(() => blocks(chunk.trimEnd().split('\n'), slowly))
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (error instanceof NotSimple) return undefined
    throw error
  }
}

/** Reads each part with `simple`, and all that it gives up on with one call of `hard`. */
function mostly<T>(parts: string[], simple: (part: string) => T, hard: (parts: string[]) => T[]): T[] {
  const nodes = parts.map((part) => attempt(() => simple(part)))
  const left = parts.filter((_, index) => !nodes[index])
  if (left.length && left.length === parts.length) throw new NotSimple()
  const others = left.length ? hard(left) : []
  if (others.length !== left.length) throw new NotSimple()
  return nodes.map((node) => node ?? (others.shift() as T))
}

function blocks(lines: string[], slowly: Parser): RootContent[] {
  const [, marks, title] = (lines.length === 1 && /^(#{1,6}) +(.*[^# ])$/.exec(lines[0] ?? '')) || []
  if (marks && title) return [{ type: 'heading', depth: marks.length as Heading['depth'], children: inline(title) }]
  if (lines[0]?.startsWith('|')) return [table(lines, slowly)]
  const first = lines.findIndex((line) => line.startsWith('- '))
  if (first < 0) return [paragraph(lines)]
  return [...(first ? [paragraph(lines.slice(0, first))] : []), list(lines.slice(first), slowly)]
}

function paragraph(lines: string[]): RootContent & { type: 'paragraph' } {
  const trimmed = lines.map((line) => line.trim())
  if (trimmed.some((line) => !line || MAY_OPEN_BLOCK.test(line))) throw new NotSimple()
  return { type: 'paragraph', children: inline(trimmed.join('\n')) }
}

function list(lines: string[], slowly: Parser): List {
  const items = `\n${lines.join('\n')}`.split('\n- ').slice(1)
  if (items.some((item) => /^[ \n]|^$/.test(item))) throw new NotSimple()
  const children = mostly<ListItem>(
    items.map((item) => item.trimEnd()),
    (item) => ({ type: 'listItem', spread: false, checked: null, children: [paragraph(item.split('\n'))] }),
    (hard) => {
      const [only, more] = slowly(`- ${hard.join('\n- ')}`)
      return only?.type === 'list' && !more ? only.children : []
    },
  )
  return { type: 'list', ordered: false, start: null, spread: items.some((item) => /\n *$/.test(item)), children }
}

function table(lines: string[], slowly: Parser): Table {
  if (!lines.every((line) => /^\|.+\| ?$/.test(line))) throw new NotSimple()
  const cellsOf = (line = ''): string[] => {
    if (line.includes('\\')) throw new NotSimple()
    return line.split('|').slice(1, -1)
  }
  const row = (line?: string): TableRow => ({
    type: 'tableRow',
    children: cellsOf(line).map((cell) => ({ type: 'tableCell', children: inline(cell.trim()) })),
  })
  const [head, rule] = [row(lines[0]), cellsOf(lines[1])]
  const align = rule.map((cell) => ALIGNS[/^ *:?-+:? *$/.test(cell) ? cell.trim().replace(/-+/, '-') : ''])
  if (head.children.length !== rule.length || align.includes(undefined)) throw new NotSimple()
  const body = mostly(lines.slice(2), row, (hard) => {
    const [only, more] = slowly([...lines.slice(0, 2), ...hard].join('\n'))
    return only?.type === 'table' && !more ? only.children.slice(1) : []
  })
  return { type: 'table', align: align as AlignType[], children: [head, ...body] }
}

function inline(text: string): PhrasingContent[] {
  const nodes: PhrasingContent[] = []
  for (let position = 0; position < text.length; ) {
    const [mark, next = ' '] = [text[position], text[position + 1]]
    const starred = next === '*' ? STRONG : next === ' ' ? TEXT : EMPHASIS
    const pattern = mark === '`' ? CODE : mark === '[' ? LINK : mark === '*' ? starred : TEXT
    pattern.lastIndex = position
    const [all, inner = '', url = ''] = pattern.exec(text) ?? []
    if (!all || (pattern === TEXT && BARE_LINK.test(all))) throw new NotSimple()
    position += all.length
    if (pattern === CODE) nodes.push({ type: 'inlineCode', value: inner })
    else if (pattern === LINK) nodes.push({ type: 'link', title: null, url, children: inline(inner) })
    else if (pattern === STRONG) nodes.push({ type: 'strong', children: inline(inner) })
    else if (pattern === EMPHASIS) nodes.push({ type: 'emphasis', children: inline(inner) })
    else nodes.push({ type: 'text', value: all })
  }
  return nodes
}
