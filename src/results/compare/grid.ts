// One recorded table against one that the engine gave.
import { plural } from '../../project/diagnostic.ts'
import { allRows, type Grid, isDotted, isElision, type Table } from '../table.ts'
import { ANY } from '../type.ts'
import { alignInAnyOrder, alignInOrder, type Fits, placeRuns } from './align.ts'
import { cellTests, fitting } from './cells.ts'
import { type Comparison, type DiffRow, isVolatile, type Output, wrong } from './comparison.ts'
import { diffOf, type Pair, pairRows } from './diff.ts'
import { gradeCell, hasShape, type Spelling } from './values.ts'

export function compareGrid(grid: Grid, output: Output): Comparison {
  const { table, guarantees } = shownColumns(grid, output)
  const actual = allRows(table)
  const recorded = withDottedRowsElided(grid.rows, actual.length)
  const shown = recorded.filter((row): row is string[] => !isElision(row))
  const { exact, isWrong, keys } = cellTests({ table, guarantees })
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

  const inAnyOrder = (fit: Fits): number[] | undefined => {
    const places = alignInAnyOrder(recorded, actual, fit, keys)
    const extrasMoved = places?.some(
      (place, index) => place >= table.rows.length && actual.length - place !== places.length - index,
    )
    return extrasMoved ? undefined : places
  }
  const mayReorder = (places: number[]): boolean => {
    if (typeof guarantees.order === 'string') return true
    const { keys: sorted, ties } = guarantees.order
    const tie = (a: number, b: number): boolean =>
      (ties?.length === table.rows.length && ties[a] === ties[b]) ||
      (sorted?.every((key) => actual[a]?.[key] === actual[b]?.[key]) ?? false)
    const standing = placeRuns(recorded, actual, fitsLoosely)
    return places.every((place, index) => tie(place, standing[index] ?? -1))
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
    // Volatile values agree only by chance, which must not turn the verdict to stale on some runs.
    if (isVolatile(guarantees)) return { verdict: 'volatile' }
    const diff = explain(
      spellings.has('order') ? pairRows(recorded, actual, fits) : pairs,
      (...cell) => exact(...cell) !== 'same',
    )
    return { verdict: 'stale', spellings: [...spellings], diff }
  }

  if (guarantees.volatileRows) {
    const misfit = shown.flatMap((row) => row.filter((text, column) => !hasShape(text, table.types[column] ?? ANY)))[0]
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

/** The output with only the columns that the grid shows, where its author has marked that others are left out. */
export function shownColumns({ names = [], omitsColumns }: Grid, output: Output): Output {
  const { table, guarantees } = output
  let next = 0
  const kept = (omitsColumns ? names : []).map((name) => {
    const column = table.names.findIndex((actual, index) => index >= next && sameName(name, actual))
    next = column + 1
    return column
  })
  if (kept.length === 0 || kept.includes(-1) || kept.length === table.names.length) return output
  const pick = <T>(items: readonly T[]): T[] => kept.map((column) => items[column] as T)
  const { order } = guarantees
  const sortValues = (keys: number[]): string[] => table.rows.map((row) => JSON.stringify(keys.map((key) => row[key])))
  // The sort columns may be among those left out, so the rows that tie in them are numbered.
  const tiesOf = (values: string[], numbers = new Map(values.map((value, row) => [value, row]))): number[] =>
    values.map((value) => numbers.get(value) ?? -1)
  return {
    table: {
      names: pick(table.names),
      types: pick(table.types),
      rows: table.rows.map(pick),
      totals: table.totals.map(pick),
      extremes: table.extremes.map(pick),
    },
    guarantees: {
      ...guarantees,
      order:
        typeof order !== 'string' && order.keys ? { keys: undefined, ties: tiesOf(sortValues(order.keys)) } : order,
      volatileColumns: pick(guarantees.volatileColumns),
      volatileItems: pick(guarantees.volatileItems ?? []),
    },
  }
}

/** A row of dots in a box may be a value. It is an elision where rows are in fact missing. */
export function withDottedRowsElided(rows: Grid['rows'], count: number): Grid['rows'] {
  if (rows.length === count && rows.every((row) => !isElision(row) && row.length === 1)) return rows
  return rows.map((row) => (!isElision(row) && isDotted(row) ? { elided: '...' } : row))
}

export function sameName(recorded: string, actual: string | undefined = ''): boolean {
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
