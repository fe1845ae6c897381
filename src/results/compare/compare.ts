// A whole result block against all that an example's statements gave.
import { plural } from '../../project/diagnostic.ts'
import { allRows } from '../table.ts'
import { ANY } from '../type.ts'
import { type Comparison, combine, isVolatile, MATCH, type Output, wrong } from './comparison.ts'
import { hasRows, sectionsOf } from './sections.ts'
import { gradeCell } from './values.ts'

export type { Output }

/** Errors in the block are passed over: they are judged against what the statements threw. */
export function compare(recorded: string, outputs: readonly Output[]): Comparison {
  if (isVerbatim(recorded, outputs)) return MATCH
  const { sections, surplus } = sectionsOf(recorded, outputs)
  const shown = sections.filter(({ parts }) => parts.length > 0)
  const omitsSome = shown.length > 0 && shown.length < sections.length
  let result = (omitsSome ? shown : sections).map(({ comparison }) => comparison).reduce(combine, MATCH)
  if (omitsSome) {
    const omitted = sections.findIndex(({ parts }) => parts.length === 0) + 1
    const cause = `the statements give ${plural(sections.length, 'result')}, and the block leaves out number ${omitted}`
    result = combine(result, wrong(cause))
    if (shown.length === 1 && areAlike(outputs)) return compareShared(recorded, outputs)
  }
  if (surplus.length === 0) return result
  const cause = outputs.length
    ? 'the block holds more results than the statements give'
    : 'a result is recorded, but the statements give none'
  return combine(result, wrong(cause))
}

/** Whether the statements are several ways to get one result: they give the same values, where those are not volatile. */
export function areAlike(outputs: readonly Output[]): boolean {
  const valuesOf = ({ table, guarantees }: Output): string => {
    const rows = (guarantees.volatileRows ? [] : allRows(table)).map((row) =>
      JSON.stringify(row.map((cell, column) => (guarantees.volatileColumns[column] ? 0 : cell))),
    )
    return `${isVolatile(guarantees)} ${table.names.length} ${rows.sort()}`
  }
  return outputs.length > 1 && outputs.every(hasRows) && new Set(outputs.map(valuesOf)).size === 1
}

/** One result under several queries must be true of each. It may bear the column names of any one of them. */
function compareShared(recorded: string, outputs: readonly Output[]): Comparison {
  const results = outputs.map((output) => compare(recorded, [output]))
  const isRenamed = (result: Comparison): boolean => result.verdict === 'stale' && String(result.spellings) === 'names'
  const others = results.filter((result) => !isRenamed(result))
  const counted = others.length ? others : results
  const worst = counted.reduce(combine)
  return counted.find(({ verdict }) => verdict === worst.verdict) ?? worst
}

/** Whether the block is the output just as it is, which may look like an error, a box or the client's chatter. */
export function isVerbatim(recorded: string, outputs: readonly Output[]): boolean {
  const lines = recorded
    .replace(/^\s*\n/, '')
    .trimEnd()
    .split('\n')
  const rows = outputs.flatMap(({ table }) =>
    table.rows.length > lines.length
      ? [[]]
      : allRows(table).map((cells) => cells.map((cell, column) => ({ cell, type: table.types[column] ?? ANY }))),
  )
  const isRow = (line: string, index: number): boolean => {
    const cells = line.split('\t')
    return (
      cells.length === rows[index]?.length &&
      rows[index].every(({ cell, type }, column) => gradeCell(cells[column] ?? '', cell, type) === 'same')
    )
  }
  return rows.length === lines.length && lines.every(isRow)
}
