// Reads rows in the Vertical format: a title, a rule, and a line for each field.

import { ELISION, type Grid } from '../table.ts'
import { withoutNumberTip } from './asides.ts'

const HEAD = /^\s*(?:Row (\d+)|Totals|Min|Max):\s*$/
const RULE = /^\s*[─-]{3,}\s*$/
const FIELD = /^(\S.*?):(?: +|$)(.*)$/s

/**
 * One row, from line `start` on. Its `lines` follow its title, from line `first` on. Splitting them into fields takes
 * the column names, because both names and values may hold colons.
 */
export type VerticalRow = { start: number } & (
  | { first: number; lines: string[]; isExtra: boolean }
  | { elided: string }
)

/** `from` and `to` count in the row's lines. Blank and elided lines after the value are left out. */
export interface VerticalField {
  name: string
  value: string
  from: number
  to: number
}

export function startsVertical(lines: readonly string[], index: number): boolean {
  return (
    /^\s*Row \d+:\s*$/.test(lines[index] ?? '') &&
    (RULE.test(lines[index + 1] ?? '') || FIELD.test(lines[index + 1] ?? ''))
  )
}

/** Reads up to the next "Row 1", or to a line at which `ends` says that something else starts. */
export function readVertical(
  lines: readonly string[],
  start: number,
  ends: (index: number) => boolean,
): { rows: VerticalRow[]; end: number } {
  const rows: VerticalRow[] = []
  const indent = /^ */.exec(lines[start + 1] ?? '')?.[0] ?? ''
  let index = start
  for (; index < lines.length; index++) {
    const line = lines[index] ?? ''
    const head = HEAD.exec(line)
    const last = rows.at(-1)
    const afterGap = !lines[index - 1]?.trim()
    if (index > start && (head?.[1] === '1' || (!head && afterGap && ends(index)))) break
    if (head && (head[1] || RULE.test(lines[index + 1] ?? ''))) {
      const title = index
      if (RULE.test(lines[index + 1] ?? '')) index++
      rows.push({ start: title, first: index + 1, lines: [], isExtra: !head[1] })
    } else if (ELISION.test(line) && !FIELD.test(lines[index + 1] ?? '')) rows.push({ start: index, elided: line })
    else if (ELISION.test(line) && HEAD.test(lines[index + 1] ?? '')) rows.push({ start: index, elided: line })
    else if (last && 'lines' in last) last.lines.push(line.startsWith(indent) ? line.slice(indent.length) : line)
    else if (line.trim()) break
  }
  return { rows, end: index }
}

export function verticalGrid(rows: readonly VerticalRow[], expected: readonly string[]): Grid {
  let names: string[] | undefined
  const cells = rows.map((row) => {
    if ('elided' in row) return row
    const fields = fieldsOf(row.lines, expected)
    names ??= fields.map(({ name }) => name)
    return fields.map(({ value }) => withoutNumberTip(value))
  })
  // Dots between fields, or straight under the last, stand for other fields.
  const omitsColumns = rows.some((row, index) => {
    const next = rows[index + 1]
    return 'lines' in row && (row.lines.some(isElided) || (next && 'elided' in next && row.lines.at(-1)?.trim()))
  })
  return { names, rows: cells, extras: rows.filter((row) => 'isExtra' in row && row.isExtra).length, omitsColumns }
}

/** The fields of one row: those of the `expected` names where it has them all, or else whatever looks like one. */
export function fieldsOf(lines: readonly string[], expected: readonly string[]): VerticalField[] {
  const known = splitFields(lines, (line, count) => labelIn(line, expected[count]))
  const fits = known.length === expected.length && known[0]?.from === 0
  return fits ? known : splitFields(lines, (line) => FIELD.exec(line)?.[1])
}

function splitFields(
  lines: readonly string[],
  nameOf: (line: string, count: number) => string | undefined,
): VerticalField[] {
  const fields: VerticalField[] = []
  for (const [index, line] of lines.entries()) {
    const [name, last] = [nameOf(line, fields.length), fields.at(-1)]
    if (name !== undefined) fields.push({ name, value: '', from: index, to: index + 1 })
    else if (last && line.trim() && !isElided(line)) last.to = index + 1
  }
  // An editor may have cut the spaces that end a line, so they never count.
  for (const field of fields) {
    const text = lines.slice(field.from, field.to).join('\n')
    field.value = text.slice(field.name.length + 1).trimEnd()
  }
  return fields
}

function isElided(line: string): boolean {
  return ELISION.test(line)
}

/** The name as this line starts with it: whole, or cut with `⋯`. */
function labelIn(line: string, name: string | undefined): string | undefined {
  if (name === undefined || line.startsWith(`${name}:`)) return name
  const [label, head = '', tail = ''] = /^([^⋯]*)⋯(.*?)(?=:(?: |$))/.exec(line) ?? []
  return name.startsWith(head) && name.endsWith(tail) ? label : undefined
}
