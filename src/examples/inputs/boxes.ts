// Builds a table that a page shows only as a box.
import type { TableName } from '../../analysis/tables-read.ts'
import type { CodeBlock } from '../../markdown/scan/blocks.ts'
import { type Literal, parseLiteral } from '../../results/read/literal.ts'
import { readRecorded } from '../../results/read/recorded.ts'
import { isElision } from '../../results/table.ts'
import { isName, quoteName, quoteString, tokenize } from '../../sql/tokens.ts'

export interface InputBox {
  line: number
  /** The prose before it, which may name the table. */
  lead: string
  names: string[]
  rows: string[][]
}

const NULL = /^(?:ᴺᵁᴸᴸ|\\N|NULL)$/
const NUMBER = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?|-?inf|nan)$/

/** How a column is written in SQL, where all its cells have one of these forms. */
const FORMS: [RegExp, (cell: string) => string][] = [
  [NUMBER, (cell) => cell],
  [/^(?:true|false)$/, (cell) => cell],
  [/^\d{4}-\d\d-\d\d$/, (cell) => `toDate('${cell}')`],
  [/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/, (cell) => `toDateTime('${cell}')`],
  [/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{1,9}$/, (cell) => `toDateTime64('${cell}', ${cell.length - 20})`],
]

/** The boxes that show all of a table's data. A box that repeats the names of the one before goes on with its rows. */
export function inputBoxesIn({ text, textLine }: Pick<CodeBlock, 'text' | 'textLine'>, lead: string): InputBox[] {
  const lines = text.split('\n')
  const starts = [...(lines[0] ?? '').matchAll(/┌/g)].map(({ index }) => index)
  if (starts.length > 1) {
    // Boxes side by side, which the prose names in their order.
    const named = lead.match(/`[\w.]+`/g) ?? []
    return starts.flatMap((start, at) => {
      const own = lines.map((line) => line.slice(start, starts[at + 1]).trimEnd()).join('\n')
      return inputBoxesIn({ text: own, textLine }, (named.length === starts.length && named[at]) || lead)
    })
  }
  const boxes: InputBox[] = []
  for (const part of /[┌┏|]/.test(text) ? readRecorded(text) : []) {
    const { names, rows } = part.style === 'box' ? part.grid : { names: undefined, rows: [] }
    const cells = rows.flatMap((row) => (isElision(row) ? [] : [row.map((cell) => cell.trim())]))
    if (
      !names?.every(Boolean) ||
      !cells.length ||
      cells.length < rows.length ||
      cells.some(({ length }) => length !== names.length)
    )
      continue
    const last = boxes.at(-1)
    if (String(last?.names) === String(names)) last?.rows.push(...cells)
    else boxes.push({ line: textLine + part.start, lead, names, rows: cells })
  }
  return boxes
}

/** The box that holds this table: one whose prose names it, else the nearest with most columns that the query uses. */
export function boxFor(table: string, sql: string, boxes: readonly InputBox[]): InputBox | undefined {
  const tokens = tokenize(sql)
  const used = new Set(tokens.filter(isName).map(({ value }) => value))
  const takesAll = /\*|count\(\)/i.test(sql)
  const score = ({ lead, names }: InputBox): number =>
    (lead.split(/\W+/).includes(table) && (table.length > 1 || lead.includes(`\`${table}\``)) ? 1000 : 0) +
    names.filter((name) => used.has(name)).length +
    (takesAll ? 0.5 : 0)
  const [best] = boxes.toReversed().toSorted((a, b) => score(b) - score(a))
  return best && score(best) > 0 ? best : undefined
}

/** The statements that make the table, or only fill it where it `exists`, and the one that undoes that. */
export function buildTable(
  { database, name }: TableName,
  { names, rows }: InputBox,
  exists: boolean,
): { create: string[]; drop: string } {
  const table = [database ?? [], name].flat().map(quoteName).join('.')
  const columns = names.map((_, index) => asSql(rows.map((row) => row[index] ?? '')))
  if (exists) {
    const values = rows.map((_, index) => `(${columns.map((column) => column[index]).join(', ')})`)
    return {
      create: [`INSERT INTO ${table} (${names.map(quoteName).join(', ')}) VALUES ${values.join(', ')}`],
      drop: `TRUNCATE TABLE ${table}`,
    }
  }
  // The engine finds each column's type from the array, and all rows come in one block, as from one INSERT.
  const arrays = columns.map((column, index) => `[${column.join(', ')}][number + 1] AS c${index}`)
  const renamed = names.map((column, index) => `c${index} AS ${quoteName(column)}`)
  const data = `SELECT ${renamed.join(', ')} FROM (SELECT ${arrays.join(', ')} FROM numbers(${rows.length}))`
  if (database === undefined)
    return { create: [`CREATE TEMPORARY TABLE ${table} AS ${data}`], drop: `DROP TEMPORARY TABLE ${table}` }
  return {
    create: [
      `CREATE DATABASE IF NOT EXISTS ${quoteName(database)}`,
      `CREATE TABLE ${table} ENGINE = Memory AS ${data}`,
    ],
    drop: `DROP TABLE ${table}`,
  }
}

function asSql(cells: string[]): string[] {
  const values = cells.filter((cell) => !NULL.test(cell))
  if (values.length === 0) return cells.map(() => 'CAST(NULL AS Nullable(String))')
  const groupOf = (cell: string): string | undefined =>
    /^[[({]/.test(cell) ? literalSql(parseLiteral(cell)) : undefined
  const form =
    FORMS.find(([pattern]) => values.every((cell) => pattern.test(cell)))?.[1] ??
    (values.every(groupOf) ? groupOf : quoteString)
  return cells.map((cell) => (NULL.test(cell) ? 'NULL' : (form(cell) ?? '')))
}

function literalSql(literal: Literal | undefined): string | undefined {
  if (!literal || 'value' in literal) {
    if (literal?.quote === "'") return quoteString(literal.value)
    return literal && !literal.quote && (NUMBER.test(literal.value) || /^(NULL|true|false)$/.test(literal.value))
      ? literal.value
      : undefined
  }
  const items = literal.items.map(literalSql)
  if (items.includes(undefined)) return undefined
  return literal.bracket === '['
    ? `[${items.join(', ')}]`
    : `${literal.bracket === '(' ? 'tuple' : 'map'}(${items.join(', ')})`
}
