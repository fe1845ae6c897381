// The embedded engine, chdb. Each host is a child process, since a hang or a native crash cannot be stopped from inside.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import os from 'node:os'
import path from 'node:path'
import { LIMITS } from '../../project/limits.ts'
import { type Statement, scopeOf } from '../../sql/statement.ts'
import { quoteName } from '../../sql/tokens.ts'
import { type EngineOptions, sessionSettings } from '../engine.ts'
import { providedFeatures, writeEmbeddedConfig } from './embedded-config.ts'
import { type Host, type HostKind, namesOf, rowsOf, type Session } from './host.ts'
import { makeScratchFolder } from './scratch.ts'
import type { WorkerSetup } from './worker.ts'
import { linkWorker } from './worker-link.ts'

/** A process takes about 300 MB before it runs anything. */
const MOST_PROCESSES = 3
/** A transaction that is left open is rolled back when its session closes. */
const TRANSACTION = /^(?:BEGIN|COMMIT|ROLLBACK)$/

/** `cwd` is where relative paths lead when examples may use files. */
export function embedded(options: EngineOptions, cwd: string): HostKind {
  return {
    start: (onMemory = () => {}) => startWorker(prepare(makeScratchFolder(), options, cwd), onMemory),
    count: Math.min(os.availableParallelism(), MOST_PROCESSES),
    isLight: true,
    tenancy: 'own',
    provided: providedFeatures(options.allow),
    fingerprint: async () => fingerprint(),
  }
}

function startWorker(setup: WorkerSetup, onMemory: (bytes: number) => void): Host {
  const worker = linkWorker(setup, onMemory)
  /** Sessions that hold no state, and so are as good as new. Opening one costs as much as a query. */
  const unused: number[] = []
  let lastSession = 0

  function openSession(): Session {
    const session = unused.pop() ?? ++lastSession
    return {
      ask: (sql, format, seconds, allowance) => worker.ask({ session, sql, format, allowance }, seconds),
      async close(effects = []) {
        if (effects.some(changesSession)) worker.closeSession(session)
        else unused.push(session)
      },
    }
  }

  /** Drops what a page made, and makes `default` anew. */
  async function reset(effects: readonly Statement[]): Promise<void> {
    const session = openSession()
    const databases = effects.some(({ object }) => object === 'DATABASE')
      ? await namesOf(session, "system.databases WHERE lower(name) NOT IN ('system', 'information_schema')")
      : ['default']
    const drops = [
      ...databases.map((name) => `DROP DATABASE ${quoteName(name)} SYNC SETTINGS check_table_dependencies = 0;`),
      ...effects.flatMap((effect) => globalDropOf(effect) ?? []),
    ]
    await rowsOf(session, `${drops.join(' ')} CREATE DATABASE default`)
    await session.close()
  }

  return {
    get alive() {
      return worker.alive
    },
    async open(scope) {
      await worker.ready
      const session = openSession()
      const close = async (effects: readonly Statement[] = []): Promise<void> => {
        await session.close(effects)
        // `reset` cannot undo other changes to the server, such as a counter in Keeper, so the process is replaced.
        const lasting = effects.filter((effect) => !globalDropOf(effect) && !TRANSACTION.test(effect.verb))
        if (scopeOf(lasting) === 'server') worker.kill('crash')
        else if (scope && scope !== 'session' && worker.alive) await reset(effects).catch(() => worker.kill('crash'))
      }
      return { ask: session.ask, close }
    },
    evict: (fault = 'memory') => worker.kill(fault, true),
    async stop() {
      worker.kill('crash')
      await worker.gone
    },
  }
}

function changesSession({ verb, tokens }: Statement): boolean {
  return verb === 'SET' || verb === 'USE' || TRANSACTION.test(verb) || tokens.some(({ key }) => key === 'TEMPORARY')
}

/** For a statement about a function or a named collection, which no database holds: the statement that drops it. */
function globalDropOf({ verb, object, target, tokens }: Statement): string | undefined {
  if (object === 'FUNCTION' && verb !== 'INSERT' && target) return `DROP FUNCTION IF EXISTS ${quoteName(target.name)};`
  if (tokens[1]?.key !== 'NAMED' || tokens[2]?.key !== 'COLLECTION') return undefined
  const name = tokens.slice(3).find(({ key }) => !/^(?:IF|NOT|EXISTS)$/.test(key))
  return name && `DROP NAMED COLLECTION IF EXISTS ${quoteName(name.value)};`
}

function prepare(folder: string, options: EngineOptions, cwd: string): WorkerSetup {
  const config = writeEmbeddedConfig(folder, options.allow)
  // The worker's stopwatch keeps the time limit in place of the engine.
  const { max_execution_time: _, ...settings } = sessionSettings(options)
  return {
    folder,
    cwd: options.allow.includes('files') ? cwd : undefined,
    connectionArgs: [
      `--config-file=${config}`,
      ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`),
    ],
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
