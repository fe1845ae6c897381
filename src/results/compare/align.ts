// Pairs recorded rows with the engine's. Each function gives the index of the actual row for each recorded one.
import { type Cell, type Grid, isElision } from '../table.ts'

export type Fits = (recorded: string[], actual: Cell[]) => boolean
export type RowKey = (row: readonly Cell[]) => string

/** Bounds the search for rows that are out of order and also spelled another way. */
const MOST_TRIES = 200_000
/** The search for a run between two elisions may read every row, so only this many searches may fail. */
const MOST_MISSES = 8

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

/**
 * Where the rows between elisions would stand if they were right: the first run at the start, the last at the end, and
 * each other one where the first of `tests` to find it does.
 */
export function placeRuns(recorded: Grid['rows'], actual: readonly Cell[][], ...tests: Fits[]): number[] {
  const runs: string[][][] = [[]]
  for (const row of recorded) {
    if (isElision(row)) runs.push([])
    else runs.at(-1)?.push(row)
  }
  let [next, misses] = [0, 0]
  const find = (run: string[][]): number => {
    for (const fits of misses < MOST_MISSES ? tests : []) {
      // The row that failed last is tried first, or a long run of like rows would be read again at every place.
      for (let at = next, failed = 0; at + run.length <= actual.length; at++) {
        if (run.length > 1 && !fits(run[failed] ?? [], actual[at + failed] ?? [])) continue
        failed = run.findIndex((row, offset) => !fits(row, actual[at + offset] ?? []))
        if (failed < 0) return at
      }
      misses++
    }
    return next
  }
  return runs.flatMap((run, index) => {
    const at = index === 0 ? 0 : index === runs.length - 1 ? Math.max(next, actual.length - run.length) : find(run)
    next = at + run.length
    return run.map((_, offset) => at + offset)
  })
}

/** In any order. Rows that share one of `keys` are tried first, which spares most of the search. */
export function alignInAnyOrder(
  recorded: Grid['rows'],
  actual: readonly Cell[][],
  fits: Fits,
  keys: readonly RowKey[],
): number[] | undefined {
  const rows = recorded.filter((row): row is string[] => !isElision(row))
  if (recorded.some(isElision) ? rows.length > actual.length : rows.length !== actual.length) return undefined
  const free = new Set(actual.keys())
  const places = rows.map(() => -1)
  for (const keyOf of keys) pairByKey(rows, actual, places, free, keyOf, fits)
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

/** Gives each row whose place is still -1 the first `free` one with its key, if that fits. */
export function pairByKey(
  rows: readonly string[][],
  actual: readonly Cell[][],
  places: number[],
  free: Set<number>,
  keyOf: RowKey,
  fits: Fits,
): void {
  if (!places.includes(-1)) return
  const byKey = new Map<string, number[]>()
  for (const place of [...free].reverse()) {
    const key = keyOf(actual[place] ?? [])
    if (!byKey.get(key)?.push(place)) byKey.set(key, [place])
  }
  for (const [index, row] of rows.entries()) {
    const candidates = places[index] === -1 ? byKey.get(keyOf(row)) : undefined
    const place = candidates?.at(-1)
    if (place === undefined || !fits(row, actual[place] ?? [])) continue
    candidates?.pop()
    free.delete(place)
    places[index] = place
  }
}
