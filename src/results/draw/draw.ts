// The engine's output for a report: in the style of the recorded block, and no longer than anyone would read.
import { placeRuns } from '../compare/align.ts'
import type { Output } from '../compare/comparison.ts'
import { withDottedRowsElided } from '../compare/grid.ts'
import { hasRows } from '../compare/sections.ts'
import { gradeCell } from '../compare/values.ts'
import { linesOf } from '../read/asides.ts'
import { type Part, readRecorded } from '../read/recorded.ts'
import { verticalGrid } from '../read/vertical.ts'
import { ELISION, type Grid, isElision, type Table } from '../table.ts'
import { ANY } from '../type.ts'
import { type DrawnRow, printBare, printBox, printVertical } from './print.ts'

/** How far a drawing may go beyond the size of the recorded block. The rest is elided. */
const MOST_EXTRA = { rows: 1000, cellLength: 10_000, length: 200_000 }

/** The outputs in the style of the block, with its elisions and errors. A box where the block is empty. */
export function draw(outputs: readonly Output[], recorded = ''): string {
  const lines = linesOf(recorded).map(({ text }) => text)
  const parts = readRecorded(recorded)
  const results = parts.filter((part) => part.style !== 'error' && !(part.style === 'box' && part.grid.extras))
  const tables = results.filter(({ style }) => style !== 'bare')
  const models = tables.length ? tables : results
  const filled = outputs.filter(hasRows)
  const isPaired = models.length === Math.max(1, filled.length)
  const drawn = (filled.length ? filled : outputs.slice(-1)).map(({ table: whole }, index) => {
    const model = models[index] ?? models.at(-1)
    const header =
      model?.style === 'bare' &&
      model.lines[0] === whole.names.join('\t') &&
      model.lines.length > 1 &&
      String(whole.names) !== String(whole.rows[0])
    const elided = isPaired && model ? withElisions(whole, rowsOf(model, whole).slice(Number(header))) : whole.rows
    const { table, rows } = shortened(whole, elided, lines.length, recorded.length)
    if (table.format) return printBare(table, rows)
    if (model?.style === 'bare')
      return (
        printBare(table, [...(header ? [table.names] : []), ...rows, ...table.totals, ...table.extremes]) ||
        '0 rows in set.'
      )
    if (model?.style === 'vertical') return printVertical(table, rows) || '0 rows in set.'
    return printBox(
      table,
      rows,
      lines.some((line) => /^\s*\d+\. +│/.test(line)),
    )
  })

  // Without a table for each output, all of them go where the first one stood.
  const slots = isPaired ? drawn : [drawn.join(models[0]?.style === 'bare' ? '\n' : '\n\n')]
  const texts = new Map(models.map((model, index) => [model, slots[index]]))
  const placed = parts.map((part) =>
    part.style === 'error' ? lines.slice(part.start, part.end).join('\n').trimEnd() : texts.get(part),
  )
  return [...(models.length ? [] : slots), ...placed].filter(Boolean).join('\n\n') || (recorded.trim() ? 'Ok.' : '')
}

/** Cuts rows and cells short, for a recorded block of this many `lines` and characters. */
function shortened(table: Table, rows: DrawnRow[], lines: number, length: number): { table: Table; rows: DrawnRow[] } {
  const longest = length + MOST_EXTRA.cellLength
  // Every row of a box is as wide as its widest cells.
  const widths: number[] = []
  const cut = rows.slice(0, lines + MOST_EXTRA.rows).map((row) => {
    if (isElision(row)) return row
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 1, cell?.length ?? 0)
    const isLong = row.some((cell) => cell !== null && cell.length > longest)
    return isLong ? row.map((cell) => (cell && cell.length > longest ? `${cell.slice(0, longest)}…` : cell)) : row
  })
  const rowLength = widths.reduce((sum, width) => sum + Math.min(width, longest), 0)
  const kept = cut.slice(0, Math.ceil((2 * length + MOST_EXTRA.length) / rowLength))
  // Rows are numbered by their place in the table, which matters only while the recorded elisions skip some.
  const numbered = rows === table.rows ? kept.filter((row) => Array.isArray(row)) : table.rows
  return { table: { ...table, rows: numbered }, rows: kept.length < rows.length ? [...kept, { elided: '...' }] : kept }
}

function rowsOf(part: Part, table: Table): Grid['rows'] {
  if (part.style === 'vertical') return verticalGrid(part.rows, table.names).rows
  if (part.style === 'bare') return part.lines.map((line) => (ELISION.test(line) ? { elided: line } : line.split('\t')))
  return withDottedRowsElided(part.style === 'box' ? part.grid.rows : [], table.rows.length)
}

function withElisions(table: Table, model: Grid['rows']): DrawnRow[] {
  if (!model.some(isElision)) return table.rows
  // A row is known by its first cell, since the others may be what is wrong.
  const places = placeRuns(
    model,
    table.rows,
    ([text = ''], [cell = null]) => gradeCell(text, cell, table.types[0] ?? ANY) !== 'differs',
  )
  let next = 0
  return model.flatMap((row): DrawnRow[] => {
    const place = isElision(row) ? -1 : (places[next++] ?? -1)
    return isElision(row) ? [row] : table.rows.slice(place, place + 1)
  })
}
