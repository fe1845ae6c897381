// Draws the engine's tables as a client would, in a way that reads back to the same cells.

import { allRows, type Cell, type Elision, isElision, type Table } from '../table.ts'
import type { Type } from '../type.ts'
import { widthOf } from '../width.ts'

export type DrawnRow = Cell[] | Elision

// biome-ignore lint/suspicious/noControlCharactersInRegex: these would not survive in a text file
const UNPRINTABLE = /[\0-\x09\x0b-\x1f\x7f]|^\n|\n$|[ \t]\n/
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are written as escapes
const ESCAPED = /[\0-\x1f\x7f\\]/g
const ESCAPES: Record<string, string> = {
  '\0': '\\0',
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '\b': '\\b',
  '\f': '\\f',
  '\\': '\\\\',
}
const RIGHT_ALIGNED = /^(integer|decimal|float|time)$/

export function isRightAligned(type: Type | undefined): boolean {
  return RIGHT_ALIGNED.test(type?.kind ?? '')
}

/** A cell as it stands on a plain line. */
export function bareCell(cell: Cell, { format }: Table): string {
  return cell === null ? '\\N' : !format && (cell.includes('\n') || UNPRINTABLE.test(cell)) ? escaped(cell) : cell
}

/** A column's name as it stands in a box's top border. */
export function boxName(name: string): string {
  return /[\n┬┐]/.test(name) ? escaped(name) : shown(name)
}

/** The lines of one row of a box, each as its cells with their padding. `pad` fills a line of text to a column's width. */
export function boxLines(texts: readonly string[], pad: (text: string, column: number) => string): string[][] {
  const cells = texts.map((text) => text.split('\n'))
  return Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, line) =>
    cells.map(
      (lines, column) =>
        `${line > 0 && line < lines.length ? '↳' : ' '}${pad(lines[line] ?? '', column)}${line < lines.length - 1 ? '↴' : ' '}`,
    ),
  )
}

export function printBare(table: Table, rows: readonly DrawnRow[] = allRows(table)): string {
  const textOf = (cell: Cell): string => bareCell(cell, table)
  return rows.map((row) => (isElision(row) ? row.elided : row.map(textOf).join('\t'))).join('\n')
}

export function printBox(table: Table, rows: readonly DrawnRow[] = table.rows, numbered = false): string {
  const names = table.names.map(boxName)
  const linesOf = (cell: Cell): string[] => shown(cell).split('\n')
  const widths = names.map((name) => widthOf(name))
  for (const row of [...rows, ...table.totals, ...table.extremes]) {
    if (isElision(row)) continue
    for (const [column, cell] of row.entries()) {
      for (const line of linesOf(cell)) widths[column] = Math.max(widths[column] ?? 0, widthOf(line))
    }
  }
  const pad = (text: string, column: number, filler: string): string => {
    const padding = filler.repeat((widths[column] ?? 0) - widthOf(text))
    return isRightAligned(table.types[column]) ? padding + text : text + padding
  }
  const numbers = new Map(numbered ? table.rows.map((row, index) => [row, `${index + 1}.`]) : [])
  const margin = (label = ''): string => (numbered ? `${label.padStart(String(table.rows.length).length + 1)} ` : '')
  const drawRow = (row: DrawnRow): string[] => {
    if (isElision(row)) return [row.elided]
    return boxLines(row.map(shown), (text, column) => pad(text, column, ' ')).map(
      (cells, line) => `${margin(line ? '' : numbers.get(row))}│${cells.join('│')}│`,
    )
  }
  const draw = (body: readonly DrawnRow[], label = ''): string =>
    [
      `${label}${margin()}┌─${names.map((name, column) => pad(name, column, '─')).join('─┬─')}─┐`,
      ...body.flatMap(drawRow),
      `${margin()}└─${widths.map((width) => '─'.repeat(width)).join('─┴─')}─┘`,
    ].join('\n')
  return [
    draw(rows),
    table.totals.length && draw(table.totals, 'Totals:\n'),
    table.extremes.length && draw(table.extremes, 'Extremes:\n'),
  ]
    .filter(Boolean)
    .join('\n\n')
}

export function printVertical(table: Table, rows: readonly DrawnRow[] = table.rows): string {
  const width = Math.max(...table.names.map((name) => widthOf(name)))
  const titles = new Map<DrawnRow | undefined, string>(table.rows.map((row, index) => [row, `Row ${index + 1}:`]))
  titles.set(table.totals[0], 'Totals:').set(table.extremes[0], 'Min:').set(table.extremes[1], 'Max:')
  return [...rows, ...table.totals, ...table.extremes]
    .map((row) => {
      if (isElision(row)) return row.elided
      const title = titles.get(row) ?? ''
      const fields = table.names.map((name, column) =>
        `${name}: ${' '.repeat(width - widthOf(name))}${shown(row[column] ?? null)}`.trimEnd(),
      )
      return [title, '─'.repeat(title.length), ...fields].join('\n')
    })
    .join('\n\n')
}

/** A cell as it stands in a box or a Vertical row. */
export function shown(cell: Cell): string {
  if (cell === null || !UNPRINTABLE.test(cell)) return cell ?? 'ᴺᵁᴸᴸ'
  // A text of several lines reads better without its invisible ends than on one line, and is the same value to compare.
  const lines = cell.replace(/^\n+/, '').trimEnd().split('\n')
  const text = lines.map((line) => line.trimEnd()).join('\n')
  return lines.length > 1 && !UNPRINTABLE.test(text) && !/[^\S \n]/.test(cell) ? text : escaped(cell)
}

function escaped(text: string): string {
  return text.replace(ESCAPED, (char) => ESCAPES[char] ?? `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`)
}
