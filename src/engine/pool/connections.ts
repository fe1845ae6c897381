import type { Scope } from '../../sql/statement.ts'
import type { Connection, Engine, EngineOptions, Row } from '../engine.ts'
import type { Vocabulary } from '../guard/needs.ts'
import { type HostKind, rowsOf, type Session } from '../hosts/host.ts'
import { createPool, type Demand } from './leases.ts'
import { connectPage } from './page.ts'

/** An engine over hosts of any kind: it adds the guard, isolation, and recovery from a host's death. */
export function engineOver(kind: HostKind, options: EngineOptions): Engine {
  const pool = createPool(kind)
  let vocabulary: Promise<Vocabulary> | undefined
  let closing: Promise<void> | undefined

  async function open(demand: Demand, scope?: Scope): Promise<Session> {
    const { host, release } = await pool.lease(demand)
    try {
      const session = await host.open(scope)
      return { ...session, close: (effects) => session.close(effects).finally(release) }
    } catch (error) {
      release()
      throw error
    }
  }

  /** Asks a statement of chdoc's own. If a page on the same host ends that host, it asks again on one of its own. */
  const ask: Session['ask'] = async (...args) => {
    const askAs = async (demand: Demand): ReturnType<Session['ask']> => {
      const session = await open(demand)
      return session.ask(...args).finally(session.close)
    }
    const reply = await askAs('reads')
    return 'fault' in reply && reply.shared ? askAs(reply.fault === 'memory' ? 'alone' : 'writes') : reply
  }
  const query = (sql: string): Promise<Row[]> => rowsOf({ ask }, sql)

  async function readVocabulary(): Promise<Vocabulary> {
    const names = async (table: string): Promise<string[]> => {
      const [exists] = await query(`EXISTS TABLE system.${table}`)
      const rows = exists?.result ? await query(`SELECT name FROM system.${table}`) : []
      return rows.map(({ name }) => String(name).toLowerCase())
    }
    const [functions, tables, databases] = await Promise.all([
      names('table_functions'),
      names('table_engines'),
      names('database_engines'),
    ])
    const engines = tables.length && databases.length ? new Set([...tables, ...databases]) : undefined
    return { tableFunctions: new Set(functions), engines }
  }

  async function connect(statements: readonly string[]): Promise<Connection> {
    vocabulary ??= readVocabulary()
    const { tenancy, provided } = kind
    const guarded = { ...options, known: await vocabulary, shared: tenancy === 'shared', provided }
    const isStopped = (): boolean => closing !== undefined
    return connectPage({ ...guarded, tenancy, open, crowdedTime: pool.crowdedTime, isStopped }, statements)
  }

  return {
    isServer: kind.tenancy !== 'own',
    fingerprint: kind.fingerprint,
    query,
    connect,
    warm: (processes) => pool.warm(kind.isLight ? (processes === 'all' ? kind.count : 1) : 0),
    async identify() {
      const [{ version } = {}] = await query('SELECT version() AS version')
      const session = await open('reads')
      const warnings = await Promise.resolve(session.warnings?.()).finally(session.close)
      return { version: String(version), warnings: warnings ?? [] }
    },
    close: () => (closing ??= pool.stop()),
  }
}
