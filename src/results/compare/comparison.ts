import type { Table } from '../table.ts'
import type { Spelling, VolatileItems } from './values.ts'

export type { VolatileItems }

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
  /** `onlyOrder` says that all the rows are there, in an order that the query rules out. */
  | { verdict: 'wrong'; cause: string; diff: DiffRow[]; onlyOrder?: boolean }

/** What a query promises about its result. */
export interface Guarantees {
  /**
   * Rows that tie may swap. `keys` are the sort columns, where the result shows them all. Where it does not, `ties`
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
  /** For output in a `FORMAT`, whose lines are one column of text: whether a column of the query itself is volatile. */
  isColumnVolatile?(index: number, name?: string): boolean
}

/** What one statement gave, and what it promises about it. */
export interface Output {
  table: Table
  guarantees: Guarantees
}

export const MATCH: Comparison = { verdict: 'match' }
const RANK = { match: 0, stale: 1, volatile: 2, wrong: 3 }

function isBetter(a: Comparison, b: Comparison): boolean {
  return RANK[a.verdict] < RANK[b.verdict]
}

export function best(results: readonly Comparison[]): Comparison {
  return results.reduce((a, b) => (isBetter(b, a) ? b : a))
}

export function isVolatile({ volatileRows, volatileColumns }: Guarantees): boolean {
  return volatileRows || volatileColumns.includes(true)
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
