// Follows volatile values into the tables, views and SQL functions that a page makes and fills.
import { nameAt, type Statement } from '../sql/statement.ts'
import { listAt, type Token, topLevel } from '../sql/tokens.ts'
import { selectList } from './select-list.ts'
import { addTaint, isVolatile, type Taint, taintOf, untainted } from './taint.ts'

export interface MadeTable extends Taint {
  /** Each column as it was defined, from its name on. */
  definitions: Token[][]
  inserts: number
}

export type MadeTables = Map<string, MadeTable>

const COMPUTED = /^(?:MATERIALIZED|ALIAS|EPHEMERAL)$/
/** The engine leaves fewer parts than this unmerged, and cuts an INSERT into parts of this many rows. */
const [PARTS_TO_MERGE, ROWS_IN_A_PART] = [5, 1e6]
const nameOf = (definition: Token[]): string => definition[0]?.value ?? ''
const isComputed = (definition: Token[]): boolean => definition.some(({ key }) => COMPUTED.test(key))

/** Takes in a statement that has succeeded. */
export function noteStatement(tables: MadeTables, { tokens, verb, object, target }: Statement): void {
  // From here on, its rows depend on when the engine gets round to merging them.
  const merged = verb === 'SYSTEM' && tokens[1]?.key === 'START' && tables.get(tokens.at(-1)?.value ?? '')
  if (merged) merged.rows = true
  const rewritten = /^(?:OPTIMIZE|ALTER|TRUNCATE|DELETE)$/.test(verb) && tables.get(target?.name ?? '')
  if (rewritten && (verb === 'OPTIMIZE' || !rewritten.parts)) rewritten.parts = 'inactive'
  if (!target || !/^(?:CREATE|REPLACE|INSERT|ALTER|UPDATE|DELETE)$/.test(verb)) return
  const isNew = verb === 'CREATE' || verb === 'REPLACE'
  if (isNew) tables.delete(target.name)

  const body = tokens.slice(tokens.indexOf(target.token) + 1)
  const listed = body[0]?.key === '(' ? listAt(body, 1) : []
  const table = tables.get(target.name) ?? { ...untainted(), definitions: listed, inserts: 0 }
  tables.set(target.name, table)
  const isLarge = body.some(
    ({ value }, at) =>
      /^(?:numbers|zeros)|^LIMIT$/i.test(value) &&
      body.slice(at + 1, at + 5).some((next) => Number(next.value) > ROWS_IN_A_PART),
  )
  if ((verb === 'INSERT' && ++table.inserts >= PARTS_TO_MERGE) || isLarge) table.parts = 'merging'
  if (verb === 'INSERT') noteInsert(table, body, listed.map(nameOf), taintOf(body, tables))
  else if (isNew) noteCreate(table, body, object, tables)
  else noteChange(table, verb === 'DELETE' ? tokens : body)
}

function noteCreate(table: MadeTable, body: Token[], object: string, tables: MadeTables): void {
  const found = taintOf(body, tables)
  addTaint(table, found)
  table.everyColumn ||=
    body.some(({ value }) => value === 'GenerateRandom') || (object === 'FUNCTION' && isVolatile(body, found.columns))
  if (body.some(({ key }) => key === 'SELECT')) applyDefaults(table, () => true)
  // A materialized view fills the table that it is told to.
  const to = body[0]?.key === 'TO' ? tables.get(nameAt(body, 1)?.name ?? '') : undefined
  if (!to) return
  addTaint(to, found)
  applyDefaults(to, () => true)
}

function noteInsert(table: MadeTable, body: Token[], names: string[], found: Taint): void {
  addTaint(table, { ...found, columns: new Set() })
  const columns = names.length ? names : table.definitions.filter((column) => !isComputed(column)).map(nameOf)
  for (const row of isVolatile(body, found.columns) ? insertedRows(body) : []) {
    if (row.length !== columns.length) table.everyColumn = true
    for (const [index, value] of row.entries())
      if (isVolatile(value, found.columns)) table.columns.add(columns[index] ?? '')
  }
  // A value may ask for the default, and inline data may leave any column out.
  const mayOmit = body.some(
    ({ key }, at) => key === 'DEFAULT' || key === 'NULL' || (key === 'FORMAT' && body[at + 1]?.key !== 'VALUES'),
  )
  applyDefaults(table, (column) => mayOmit || !columns.includes(nameOf(column)))
}

/** ALTER, UPDATE and DELETE. */
function noteChange(table: MadeTable, body: Token[]): void {
  const where = body.findIndex(({ key }) => key === 'WHERE')
  const chancy = where >= 0 && isVolatile(body.slice(where), table.columns)
  table.rows ||= chancy && body.some(({ key }) => key === 'DELETE')
  for (const command of listAt(body.slice(0, where < 0 ? undefined : where), 0)) {
    const column = command.findIndex(({ key }) => key === 'COLUMN')
    const equals = command.findIndex(({ key }) => key === '=')
    if (column < 0 && equals < 1) continue
    const definition = command
      .slice(column < 0 ? equals - 1 : column + 1)
      .filter(({ key }) => !/^(?:IF|NOT|EXISTS)$/.test(key))
    if (command[column - 1]?.key === 'ADD') table.definitions.push(definition)
    if (chancy || isVolatile(definition.slice(1), table.columns)) table.columns.add(nameOf(definition))
  }
}

function applyDefaults(table: MadeTable, isOmitted: (column: Token[]) => boolean): void {
  for (const column of table.definitions)
    if (isOmitted(column) && isVolatile(column.slice(1), table.columns)) table.columns.add(nameOf(column))
}

/** The expressions that an INSERT gives for its columns. A row is empty where `*` hides them. */
function insertedRows(tokens: Token[]): Token[][][] {
  const top = topLevel(tokens)
  const [start, ...rest] = top.slice(top.findIndex(({ key }) => key === 'VALUES' || key === 'SELECT'))
  if (start?.key === 'SELECT') return [selectList(tokens) ?? []]
  const opening = new Set(rest.filter(({ key }) => key === '('))
  return tokens.flatMap((token, index) => (opening.has(token) ? [listAt(tokens, index + 1)] : []))
}
