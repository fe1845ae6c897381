// Arguments and returned values as people write them: text, and then its types.
import { CONJUNCTIONS, LABELS, labelIn } from './field-titles.ts'
import type { Argument, ReturnedValue } from './schema.ts'

const QUALIFIERS = '(?:(?:supported|possible|allowed) )?(?:data )?'
const TYPE_LABEL = new RegExp(
  `(?<![\\p{Script=Latin}\\p{Script=Cyrillic}*_])[*_]*${QUALIFIERS}(?:${LABELS.type.join('|')})[*_]*\\s?[:：—–][*_]*`,
  'giu',
)
/** A word, and then a label in lower case: "must have the same type: `UInt8`". */
const INSIDE_SENTENCE = /^\p{L} \p{Ll}/u
const SENTENCE_END = /^|[.。]\s+|。|\n/g
const LINK = /\[([^[\]]+(?:\[[^[\]]*\][^[\]]*)?)\]\([^()\s]*\)/g
const SEPARATOR = new RegExp(`^(?:[\\s,，、]|(?:${CONJUNCTIONS.join('|')})(?=[\\s\`]))+`)
const BARE_TYPE = /^(?:String literal|Lambda function|(?:\(U\))?[\w*/]+(?:\(.*\))?)/
const LEADING_TYPES = /^ \((.*?)\)(?= [—–-]|:)/
const TABLE_RULE = /^\|[\s:|-]+$/
const NAMES = '`[^`\\n]+`(?:\\s?(?:,|or|and)\\s?(?:`[^`\\n]+`|…|\\.\\.\\.))*'
const ITEM = new RegExp(
  `^ ?(?:(?:[-*+]|\\d+\\.)\\s+(?:(${NAMES})|\\*{0,2}(\\w+)\\*{0,2}(?=\\s+[—–-]\\s))|(${NAMES})(?=\\s*[—–-]))`,
)

/** Says whether a text is the name of a type. */
export type TypeTest = (text: string) => boolean

/**
 * Takes the types off the end of a text: those after `Type:`, or a last sentence of nothing but types. Without
 * `isType`, only their marks tell types from words: backticks after the label, and linked backticks without it.
 */
export function splitTypes(text: string, isType?: TypeTest): ReturnedValue {
  const label = [...text.matchAll(TYPE_LABEL)].at(-1)
  const from = (match: RegExpExecArray): number => match.index + match[0].length
  // Labelled types may end their line, and the text go on below.
  const labelled = label
    ? [text.length, text.indexOf('\n', from(label))]
        .filter((end) => end > 0)
        .map((end) => ({ cut: label.index, start: from(label), end, marks: /^\[?`/ }))
    : []
  const sentences = [...text.matchAll(SENTENCE_END)]
    .slice(-4)
    .map((match) => ({ cut: from(match), start: from(match), end: text.length, marks: /^\[`/ }))
  for (const { cut, start, end, marks } of [...labelled, ...sentences]) {
    const tail = text.slice(start, end).trim()
    const marked = marks.test(tail) ? listOfTypes(tail, undefined) : []
    const types = marked.length || !isType ? marked : listOfTypes(tail, isType)
    if (types.length === 0) continue
    const isWhole = INSIDE_SENTENCE.test(text.slice(Math.max(cut - 2, 0), cut + 1))
    return { types, description: (isWhole ? text : text.slice(0, cut).trimEnd() + text.slice(end)).trim() }
  }
  return { types: [], description: text.trim() }
}

function listOfTypes(text: string, isType: TypeTest | undefined): string[] {
  const types: string[] = []
  for (let rest = text.replace(LINK, '$1').replace(/[.。]$/, ''); rest; rest = rest.replace(SEPARATOR, '')) {
    const [item, quoted] = /^`([^`\n]+)`/.exec(rest) ?? (isType ? BARE_TYPE.exec(rest) : null) ?? []
    const type = quoted ?? item?.replaceAll('`', '')
    if (!item || !type || isType?.(type) === false) return []
    types.push(type)
    rest = rest.slice(item.length)
  }
  return types
}

export interface ArgumentList {
  /** Text before the first item is an argument without a name. */
  items: (Argument & { index: number })[]
  /** The indices of the lines that follow an item and belong to none. */
  strays: number[]
}

/** Reads a list of ``- `name` — text`` items. An item goes on in the lines that touch it or are indented. */
export function readArguments(source: readonly string[], isType?: TypeTest): ArgumentList {
  const lines = rowsAsItems(source)
  const drafts = [{ name: '', index: 0, types: [] as string[], lines: [] as string[] }]
  const strays: number[] = []
  let open = drafts[0]
  lines.forEach((line, index) => {
    const item = ITEM.exec(line)
    if (item) {
      const name = (item[1] ?? item[2] ?? item[3] ?? '').replaceAll('`', '')
      const [lead = '', bracketed = ''] = LEADING_TYPES.exec(line.slice(item[0].length)) ?? []
      const types = listOfTypes(bracketed, isType)
      const text = line.slice(item[0].length + (types.length ? lead.length : 0)).replace(/^\s*(?:[—–-]+|[:：])?\s*/, '')
      open = { name, index, types, lines: [text] }
      drafts.push(open)
      return
    }
    if (open?.name && /^\S/.test(line) && (!lines[index - 1]?.trim() || /^[-*+] /.test(line))) open = undefined
    if (open) open.lines.push(line)
    else strays.push(index)
  })
  const items = drafts.map(({ name, index, types, lines: [first = '', ...rest] }) => {
    const text = [first, ...(name ? dedent(rest) : rest)].join('\n').trim()
    return { name, index, ...(name && !types.length ? splitTypes(text, isType) : { types, description: text }) }
  })
  return { items: items.filter(({ name, description }) => name || description), strays }
}

/** A table of arguments, as the list that says the same. Its first column holds the names. */
function rowsAsItems(lines: readonly string[]): string[] {
  let typeColumn: number | undefined
  return lines.map((line, index) => {
    if (!line.startsWith('|')) return line
    const cells = line
      .split(/(?<!\\)\|/)
      .slice(1)
      .map((cell) => cell.trim().replaceAll('\\|', '|'))
    if (TABLE_RULE.test(lines[index + 1] ?? '')) typeColumn = cells.findIndex((cell) => labelIn(cell) === 'type')
    else if (typeColumn === undefined) return line
    else if (!TABLE_RULE.test(line)) {
      const text = cells.filter((cell, column) => cell && column > 0 && column !== typeColumn).join(' ')
      const types = cells[typeColumn] ? ` Type: ${cells[typeColumn]}` : ''
      return `- \`${cells[0]?.replaceAll('`', '')}\` — ${text}${types}`
    }
    return ''
  })
}

/** The items of a list, or the paragraphs of a text. */
export function readItems(text: string): string[] {
  const items = text.split(/^ ?[-*+]\s+|\n\n(?=\S)/m).map((item) => item.trim().replace(/\s*\n\s*/g, ' '))
  return items.filter(Boolean)
}

export function dedent(lines: readonly string[]): string[] {
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity)
  return lines.map((line) => line.slice(margin))
}
