// Checks the SQL of pages and descriptions, whether or not it shows a result.
import type { Catalog } from '../../catalog/schema.ts'
import type { Engine } from '../../engine/engine.ts'
import type { Text, TextFault } from '../texts.ts'
import { invalidNames } from './invalid.ts'
import { LONGEST_PARSED, normalise } from './parse.ts'
import { statementsOf } from './statements.ts'
import { syntaxFaults } from './unparsed.ts'

export async function sqlFaults(
  engine: Engine,
  catalog: Catalog,
  texts: readonly Text[],
  rules: { syntax?: boolean; invalid?: boolean },
): Promise<TextFault[]> {
  const sessions = texts.flatMap(statementsOf).filter(({ length }) => length)
  if (sessions.length === 0) return []
  const all = sessions.flat().filter(({ sql }) => sql.length <= LONGEST_PARSED)
  const normal = await normalise(
    engine,
    all.map(({ sql }) => sql),
  )
  const unparsed = all.filter(({ sql }) => !normal.has(sql))
  return [
    ...(rules.syntax ? await syntaxFaults(engine, unparsed) : []),
    ...(rules.invalid ? await invalidNames(engine, catalog, sessions, normal) : []),
  ]
}
