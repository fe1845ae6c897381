// Keeps statements from changing what is not theirs.

import { ADMIN_VERBS, hasClause, nameAt, type Statement, TABLE_OBJECTS, WRITING_VERBS } from '../../sql/statement.ts'
import { topLevel } from '../../sql/tokens.ts'
import { TABLE_FUNCTIONS } from './allowed.ts'

const SYSTEM_DATABASE = /^(system|information_schema)$/i
const FORWARDING_ENGINE = /^(Buffer|Alias|TimeSeries)$/

/** The system database that a statement would change, which would carry over to other pages on any engine. */
export function systemDatabaseChanged(statement: Statement, current: string | undefined): string | undefined {
  const { verb, object, target } = statement
  if (!WRITING_VERBS.has(verb) || hasClause(statement, 'TEMPORARY')) return undefined
  const main = object === 'DATABASE' ? target?.name : (target?.database ?? current)
  return [main, ...otherDatabases(statement)].find((name) => SYSTEM_DATABASE.test(name ?? ''))
}

/**
 * What a statement would change outside its scratch database. That has a random name, so any database that a statement
 * names is another one. A statement that is not understood counts as a change.
 */
export function changeOutside(statement: Statement, current: string | undefined): string | undefined {
  const { tokens, verb, object, target } = statement
  if (ADMIN_VERBS.has(verb)) return verb
  if (!WRITING_VERBS.has(verb)) return undefined
  if (verb === 'INSERT' && object === 'FUNCTION') {
    const leavesServer = TABLE_FUNCTIONS[target?.name ?? '']?.length && !/^(remote|cluster)/.test(target?.name ?? '')
    return leavesServer || target?.name === 'null' ? undefined : `INSERT INTO ${target?.name}()`
  }
  if (!TABLE_OBJECTS.has(object) || !target) return `${verb} ${object}`
  const database = target.database ?? otherDatabases(statement)[0] ?? current
  if (database !== undefined) return `${verb} in the database ${database}`
  if (hasClause(statement, 'FREEZE') || hasClause(statement, 'UNFREEZE')) return 'FREEZE'

  const top = topLevel(tokens)
  const engine = top.find(
    ({ value }, index) => FORWARDING_ENGINE.test(value) && /^(ENGINE|=)$/.test(top[index - 1]?.key ?? ''),
  )
  if (engine) return `the ${engine.value} engine`
  // A Shared engine that is given another table's path in Keeper makes a replica of that table.
  const keeperPath = tokens.find(
    ({ type }, index) =>
      type === 'string' && /^Shared\w+$/.test(tokens[index - 2]?.value ?? '') && tokens[index - 1]?.key === '(',
  )
  if (keeperPath && !keeperPath.value.includes('{uuid}')) return `the Keeper path ${keeperPath.value}`
  // A copy of a table forwards writes as the original does, and a materialized view runs on others' inserts.
  const copies = /^(CREATE|REPLACE|ATTACH)$/.test(verb) && object === 'TABLE' && !hasClause(statement, 'ENGINE')
  const listens =
    (object === 'VIEW' && tokens[1]?.key !== 'VIEW' && !hasClause(statement, 'REPLACE', 'VIEW')) ||
    hasClause(statement, 'MODIFY', 'QUERY')
  for (const [index, { key }] of tokens.entries()) {
    if (!(copies && key === 'AS') && !(listens && /^(FROM|JOIN)$/.test(key))) continue
    const source = nameAt(tokens, index + 1)
    if (source?.database !== undefined) return `${verb} on top of ${source.database}.${source.name}`
    if (copies && /^timeSeries/i.test(source?.name ?? '')) return `${verb} on top of ${source?.name}()`
  }
  return undefined
}

/** The databases that a statement changes besides its target's. */
function otherDatabases({ tokens, verb, object }: Statement): string[] {
  const everyNameCounts = /^(DROP|DETACH|UNDROP|RENAME|EXCHANGE|TRUNCATE)$/.test(verb)
  return tokens.flatMap((_, index) => {
    const [earlier, before] = [tokens[index - 2]?.key, tokens[index - 1]?.key]
    const receives = (before === 'TO' && object === 'VIEW') || (earlier === 'TO' && before === 'TABLE')
    return everyNameCounts || receives ? (nameAt(tokens, index)?.database ?? []) : []
  })
}
