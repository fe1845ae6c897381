// Follows values that depend on the clock, chance or the machine through the tokens of one statement. It finds too
// many, as tokens know no scope, so `lineage.ts` has the last word on an engine that can explain the query.
import { depthChange, isName, listAt, type Token } from '../sql/tokens.ts'
import { isMerged, mergesIn } from './row-source.ts'
import * as names from './volatile.ts'

/** What is volatile in a query, or in a table that the page made. */
export interface Taint {
  /** Aliases and column names. */
  columns: Set<string>
  everyColumn: boolean
  /** Which rows there are. */
  rows: boolean
  /** Their order. */
  shuffled: boolean
  /** Of a table: the engine may at any moment merge its parts, or only remove those that are no longer active. */
  parts?: 'merging' | 'inactive'
  /** Of a table: the names in its partition key. */
  partitionKey?: string[]
  /** Of a dictionary or a Join table: the names in the key by which its values are looked up. */
  lookupKey?: string[]
}

/** One expression of a list, and the clause that it is in. */
interface Item {
  clause: string
  tokens: Token[]
  alias: Token | undefined
}

export const SYSTEM_DATABASE = /^(?:system|information_schema)$/i

const CLAUSE = /^(?:SELECT|WITH|FROM|JOIN|ON|PREWHERE|WHERE|GROUP|HAVING|QUALIFY|ORDER|LIMIT|SETTINGS|UNION)$/
const CHOOSES_ROWS = /^(?:ON|PREWHERE|WHERE|GROUP|HAVING|QUALIFY|LIMIT)$/
const NO_ALIAS = /^(?:END|(?:SECOND|MINUTE|HOUR|DAY|WEEK|MONTH|QUARTER|YEAR)S?)$/
const MAKES_ROWS = /^(?:arrayjoin|numbers|generate_?series)$/i
/** In a set of volatile columns, these stand for all that `MACHINE_COLUMN` and `SIZE_COLUMN` match. */
const [MACHINE, SIZES] = ['\0', '\x01']
/** How long a chain of aliases is followed against the order in which they are written. */
const MOST_ROUNDS = 8

export function untainted(): Taint {
  return { columns: new Set(), everyColumn: false, rows: false, shuffled: false }
}

/** `tables` are those that the page has made. */
export function taintOf(tokens: Token[], tables: ReadonlyMap<string, Taint>): Taint {
  const taint = taintOfSources(tokens, tables)
  const { columns } = taint
  if (columns.size === 0 && !isVolatile(tokens, columns)) return taint

  const items = itemsOf(tokens)
  for (let round = 0, size = -1; size < columns.size && round < MOST_ROUNDS; round++) {
    size = columns.size
    for (const { alias, tokens: item } of items)
      if (alias && isVolatile(item.slice(0, -1), columns)) columns.add(alias.value)
  }
  const keys = new Set(tokens.map(({ key }) => key))
  for (const { clause, alias, tokens: item } of items) {
    if (item.some(({ key }) => key === 'SELECT') || !isVolatile(item, columns)) continue
    const spreads = item.some(({ value }, index) => MAKES_ROWS.test(value) && item[index + 2]?.key !== '[')
    const picks = item[0]?.key === 'DISTINCT' || CHOOSES_ROWS.test(clause) || (clause === 'ORDER' && keys.has('LIMIT'))
    taint.rows ||= spreads || picks || (clause === 'JOIN' && keys.has('ARRAY'))
    taint.shuffled ||= clause === 'ORDER'
    // In a later branch of a UNION, nothing names the column that it lands in.
    taint.everyColumn ||= clause === 'SELECT' && keys.has('UNION') && !alias
  }
  return taint
}

export function mayBeVolatile(tokens: Token[], tables: ReadonlyMap<string, Taint>): boolean {
  const { columns, everyColumn, rows } = taintOf(tokens, tables)
  return everyColumn || rows || columns.size > 0 || isVolatile(tokens, columns)
}

