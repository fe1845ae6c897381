// What a statement does and to what, as far as its tokens tell.
import { depthChange, isName, nextToken, type Token, topLevel } from './tokens.ts'

export interface Name {
  database: string | undefined
  name: string
  /** The token that holds `name`. */
  token: Token
}

export interface Statement {
  tokens: Token[]
  /** Its first keyword. Empty for a bare expression, or for what is not SQL. */
  verb: string
  /** What a writing statement acts on: TABLE, VIEW, DATABASE and so on. */
  object: string
  target: Name | undefined
}

/** How far its effects reach: its own session, the databases, or all of the server. */
export type Scope = 'session' | 'databases' | 'server'

const set = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/))

export const READING_VERBS = set('SELECT WITH FROM EXPLAIN DESCRIBE DESC SHOW EXISTS CHECK')
export const WRITING_VERBS = set(
  'CREATE ATTACH REPLACE DETACH DROP UNDROP ALTER RENAME EXCHANGE TRUNCATE OPTIMIZE INSERT DELETE UPDATE',
)
export const ADMIN_VERBS = set('SYSTEM KILL GRANT REVOKE BACKUP RESTORE BEGIN COMMIT ROLLBACK WATCH EXECUTE')
const VERBS: ReadonlySet<string> = new Set([...READING_VERBS, ...WRITING_VERBS, ...ADMIN_VERBS, 'SET', 'USE'])
export const TABLE_OBJECTS = set('TABLE TABLES VIEW DICTIONARY DICTIONARIES INDEX')

const MODIFIERS = set('OR REPLACE TEMPORARY MATERIALIZED LIVE WINDOW UNIQUE')
const CONDITIONS = set('IF NOT EXISTS EMPTY')
const AFTER_INSERT_TARGET = set('VALUES SELECT FORMAT (')
const BEFORE_FORMAT_AS_NAME = set('INTO TABLE SETTINGS . = ,')

interface Lexed {
  tokens: Token[]
  data: string
  unsure: boolean
}

/** The planner, the pool and the guard each look at the same statement. */
const recent = new Map<string, Lexed>()
const MOST_RECENT = 4000
const LONGEST_RECENT = 4000

/**
 * Splits off the inline data of `INSERT ... FORMAT`, which is not SQL. `Values` is left in, since it may hold any
 * expression. The data of an `INSERT ... SELECT` is `unsure`: it is SQL to an engine that sees no `input()` there.
 */
export function lex(sql: string): Lexed {
  const lexed = recent.get(sql) ?? lexAnew(sql)
  if (recent.size >= MOST_RECENT) recent.clear()
  if (sql.length < LONGEST_RECENT) recent.set(sql, lexed)
  return lexed
}

function lexAnew(sql: string): Lexed {
  const tokens: Token[] = []
  let depth = 0
  for (let token = nextToken(sql, 0); token; token = nextToken(sql, token.end)) {
    tokens.push(token)
    depth += depthChange(token)
    if (depth !== 0 || !startsData(tokens)) continue
    const unsure = tokens.some(({ key }) => /^(SELECT|WITH|FROM|FUNCTION|PARTITION|VALUES|;)$/.test(key))
    return { tokens, data: sql.slice(token.end), unsure }
  }
  return { tokens, data: '', unsure: false }
}

/** Whether these tokens end with the format name that inline data follows. */
export function startsData(tokens: readonly Token[]): boolean {
  const format = tokens.at(-1)
  if (tokens[0]?.key !== 'INSERT' || tokens.at(-2)?.key !== 'FORMAT' || !isName(format)) return false
  if (format.value.toLowerCase() === 'values' || BEFORE_FORMAT_AS_NAME.has(tokens.at(-3)?.key ?? '')) return false
  const has = (word: string): boolean => tokens.some(({ key }) => key === word)
  return !has('SELECT') || has('INPUT')
}

export function parseStatement(sql: string): Statement {
  return statementOf(lex(sql).tokens)
}

