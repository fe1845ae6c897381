// A whole result block against all that an example's statements gave.
import { plural } from '../../project/diagnostic.ts'
import { readingsOf } from '../read/bare.ts'
import { type Part, readRecorded } from '../read/recorded.ts'
import { verticalGrid } from '../read/vertical.ts'
import { allRows, ELISION, isElision, type Table } from '../table.ts'
import { ANY } from '../type.ts'
import { type Comparison, combine, type Guarantees, isBetter, wrong } from './comparison.ts'
import { gradeFormat, readDrawing } from './formats.ts'
import { compareGrid } from './grid.ts'
import { gradeCell } from './values.ts'

export interface Output {
  table: Table
  guarantees: Guarantees
}

const MATCH: Comparison = { verdict: 'match' }
export const REMARK = /^\s*(?:--|#|\/\/|\/\*|\*\/|\(.*\)\s*$|[\p{L} ]+[:：]\s*$|\.{3}\s*$|…\s*$|$)/u

/** Errors in the block are passed over: they are judged against what the statements threw. */
export function compare(recorded: string, outputs: readonly Output[]): Comparison {
  if (isVerbatim(recorded, outputs)) return MATCH
  const all = readRecorded(recorded).filter(({ style }) => style !== 'error')
  const tables = outputs.map(asDrawn)
  // Where each result has a table, words around them are the author's remarks.
  const drawn = all.filter(({ style }) => style !== 'bare').length
  const hasAll = drawn >= tables.filter(({ table }) => allRows(table).length > 0).length
  const isRemark = (line: string): boolean => REMARK.test(line) || (hasAll && /^[\p{L} ,.:]+$/u.test(line))
  const parts = all.filter((part) => !(drawn && part.style === 'bare' && part.lines.every(isRemark)))
  let result = MATCH
  for (const [index, output] of tables.entries()) {
    const later = tables.slice(index + 1).filter(({ table }) => allRows(table).length > 0).length
    const [part] = parts
    const isEmpty = allRows(output.table).length === 0
    if (isEmpty && (!part || (later > 0 && !(part.style === 'box' && part.grid.rows.length === 0)))) continue
    if (!part && tables.length > 1 && all.length > 0) {
      return combine(
        result,
        wrong(`the statements give ${plural(index + 1 + later, 'result')}, and the block ends before the last`),
      )
    }
    result = combine(result, compareNext(parts, output, later))
  }
  return parts.length
    ? combine(
        result,
        wrong(
          tables.length
            ? 'the block holds more results than the statements give'
            : 'a result is recorded, but the statements give none',
        ),
      )
    : result
}

/** The output as it is. It may look like an error, a box or the client's chatter. */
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

/** Takes the parts that belong to this output off the front. `later` outputs are still to be served. */
function compareNext(parts: Part[], { table, guarantees }: Output, later: number): Comparison {
  const part = parts.shift()
  if (guarantees.volatileShape) return { verdict: 'volatile' }
  const count = allRows(table).length
  if (part?.style === 'vertical') return compareGrid(verticalGrid(part.rows, table.names), table, guarantees)
  if (part?.style === 'box') {
    const grid = { ...part.grid }
    // The client starts a new box for each block of rows.
    for (let [next] = parts; next?.style === 'box'; [next] = parts) {
      const goesOn =
        String(next.grid.names) === String(grid.names) &&
        (parts.length > later || (grid.rows.length < count && !grid.rows.some(isElision)))
      if (!goesOn && !next.grid.extras) break
      grid.rows = grid.rows.concat(next.grid.rows)
      grid.extras += next.grid.extras
      parts.shift()
    }
    return best([
      compareGrid(grid, table, guarantees),
      ...(grid.rows.length > count ? [compareGrid(grid, byLine(table, /\n[ \t]*/), guarantees)] : []),
    ])
  }

  const lines = part?.style === 'bare' ? part.lines : []
  const attempt = (length: number): Comparison => compareLines(lines.slice(0, length), table, guarantees)
  if (!part || later <= parts.length) return attempt(lines.length)
  const lengths = [count, count + 1, allRows(byLine(table)).length]
  const results = lengths.map(attempt)
  const result = best(results)
  const rest = lines.slice(lengths[results.indexOf(result)])
  while (rest[0]?.trim() === '') rest.shift()
  if (rest.length) parts.unshift({ ...part, style: 'bare', lines: rest })
  return result
}

function compareLines(lines: string[], table: Table, guarantees: Guarantees): Comparison {
  const results: Comparison[] = []
  for (const shape of [table, byLine(table)]) {
    for (const grid of readingsOf(lines, shape)) results.push(compareGrid(grid, shape, guarantees))
    if (best(results).verdict === 'match' || byLine(table) === table) break
  }
  if (!table.format) return best(results)
  const grade = gradeFormat(lines, table) ?? 'differs'
  if (grade !== 'differs') results.push(grade === 'same' ? MATCH : { verdict: 'stale', spellings: [grade], diff: [] })
  const result = best(results)
  const isOpen = result.verdict === 'volatile' || result.verdict === 'wrong'
  if (!isOpen || !guarantees.isColumnVolatile || guarantees.volatileRows || lines.some((line) => ELISION.test(line)))
    return result
  // Line against line, a volatile value may stand anywhere. Where the format has columns, the others must agree.
  const loose = gradeFormat(lines, table, guarantees)
  if (loose !== 'differs') return loose ? { verdict: 'volatile' } : result
  const strict = compareLines(lines, table, { ...guarantees, volatileColumns: [], isColumnVolatile: undefined })
  return strict.verdict === 'wrong' ? { ...strict, cause: `beside its volatile values, ${strict.cause}` } : strict
}

function best(results: readonly Comparison[]): Comparison {
  return results.reduce((a, b) => (isBetter(b, a) ? b : a))
}

/** The table as it looks where each line of a value is drawn as a row. */
function byLine(table: Table, lineBreak = /\n/): Table {
  if (!table.rows.some((row) => row.some((cell) => cell?.includes('\n')))) return table
  const rows = table.rows.flatMap((row) => {
    const cells = row.map((cell) => cell?.replace(/\n$/, '').split(lineBreak) ?? [null])
    const height = Math.max(...cells.map(({ length }) => length))
    return Array.from({ length: height }, (_, line) =>
      cells.map((cell) => (line < cell.length ? (cell[line] ?? null) : '')),
    )
  })
  return { ...table, rows }
}

function asDrawn({ table, guarantees }: Output): Output {
  const drawn = readDrawing(table)
  if (!drawn) return { table, guarantees }
  const volatileColumns = drawn.names.map(
    (name, index) => guarantees.isColumnVolatile?.(index, name) ?? guarantees.volatileColumns[0] ?? false,
  )
  return { table: drawn, guarantees: { ...guarantees, volatileColumns } }
}