export function isVolatile(tokens: readonly Token[], columns: ReadonlySet<string>): boolean {
  let ignoredDepth = 0
  return tokens.some((token, index) => {
    if (ignoredDepth > 0 || (token.key === '(' && isFixedCall(tokens, index - 1))) {
      ignoredDepth += depthChange(token)
      return false
    }
    if (!isName(token)) return false
    if (tokens[index + 1]?.key === '(') return isVolatileCall(tokens, index)
    return holdsVolatile(columns, token.value) || names.VOLATILE_KEYWORD.test(token.key)
  })
}

/** Whether this column is among the volatile `columns`, or is a subcolumn of one. */
export function holdsVolatile(columns: ReadonlySet<string>, name: string): boolean {
  if (columns.has(name) || columns.has(name.split('.')[0] ?? '')) return true
  return (
    (columns.has(MACHINE) && names.MACHINE_COLUMN.test(name)) || (columns.has(SIZES) && names.SIZE_COLUMN.test(name))
  )
}

/** `generateRandom` makes up its own structure where it is given none, or a random one. */
export function hasRandomColumns(tokens: Token[]): boolean {
  return tokens.some(
    ({ key }, index) =>
      key === 'GENERATERANDOM' && (tokens[index + 2]?.key === ')' || isVolatileCall(tokens, index + 2)),
  )
}

function taintOfSources(tokens: Token[], tables: ReadonlyMap<string, Taint>): Taint {
  const taint = untainted()
  const isAlias = (word: string): boolean => tokens.some(({ key }, at) => key === word && tokens[at - 1]?.key === 'AS')
  const hasFrom = tokens.some(({ key }) => key === 'FROM')
  const showsStructure =
    /^DESC/.test(tokens[0]?.key ?? '') ||
    (tokens[0]?.key === 'SHOW' && /^(?:CREATE|COLUMNS)$/.test(tokens[1]?.key ?? ''))
  const asksState = /^(?:SHOW|CHECK)$/.test(tokens[0]?.key ?? '')
  // Which system tables there are depends on a server's configuration.
  const listsSystem = tokens[1]?.key === 'TABLES' && SYSTEM_DATABASE.test(tokens[3]?.value ?? '')
  taint.rows = asksState && (listsSystem || tokens.slice(1, 3).some(({ key }) => names.VOLATILE_SHOW.test(key)))

  for (const pattern of mergesIn(tokens))
    for (const [name, table] of tables) if (isMerged(pattern, name)) addTaint(taint, table)
  for (const [index, token] of tokens.entries()) {
    const isNamedInCall = token.type === 'string' && /^(?:DICT|JOINGET)/.test(tokens[index - 2]?.key ?? '')
    const named = isNamedInCall ? tables.get(token.value.replace(/.*\./, '')) : undefined
    taint.everyColumn ||= named !== undefined && (named.everyColumn || named.rows || named.columns.size > 0)
    if (!isName(token)) continue
    if (names.VOLATILE_WORD.test(token.key) && !hasFrom && !isAlias(token.key)) taint.columns.add(token.value)
    if (names.RANDOM_TABLE.test(token.value) && isVolatileCall(tokens, index)) taint.everyColumn = true
    taint.shuffled ||= isSpreadOverThreads(token.value, tokens)
    const table = tables.get(token.value)
    if (table) addTaint(taint, table)
    if (SYSTEM_DATABASE.test(token.value) && tokens[index + 1]?.key === '.' && !showsStructure)
      addTaint(taint, taintOfSystemTable(tokens[index + 2]?.value ?? '', tokens, tables))
  }
  return taint
}

/** `numbers_mt` gives its blocks in any order on a reader's machine. That shows once the blocks are made small. */
function isSpreadOverThreads(source: string, tokens: readonly Token[]): boolean {
  return /^(?:numbers|zeros)_mt$/.test(source) && tokens.some(({ value }) => value === 'max_block_size')
}