/** The engine runs each part between semicolons, or joined by `PARALLEL WITH`, as a statement of its own. */
export function partsOf(tokens: Token[]): Statement[] {
  const parts: Token[][] = [[]]
  for (const [index, token] of tokens.entries()) {
    const endsParallel = token.key === 'WITH' && tokens[index - 1]?.key === 'PARALLEL'
    if (endsParallel) parts.at(-1)?.pop()
    if (endsParallel || token.key === ';') parts.push([])
    else parts.at(-1)?.push(token)
  }
  return parts.filter((part) => part.length > 0).map(statementOf)
}

function statementOf(tokens: Token[]): Statement {
  const keyAt = (index: number): string => tokens[index]?.key ?? ''
  let at = keyAt(0) === 'WITH' ? tokens.findIndex(({ key }, i) => key === 'INSERT' && keyAt(i + 1) === 'INTO') : 0
  if (at < 0) at = 0
  const first = keyAt(0) === '(' && tokens.some(({ key }) => key === 'SELECT') ? 'SELECT' : keyAt(at)
  const isCall = first === 'REPLACE' && keyAt(1) === '('
  const verb = VERBS.has(first) && !isCall ? first : ''
  at++
  if (verb === 'USE') return { tokens, verb, object: 'DATABASE', target: nameAt(tokens, tokens.length - 1) }
  if (!WRITING_VERBS.has(verb)) return { tokens, verb, object: '', target: undefined }

  let object = 'TABLE'
  if (verb === 'INSERT' || verb === 'DELETE') {
    at++
    if (keyAt(at) === 'TABLE' && verb === 'INSERT' && !AFTER_INSERT_TARGET.has(keyAt(at + 1))) at++
    if (keyAt(at) === 'FUNCTION') return { tokens, verb, object: 'FUNCTION', target: nameAt(tokens, at + 1) }
  } else if (verb === 'TRUNCATE') {
    if (/^(ALL|TABLES|DATABASE)$/.test(keyAt(at))) object = 'DATABASE'
    while (/^(ALL|TABLES?|DATABASE|TEMPORARY|FROM)$/.test(keyAt(at)) && tokens[at + 1]) at++
  } else if (verb !== 'UPDATE') {
    while (MODIFIERS.has(keyAt(at))) at++
    object = keyAt(at++)
  }
  if (object === 'INDEX') at = tokens.findIndex(({ key }) => key === 'ON') + 1
  if (keyAt(at) === 'IF') while (CONDITIONS.has(keyAt(at))) at++
  return { tokens, verb, object, target: nameAt(tokens, at) }
}

export function nameAt(tokens: readonly Token[], index: number): Name | undefined {
  const [first, dot, second] = tokens.slice(index, index + 3)
  if (!isName(first)) return undefined
  if (dot?.key !== '.') return { database: undefined, name: first.value, token: first }
  return isName(second) ? { database: first.value, name: second.value, token: second } : undefined
}

/** Whether these keywords stand side by side, outside all brackets. */
export function hasClause({ tokens }: Statement, ...words: string[]): boolean {
  const top = topLevel(tokens)
  return top.some((_, index) => words.every((word, offset) => top[index + offset]?.key === word))
}

/** Even a query that calls this function changes the server: it moves a counter in Keeper. */
export function drawsSerialId({ tokens }: Statement): boolean {
  return tokens.some(({ type, value }) => type !== 'string' && value === 'generateSerialID')
}

export function scopeOf(statements: readonly Statement[]): Scope {
  if (statements.some(drawsSerialId)) return 'server'
  const writing = statements.filter(({ verb }) => WRITING_VERBS.has(verb) || ADMIN_VERBS.has(verb))
  const staysInDatabases = ({ verb, object, tokens }: Statement): boolean =>
    verb === 'INSERT' ||
    (verb === 'SYSTEM' && tokens.at(-1)?.key !== 'MERGES' && tokens.at(-1)?.key !== 'VIEWS') ||
    (verb !== 'DETACH' && (TABLE_OBJECTS.has(object) || object === 'DATABASE'))
  return writing.length === 0 ? 'session' : writing.every(staysInDatabases) ? 'databases' : 'server'
}

/** Whether it is a query, which has a result to show. */
export function givesOutput(sql: string): boolean {
  const { verb } = parseStatement(sql)
  return verb === '' || READING_VERBS.has(verb)
}
