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

/** What a query promises about its result. */
export interface Guarantees {
  /** `keys` are the columns that it sorts by, where it shows them all: rows that tie in these may swap. */
  order: 'free' | 'unspecified' | { keys: number[] | undefined }
  /** The columns that depend on the clock, chance or the machine. */
  volatileColumns: readonly boolean[]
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
