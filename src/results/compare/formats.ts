// Output in a `FORMAT` that the query asked for. It is compared as lines of text, unless this file knows the format.

import { printBare } from '../draw/print.ts'
import { entriesOf, type Group, type Literal, parseLiterals } from '../read/literal.ts'
import { readRecorded } from '../read/recorded.ts'
import { verticalGrid } from '../read/vertical.ts'
import { type Grid, isElision, type Table } from '../table.ts'
import { ANY } from '../type.ts'
import type { Guarantees } from './comparison.ts'
import { type Grade, gradeLiteral, worse } from './values.ts'

const BLANK: Literal = { quote: '', value: '', source: '' }
const CSV_FIELD = /(?<=^|,)(?:"(?:[^"]|"")*"|[^,]*)/g
const TIMINGS = /^\s*<\/?(?:statistics|elapsed|rows_read|bytes_read)>/

/** Where the engine drew boxes itself, they are read as a recorded result is. */
export function readDrawing(table: Table): Table | undefined {
  const parts = /^(Pretty|Vertical|Markdown)/i.test(table.format ?? '') ? readRecorded(printBare(table)) : []
  const grids = parts.flatMap((part): Grid[] =>
    part.style === 'box' ? [part.grid] : part.style === 'vertical' ? [verticalGrid(part.rows, [])] : [],
  )
  if (grids.length === 0) return undefined
  const rowsOf = (extras: boolean): string[][] =>
    grids
      .filter((grid) => grid.extras > 0 === extras)
      .flatMap(({ rows }) => rows.flatMap((row) => (isElision(row) ? [] : [row.map((cell) => cell.trim())])))
  const names = grids[0]?.names ?? []
  return { names, types: names.map(() => ANY), rows: rowsOf(false), totals: rowsOf(true), extremes: [] }
}

/**
 * Layout does not count in JSON and XML, nor do the timings that they end with. The volatile columns of `guarantees` may hold
 * anything. Undefined for a format whose columns cannot be told apart.
 */
export function gradeFormat(lines: readonly string[], table: Table, guarantees?: Guarantees): Grade | undefined {
  const [format = '', actual, isFree] = [table.format, printBare(table), guarantees?.isColumnVolatile]
  const ordered = <T extends string | Literal>(rows: T[]): T[] =>
    typeof guarantees?.order === 'string' ? rows.toSorted((a, b) => valuesIn(a).localeCompare(valuesIn(b))) : rows
  if (/JSON/i.test(format)) {
    const [ours, theirs] = [lines.join('\n'), actual].map((text) => readJson(text, format, isFree))
    if (!ours || ours.length !== theirs?.length) return 'differs'
    const rows = ordered(theirs)
    return ordered(ours).reduce(
      (grade: Grade, row, index) => worse(grade, gradeLiteral(row, rows[index] as Literal, ANY, true)),
      'same',
    )
  }
  const gradeLines = (read: (line: string) => string | string[]): Grade =>
    String(ordered(lines.flatMap(read))) === String(ordered(actual.split('\n').flatMap(read))) ? 'same' : 'differs'
  if (/^XML$/i.test(format) && !isFree) return gradeLines((line) => (TIMINGS.test(line) ? [] : [line.trim()]))
  if (/^PrettySpace/i.test(format) && !isFree)
    return gradeLines(
      (line) =>
        line
          .replace(/^\s*\d+\. /, '')
          .match(/\S.*/s)?.[0]
          .trimEnd()
          .replace(/ {2,}/g, '  ') ?? [],
    )
  // One raw value may take any number of lines.
  if (/Raw/i.test(format) && isFree?.(0) && !actual.includes('\t')) return 'same'
  if (!isFree || !/^(?:CSV|TSV|TabSeparated)/i.test(format)) return undefined
  return gradeLines((line) => {
    const fields = /^CSV/i.test(format) ? (line.trimEnd().match(CSV_FIELD) ?? []) : line.trimEnd().split('\t')
    return [JSON.stringify(fields.map((field, index) => (isFree(index) ? '' : field)))]
  })
}

/** A row's values, however they are quoted. */
function valuesIn(row: string | Literal): string {
  return typeof row === 'string' ? row : 'value' in row ? row.value : row.items.map(valuesIn).join('\t')
}

/** The top-level values, with the volatile columns blank. */
function readJson(text: string, format: string, isFree: Guarantees['isColumnVolatile']): Literal[] | undefined {
  const mapItems = (literal: Literal, change: (item: Literal, index: number, group: Group) => Literal): Literal =>
    'items' in literal ? { ...literal, items: literal.items.map((item, at) => change(item, at, literal)) } : literal
  const blankRow = (row: Literal): Literal =>
    mapItems(row, (item, index, { bracket, items }) => {
      const key = items[index - 1]
      const name = key && 'value' in key ? key.value : undefined
      return (bracket === '{' ? index % 2 && isFree?.(index >> 1, name) : isFree?.(index)) ? BLANK : item
    })
  const blankData = (data: Literal): Literal => (/Columns/i.test(format) ? blankRow(data) : mapItems(data, blankRow))
  return parseLiterals(text)?.map((literal) => {
    const names = entriesOf(literal).map(([name]) => name)
    if (/Row|Lines/i.test(format) || !('items' in literal) || !names.includes('data'))
      return /Object/i.test(format) ? blankData(literal) : blankRow(literal)
    const { items } = mapItems(literal, (item, index) =>
      index % 2 && /^(?:data|totals|extremes)$/.test(names[index >> 1] ?? '')
        ? (names[index >> 1] === 'totals' ? blankRow : blankData)(item)
        : item,
    ) as Group
    return { ...literal, items: items.filter((_, index) => names[index >> 1] !== 'statistics') }
  })
}
