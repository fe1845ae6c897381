// A temporary table hides the page's table of the same name, so a query can be tried on another version of it.
import type { Connection } from '../../engine/engine.ts'
import { quoteName } from '../../sql/tokens.ts'

const HEAD = /\bCREATE\s+(?:OR\s+REPLACE\s+)?TABLE\b(?:\s+IF\s+NOT\s+EXISTS\b)?/i

/** Each `history` is a CREATE TABLE, and then its INSERTs. Undefined where one of the tables cannot be made so. */
export async function withStandIns<T>(
  { run }: Connection,
  tables: readonly { name: string; history: readonly string[] }[],
  work: () => Promise<T>,
): Promise<T | undefined> {
  const made: string[] = []
  const succeeds = async (sql: string): Promise<boolean> => (await run(sql)).type === 'output'
  let isWhole = true
  for (const { name, history } of tables) {
    const [create = '', ...inserts] = history
    isWhole &&= HEAD.test(create) && (await succeeds(create.replace(HEAD, 'CREATE TEMPORARY TABLE')))
    if (isWhole) made.push(name)
    for (const sql of inserts) isWhole &&= await succeeds(sql)
  }
  const result = isWhole ? await work() : undefined
  for (const name of made) await run(`DROP TEMPORARY TABLE ${quoteName(name)}`)
  return result
}
