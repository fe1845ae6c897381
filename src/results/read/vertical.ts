import { ELISION, type Grid } from '../table.ts'

const HEAD = /^\s*(?:Row (\d+)|Totals|Min|Max):\s*$/
const RULE = /^\s*[─-]{3,}\s*$/
const FIELD = /^(\S.*?):(?: +|$)(.*)$/s

/** The lines of one row, which take the column names to split: both names and values may hold colons. */
export type VerticalRow = { lines: string[]; isExtra: boolean } | { elided: string }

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
      rows.push({ lines: [], isExtra: !head[1] })
      if (RULE.test(lines[index + 1] ?? '')) index++
    } else if (ELISION.test(line) && !FIELD.test(lines[index + 1] ?? '')) rows.push({ elided: line })
    else if (ELISION.test(line) && HEAD.test(lines[index + 1] ?? '')) rows.push({ elided: line })
    else if (last && 'lines' in last) last.lines.push(line.startsWith(indent) ? line.slice(indent.length) : line)
    else if (line.trim()) break
  }
  return { rows, end: index }
}

export function verticalGrid(rows: readonly VerticalRow[], expected: readonly string[]): Grid {
  let names: string[] | undefined
  const cells = rows.map((row) => {
    if ('elided' in row) return row
    const known = fieldsOf(row.lines, (line, count) => labelIn(line, expected[count]))
    const fits = known.length === expected.length && labelIn(row.lines[0] ?? '', expected[0]) !== undefined
    const fields = fits ? known : fieldsOf(row.lines, (line) => FIELD.exec(line)?.[1])
    names ??= fields.map(([name]) => name)
    // An editor may have cut the spaces that end a line.
    return fields.map(([, value]) => value.trimEnd().replace(/(?<=\d) -- -?[\d.]+ (?:\w+illion|thousand)$/, ''))
  })
  return { names, rows: cells, extras: rows.filter((row) => 'isExtra' in row && row.isExtra).length }
}

function fieldsOf(
  lines: readonly string[],
  nameOf: (line: string, count: number) => string | undefined,
): [string, string][] {
  const fields: [string, string][] = []
  for (const line of lines) {
    const [name, last] = [nameOf(line, fields.length), fields.at(-1)]
    if (name !== undefined) fields.push([name, line.slice(name.length + 1)])
    else if (last) last[1] += `\n${line}`
  }
  return fields
}

/** The name as this line starts with it: whole, or cut with `⋯`. */
function labelIn(line: string, name: string | undefined): string | undefined {
  if (name === undefined || line.startsWith(`${name}:`)) return name
  const [label, head = '', tail = ''] = /^([^⋯]*)⋯(.*?)(?=:(?: |$))/.exec(line) ?? []
  return name.startsWith(head) && name.endsWith(tail) ? label : undefined
}
