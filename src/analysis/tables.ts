// Follows volatile values into the tables, views and SQL functions that a page makes and fills.

import { rowsGenerated } from '../sql/size.ts'
import { nameAt, type Statement } from '../sql/statement.ts'
import { listAt, type Token, topLevel } from '../sql/tokens.ts'
import { isFree, type Lineage } from './lineage.ts'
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

/** Takes in a statement that has succeeded. `lineage` is that of its SELECT, if the engine gave one. */
export function noteStatement(
  tables: MadeTables,
  { tokens, verb, object, target }: Statement,
  lineage?: Lineage,
): void {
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
  if ((verb === 'INSERT' && ++table.inserts >= PARTS_TO_MERGE) || rowsGenerated(body) > ROWS_IN_A_PART)
    table.parts = 'merging'
  if (verb === 'INSERT') noteInsert(table, body, listed.map(nameOf), lineage ?? taintOf(body, tables))
  else if (isNew) noteCreate(table, body, object, tables, lineage)
  else noteChange(table, verb === 'DELETE' ? tokens : body)
}

function noteCreate(table: MadeTable, body: Token[], object: string, tables: MadeTables, lineage?: Lineage): void {
  const found = lineage && table.definitions.length === 0 ? taintByName(lineage) : taintOf(body, tables)
  const partition = body.findIndex(({ key }) => key === 'PARTITION')
  const keyEnd = body.findIndex(({ key }, at) => at > partition && /^(?:ORDER|PRIMARY|TTL|SETTINGS|AS)$/.test(key))
  if (partition >= 0)
    table.partitionKey = body.slice(partition + 2, keyEnd < 0 ? undefined : keyEnd).map(({ value }) => value)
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

function taintByName({ columns, rows }: Lineage): Taint {
  // The name ends at one of the heading's spaces, and a type may hold spaces too.
  const namesIn = (heading: string): string[] => [...heading.matchAll(/ /g)].map(({ index }) => heading.slice(0, index))
  const names = columns.flatMap(({ heading, value }) => (isFree(value) ? namesIn(heading) : []))
  return { ...untainted(), rows, columns: new Set(names) }
}

function noteInsert(table: MadeTable, body: Token[], names: string[], found: Taint | Lineage): void {
  const columns = names.length ? names : table.definitions.filter((column) => !isComputed(column)).map(nameOf)
  const rows =
    'everyColumn' in found
      ? (isVolatile(body, found.columns) ? insertedRows(body) : []).map((row) =>
          row.map((value) => isVolatile(value, found.columns)),
        )
      : [found.columns.map(({ value }) => isFree(value))].filter((row) => row.includes(true))
  table.rows ||= found.rows
  table.everyColumn ||=
    ('everyColumn' in found && found.everyColumn) || rows.some(({ length }) => length !== columns.length)
  for (const row of rows)
    for (const [index, isFree] of row.entries()) if (isFree) table.columns.add(columns[index] ?? '')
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
