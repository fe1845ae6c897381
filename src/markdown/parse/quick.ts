// Most of the reference is plain paragraphs, flat lists and simple tables, and remark would spend seconds on them.
// This gives the tree that remark would give, and gives up at anything that it is not sure of.
import type { AlignType, Heading, List, PhrasingContent, RootContent, Table, TableRow } from 'mdast'

const TEXT = /(?:[^\\`*_[\]<&~$@!]+|(?<=[a-zA-Z0-9])_(?=[a-zA-Z0-9])|!(?!\[)|(?<= )[*<](?= )|&(?![\w#]))+/y
const CODE = /`([^`\s](?:[^`\n]*))`(?!`)/y
const LINK = /\[(?!\^)((?:[^[\]`\n]|`[^`\n]+`)+)\]\(([^\s()<>\\&`$]+)\)/y
const STRONG = /(?<![^\s(])\*\*([a-zA-Z0-9`](?:[^*`\n]|`[^*`\n]+`)*)(?<!\s)\*\*(?![^\s.,:;)])/y
const BARE_LINK = /:\/\/|www\./i
const MAY_OPEN_BLOCK = /^(?:[-+*=_#>|:~$]+(?:\s|$)|\d+[.)](?:\s|$)|[#>|~]|:?-+:?\s*\||```)/
const ODD_SPACE = / {2}$|[^\S \n]|\0/m
const ALIGNS: Record<string, AlignType> = { '-': null, ':-': 'left', '-:': 'right', ':-:': 'center' }

class NotSimple {}

export function quickParse(chunk: string): RootContent[] | undefined {
  if (ODD_SPACE.test(chunk)) return undefined
  try {
    return blocks(chunk.trimEnd().split('\n'))
  } catch (error) {
    if (error instanceof NotSimple) return undefined
    throw error
  }
}

function blocks(lines: string[]): RootContent[] {
  const [, marks, title] = (lines.length === 1 && /^(#{1,6}) +(.*[^# ])$/.exec(lines[0] ?? '')) || []
  if (marks && title) return [{ type: 'heading', depth: marks.length as Heading['depth'], children: inline(title) }]
  if (lines[0]?.startsWith('|')) return [table(lines)]
  const first = lines.findIndex((line) => line.startsWith('- '))
  if (first < 0) return [paragraph(lines)]
  return [...(first ? [paragraph(lines.slice(0, first))] : []), list(lines.slice(first))]
}

function paragraph(lines: string[]): RootContent & { type: 'paragraph' } {
  const trimmed = lines.map((line) => line.trim())
  if (trimmed.some((line) => !line || MAY_OPEN_BLOCK.test(line))) throw new NotSimple()
  return { type: 'paragraph', children: inline(trimmed.join('\n')) }
}

function list(lines: string[]): List {
  const items = `\n${lines.join('\n')}`.split('\n- ').slice(1)
  if (items.some((item) => item.startsWith(' '))) throw new NotSimple()
  return {
    type: 'list',
    ordered: false,
    start: null,
    spread: lines.some((line) => !line.trim()),
    children: items.map((item) => {
      return { type: 'listItem', spread: false, checked: null, children: [paragraph(item.trimEnd().split('\n'))] }
    }),
  }
}

function table(lines: string[]): Table {
  const [head = [], rule = [], ...body] = lines.map((line) => {
    if (!/^\|.+\| ?$/.test(line) || line.includes('\\')) throw new NotSimple()
    return line.split('|').slice(1, -1)
  })
  const align = rule.map((cell) => ALIGNS[/^ *:?-+:? *$/.test(cell) ? cell.trim().replace(/-+/, '-') : ''])
  if (head.length !== rule.length || align.includes(undefined)) throw new NotSimple()
  const row = (cells: string[]): TableRow => {
    return { type: 'tableRow', children: cells.map((cell) => ({ type: 'tableCell', children: inline(cell.trim()) })) }
  }
  return { type: 'table', align: align as AlignType[], children: [head, ...body].map(row) }
}

function inline(text: string): PhrasingContent[] {
  const nodes: PhrasingContent[] = []
  for (let position = 0; position < text.length; ) {
    const mark = text[position]
    const pattern = mark === '`' ? CODE : mark === '[' ? LINK : text.startsWith('**', position) ? STRONG : TEXT
    pattern.lastIndex = position
    const [all, inner = '', url = ''] = pattern.exec(text) ?? []
    if (!all || (pattern === TEXT && BARE_LINK.test(all))) throw new NotSimple()
    position += all.length
    if (pattern === CODE) nodes.push({ type: 'inlineCode', value: inner })
    else if (pattern === LINK) nodes.push({ type: 'link', title: null, url, children: inline(inner) })
    else if (pattern === STRONG) nodes.push({ type: 'strong', children: inline(inner) })
    else nodes.push({ type: 'text', value: all })
  }
  return nodes
}
