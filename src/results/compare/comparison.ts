import type { Spelling } from './values.ts'

export interface DiffCell {
  text: string
  differs: boolean
}

/** One line of a side-by-side view. A side is null where it has no such row. */
export type DiffRow =
  { type: 'names' | 'row'; recorded: DiffCell[] | null; actual: DiffCell[] | null } | { type: 'gap'; rows: number }

export type Comparison =
  | { verdict: 'match' }
  | { verdict: 'stale'; spellings: Spelling[]; diff: DiffRow[] }
  | { verdict: 'volatile' }
  /** With `onlyOrder`, all the rows are there. */
  | { verdict: 'wrong'; cause: string; diff: DiffRow[]; onlyOrder?: boolean }

/** For each item of a tuple or array, whether it is volatile, or which of its own are. In a map, keys and values alternate. */
export type VolatileItems = readonly (boolean | VolatileItems)[]

/** What a query promises about its result. */
export interface Guarantees {
  /**
   * Rows that tie may swap. `keys` are the columns that it sorts by, where it shows them all. Where it does not, `ties`
   * may give each of the engine's rows a number that it shares with the rows that it ties with.
   */
  order: 'free' | 'unspecified' | { keys: number[] | undefined; ties?: number[] }
  /** The columns that depend on the clock, chance or the machine. */
  volatileColumns: readonly boolean[]
  /** For a volatile column that the query builds as a tuple, array or map: only these of its items are volatile. */
  volatileItems?: readonly (VolatileItems | undefined)[]
  /** Which rows the result has depends on the clock, chance or the machine. */
  volatileRows: boolean
  /** Which columns the result has depends on chance, as with `generateRandom()` without a structure. */
  volatileShape?: boolean
  /** For lines of a format, which are one column of text: the same for the query's own columns, within a line. */
  isColumnVolatile?(index: number, name?: string): boolean
}

const RANK = { match: 0, stale: 1, volatile: 2, wrong: 3 }

export function isBetter(a: Comparison, b: Comparison): boolean {
  return RANK[a.verdict] < RANK[b.verdict]
}

export function wrong(cause: string, diff: DiffRow[] = []): Comparison {
  return { verdict: 'wrong', cause, diff }
}

/** The verdict on several results that share one block. */
export function combine(a: Comparison, b: Comparison): Comparison {
  if (a.verdict === 'stale' && b.verdict === 'stale') {
    return { verdict: 'stale', spellings: [...new Set([...a.spellings, ...b.spellings])], diff: [...a.diff, ...b.diff] }
  }
  return isBetter(a, b) ? b : a
}
