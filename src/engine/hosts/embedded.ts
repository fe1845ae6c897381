import fs from 'node:fs'
import { createRequire } from 'node:module'
import os from 'node:os'
import path from 'node:path'
import { ChdocError } from '../../project/diagnostic.ts'
import { LIMITS } from '../../project/limits.ts'
import { type Statement, scopeOf } from '../../sql/statement.ts'
import { quoteName } from '../../sql/tokens.ts'
import { type EngineOptions, type Fault, sessionSettings } from '../engine.ts'
import { startChild } from './child.ts'
import { providedFeatures, writeEmbeddedConfig } from './embedded-config.ts'
import { type Answer, type Death, type Host, type HostKind, namesOf, rowsOf, type Session } from './host.ts'
import { makeScratchFolder } from './scratch.ts'
import type { Notice, Reply, WorkerSetup } from './worker.ts'

/** Each takes about 300 MB. */
const MOST_PROCESSES = 3

/** `cwd` is where relative paths lead when examples may use files. */
export function embedded(options: EngineOptions, cwd: string): HostKind {
  return {
    start: () => startWorker(options, cwd),
    count: Math.min(os.availableParallelism(), MOST_PROCESSES),
    isLight: true,
    tenancy: 'own',
    provided: providedFeatures(options.allow),
    fingerprint: async () => fingerprint(),
  }
}

function startWorker(options: EngineOptions, cwd: string): Host {
  const setup = prepare(makeScratchFolder(), options, cwd)
  const { child, gone } = startChild('worker', setup)
  const pending = new Map<number, (reply: Answer | Death) => void>()
  /** Sessions that hold no state, and so are as good as new. Opening one costs as much as a query. */
  const unused: number[] = []
  let alive = true
  let lastId = 0

  function die(fault: Fault, shared = pending.size > 1): void {
    alive = false
    child.kill('SIGKILL')
    for (const settle of [...pending.values()]) settle({ fault, shared })
  }

  const ready = new Promise<void>((resolve, reject) => {
    const fail = (reason: string): void =>
      reject(
        new ChdocError(
          `The embedded engine did not start: ${reason}\nIt runs on Linux and macOS. Elsewhere, use --engine URL.`,
        ),
      )
    gone.then(() => {
      die('crash')
      fail('its process ended.')
    })
    child.on('message', (message: Reply | Notice) => {
      if ('id' in message) pending.get(message.id)?.(message.tooLong ? { fault: 'output', shared: false } : message)
      else if ('ready' in message) resolve()
      else if ('outOfMemory' in message) die('memory')
      else fail(message.unavailable)
    })
  })
  ready.catch(() => {})

  function openSession(): Session {
    const session = unused.pop() ?? ++lastId
    return {
      ask: (sql, format, seconds) =>
        new Promise((resolve) => {
          if (!alive) return resolve({ fault: 'crash', shared: true })
          const id = ++lastId
          const settle = (reply: Answer | Death): void => {
            clearTimeout(timer)
            pending.delete(id)
            resolve(reply)
          }
          // Nothing short of a kill stops a query that has lifted its own limit.
          const timer = setTimeout(() => {
            settle({ fault: 'timeout', shared: false })
            die('crash', true)
          }, seconds * 1000)
          pending.set(id, settle)
          child.send({ id, session, sql, format }, () => {})
        }),
      async close(effects = []) {
        if (!effects.some(changesSession)) unused.push(session)
        else if (alive) child.send({ id: 0, session }, () => {})
      },
    }
  }

  async function reset(effects: readonly Statement[]): Promise<void> {
    const session = openSession()
    const hasOthers = effects.some(({ object }) => object === 'DATABASE')
    const names = hasOthers
      ? await namesOf(session, "system.databases WHERE lower(name) NOT IN ('system', 'information_schema')")
      : ['default']
    const drops = names.map((name) => `DROP DATABASE ${quoteName(name)} SYNC SETTINGS check_table_dependencies = 0;`)
    await rowsOf(session, `${drops.join(' ')} CREATE DATABASE default`)
    await session.close()
  }

  return {
    get alive() {
      return alive
    },
    async open(scope) {
      await ready
      const session = openSession()
      const close = async (effects: readonly Statement[] = []): Promise<void> => {
        await session.close(effects)
        if (scopeOf(effects) === 'server') die('crash')
        else if (scope && scope !== 'session' && alive) await reset(effects).catch(() => die('crash'))
      }
      return { ask: session.ask, close }
    },
    async stop() {
      die('crash')
      await gone
    },
  }
}

function changesSession({ verb, tokens }: Statement): boolean {
  return verb === 'SET' || verb === 'USE' || tokens.some(({ key }) => key === 'TEMPORARY')
}

function prepare(folder: string, options: EngineOptions, cwd: string): WorkerSetup {
  const config = writeEmbeddedConfig(folder, options.allow)
  const settings = Object.entries(sessionSettings(options))
  return {
    folder,
    cwd: options.allow.includes('files') ? cwd : undefined,
    connectionArgs: [`--config-file=${config}`, ...settings.map(([name, value]) => `--${name}=${value}`)],
    memoryBytes: options.memory * 1024 * 1024,
    resultBytes: LIMITS.resultBytes,
  }
}

/** The versions of the packages, and the sizes of their native files. A fresh install of the same ones agrees. */
function fingerprint(): string {
  const require = createRequire(import.meta.url)
  const folders = (require.resolve.paths('chdb') ?? []).flatMap((modules) => {
    return [`${modules}/@chdb`, `${modules}/chdb/node_modules/@chdb`]
      .filter(fs.existsSync)
      .flatMap((scope) => fs.readdirSync(scope).map((name) => path.join(scope, name)))
  })
  const libraries = folders.map((folder) => [
    require(path.join(folder, 'package.json')).version,
    ...fs
      .readdirSync(folder)
      .filter((name) => /\.(so|node|dylib)$/.test(name))
      .map((name) => fs.statSync(path.join(folder, name)).size),
  ])
  return JSON.stringify([process.platform, process.arch, libraries])
}
