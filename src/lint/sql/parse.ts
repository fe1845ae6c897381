// Parses statements with the engine's own parser. They travel as strings, so nothing in them can run.
import type { Engine } from '../../engine/engine.ts'
import { quoteString } from '../../sql/tokens.ts'
import { type Ask, codeOf, EXPLICIT_SELECT } from '../probe.ts'

export interface ParseFailure {
  /** Where in the statement the parser gave up. */
  offset: number
  /** What is wrong there, where the engine's message tells. */
  reason: string
}

/** Escaped and in UTF-8, a batch of so many characters still fits the engine's `max_query_size`. */
export const LONGEST_PARSED = 60_000
const SYNTAX_ERROR = 62
const PARSER_JARGON = /^(?:token|Parser|Dot$|substitution|end of query)/
const SYMBOLS: Record<string, string> = {
  Comma: '","',
  Colon: '":"',
  Equals: '"="',
  OpeningRoundBracket: '"("',
  ClosingRoundBracket: '")"',
  OpeningSquareBracket: '"["',
  ClosingSquareBracket: '"]"',
}

/**
 * Each statement that parses, as the engine spells it: on one line, keywords in upper case, declared columns in
 * backquotes, and no space between a function and its bracket. That makes its tokens safe to read.
 */
export async function normalise(engine: Engine, statements: Iterable<string>): Promise<Map<string, string>> {
  const batches: string[][] = []
  let size = LONGEST_PARSED
  for (const sql of new Set(statements)) {
    size += sql.length + 4
    if (size > LONGEST_PARSED) size = batches.push([]) && sql.length
    if (sql.length <= LONGEST_PARSED) batches.at(-1)?.push(sql)
  }
  const normal = new Map<string, string>()
  const isLenient = (await engine.query("SELECT 1 FROM system.settings WHERE name = 'implicit_select'")).length > 0
  const settings = isLenient ? ` SETTINGS ${EXPLICIT_SELECT}` : ''
  for (const batch of batches.filter(({ length }) => length)) {
    const list = batch.map(quoteString).join(',')
    const rows = await engine.query(`SELECT formatQuerySingleLineOrNull(arrayJoin([${list}])) AS text${settings}`)
    for (const [index, { text }] of rows.entries()) if (typeof text === 'string') normal.set(batch[index] ?? '', text)
  }
  return normal
}

/** Why a statement does not parse. Nothing where the fault is not one of syntax, such as a malformed UUID. */
export async function failureOf(ask: Ask, sql: string): Promise<ParseFailure | undefined> {
  const outcome = await ask(`SELECT formatQuery(${quoteString(sql)})`)
  const message = outcome.type === 'error' ? outcome.message : ''
  const position = /failed at position (\d+)/.exec(message)?.[1]
  if (codeOf(outcome) !== SYNTAX_ERROR || !position) return undefined
  // The engine counts bytes, from 1.
  const before = Buffer.from(sql).subarray(0, Number(position) - 1)
  return {
    offset: before.toString().length,
    reason: reasonIn(message.split(': In scope SELECT formatQuery(')[0] ?? ''),
  }
}

function reasonIn(message: string): string {
  const lexical = /^[\w ]+(?=: Syntax error)/.exec(message)?.[0]
  if (lexical) return lexical
  if (/\. Unmatched parentheses: \S+$/.test(message)) return 'This bracket has no partner'
  const expected = (/\. Expected one of: (.*)$/.exec(message)?.[1] ?? '')
    .split(', ')
    .filter((item) => item && !PARSER_JARGON.test(item))
    .map((item) => SYMBOLS[item] ?? item)
  // Of a long list, a forgotten comma is the likely one.
  if (expected.length > 5) return expected.includes('","') ? 'Look for a missing comma or a misspelt keyword' : ''
  return expected.length ? `Expected ${expected.join(' or ')}` : ''
}
