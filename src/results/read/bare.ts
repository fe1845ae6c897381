// Plain lines have no borders, so the engine's table guides how they are read.

import { allRows, type Cell, ELISION, type Grid, type Table } from '../table.ts'
import { isCommentLine, splitRemark } from './asides.ts'
import { entriesOf, type Literal, parseLiterals } from './literal.ts'
import { verticalGrid } from './vertical.ts'

/** What may stand between two cells of a line, the most literal first. */
const GAPS = [/(\t)/, /((?<!\s)\s*\t\s*)/, /( {2,})/, /((?<! ) +[│|] +)/, /( +)/]

/** A row that was copied out of a box without the borders above and below. */
export const BOX_ROW = /^\s*(?:\d+\. )?│ (.*) │\s*$/

/** Each way in which the lines could be this table, the most literal first. */
export function* readingsOf(lines: readonly string[], table: Table): Generator<Grid> {
  const actual = allRows(table)
  const width = table.names.length
  const isBlank = (cells: readonly Cell[]): boolean => cells.every((cell) => cell?.trim() === '')
  const hasBlanks = actual.some(isBlank)
  const kept = hasBlanks ? lines : lines.filter((line) => line.trim())
  // Blank lines at the edges of a block cannot be told from its margin.
  const blanks = (rows: Cell[][]): string[] =>
    Array(
      Math.max(
        0,
        rows.findIndex((row) => !isBlank(row)),
      ),
    ).fill('')
  const gridOf = (body: readonly string[], names?: string[]): Grid => ({
    names,
    extras: 0,
    rows: [...blanks(actual), ...body, ...blanks(actual.toReversed())].map((line, index) => {
      return ELISION.test(line) && line.trim() !== actual[index]?.[0]
        ? { elided: line }
        : cellsOf(line, width, actual[index])
    }),
  })

  yield gridOf(kept)
  if (table.format) return
  const [first = ''] = kept
  const inBars = kept.map((line) => (ELISION.test(line) ? { elided: line } : BOX_ROW.exec(line)?.[1]?.split(' │ ')))
  if (inBars.length > 0 && inBars.every((row) => row !== undefined)) yield { names: undefined, extras: 0, rows: inBars }
  const header = headerOf(kept, table)
  if (header) yield gridOf(kept.slice(header), table.names)
  if (actual.length === 1 && kept.length > 1)
    yield { names: undefined, extras: 0, rows: [cellsOf(lines.join('\n'), width, actual[0])] }
  if (actual.length === 1 && first.startsWith(`${table.names[0]}:`))
    yield verticalGrid([{ start: 0, first: 0, lines: [...lines], isExtra: false }], table.names)
  const rows = jsonRowsOf(lines, table)
  if (rows) yield { names: table.names, extras: 0, rows }
}

/** How many of the first lines are a header: the column names, and perhaps a rule under them. */
export function headerOf(lines: readonly string[], table: Table): number {
  const [first = '', second] = lines
  const names = cellsOf(first, table.names.length, table.names).map((name) => name.trim())
  // A column that holds a constant is named by it, so such a line may as well be a row too many.
  if (second === undefined || String(names) === String(allRows(table)[0])) return 0
  if (names.some((name, index) => name !== table.names[index])) return 0
  return /^[\s─+|-]+$/.test(second) ? 2 : 1
}

/** Each line as its values and the author's remark. The values are undefined for a line that is only a comment. */
export function splitRemarks(lines: readonly string[], table: Table): [values: string | undefined, remark: string][] {
  const actual = allRows(table)
  const hasCommentValues = actual.some(([cell]) => isCommentLine(cell ?? ''))
  let row = 0
  return lines.map((line) => {
    if (!hasCommentValues && isCommentLine(line)) return [undefined, line]
    return splitRemark(line, (line.trim() && actual[row++]?.at(-1)) || '')
  })
}

/** The cells of a line with the gaps between them, alternating. Undefined where it does not split into `width` cells. */
export function splitAtGaps(line: string, width: number): string[] | undefined {
  const splits = GAPS.map((gap, index) => (index ? line.trim() : line).split(gap))
  return splits.find(({ length }) => length === 2 * width - 1)
}

/** The rows, where the lines are JSON objects with the table's column names. */
export function jsonRowsOf(lines: readonly string[], { names }: Table): string[][] | undefined {
  const objects = jsonRows(lines.join('\n')).map(entriesOf)
  const hasNames = (entries: [string, Literal][]): boolean => String(entries.map(([name]) => name)) === String(names)
  if (objects.length === 0 || !objects.every(hasNames)) return undefined
  return objects.map((entries) => entries.map(([, value]) => ('value' in value ? value.value : value.source)))
}

/** `actual` is the engine's row, which tells where cells end if only single spaces stand between them. */
export function cellsOf(line: string, width: number, actual: readonly Cell[] | undefined): string[] {
  // An editor may have cut the spaces and tabs that end a line.
  const padded = (cells: string[]): string[] => {
    const all = [...cells, ...Array(Math.max(0, width - cells.length)).fill('')]
    const lost = /\s*$/.exec(actual?.[cells.length - 1]?.slice(-200) ?? '')?.[0]
    return all.with(cells.length - 1, `${cells.at(-1)}${lost}`)
  }
  if (width === 1) return padded([line])
  const words = (text: string): string => text.trim().replace(/\s+/g, ' ')
  const cells = actual?.map((cell) => cell ?? '\\N')
  if (
    !line.includes('\t') &&
    cells &&
    !cells.some((cell) => /\s\s|^\s/.test(cell)) &&
    words(line) === words(cells.join(' '))
  )
    return cells
  const split = splitAtGaps(line, width)?.filter((_, index) => index % 2 === 0)
  return padded(split ?? splitAsRow(line, cells) ?? line.trimEnd().split('\t'))
}

/** Splits a line so that each cell has as many words as the engine's has. */
function splitAsRow(line: string, actual: readonly string[] | undefined): string[] | undefined {
  const words = line.includes('\t') ? [] : line.trim().split(/ +/)
  const counts = actual?.map((cell) => cell.split(' ').length) ?? []
  if (words.length === 0 || counts.reduce((sum, count) => sum + count, 0) !== words.length) return undefined
  return counts.map((count) => words.splice(0, count).join(' '))
}

function jsonRows(text: string): Literal[] {
  const literals = /^\s*[[{]\s*["{]/.test(text) ? (parseLiterals(text) ?? []) : []
  const list = entriesOf(literals[0]).find(([name]) => name === 'data')?.[1] ?? literals[0]
  return literals.length === 1 && list && 'items' in list && list.bracket === '[' ? list.items : literals
}
