// A ClickHouse binary, started as a throwaway server on loopback.

import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { ChdocError } from '../../project/diagnostic.ts'
import { reasonOf } from '../../project/files.ts'
import { scopeOf } from '../../sql/statement.ts'
import type { EngineOptions } from '../engine.ts'
import { allowsAll } from '../guard/grants.ts'
import { freePort, type ServerConfig, writeConfig } from './binary-config.ts'
import { lettingDictionariesIn } from './binary-dictionaries.ts'
import { startChild } from './child.ts'
import { inventoryOf, restore } from './cleanup.ts'
import type { Host, HostKind, Session } from './host.ts'
import { connectHttp, type Http, Unreachable } from './http.ts'
import { makeScratchFolder } from './scratch.ts'
import type { SupervisorSetup } from './supervisor.ts'

const START_SECONDS = 60
/** How a version reports a privilege in users.xml that it does not know. */
const UNKNOWN_PRIVILEGE =
  /parse grant query|Syntax error.*(GRANT|access type|Expected)|Unknown access type|INVALID_GRANT/is

export function binary(file: string, options: EngineOptions, cwd: string): HostKind {
  try {
    if (!fs.statSync(file).isFile()) throw new Error('it is a folder')
    fs.accessSync(file, fs.constants.X_OK)
  } catch (error) {
    throw new ChdocError(
      `Cannot run the engine ${file}: ${reasonOf(error)}. Give the path of a ClickHouse binary, or a server's URL with its http://.`,
    )
  }
  return {
    start: () => startServer(file, options, cwd),
    count: 1,
    tenancy: 'own',
    async fingerprint() {
      const { size, mtimeMs, ctimeMs } = fs.statSync(file)
      return JSON.stringify([fs.realpathSync(file), size, mtimeMs, ctimeMs])
    },
  }
}

function startServer(file: string, options: EngineOptions, cwd: string): Host {
  const password = randomBytes(16).toString('hex')
  let alive = true
  let end = async (): Promise<void> => {}
  let running = 0
  let dying: Promise<void> | undefined

  async function launch(grants: ServerConfig['grants']): Promise<Http> {
    const port = await freePort()
    if (!alive) throw new Error('The engine was stopped.')
    const folder = makeScratchFolder()
    writeConfig(folder, { port, password, grants, allow: options.allow, cwd })
    const args = [...(/server/.test(path.basename(file)) ? [] : ['server']), `--config-file=${folder}/config.xml`]
    const setup: SupervisorSetup = { folder, binary: file, args }
    const { child, gone } = startChild('supervisor', setup)
    const http = connectHttp({ url: `http://127.0.0.1:${port}`, username: 'default', password }, options)
    let reason: string | undefined
    child.on('message', (message) => (reason = String(message)))
    gone.then(() => (reason ??= 'its process ended'))
    end = async () => {
      child.kill('SIGTERM')
      await Promise.all([gone, http.close()])
    }
    for (const deadline = Date.now() + START_SECONDS * 1000; !reason && Date.now() < deadline; await sleep(25)) {
      const reply = await http.ask('SELECT 1', 'Null', 5).catch(() => undefined)
      if (reply && 'text' in reply && !reply.error) return http
    }
    const failure = reason
    await end()
    if (grants === 'newest' && UNKNOWN_PRIVILEGE.test(failure ?? '')) return launch('oldest')
    throw new ChdocError(
      `${file} did not start as a ClickHouse server: ${failure ?? `no answer in ${START_SECONDS} s`}`,
    )
  }

  const ready = launch('newest')
  ready.catch(() => {})
  const stop = (): Promise<void> => {
    alive = false
    dying ??= end()
      .then(() => ready)
      .then(end, end)
    return dying
  }

  return {
    get alive() {
      return alive
    },
    async open(scope) {
      const http = await ready
      /** Turns a lost connection into the death of this server, and tells whether the statement ran alone on it. */
      const mortal =
        (session: Pick<Session, 'ask'> | undefined): Session['ask'] =>
        async (...args) => {
          if (!alive || !session) return { fault: 'crash', shared: true }
          const shared = ++running > 1
          try {
            return await session.ask(...args)
          } catch (error) {
            if (!(error instanceof Unreachable)) throw error
            const blameless = shared || running > 1 || !alive || /ECONNREFUSED/.test(error.message)
            await stop()
            return { fault: 'crash', shared: blameless }
          } finally {
            running--
          }
        }
      const warnings = async (): Promise<string[]> => [
        ...(await wallWarnings(file, http, options)),
        ...(await http.warnings()),
      ]
      if (!scope) return { ask: mortal(http), warnings, close: async () => {} }
      const died = (): Promise<undefined> => stop().then(() => undefined)
      const before = scope !== 'session' ? await inventoryOf(http, scope).catch(died) : undefined
      const isRestored = async (): Promise<boolean> => {
        if (!before || !alive) return true
        await restore(http, scope, before)
        return (await inventoryOf(http, scope)).length === before.length
      }
      const session = await http.session('default').catch(died)
      return {
        ask: lettingDictionariesIn(mortal(session), password),
        refused: session?.refused,
        async close(effects = []) {
          if (scopeOf(effects) === 'server' || !(await isRestored().catch(() => false))) await stop()
        },
      }
    },
    stop,
  }
}

/** A version from before `<grants>` ignores that element, so the running server is asked what its user may do. */
async function wallWarnings(file: string, http: Http, { allow }: EngineOptions): Promise<string[]> {
  const reply = await http.ask('SHOW GRANTS', 'TabSeparated', START_SECONDS)
  const stands = 'text' in reply && !reply.error && !/\b(ALL|SOURCES)\b/.test(reply.text)
  if (stands || allowsAll(allow)) return []
  return [
    `${file} does not take grants from its configuration, so only the check on tokens keeps examples from the network and files. ` +
      'Use a newer binary for pages that you do not trust.',
  ]
}
