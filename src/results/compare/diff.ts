import { diffArrays } from 'diff'
import { type Cell, type Grid, isElision } from '../table.ts'
import { type Fits, placeRuns } from './align.ts'
import type { DiffCell, DiffRow } from './comparison.ts'

export type Pair = [recorded: string[] | undefined, actual: Cell[] | undefined]

const CONTEXT = 2
const MOST_ROWS = 30
const MOST_EDITS = 200

/** The pairing of rows that explains a difference best. */
export function pairRows(recorded: Grid['rows'], actual: readonly Cell[][], fits: Fits): Pair[] {
  const rows = recorded.filter((row): row is string[] => !isElision(row))
  if (recorded.some(isElision))
    return placeRuns(recorded, actual, fits).map((place, index) => [rows[index], actual[place]])
  const zip = (left: readonly Cell[][], right: readonly Cell[][]): Pair[] =>
    Array.from({ length: Math.max(left.length, right.length) }, (_, index) => [left[index] as string[], right[index]])
  const comparator = (a: Cell[], b: Cell[]): boolean => fits(a as string[], b)
  const changes =
    rows.length === actual.length
      ? undefined
      : diffArrays<Cell[]>(rows, [...actual], { comparator, maxEditLength: MOST_EDITS })
  if (!changes) return zip(rows, actual)
  let [left, right] = [0, 0]
  return changes.flatMap(({ added, removed, count }, index) => {
    if (added && changes[index - 1]?.removed) return []
    const replacing = removed && changes[index + 1]?.added ? (changes[index + 1]?.count ?? 0) : 0
    const [from, to] = [left, right]
    left += added ? 0 : count
    right += removed ? replacing : count
    return zip(rows.slice(from, left), actual.slice(to, right))
  })
}

/** The rows that differ, with a few around them. */
export function diffOf(
  pairs: readonly Pair[],
  differs: (recorded: string, actual: Cell, column: number) => boolean,
): DiffRow[] {
  const marks = pairs.map(([recorded, actual]) =>
    Array.from({ length: Math.max(recorded?.length ?? 0, actual?.length ?? 0) }, (_, column) => {
      const [text, cell] = [recorded?.[column], actual?.[column]]
      return text === undefined || cell === undefined || differs(text, cell, column)
    }),
  )
  const diff: DiffRow[] = []
  for (const [index, [recorded, actual]] of pairs.entries()) {
    const side = (cells: Cell[] | undefined): DiffCell[] | null =>
      cells?.map((cell, column) => ({ text: cell ?? 'ᴺᵁᴸᴸ', differs: marks[index]?.[column] ?? true })) ?? null
    const isNear =
      diff.length < MOST_ROWS &&
      marks.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some((row) => row.includes(true))
    const last = diff.at(-1)
    if (isNear) diff.push({ type: 'row', recorded: side(recorded?.map((cell) => cell.trim())), actual: side(actual) })
    else if (last?.type === 'gap') last.rows++
    else diff.push({ type: 'gap', rows: 1 })
  }
  return diff
}
