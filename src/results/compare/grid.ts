// One recorded table against one that the engine gave.
import { plural } from '../../project/diagnostic.ts'
import { allRows, type Cell, ELISION, type Grid, isElision, type Table } from '../table.ts'
import { ANY } from '../type.ts'
import { alignInAnyOrder, alignInOrder, type Fits } from './align.ts'
import { type Comparison, type DiffRow, type Guarantees, wrong } from './comparison.ts'
import { diffOf, type Pair, pairRows } from './diff.ts'
import { type Grade, gradeCell, hasShape, type Spelling } from './values.ts'

export function compareGrid(grid: Grid, table: Table, guarantees: Guarantees): Comparison {
  const actual = allRows(table)
  const recorded = withDottedRowsElided(grid.rows, actual.length)
  const shown = recorded.filter((row): row is string[] => !isElision(row))
  const typeAt = (column: number) => table.types[column] ?? ANY
  const exact = (text: string, cell: Cell, column: number): Grade => gradeCell(text, cell, typeAt(column))
  const isVolatile = (column: number): boolean =>
    guarantees.volatileRows || (guarantees.volatileColumns[column] ?? false)
  const isWrong = (text: string, cell: Cell, column: number): boolean =>
    exact(text, cell, column) === 'differs' && !(isVolatile(column) && hasShape(text, typeAt(column)))
  const fitting =
    (differs: typeof isWrong): Fits =>
    (row, cells) =>
      row.length === cells.length && !row.some((text, column) => differs(text, cells[column] ?? null, column))
  const fits = fitting((text, cell, column) => exact(text, cell, column) === 'differs')
  const fitsLoosely = fitting(isWrong)
  const explain = (pairs: Pair[], differs: typeof isWrong): DiffRow[] => [
    ...namesRow(grid, table),
    ...diffOf(pairs, differs),
  ]
  const fail = (cause: string): Comparison => wrong(cause, explain(pairRows(recorded, actual, fitsLoosely), isWrong))

  const width =
    shown.find(({ length }) => length !== table.names.length)?.length ?? shown[0]?.length ?? grid.names?.length
  if (width !== undefined && width !== table.names.length) {
    return fail(`${plural(width, 'column')} recorded, but the engine gives ${table.names.length}`)
  }
  const extras = actual.length - table.rows.length
  if (grid.extras && grid.extras !== extras) return fail('the totals or extremes are not those that the engine gives')

  const swapped = grid.names?.findIndex((name, column) => {
    const other = sameName(name, table.names[column]) ? -1 : table.names.indexOf(name)
    return other >= 0 && actual.some((row) => row[other] !== row[column])
  })
  if (swapped !== undefined && swapped >= 0)
    return fail(
      `column ${swapped + 1} is recorded as ${brief(grid.names?.[swapped] ?? '')}, which is the name of another`,
    )

  const keyOf = (row: readonly Cell[]): string =>
    row.map((cell, column) => (isVolatile(column) ? '' : cell?.trim())).join('\t')
  const inAnyOrder = (fit: Fits): number[] | undefined => {
    const places = alignInAnyOrder(recorded, actual, fit, keyOf)
    const extrasMoved = places?.some(
      (place, index) => place >= table.rows.length && actual.length - place !== places.length - index,
    )
    return extrasMoved ? undefined : places
  }
  const mayReorder = (places: number[]): boolean => {
    if (typeof guarantees.order === 'string') return true
    const { keys } = guarantees.order
    const ties = (place: number, index: number): boolean =>
      keys?.every((key) => actual[place]?.[key] === actual[index]?.[key]) ?? false
    return shown.length === actual.length && places.every(ties)
  }

  const inOrder = alignInOrder(recorded, actual, fits)
  const places = inOrder ?? inAnyOrder(fits)
  if (places && (inOrder || mayReorder(places))) {
    const pairs = places.map((place, index): Pair => [shown[index], actual[place]])
    const grades = pairs.flatMap(([row = [], cells = []]) =>
      row.map((text, column) => exact(text, cells[column] ?? null, column)),
    )
    const spellings = new Set(grades.filter((grade): grade is Spelling => grade !== 'same'))
    if (grid.names && !sameNames(grid.names, table.names)) spellings.add('names')
    if (!inOrder && guarantees.order !== 'free') spellings.add('order')
    if (spellings.size === 0) return { verdict: 'match' }
    // That the values agree is chance, and must not make the verdict differ from run to run.
    if (guarantees.volatileRows || guarantees.volatileColumns.includes(true)) return { verdict: 'volatile' }
    const diff = explain(
      spellings.has('order') ? pairRows(recorded, actual, fits) : pairs,
      (...cell) => exact(...cell) !== 'same',
    )
    return { verdict: 'stale', spellings: [...spellings], diff }
  }

  if (guarantees.volatileRows) {
    const misfit = shown.flatMap((row) => row.filter((text, column) => !hasShape(text, typeAt(column))))[0]
    return misfit === undefined ? { verdict: 'volatile' } : fail(`"${misfit.trim()}" is no value of its column's type`)
  }
  if (guarantees.volatileColumns.includes(true)) {
    const loose = alignInOrder(recorded, actual, fitsLoosely) ?? inAnyOrder(fitsLoosely)
    if (loose && (loose.every((place, index) => place > (loose[index - 1] ?? -1)) || mayReorder(loose)))
      return { verdict: 'volatile' }
  }
  if (places) return { ...fail('the rows come in another order than ORDER BY gives'), onlyOrder: true } as Comparison
  if (shown.length !== actual.length && (shown.length === recorded.length || shown.length > actual.length)) {
    return fail(
      `${plural(shown.length, 'row')} recorded, but the engine gives ${actual.length.toLocaleString('en-US')}`,
    )
  }
  for (const [index, [row = [], cells = []]] of pairRows(recorded, actual, fitsLoosely).entries()) {
    const column = row.findIndex((text, at) => isWrong(text, cells[at] ?? null, at))
    if (column < 0) continue
    const place = table.format
      ? `line ${index + 1}`
      : `row ${index + 1}, column ${brief(table.names[column] ?? '', 30)}`
    return fail(
      `${place}: recorded ${brief(row[column]?.trim() ?? '')}, but the engine gives ${brief(cells[column] ?? 'ᴺᵁᴸᴸ')}`,
    )
  }
  return fail('the rows differ')
}

