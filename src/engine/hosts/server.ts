// A server that chdoc did not start. Examples work in scratch databases, which are always dropped.

import { randomBytes } from 'node:crypto'
import { ChdocError, messageOf, withoutCredentials } from '../../project/diagnostic.ts'
import type { EngineOptions } from '../engine.ts'
import { errorOutcome } from '../errors.ts'
import { type Address, addressOf } from './address.ts'
import { inventoryOf, restore } from './cleanup.ts'
import { type Host, type HostKind, rowsOf, type Session } from './host.ts'
import { connectHttp, Unreachable } from './http.ts'
import { denialOf, grantWarnings, SCRATCH_PREFIX } from './privileges.ts'
import { AWAKE_SECONDS, LOGIN_REFUSED, probe, silenceOf, wakingSeconds } from './probe.ts'

/** The error codes for too many queries, a shutdown, a locked session and a killed query. None is the statement's fault. */
const SERVER_TROUBLE = new Set([202, 236, 373, 394])

export function server(url: string, options: EngineOptions, env: NodeJS.ProcessEnv): HostKind {
  const address = addressOf(url, env)
  return {
    start: () => connect(address, options),
    count: 1,
    tenancy: options.dedicated ? 'dedicated' : 'shared',
    async fingerprint() {
      const host = connect(address, options)
      const build = await rowsOf(await host.open(), 'SELECT * FROM system.build_options').finally(host.stop)
      return JSON.stringify([address.url, address.pathname, address.username, build])
    },
  }
}

function connect(address: Address, options: EngineOptions): Host {
  const http = connectHttp(address, options)
  const prefix = `${SCRATCH_PREFIX}${randomBytes(8).toString('hex')}_`
  const cleanups = new Set<() => Promise<void>>()
  let made = 0
  let readersDatabase: Promise<string> | undefined
  let reached: Promise<void> | undefined
  let stopped = false

  const fail = (message: string): never => {
    throw new ChdocError(`The server at ${address.url} ${hide(withoutCredentials(message))}`)
  }
  const hide = (text: string): string => (address.password.length > 3 ? text.replaceAll(address.password, '***') : text)

  /** Turns what is the server's trouble, and no fault of the statement, into an error that ends the run. */
  const checked =
    ({ ask }: Pick<Session, 'ask'>): Session['ask'] =>
    async (...args) => {
      const reply = await ask(...args).catch(unreachable)
      const { code, message } = errorOutcome('fault' in reply ? '' : (reply.error ?? ''))
      if (stopped) return reply
      // A probe tells a silent server from a slow query, and a lost login from an error that the example causes.
      if ('fault' in reply || LOGIN_REFUSED.has(code)) await reach(AWAKE_SECONDS)
      return SERVER_TROUBLE.has(code) ? fail(`gave up on a statement: ${message}`) : reply
    }

  /** For chdoc's own statements. The run cannot do without them, so a missing privilege ends it. */
  const own: Pick<Session, 'ask'> = {
    async ask(sql, ...rest) {
      const reply = await checked(http)(sql, ...rest)
      const denial = 'error' in reply && denialOf(sql, errorOutcome(reply.error ?? ''), address.username)
      return denial ? fail(denial) : reply
    },
  }
  const warnings = async (): Promise<string[]> =>
    (await Promise.all([http.warnings(), grantWarnings(http, address.username)]).catch(unreachable)).flat()

  function unreachable(error: unknown): never {
    if (!(error instanceof Unreachable)) throw error
    return fail(silenceOf(error))
  }

  async function reach(seconds: number): Promise<void> {
    const trouble = await probe(http, seconds).catch(unreachable)
    if (trouble) fail(trouble)
  }

  /** Gives a function that runs `undo` once. If nobody has called it by then, it is called when the host stops. */
  function onStop(undo: () => Promise<unknown>): () => Promise<void> {
    let done: Promise<void> | undefined
    const cleanup = (): Promise<void> => (done ??= undo().then(() => void cleanups.delete(cleanup)))
    cleanups.add(cleanup)
    return cleanup
  }

  function makeDatabase(): { name: Promise<string>; drop: () => Promise<void> } {
    if (stopped) throw new Error('The engine was stopped.')
    const name = `${prefix}${++made}`
    const created = rowsOf(own, `CREATE DATABASE ${name}`)
    const drop = (): Promise<unknown> =>
      rowsOf(own, `DROP DATABASE IF EXISTS ${name}`).catch((error) => {
        throw new ChdocError(`${messageOf(error)}\nDrop the databases whose names start with ${prefix} by hand.`)
      })
    return { name: created.then(() => name), drop: onStop(() => created.then(drop, () => {})) }
  }

  return {
    alive: true,
    async open(scope) {
      reached ??= reach(wakingSeconds(address.url))
      await reached
      if (!scope) return { ...own, warnings, close: async () => {} }
      const before = options.dedicated && scope !== 'session' ? await inventoryOf(own, scope) : undefined
      const scratch = scope === 'session' ? undefined : makeDatabase()
      const undo = before && onStop(() => restore(own, scope, before))
      if (!scratch) readersDatabase ??= makeDatabase().name
      const database = String(await (scratch?.name ?? readersDatabase))
      const session = await http.session(database).catch(unreachable)
      const ask = checked(session)
      const clean = (text: string): string => text.replaceAll(database, 'default')
      return {
        refused: session.refused,
        async ask(...args) {
          if (stopped) throw new Error('The engine was stopped.')
          const reply = await ask(...args)
          return 'fault' in reply ? reply : { text: clean(reply.text), error: reply.error && hide(clean(reply.error)) }
        },
        async close() {
          await undo?.()
          await scratch?.drop()
        },
      }
    },
    async stop() {
      stopped = true
      await http.cancel()
      const results = await Promise.allSettled([...cleanups].map((cleanup) => cleanup()))
      await http.close()
      for (const result of results) if (result.status === 'rejected') throw result.reason
    },
  }
}
