// Follows volatile values into the tables, views and SQL functions that a page makes and fills.

import { rowsGenerated } from '../sql/size.ts'
import { hasClause, type Statement } from '../sql/statement.ts'
import { listAt, type Token, tokenize, topLevel } from '../sql/tokens.ts'
import { isFree, type Lineage } from './lineage.ts'
import { rowSourceOf } from './row-source.ts'
import { selectList } from './select-list.ts'
import { sourcesOf, type TableName } from './tables-read.ts'
import { addTaint, isVolatile, type Taint, taintOf, untainted } from './taint.ts'

export interface MadeTable extends Taint {
  /** Each column as it was defined, from its name on. */
  definitions: Token[][]
  inserts: number
}

/** What is known of the page's other tables. `byName` merges those that share a name. */
export interface Known {
  byName: ReadonlyMap<string, Taint>
  find(name: TableName): MadeTable | undefined
}

const ENDS_KEY = /^(?:ORDER|PRIMARY|TTL|SETTINGS|AS|SOURCE|LAYOUT|LIFETIME)$/
const COMPUTED = /^(?:MATERIALIZED|ALIAS|EPHEMERAL)$/
/** The engine leaves fewer parts than this unmerged, and cuts an INSERT into parts of this many rows. */
const [PARTS_TO_MERGE, ROWS_IN_A_PART] = [5, 1e6]
const nameOf = (definition: Token[]): string => definition[0]?.value ?? ''
const isComputed = (definition: Token[]): boolean => definition.some(({ key }) => COMPUTED.test(key))

export function madeTable(statement: Statement): MadeTable {
  return { ...untainted(), definitions: listedIn(bodyOf(statement)), inserts: 0 }
}

/** Takes in a statement that has made or changed `table`. `lineage` is that of its SELECT, if the engine gave one. */
export function noteStatement(table: MadeTable, statement: Statement, known: Known, lineage?: Lineage): void {
  const { tokens, verb } = statement
  const body = bodyOf(statement)
  if (verb === 'TRUNCATE') applyDefaults(Object.assign(table, untainted(), { inserts: 0 }), isComputed)
  if (/^(?:OPTIMIZE|ALTER|TRUNCATE|DELETE)$/.test(verb) && (verb === 'OPTIMIZE' || !table.parts))
    table.parts = 'inactive'
  if ((verb === 'INSERT' && ++table.inserts >= PARTS_TO_MERGE) || rowsGenerated(body) > ROWS_IN_A_PART)
    table.parts = 'merging'
  if (verb === 'INSERT') noteInsert(table, body, listedIn(body).map(nameOf), lineage ?? taintOf(body, known.byName))
  else if (verb === 'CREATE' || verb === 'REPLACE') noteCreate(table, statement, known, lineage)
  else if (/^(?:ALTER|UPDATE|DELETE)$/.test(verb)) noteChange(table, verb === 'DELETE' ? tokens : body)
}

const bodyOf = ({ tokens, target }: Statement): Token[] => tokens.slice(target ? tokens.indexOf(target.token) + 1 : 0)
const listedIn = (body: Token[]): Token[][] => (body[0]?.key === '(' ? listAt(body, 1) : [])

function noteCreate(table: MadeTable, statement: Statement, known: Known, lineage?: Lineage): void {
  const [body, { object }] = [bodyOf(statement), statement]
  const { rows, sources, fills } = rowSourceOf(statement)
  const clause = (word: string): string[] => {
    const at = body.findIndex(({ key }) => key === word)
    const end = body.findIndex(({ key }, index) => index > at && ENDS_KEY.test(key))
    return at < 0 ? [] : body.slice(at + 2, end < 0 ? undefined : end).map(({ value }) => value)
  }
  table.partitionKey = clause('PARTITION')
  table.lookupKey = clause(object === 'DICTIONARY' ? 'PRIMARY' : 'JOIN')
  table.everyColumn ||= body.some(({ value }) => value === 'GenerateRandom')
  const hasQuery = body.some(({ key }) => key === 'SELECT')
  if (!hasQuery && table.definitions.length === 0)
    table.definitions = [...(sourcesOf(statement).flatMap((name) => known.find(name) ?? [])[0]?.definitions ?? [])]
  // A table that starts empty takes only its columns from the one that it names.
  if (rows === 'inserted' && !hasQuery) {
    applyDefaults(table, isComputed)
    return
  }

  const isListed = listedIn(body).length > 0
  const found = lineage && !isListed ? taintByName(lineage) : taintOf(body, known.byName)
  // A dictionary and an engine such as Buffer name their source in a string.
  const query = object === 'DICTIONARY' ? body.find((_, at) => body[at - 1]?.key === 'QUERY') : undefined
  if (query) addTaint(found, taintOf(tokenize(query.value), known.byName))
  else if (rows === 'live' && !hasQuery) for (const name of sources) addTaint(found, known.find(name) ?? untainted())
  addTaint(table, found)
  table.everyColumn ||= object === 'FUNCTION' && isVolatile(body, found.columns)
  if (hasQuery) applyDefaults(table, () => true)
  const to = fills && hasClause(statement, 'TO') ? known.find(fills) : undefined
  if (!to) return
  addTaint(to, found)
  const given = lineage?.columns.map(({ heading }) => heading)
  applyDefaults(to, (column) => !given?.some((heading) => heading.startsWith(`${nameOf(column)} `)))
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
