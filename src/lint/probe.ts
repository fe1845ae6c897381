// Asks the engine about SQL without running it: queries are only analysed, and tables are made but never filled.
import type { Connection, Engine, Outcome } from '../engine/engine.ts'
import { parseStatement } from '../sql/statement.ts'
import { topLevel } from '../sql/tokens.ts'

/** Analysis works out constants and scalar subqueries. These stop one that would take long. */
const LIGHT = 'SET max_rows_to_read = 10000, max_execution_time = 1, function_sleep_max_microseconds_per_block = 1'
/** The embedded engine would otherwise read `SELCT a` as `SELECT SELCT AS a`, which no server does. */
export const EXPLICIT_SELECT = 'implicit_select = 0'
const ILLEGAL_TYPE = 43
const WRONG_COUNT = new Set([34, 35, 42])
/** Some functions look at the types of their arguments first, and the number that others take depends on the types. */
const SAMPLE_ARGUMENTS = ['1', "'a'", '[1]', 'now()']

export type Ask = Connection['run']

/** Lends a guarded connection. `statements` are those that may write. */
export async function probing<T>(
  engine: Engine,
  statements: readonly string[],
  work: (ask: Ask) => Promise<T>,
): Promise<T> {
  const connection = await engine.connect(statements)
  try {
    await connection.run(LIGHT)
    return await work(connection.run)
  } finally {
    await connection.close()
  }
}

export function codeOf(outcome: Outcome): number | undefined {
  return outcome.type === 'error' ? outcome.code : undefined
}

export interface CallShape {
  name: string
  /** How many stand in the first brackets of `quantile(0.5)(x)`. */
  parameters: number
  arguments: number
}

/** The engine's words, if it refuses this number of arguments whatever their type. */
export async function countRefusal(ask: Ask, call: CallShape): Promise<string | undefined> {
  const list = (value: string, count: number): string => `(${Array(count).fill(value).join(', ')})`
  const parameters = call.parameters ? list('1', call.parameters) : ''
  let refusal: string | undefined
  for (const value of SAMPLE_ARGUMENTS) {
    const outcome = await ask(`DESCRIBE (SELECT ${call.name}${parameters}${list(value, call.arguments)})`)
    // An aggregate function may look at a type first, but its number of arguments does not depend on one.
    if (refusal?.startsWith('Aggregate function') && codeOf(outcome) === ILLEGAL_TYPE) continue
    if (outcome.type !== 'error' || !WRONG_COUNT.has(outcome.code)) return undefined
    refusal ??= outcome.message.replace(/[.:]? (?:In scope |\([A-Z_]+\))[\s\S]*/, '').replace(/\.?$/, '.')
  }
  // The same error code serves for a wrong number of parameters, of which the sample values prove nothing.
  return /\bparam/i.test(refusal ?? '') ? undefined : refusal
}

/** The query in a normalised statement, without what only directs its output. */
export function queryIn(normal: string): string | undefined {
  const { verb, tokens } = parseStatement(normal)
  const top = topLevel(tokens)
  const start = top.find(({ value }, index) => {
    const opens = value === '(' && (index === 0 || top[index - 1]?.value === 'AS')
    return value === 'SELECT' || (value === 'WITH' && top[index - 1]?.value !== 'PARALLEL') || opens
  })
  if (!start || !/^(?:SELECT|WITH|INSERT|CREATE|EXPLAIN)$/.test(verb)) return undefined
  const end = top.find((token) => token.start > start.start && /^(?:FORMAT|INTO|COMMENT)$/.test(token.value))
  return normal.slice(start.start, end?.start)
}

/** What a normalised statement does to the schema or the session, as a statement that reads and writes no rows. */
export function withoutRows(normal: string): string | undefined {
  const { verb, object, tokens } = parseStatement(normal)
  if (verb === 'SET' || verb === 'USE') return normal
  if (!/^(?:TABLE|VIEW|DATABASE|DICTIONARY|FUNCTION)$/.test(object)) return undefined
  if (/^(?:DROP|RENAME|EXCHANGE|ALTER)$/.test(verb)) return normal
  if (verb !== 'CREATE' && verb !== 'REPLACE') return undefined
  const top = topLevel(tokens)
  const has = (keyword: string): boolean => top.some(({ value }) => value === keyword)
  if (object === 'VIEW' && (has('POPULATE') || has('REFRESH'))) return undefined
  const query = object === 'TABLE' && !has('EMPTY') ? queryIn(normal) : undefined
  return query ? normal.replace(`AS ${query}`, (filling) => `EMPTY ${filling}`) : normal
}
