// Plain lines against one statement's output. They can be read in several ways, and the best reading counts.
import { readingsOf, splitRemarks } from '../read/bare.ts'
import { allRows, byLine, ELISION, type Table } from '../table.ts'
import { best, type Comparison, MATCH, type Output } from './comparison.ts'
import { gradeFormat } from './formats.ts'
import { compareGrid } from './grid.ts'

export function compareLines(lines: string[], output: Output): Comparison {
  const literal = compareValues(lines, output)
  if (literal.verdict === 'match') return literal
  const split = splitRemarks(lines, output.table)
  if (split.every(([, remark]) => !remark)) return literal
  const values = split.flatMap(([text]) => text ?? [])
  return best([compareValues(values, output), literal])
}

/** The table with a row for each line of its values, if `count` recorded rows are nearer to that than to its own. */
export function nearestShape(table: Table, count: number): Table {
  const split = byLine(table)
  return count > allRows(table).length && split !== table ? split : table
}

function compareValues(lines: string[], { table, guarantees }: Output): Comparison {
  const results: Comparison[] = []
  // Of readings that are all wrong, the first gives the cause.
  for (const shape of new Set([nearestShape(table, lines.length), table, byLine(table)])) {
    for (const grid of readingsOf(lines, shape)) {
      results.push(compareGrid(grid, { table: shape, guarantees }))
      if (results.at(-1)?.verdict === 'match') return MATCH
    }
  }
  if (!table.format) return best(results)
  const grade = gradeFormat(lines, table) ?? 'differs'
  if (grade !== 'differs') results.push(grade === 'same' ? MATCH : { verdict: 'stale', spellings: [grade], diff: [] })
  const result = best(results)
  const isOpen = result.verdict === 'volatile' || result.verdict === 'wrong'
  if (!isOpen || !guarantees.isColumnVolatile || guarantees.volatileRows || lines.some((line) => ELISION.test(line)))
    return result
  // Compared line by line, a volatile value frees its whole line. Where the format has columns, the others must agree.
  const loose = gradeFormat(lines, table, guarantees)
  if (loose !== 'differs') return loose ? { verdict: 'volatile' } : result
  const fixed = { ...guarantees, volatileColumns: [], isColumnVolatile: undefined }
  const strict = compareValues(lines, { table, guarantees: fixed })
  return strict.verdict === 'wrong' ? { ...strict, cause: `beside its volatile values, ${strict.cause}` } : strict
}
