import { unescapeSql } from '../sql/tokens.ts'
import { parseType, type Type } from './type.ts'

/** A value as the engine prints it in a box. */
export type Cell = string | null

/** What one statement gave. */
export interface Table {
  names: string[]
  types: Type[]
  rows: Cell[][]
  totals: Cell[][]
  extremes: Cell[][]
  /** The format that the query asked for, where that is not a table. Each line of the text is then one row. */
  format?: string
}

/** A recorded line of `...`, which stands for any rows. */
export interface Elision {
  elided: string
}

/** One recorded table. Its cells keep their padding, which may hide spaces that are part of a value. */
export interface Grid {
  names: string[] | undefined
  rows: (string[] | Elision)[]
  /** How many rows at the end stand under "Totals:" or "Extremes:". */
  extras: number
  /** The author shows that columns are left out: a box is cut off at a border, or Vertical fields are elided. */
  omitsColumns?: boolean
}

export const ELISION = /^\s*(?:\.{3,}|…+|⋮|⋯|(?:\. ){2,}\.|[<[(](?:\.{3}|…)[>\])])\s*$/

export function isElision(row: unknown): row is Elision {
  return !Array.isArray(row)
}

/** Whether a row of a box holds nothing but dots. */
export function isDotted(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell.trim())
  return filled.length > 0 && filled.every((cell) => ELISION.test(cell))
}

/** The table as it looks where each line of a value is drawn as a row. */
export function byLine(table: Table, lineBreak = /\n/): Table {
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

export function allRows({ rows, totals, extremes }: Table): Cell[][] {
  return totals.length + extremes.length ? [...rows, ...totals, ...extremes] : rows
}

/** Reads `TabSeparatedWithNamesAndTypes`. With `hasExtras`, totals and extremes may follow, each after an empty line. */
export function readTyped(text: string, hasExtras: boolean): Table {
  const [names = [], types = [], ...rows] = text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line.split('\t').map(readCell))
  const take = (count: number): Cell[][] => {
    const before = rows.at(-count - 1)
    return hasExtras && before?.length === 1 && before[0] === '' ? rows.splice(-count - 1).slice(1) : []
  }
  const extremes = take(2)
  const totals = take(1)
  return { names: names.map(String), types: types.map((type) => parseType(String(type))), rows, totals, extremes }
}

export function readLines(text: string, format: string): Table {
  const rows = text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => [line])
  return { names: [''], types: [parseType('String')], rows: text.trim() ? rows : [], totals: [], extremes: [], format }
}

function readCell(text: string): Cell {
  if (text === '\\N') return null
  // A string has every quote escaped. An array, tuple or map has bare ones, and is not escaped again.
  return !text.includes('\\') || text.replace(/\\./gs, '').includes("'") ? text : unescapeSql(text)
}