/** What is volatile in a system table, for the query with these tokens: that depends on which tables it asks about. */
export function taintOfSystemTable(table: string, tokens: Token[], tables: ReadonlyMap<string, Taint>): Taint {
  const [name, taint] = [table.toLowerCase(), untainted()]
  const has = (word: string): boolean => tokens.some(({ key }) => key === word)
  const hasString = (text: string, after?: string): boolean =>
    tokens.some(
      ({ type, value }, at) => type === 'string' && value === text && (!after || tokens[at - 2]?.key === after),
    )
  if (name === 'columns' && has('TABLE') && hasString('system')) return taint
  const named = tokens.flatMap(({ type, value }) => (type === 'string' && tables.get(value)) || [])
  const namesTable = tokens.some(
    ({ type }, at) =>
      type === 'string' && tokens[at - 1]?.key === '=' && /^(?:TABLE|TABLE_NAME|NAME)$/.test(tokens[at - 2]?.key ?? ''),
  )
  const isAboutOwn =
    named.length > 0 || (!namesTable && tables.size > 0 && (has('CURRENTDATABASE') || hasString('default', 'DATABASE')))
  if (names.SCHEMA_TABLE.test(name) && isAboutOwn) taint.columns.add(MACHINE)
  else taint.rows = !names.FIXED_TABLE.test(name) || has('CHANGED')
  if (!names.SCHEMA_TABLE.test(name)) return taint

  for (const { parts, partitionKey = [], columns, everyColumn, rows } of named.length ? named : tables.values()) {
    if (everyColumn || rows || columns.size > 0) taint.columns.add(SIZES)
    if (rows) taint.columns.add('rows').add('total_rows')
    if (!name.includes('parts')) continue
    taint.rows ||= parts === 'merging' || (parts === 'inactive' && !has('ACTIVE'))
    if (partitionKey.some((column) => everyColumn || columns.has(column)))
      for (const column of names.PARTITION_COLUMNS) taint.columns.add(column)
  }
  return taint
}

export function addTaint(taint: Taint, { columns, everyColumn, rows }: Taint): void {
  for (const column of columns) taint.columns.add(column)
  taint.everyColumn ||= everyColumn
  taint.rows ||= rows
}

function isFixedCall(tokens: readonly Token[], index: number): boolean {
  const [name = '', inner] = [tokens[index], tokens[index + 2]].map((token) => token?.value.toLowerCase())
  return names.IGNORES_VALUE.test(name) || names.FIXED_LENGTH.test(`${name} ${inner}`)
}

function isVolatileCall(tokens: readonly Token[], index: number): boolean {
  const [name, open, first] = [tokens[index]?.value.toLowerCase() ?? '', tokens[index + 1], tokens[index + 2]]
  const literal = first?.type === 'string' ? first.value : ''
  const nameOf = ([word, sign]: Token[]): string | undefined => (sign?.key === '=' ? word?.value : undefined)
  // Counting the arguments takes a pass over them, which only a call that may be volatile is worth.
  return (
    open?.key === '(' &&
    names.isVolatileCall(name, 0, literal) &&
    names.isVolatileCall(name, names.countArguments(listAt(tokens, index + 2).map(nameOf)), literal)
  )
}

/** The expressions at every depth. One in brackets is also part of the one around it. */
function itemsOf(tokens: Token[]): Item[] {
  const items: Item[] = []
  const outer: (typeof level)[] = []
  let level = { clause: '', start: 0 }
  const close = (end: number): void => {
    const { clause, start } = level
    const [before, last] = [tokens[end - 2]?.key, tokens[end - 1]]
    const endsValue = before === ')' || before === ']' || /^(?:number|string)$/.test(tokens[end - 2]?.type ?? '')
    const isBare = clause === 'SELECT' && endsValue && !NO_ALIAS.test(last?.key ?? '')
    const isAlias = isName(last) && end - start > 2 && (before === 'AS' || isBare)
    if (clause || isAlias) items.push({ clause, tokens: tokens.slice(start, end), alias: isAlias ? last : undefined })
    level.start = end + 1
  }
  for (const [index, token] of tokens.entries()) {
    const isClause = CLAUSE.test(token.key) || (token.key === 'FORMAT' && isName(tokens[index + 1]))
    if (isClause || token.key === ',' || depthChange(token) < 0) close(index)
    if (isClause) level.clause = token.key
    else if (depthChange(token) < 0) level = outer.pop() ?? level
    else if (depthChange(token) > 0) {
      outer.push(level)
      level = { clause: '', start: index + 1 }
    }
  }
  close(tokens.length)
  return items
}
