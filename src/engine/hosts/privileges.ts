// What a login needs on a server that chdoc did not start, and what to tell a user whose login lacks it.

import { quoteName } from '../../sql/tokens.ts'
import { missingGrantIn } from '../errors.ts'
import type { Session } from './host.ts'

export const SCRATCH_PREFIX = 'chdoc_'

const SYSTEM = 'SELECT ON system.*'
const SCRATCH = `SELECT, INSERT, ALTER, CREATE, DROP, TRUNCATE, OPTIMIZE, CHECK, dictGet ON ${SCRATCH_PREFIX}*.*`

/**
 * What CHECK GRANT is asked in place of a grant that it would deny to a login that has it. CREATE and DROP include
 * privileges that no one database can hold, and a managed service keeps some system tables from every login.
 */
const CHECKED_AS: Record<string, string> = {
  [SYSTEM]: 'SELECT ON system.tables, SELECT ON system.columns, SELECT ON system.parts',
  [SCRATCH]: SCRATCH.replace(/CREATE|DROP/g, '$& DATABASE, $& TABLE, $& VIEW, $& DICTIONARY'),
}

/** docs/safety.md lists these. */
export const LOGIN_GRANTS = [
  SYSTEM,
  SCRATCH,
  'CREATE TEMPORARY TABLE ON *.*',
  'TABLE ENGINE ON MergeTree, TABLE ENGINE ON Memory',
]

const READONLY = 164
const CHECK_SECONDS = 15

function statementsFor(grants: readonly string[], user: string): string {
  const name = /^\w+$/.test(user) ? user : quoteName(user)
  return grants.map((grant) => `\n  GRANT ${grant} TO ${name};`).join('')
}

/** The end of a sentence about the server, if this error of one of chdoc's own statements is for want of a privilege. */
export function denialOf(sql: string, error: { code: number; message: string }, user: string): string | undefined {
  if (error.code === READONLY && sql.includes(SCRATCH_PREFIX))
    return `keeps ${user} read-only, but examples run in a scratch database. Use a login without the readonly setting.`
  const missing = missingGrantIn(error)
  if (!missing) return undefined
  // The server names one privilege at a time. The whole grant saves the user a run for each of the others.
  const grant = /ON system\./.test(missing) ? SYSTEM : missing.includes(`ON ${SCRATCH_PREFIX}`) ? SCRATCH : missing
  return `does not give ${user} the privilege ${missing}. Run this as its administrator:${statementsFor([grant], user)}`
}

/** Examples that lack a privilege are skipped, so such a run could pass with little checked. */
export async function grantWarnings(session: Pick<Session, 'ask'>, user: string): Promise<string[]> {
  // A server too old for CHECK GRANT answers with an error, and gets no warning.
  const replies = await Promise.all(
    LOGIN_GRANTS.map((grant) =>
      session.ask(`CHECK GRANT ${CHECKED_AS[grant] ?? grant}`, 'TabSeparated', CHECK_SECONDS),
    ),
  )
  const lacking = LOGIN_GRANTS.filter((_, index) => {
    const reply = replies[index]
    return reply && 'text' in reply && reply.text.trim() === '0'
  })
  if (lacking.length === 0) return []
  return [
    `${user} lacks privileges that examples commonly need, and those examples are skipped. ` +
      `Run this as the server's administrator:${statementsFor(lacking, user)}`,
  ]
}
