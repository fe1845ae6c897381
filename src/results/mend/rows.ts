// Decides what each row and cell of a mended table holds, whatever its style.
import { groupBy } from '../../project/group.ts'
import { pairByKey, placeRuns } from '../compare/align.ts'
import { cellTests, fitting } from '../compare/cells.ts'
import type { Output } from '../compare/comparison.ts'
import { sameName, withDottedRowsElided } from '../compare/grid.ts'
import { allRows, type Cell, type Grid, isElision } from '../table.ts'
import { mendItems } from './items.ts'
import { Loss } from './loss.ts'

/** A row of the mended table. */
export interface MendedRow {
  /** The recorded row that it stands for, whose remarks it keeps. Undefined for a new row. */
  from: number | undefined
  /** Its place among the engine's rows. Undefined for an elision. */
  place: number | undefined
  /** The engine's cells. */
  values: Cell[]
  /** For each column, the value to write. Undefined where the recorded cell is true. */
  changes: (Cell | undefined)[]
}

export interface Mending {
  rows: MendedRow[]
  /** For each of the engine's columns, the recorded one that it stands for, or -1. */
  columns: number[]
  /** No column is added, dropped or moved. */
  keepsColumns: boolean
}

/** A mended result may grow by this many rows. More would bury the page. */
const MOST_NEW_ROWS = 200

export function planMending(grid: Grid, output: Output): Mending {
  const { table, guarantees } = output
  const actual = allRows(table)
  const recorded = withDottedRowsElided(grid.rows, actual.length)
  const width = grid.names?.length ?? recorded.find((row): row is string[] => !isElision(row))?.length
  const columns = columnsOf(grid.names, width ?? table.names.length, table.names)
  const aligned = recorded.map((row) => (isElision(row) ? row : columns.map((column) => row[column] ?? '')))
  const places = placeRows(aligned, output, columns)
  const { isTrue } = cellTests(output)
  const rowAt = (place: number, from?: number): MendedRow => {
    const old = recorded[from ?? -1]
    const changes = (actual[place] ?? []).map((cell, column) => {
      const text = Array.isArray(old) ? old[columns[column] ?? -1] : undefined
      if (text === undefined) return cell
      return isTrue(text, cell, column) ? undefined : mendItems(text, cell, guarantees.volatileItems?.[column])
    })
    return { from, place, values: actual[place] ?? [], changes }
  }

  let next = 0
  const rows = recorded.flatMap((row, from): MendedRow[] => {
    if (isElision(row)) return [{ from, place: undefined, values: [], changes: [] }]
    const place = places[next++] ?? -1
    return place in actual ? [rowAt(place, from)] : []
  })
  if (!recorded.some(isElision)) {
    if (actual.length > recorded.length + MOST_NEW_ROWS) {
      const count = actual.length.toLocaleString('en-US')
      throw new Loss(`the engine gives ${count} rows: add a LIMIT to the query, or a line of ... to the result`)
    }
    const taken = new Set(places)
    for (const place of actual.keys()) if (!taken.has(place)) rows.push(rowAt(place))
    const isFree = guarantees.order === 'free' && actual === table.rows
    if (!isFree) rows.sort((a, b) => (a.place ?? 0) - (b.place ?? 0))
  }
  if (table.names.length === 1) reindent(rows, recorded, table.format !== undefined)
  return { rows, columns, keepsColumns: width === columns.length && columns.every((column, index) => column === index) }
}

/**
 * In a tree such as EXPLAIN's, new lines among old ones of another indentation would be garbled, so all get the
 * engine's. A document such as JSON is left as it is where only values change.
 */
function reindent(rows: readonly MendedRow[], recorded: Grid['rows'], isDocument: boolean): void {
  const isNew = ({ from, changes }: MendedRow): boolean =>
    from === undefined || (!isDocument && changes[0] !== undefined)
  if (!rows.some(isNew) || !rows.some(({ values }) => /^ +\S/.test(values[0] ?? ''))) return
  for (const { from = -1, values, changes } of rows) {
    const old = recorded[from]
    if (Array.isArray(old) && old[0]?.trim() === values[0]?.trim()) changes[0] = values[0]
  }
}

/** Columns are paired by name. The others are paired by position, if their number has not changed. */
function columnsOf(recorded: readonly string[] | undefined, width: number, names: readonly string[]): number[] {
  if (!recorded) return names.map((_, column) => (column < width ? column : -1))
  const free = new Set(recorded.keys())
  const byName = groupBy([...free], (index) => recorded[index]?.trim())
  // Only a name that is cut or escaped needs a search, which would be quadratic over all of them.
  const altered = [...free].filter((index) => /[⋯\\]/.test(recorded[index] ?? ''))
  const columns = names.map((name, place) => {
    const candidates = [...(byName.get(name.trim()) ?? []), place, ...altered]
    const column = candidates.find((index) => free.has(index) && sameName(recorded[index] ?? '', name)) ?? -1
    free.delete(column)
    return column
  })
  if (recorded.length === names.length) {
    const left = [...free]
    return columns.map((column) => (column < 0 ? (left.shift() ?? -1) : column))
  }
  if (free.size < recorded.length) return columns
  throw new Loss("its table has none of the query's columns, so it may be the result of another query")
}

/** For each recorded row that is no elision, the engine's row that it stands for, or -1. */
function placeRows(recorded: Grid['rows'], output: Output, columns: readonly number[]): number[] {
  const actual = allRows(output.table)
  const { isWrong, keys } = cellTests(output)
  const fits = fitting((text, cell, column) => columns[column] !== -1 && isWrong(text, cell, column))
  // A row with a false cell is known by its first one.
  const first = Math.max(
    0,
    columns.findIndex((column) => column >= 0),
  )
  const startsAlike = fitting((text, cell, column) => column === first && isWrong(text, cell, column))
  if (recorded.some(isElision) && output.guarantees.order !== 'free')
    return placeRuns(recorded, actual, fits, startsAlike)

  const rows = recorded.filter((row): row is string[] => !isElision(row))
  const free = new Set(actual.keys())
  const places = rows.map((row, index) => (fits(row, actual[index] ?? []) && free.delete(index) ? index : -1))
  for (const keyOf of keys) pairByKey(rows, actual, places, free, keyOf, fits)
  pairByKey(rows, actual, places, free, (row) => String(row[first]).trim(), startsAlike)
  for (const index of places.keys()) {
    if (places[index] === -1) places[index] = [(places[index - 1] ?? -1) + 1, index].find((at) => free.delete(at)) ?? -1
  }
  return places
}
