// The tests of a recorded cell against the engine's, given each column's type and what is volatile.
import type { Cell } from '../table.ts'
import { ANY } from '../type.ts'
import type { Fits, RowKey } from './align.ts'
import type { Output } from './comparison.ts'
import { type Grade, gradeCell, hasShape } from './values.ts'

type CellTest<T> = (text: string, cell: Cell, column: number) => T

export interface CellTests {
  /** The grade where nothing is volatile. */
  exact: CellTest<Grade>
  /** The cell differs, and more than the clock or chance explains. */
  isWrong: CellTest<boolean>
  /** The cell needs no change: it is the engine's, or a value that another run could give. */
  isTrue: CellTest<boolean>
  /** Keys that equal rows share: the first for rows that are spelled alike, the second for most others. */
  keys: RowKey[]
}

export function cellTests({ table, guarantees }: Output): CellTests {
  const { volatileRows, volatileColumns, volatileItems } = guarantees
  const isVolatile = (column: number): boolean => volatileRows || (volatileColumns[column] ?? false)
  const exact: CellTests['exact'] = (text, cell, column) => gradeCell(text, cell, table.types[column] ?? ANY)
  const isPossible: CellTest<boolean> = (text, cell, column) => {
    const [type = ANY, items] = [table.types[column], volatileRows ? undefined : volatileItems?.[column]]
    return isVolatile(column) && (items ? gradeCell(text, cell, type, items) !== 'differs' : hasShape(text, type))
  }
  const keyWith =
    (spell: (cell: string) => string): RowKey =>
    (row) =>
      row.map((cell, column) => (isVolatile(column) ? '' : spell(cell ?? 'ᴺᵁᴸᴸ'))).join('\t')
  return {
    exact,
    isWrong: (...cell) => exact(...cell) === 'differs' && !isPossible(...cell),
    isTrue: (...cell) => exact(...cell) === 'same' || isPossible(...cell),
    keys: [keyWith((cell) => cell.trim()), keyWith(gistOf)],
  }
}

/** Whether a row has the engine's number of cells, and none that `differs`. */
export function fitting(differs: CellTest<boolean>): Fits {
  return (row, cells) =>
    row.length === cells.length && !row.some((text, column) => differs(text, cells[column] ?? null, column))
}

/** A value without its spelling: only its letters and digits, with no NULL and with fractions rounded. */
function gistOf(cell: string): string {
  return cell
    .replace(/ᴺᵁᴸᴸ|\\N|null/gi, '')
    .replace(/\.\d+/g, (fraction) => String(Math.round(Number(fraction) * 1e4) || ''))
    .replace(/\\.|[^\p{L}\d]/gu, '')
}
