// Gives an HTTP session chdoc's settings, as far as the server knows them and lets the login change them.

import { quoteString } from '../../sql/tokens.ts'
import { type EngineOptions, type RefusedSetting, sessionSettings } from '../engine.ts'
import { affectsVerdicts } from '../refused-settings.ts'
import { rowsOf, type Session } from './host.ts'

type Asker = Pick<Session, 'ask'>

export interface SessionSetUp {
  /** The SET statement for those that the server takes. */
  statement: string | undefined
  refused: RefusedSetting[]
}

const UTC = /^(Etc\/)?(UTC|UCT|GMT|Universal|Zulu)$/

/** Tries the settings on a new session. What one session of a login may set, all may. */
export async function trySettings(session: Asker, options: EngineOptions): Promise<SessionSetUp> {
  const wanted: Record<string, string | number> = { ...sessionSettings(options), session_timezone: 'UTC' }
  const setting = (names: string[]): string =>
    `SET ${names.map((name) => `${name} = ${typeof wanted[name] === 'string' ? quoteString(wanted[name]) : wanted[name]}`).join(', ')}`
  async function takes(names: string[]): Promise<boolean> {
    const reply = await session.ask(setting(names), 'Null', options.timeout)
    return !('fault' in reply || reply.error)
  }

  const listed = Object.keys(wanted).map(quoteString).join(', ')
  const rows = await rowsOf(session, `SELECT name, value FROM system.settings WHERE name IN (${listed})`)
  const actual = new Map(rows.map(({ name, value }) => [String(name), String(value)]))
  const taken = new Set(actual.keys())
  if (!(await takes([...taken]))) for (const name of actual.keys()) if (!(await takes([name]))) taken.delete(name)

  // The zone in force counts, not the setting: an old server has none, and an empty one means the server's own zone.
  const [{ zone } = {}] = await rowsOf(session, 'SELECT timezone() AS zone')
  actual.set('session_timezone', UTC.test(String(zone)) ? 'UTC' : String(zone))
  const refused = [...actual]
    .map(([name, value]) => ({ name, wanted: String(wanted[name]), actual: value }))
    .filter(({ name, wanted, actual }) => !taken.has(name) && wanted !== actual)
  return { statement: taken.size ? setting([...taken]) : undefined, refused }
}

export function settingWarnings(refused: readonly RefusedSetting[]): string[] {
  return refused
    .filter(affectsVerdicts)
    .map(
      ({ name, wanted, actual }) =>
        `The server does not let chdoc set ${name} = ${wanted}, so examples run with ${actual}. ` +
        'One that fails where this could be the cause is skipped.',
    )
}
