// Reads from a statement's tokens what it needs beyond its own database.

import { ADMIN_VERBS, hasClause, partsOf, type Statement, WRITING_VERBS } from '../../sql/statement.ts'
import { depthChange, isName, listAt, type Token, tokenize } from '../../sql/tokens.ts'
import type { Access } from '../engine.ts'
import {
  ANYTHING,
  DICTIONARY_SOURCES,
  ENGINES,
  FUNCTIONS,
  HIGHER_ORDER,
  SETTINGS,
  SETTINGS_WITH_SQL,
  SYSTEM_STATEMENTS,
  TABLE_FUNCTIONS,
} from './allowed.ts'

/** The names that an engine has, in lower case. One that it lacks is a mistake in the example, not a way out. */
export interface Vocabulary {
  tableFunctions: ReadonlySet<string>
  engines: ReadonlySet<string> | undefined
}

/** `feature` is the name of the engine, function or statement that has the needs. */
export type Use = [needs: readonly Access[], reason: string, feature?: string]

const SQL_IN_STRINGS_DEPTH = 4
const TABLE_FUNCTION_NEEDS = new Map(
  Object.entries(TABLE_FUNCTIONS).map(([name, needs]) => [name.toLowerCase(), needs]),
)

export function* usesOf(statement: Statement, known: Vocabulary, depth = 0): Generator<Use> {
  const { tokens, verb, object, target } = statement
  const defines = WRITING_VERBS.has(verb) && verb !== 'INSERT'
  function* inStrings(items: readonly Token[]): Generator<Use> {
    for (const { type, value } of items) {
      if (type !== 'string' && type !== 'quoted') continue
      if (depth >= SQL_IN_STRINGS_DEPTH) return yield [ANYTHING, 'SQL nested in strings']
      for (const part of partsOf(tokenize(value))) yield* usesOf(part, known, depth + 1)
    }
  }

  if (depth === 0) yield* statementUses(statement)
  for (const [index, token] of tokens.entries()) {
    const [before, after] = [tokens[index - 1], tokens[index + 1]]
    if (/^(OUTFILE|INFILE)$/.test(token.key) && after?.type === 'string' && /^(INTO|FROM)$/.test(before?.key ?? '')) {
      yield [['files'], `${before?.key} ${token.key}`]
    }
    if (token.key === 'APPLY') yield* passedByName(tokens.slice(index + 1, index + 20))
    if (defines && token.key === 'ENGINE') yield* engineUses(after?.key === '=' ? tokens[index + 2] : after, known)
    if (!isName(token) || after?.key !== '(') continue
    if ((token === target?.token && object !== 'FUNCTION') || /^(INDEX|PROJECTION)$/.test(before?.key ?? '')) continue

    const name = token.value.toLowerCase()
    const args = (): Token[][] => listAt(tokens, index + 2)
    const needs = TABLE_FUNCTION_NEEDS.get(name) ?? (known.tableFunctions.has(name) ? ANYTHING : undefined)
    yield* functionUses(token.value)
    if (needs) yield [needs, `${token.value}()`, name]
    if (HIGHER_ORDER.test(name) && args().length > 1) yield* passedByName(args()[0] ?? [])
    if (name === 'hascolumnintable' && args().length > 3) yield [['network'], `${token.value}() with a host`]
    if (defines && name === 'disk') yield [ANYTHING, 'a disk defined in SQL']
    if (defines && token.key === 'SOURCE' && object === 'DICTIONARY') {
      yield* sourceUses(args().flat())
      yield* inStrings(args().flat())
    }
    // A structure may give a column any default, and data in the Values format may hold any expression.
    if (/^(generaterandom|null|input|values)$/.test(name) && before && isTablePlace(before))
      yield* inStrings(args()[0] ?? [])
    if (name === 'format' && before && isTablePlace(before)) {
      const [format = [], ...rest] = args()
      const mayBeValues = format.length !== 1 || /^values$/i.test(format[0]?.value ?? '')
      yield* inStrings((mayBeValues ? rest : rest.slice(0, -1)).flat())
      if (mayBeValues && rest.some(([first, more]) => more || first?.type !== 'string')) {
        yield [ANYTHING, 'format() with computed Values data']
      }
    }
  }
  for (const { name, value } of settingsOf(statement)) {
    if (SETTINGS_WITH_SQL.test(name)) yield* inStrings(value)
    if (/^default_(temporary_)?table_engine$/.test(name) && value[0]?.value !== 'None')
      yield* engineUses(value[0], known)
    if (value.length === 1 && /^(clickhouse|default|)$/i.test(value[0]?.value ?? '') && /^(dialect|disk)$/.test(name))
      continue
    for (const [pattern, needs] of SETTINGS) if (pattern.test(name)) yield [needs, `the setting ${name}`]
  }
}