/** A row of dots in a box may be a value. It is an elision where rows are in fact missing. */
function withDottedRowsElided(rows: Grid['rows'], count: number): Grid['rows'] {
  if (rows.length === count && rows.every((row) => !isElision(row) && row.length === 1)) return rows
  return rows.map((row) => {
    const cells = isElision(row) ? [] : row.filter((cell) => cell.trim())
    return cells.length && cells.every((cell) => ELISION.test(cell)) ? { elided: '...' } : row
  })
}

function sameName(recorded: string, actual: string | undefined = ''): boolean {
  const [head = '', tail] = recorded.split('⋯')
  const isCut = tail !== undefined && actual.startsWith(head) && actual.endsWith(tail)
  return isCut || gradeCell(recorded, actual.trim(), { kind: 'text' }) === 'same'
}

function sameNames(recorded: readonly string[], actual: readonly string[]): boolean {
  return recorded.length === actual.length && recorded.every((name, index) => sameName(name, actual[index]))
}

function namesRow({ names }: Grid, table: Table): DiffRow[] {
  if (!names) return []
  const side = (texts: string[]) =>
    texts.map((text, index) => ({ text, differs: !sameName(names[index] ?? '', table.names[index]) }))
  return [{ type: 'names', recorded: side(names), actual: side(table.names) }]
}

function brief(text: string, length = 60): string {
  return JSON.stringify(text.length > length ? `${text.slice(0, length)}…` : text).replace(/\\(["\\])/g, '$1')
}
