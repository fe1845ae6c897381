// Plain lines have no borders, so the engine's table guides how they are read.

import { allRows, type Cell, ELISION, type Grid, type Table } from '../table.ts'
import { entriesOf, type Literal, parseLiterals } from './literal.ts'
import { verticalGrid } from './vertical.ts'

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
  const [first = '', ...rest] = kept
  const names = cellsOf(first, width, table.names).map((name) => name.trim())
  // A column that holds a constant is named by it, so such a line may as well be a row too many.
  const isHeader = rest.length > 0 && String(names) !== String(actual[0])
  if (isHeader && names.every((name, index) => name === table.names[index])) {
    yield gridOf(
      rest.filter((line, index) => index > 0 || !/^[\s─+|-]+$/.test(line)),
      names,
    )
  }
  if (actual.length === 1 && kept.length > 1)
    yield { names: undefined, extras: 0, rows: [cellsOf(lines.join('\n'), width, actual[0])] }
  if (actual.length === 1 && first.startsWith(`${table.names[0]}:`))
    yield verticalGrid([{ lines: [...lines], isExtra: false }], table.names)
  const objects = jsonRows(lines.join('\n')).map(entriesOf)
  if (objects.length && objects.every((entries) => String(entries.map(([name]) => name)) === String(table.names))) {
    const rows = objects.map((entries) => entries.map(([, value]) => ('value' in value ? value.value : value.source)))
    yield { names: table.names, extras: 0, rows }
  }
}

function cellsOf(line: string, width: number, actual: readonly Cell[] | undefined): string[] {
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
  const splits = [/\t/, /\s*\t\s*/, / {2,}/, / +[│|] +/, / +/].map((gap, index) =>
    (index ? line.trim() : line).split(gap),
  )
  return padded(splits.find(({ length }) => length === width) ?? line.trimEnd().split('\t'))
}

function jsonRows(text: string): Literal[] {
  const literals = /^\s*[[{]\s*["{]/.test(text) ? (parseLiterals(text) ?? []) : []
  const list = entriesOf(literals[0]).find(([name]) => name === 'data')?.[1] ?? literals[0]
  return literals.length === 1 && list && 'items' in list && list.bracket === '[' ? list.items : literals
}
