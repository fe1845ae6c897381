// Shares out the parts of a result block among the statements whose results they show, and compares each.
import { isCommentedEcho, isProse, isRemarkLine, splitRemark } from '../read/asides.ts'
import { type Part, readRecorded } from '../read/recorded.ts'
import { verticalGrid } from '../read/vertical.ts'
import { allRows, byLine, type Grid, isElision } from '../table.ts'
import { best, type Comparison, type Output } from './comparison.ts'
import { readDrawing } from './formats.ts'
import { compareGrid } from './grid.ts'
import { compareLines } from './lines.ts'

type Bare = Part & { style: 'bare' }

/** One statement's output, and what the block shows of it. */
export interface ResultSection {
  output: Output
  /** Several for a result in several boxes. None where the block leaves it out. */
  parts: Part[]
  comparison: Comparison
}

/** An output with no rows may have no section. `surplus` is what the block holds beyond the outputs. */
export function sectionsOf(recorded: string, given: readonly Output[]): { sections: ResultSection[]; surplus: Part[] } {
  const outputs = given.map(asDrawn)
  let later = outputs.filter(hasRows).length
  const parts = resultParts(recorded, later)
  if (outputs.length === 0)
    return { sections: [], surplus: parts.filter((part) => !(part.style === 'bare' && isCommentedEcho(part.lines))) }
  const lastWithNames = new Map(
    outputs.flatMap((output, at) => (hasRows(output) ? [[String(output.table.names), at]] : [])),
  )
  const sections: ResultSection[] = []
  for (const [index, output] of outputs.entries()) {
    const [part] = parts
    if (hasRows(output)) later--
    else if (!part || (later > 0 && !(part.style === 'box' && part.grid.rows.length === 0))) continue
    // A box under the column names of a later statement is that one's, if the block is short of results.
    const names = part?.style === 'box' && parts.length <= later ? String(part.grid.names) : undefined
    const isOmitted = names !== String(output.table.names) && (lastWithNames.get(names ?? '') ?? -1) > index
    const section = takeSection(isOmitted ? [] : parts, output, later)
    sections.push(output.guarantees.volatileShape ? { ...section, comparison: { verdict: 'volatile' } } : section)
  }
  return { sections, surplus: parts }
}

export function hasRows({ table }: Output): boolean {
  return allRows(table).length > 0
}

/** The rows of several boxes as one table. */
export function joinBoxes(parts: readonly Part[]): Grid {
  const grids = parts.flatMap((part) => (part.style === 'box' ? [part.grid] : []))
  const extras = grids.reduce((sum, grid) => sum + grid.extras, 0)
  return { names: undefined, ...grids[0], rows: grids.flatMap(({ rows }) => rows), extras }
}

/** The parts without errors, which are judged against what was thrown, and without remarks around tables. */
function resultParts(recorded: string, results: number): Part[] {
  const parts = readRecorded(recorded).filter(({ style }) => style !== 'error')
  const drawn = parts.filter(({ style }) => style !== 'bare').length
  // Unmarked words may be a statement's result, unless each result has a table already.
  const isRemark = ({ lines, start }: Bare): boolean =>
    lines.every((line, index) => isRemarkLine(line) || (drawn >= results && isProse(line, start + index === 0)))
  return parts.filter((part) => !(drawn && part.style === 'bare' && isRemark(part)))
}

/** Takes the parts that show this output off the front. `later` outputs with rows are still to be served. */
function takeSection(parts: Part[], output: Output, later: number): ResultSection {
  const [part] = parts
  if (part?.style === 'box') return takeBoxes(parts, part.grid, output, later)
  parts.shift()
  if (part?.style === 'bare') return takeLines(parts, part, output, later)
  if (part?.style !== 'vertical') return { output, parts: [], comparison: compareLines([], output) }
  const grid = verticalGrid(part.rows, output.table.names)
  const literal = compareGrid(grid, output)
  if (literal.verdict === 'match') return { output, parts: [part], comparison: literal }
  const actual = allRows(output.table)
  const rows = grid.rows.map((row, at) =>
    isElision(row) ? row : row.map((text, column) => splitRemark(text, actual[at]?.[column] ?? '')[0]),
  )
  return { output, parts: [part], comparison: best([compareGrid({ ...grid, rows }, output), literal]) }
}

/** The client starts a new box for each block of rows, and for totals and extremes. */
function takeBoxes(parts: Part[], first: Grid, output: Output, later: number): ResultSection {
  const count = allRows(output.table).length
  let [boxes, rows] = [0, 0]
  for (const part of parts) {
    if (part.style !== 'box') break
    const goesOn = String(part.grid.names) === String(first.names) && (parts.length - boxes > later || rows < count)
    if (boxes > 0 && !goesOn && !part.grid.extras) break
    boxes++
    rows += part.grid.rows.some(isElision) ? count : part.grid.rows.length
  }
  const taken = parts.splice(0, boxes)
  const grid = joinBoxes(taken)
  const shapes = new Set([output.table, grid.rows.length > count ? byLine(output.table, /\n[ \t]*/) : output.table])
  const comparison = best([...shapes].map((table) => compareGrid(grid, { ...output, table })))
  return { output, parts: taken, comparison }
}

/** Plain lines do not show where one result ends, so each likely length is tried. What is left goes back to `parts`. */
function takeLines(parts: Part[], part: Bare, output: Output, later: number): ResultSection {
  if (later <= parts.length) return { output, parts: [part], comparison: compareLines(part.lines, output) }
  const count = allRows(output.table).length
  const lengths = [count, count + 1, allRows(byLine(output.table)).length]
  const results = lengths.map((length) => compareLines(part.lines.slice(0, length), output))
  const comparison = best(results)
  const length = lengths[results.indexOf(comparison)] ?? count
  const next = part.lines.findIndex((line, index) => index >= length && line.trim())
  if (next >= 0) parts.unshift(sliceOf(part, next))
  return { output, parts: [sliceOf(part, 0, length)], comparison }
}

function sliceOf(part: Bare, from: number, to?: number): Bare {
  const at = part.at.slice(from, to)
  return { style: 'bare', lines: part.lines.slice(from, to), at, start: at[0] ?? 0, end: (at.at(-1) ?? 0) + 1 }
}

/** Where the query's `FORMAT` made the engine draw boxes itself, their cells are compared, and not their lines. */
function asDrawn({ table, guarantees }: Output): Output {
  const drawn = readDrawing(table)
  if (!drawn) return { table, guarantees }
  const volatileColumns = drawn.names.map(
    (name, index) => guarantees.isColumnVolatile?.(index, name) ?? guarantees.volatileColumns[0] ?? false,
  )
  return { table: drawn, guarantees: { ...guarantees, volatileColumns } }
}
