import type { Scope } from '../../sql/statement.ts'
import { quoteName } from '../../sql/tokens.ts'
import { namesOf, rowsOf, type Session } from './host.ts'

/** The statements that would drop all that a server now holds. Those that are new after a page ran undo its work. */
export async function inventoryOf(session: Pick<Session, 'ask'>, scope: Scope): Promise<string[]> {
  const hasFunctions =
    scope === 'server' &&
    (await namesOf(session, "system.columns WHERE database = 'system' AND table = 'functions' AND name = 'origin'"))
      .length > 0
  const functions = hasFunctions ? await namesOf(session, "system.functions WHERE origin = 'SQLUserDefined'") : []
  const databases = await namesOf(session, 'system.databases')
  const tables = await rowsOf(
    session,
    "SELECT name, create_table_query LIKE 'CREATE DICTIONARY%' AS dictionary FROM system.tables WHERE database = 'default'",
  )
  return [
    ...databases.map((name) => `DROP DATABASE IF EXISTS ${quoteName(name)}`),
    ...tables.map(
      ({ name, dictionary }) =>
        `DROP ${dictionary ? 'DICTIONARY' : 'TABLE'} IF EXISTS default.${quoteName(String(name))}`,
    ),
    ...functions.map((name) => `DROP FUNCTION IF EXISTS ${quoteName(name)}`),
  ]
}

/** Drops what is not in `before`. One thing may depend on another, so it goes round while that makes progress. */
export async function restore(session: Pick<Session, 'ask'>, scope: Scope, before: readonly string[]): Promise<void> {
  let left = (await inventoryOf(session, scope)).filter((drop) => !before.includes(drop))
  while (left.length) {
    const errors = new Map<string, unknown>()
    for (const drop of left) await rowsOf(session, drop).catch((error) => errors.set(drop, error))
    if (errors.size === left.length) throw [...errors.values()][0]
    left = [...errors.keys()]
  }
}