/** Each `name = value` of a SET statement or a SETTINGS clause. */
export function* settingsOf({ tokens, verb }: Statement): Generator<{ name: string; value: Token[] }> {
  const start = verb === 'SET' ? 0 : tokens.findIndex(({ key }) => /^SETTINGS?$/.test(key))
  for (let index = start + 1; start >= 0 && index < tokens.length; index++) {
    const token = tokens[index]
    if (!isName(token) || !/^==?$/.test(tokens[index + 1]?.key ?? '')) continue
    if (!/^(SET|SETTINGS?|,|\()$/.test(tokens[index - 1]?.key ?? '')) continue
    let end = index + 2
    for (let depth = 0; end < tokens.length; ) {
      const part = tokens[end++] as Token
      depth += depthChange(part)
      if (depth <= 0 && !/^[-+]$/.test(part.key)) break
    }
    yield { name: token.value, value: tokens.slice(index + 2, end) }
  }
}

function* statementUses(statement: Statement): Generator<Use> {
  const { tokens, verb } = statement
  if (verb === 'BACKUP' || verb === 'RESTORE') yield [ANYTHING, verb]
  else if (ADMIN_VERBS.has(verb) && !SYSTEM_STATEMENTS.test(tokens.map(({ key }) => key).join(' '))) {
    yield [['server'], verb, verb]
  }
  if (!WRITING_VERBS.has(verb) && verb !== 'SYSTEM') return
  if (hasClause(statement, 'ON', 'CLUSTER') && !hasClause(statement, 'ON', 'CLUSTER', '='))
    yield [['cluster'], 'ON CLUSTER']
  if (verb === 'ATTACH' && hasClause(statement, 'FROM') && !hasClause(statement, 'SELECT'))
    yield [['files'], 'ATTACH ... FROM']
  if (verb === 'ALTER' && hasClause(statement, 'FETCH')) yield [['cluster'], 'FETCH']
  if (verb === 'CREATE' && statement.object === 'FUNCTION' && hasClause(statement, 'LANGUAGE'))
    yield [['server'], 'LANGUAGE']
}

function isTablePlace({ key }: Token): boolean {
  return /^(FROM|JOIN|FUNCTION|TABLE|DESC|DESCRIBE|AS|IN|,|\()$/.test(key)
}

function* functionUses(name: string): Generator<Use> {
  for (const [pattern, needs] of FUNCTIONS) if (pattern.test(name)) yield [needs, `${name}()`, name]
}

function* passedByName(argument: readonly Token[]): Generator<Use> {
  const at = argument.findIndex(({ key }) => key !== '(')
  const [name, next] = argument.slice(at)
  const isLambdaParameter = next?.key === '->' || (at > 0 && next?.key === ',')
  if (isName(name) && !isLambdaParameter) yield* functionUses(name.value)
}

function* engineUses(name: Token | undefined, known: Vocabulary): Generator<Use> {
  if (!name || !(isName(name) || name.type === 'string')) return
  const exists = known.engines?.has(name.value.toLowerCase()) ?? true
  yield [ENGINES[name.value] ?? (exists ? ANYTHING : []), `the ${name.value} engine`, name.value]
}

function* sourceUses([source, ...rest]: Token[]): Generator<Use> {
  const name = source?.value ?? ''
  yield [DICTIONARY_SOURCES[name.toLowerCase()] ?? ANYTHING, `the dictionary source ${name}`]
  if (
    rest.some((token) => isName(token) && /^(host|port|name|secure)$/i.test(token.value)) &&
    /^clickhouse$/i.test(name)
  ) {
    yield [['network'], 'a dictionary source with a host']
  }
}
