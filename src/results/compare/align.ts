// Pairs recorded rows with the engine's. Each function gives the index of the actual row for each recorded one.
import { type Cell, type Grid, isElision } from '../table.ts'

export type Fits = (recorded: string[], actual: Cell[]) => boolean

/** Bounds the search for rows that are out of order and also spelled another way. */
const MOST_TRIES = 2_000_000

/** In order, with an elision standing for any rows. */
export function alignInOrder(recorded: Grid['rows'], actual: readonly Cell[][], fits: Fits): number[] | undefined {
  const places = placeRuns(recorded, actual, fits)
  const rows = recorded.filter((row): row is string[] => !isElision(row))
  const isComplete = recorded.some(isElision) || rows.length === actual.length
  const holds = (place: number, index: number): boolean => {
    const row = actual[place]
    return row !== undefined && place > (places[index - 1] ?? -1) && fits(rows[index] ?? [], row)
  }
  return isComplete && places.every(holds) ? places : undefined
}

/** Where the rows would stand if they were right: the first run at the start, the last at the end, the rest where found. */
export function placeRuns(recorded: Grid['rows'], actual: readonly Cell[][], fits: Fits): number[] {
  const runs: string[][][] = [[]]
  for (const row of recorded) {
    if (isElision(row)) runs.push([])
    else runs.at(-1)?.push(row)
  }
  let next = 0
  return runs.flatMap((run, index) => {
    const fitsAt = (at: number): boolean => run.every((row, offset) => fits(row, actual[at + offset] ?? []))
    let at = next
    if (index > 0 && index === runs.length - 1) at = Math.max(next, actual.length - run.length)
    else if (index > 0) {
      while (at + run.length <= actual.length && !fitsAt(at)) at++
      if (at + run.length > actual.length) at = next
    }
    next = at + run.length
    return run.map((_, offset) => at + offset)
  })
}

/** In any order. `keyOf` gives equal rows the same key, which spares most of the search. */
export function alignInAnyOrder(
  recorded: Grid['rows'],
  actual: readonly Cell[][],
  fits: Fits,
  keyOf: (row: readonly Cell[]) => string,
): number[] | undefined {
  const rows = recorded.filter((row): row is string[] => !isElision(row))
  if (recorded.some(isElision) ? rows.length > actual.length : rows.length !== actual.length) return undefined
  const byKey = new Map<string, number[]>()
  for (let index = actual.length - 1; index >= 0; index--) {
    const key = keyOf(actual[index] ?? [])
    if (!byKey.get(key)?.push(index)) byKey.set(key, [index])
  }
  const free = new Set(actual.keys())
  const places = rows.map((row) => {
    const place = byKey.get(keyOf(row))?.pop()
    return place !== undefined && fits(row, actual[place] ?? []) && free.delete(place) ? place : -1
  })
  let tries = 0
  for (const [index, row] of rows.entries()) {
    if (places[index] !== -1) continue
    for (const place of free) {
      if (++tries > MOST_TRIES) return undefined
      if (!fits(row, actual[place] ?? [])) continue
      places[index] = place
      break
    }
    if (!free.delete(places[index] ?? -1)) return undefined
  }
  return places
}
