import {
  lex,
  parseStatement,
  partsOf,
  READING_VERBS,
  type Scope,
  type Statement,
  scopeOf,
} from '../../sql/statement.ts'
import { type Connection, type Engine, type EngineOptions, type Outcome, type Row, TYPED_FORMAT } from '../engine.ts'
import { errorOutcome, faultOf } from '../errors.ts'
import { createGuard, type Guard } from '../guard/guard.ts'
import type { Vocabulary } from '../guard/needs.ts'
import { type Answer, type Death, type HostKind, rowsOf, type Session } from '../hosts/host.ts'
import { createPool, type Demand } from './leases.ts'

/** Lets the engine's own time limit strike first, which costs no restart. */
const GRACE_SECONDS = 1
const RESTARTS = 3
/** A statement that spent this share of its time limit in a crowd may have timed out only for want of a core. */
const CROWDED_SHARE = 0.1
const LOOKS_SLOW = /\bsleep(?:EachRow)?\s*\(|\b(?:numbers|zeros)(?:_mt)?\((?:\d{8}|\de\d)|\bLIMIT \d{8}/

/** An engine over hosts of any kind: it adds the guard, isolation, and recovery from a host's death. */
export function engineOver(kind: HostKind, options: EngineOptions): Engine {
  const pool = createPool(kind)
  const shared = kind.tenancy === 'shared'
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

  async function query(sql: string): Promise<Row[]> {
    const session = await open('reads')
    return rowsOf(session, sql).finally(session.close)
  }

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
    const guarded = { ...options, known: await vocabulary, shared, provided: kind.provided }
    const guard = createGuard(guarded)
    const scope = scopeAfter(createGuard(guarded), statements)
    const isSlow = statements.some((sql) => LOOKS_SLOW.test(sql))
    const seconds = options.timeout + GRACE_SECONDS
    const effects: string[] = []
    let spent = 0
    let session: Session | undefined = await open(
      scope !== 'session' && !shared ? 'writes' : isSlow ? 'slow' : 'reads',
      scope,
    )

    // The host died with all its data, so nothing is applied twice. Alone on the next one, the blame is clear.
    async function reopen(demand: Demand): Promise<Session> {
      const fresh = await open(demand, scope)
      for (const sql of effects) await fresh.ask(sql, TYPED_FORMAT, seconds)
      return fresh
    }

    /** `unfinished` may have been applied in part. */
    async function close(...unfinished: string[]): Promise<void> {
      await session?.close(statementsIn([...effects, ...unfinished]))
      session = undefined
    }

    async function run(sql: string): Promise<Outcome> {
      const checked = guard(sql)
      if (checked.type === 'refused') return checked
      let demand: Demand = 'writes'
      for (let attempt = 1; ; attempt++) {
        session ??= await reopen(demand)
        const [started, crowded] = [performance.now(), pool.crowdedTime()]
        const reply = await session.ask(checked.sql, TYPED_FORMAT, seconds)
        if (closing) throw new Error('The engine was stopped.')
        const limit = options.timeout * 1000
        const wasStarved = performance.now() - started >= limit && pool.crowdedTime() - crowded > limit * CROWDED_SHARE
        if (wasStarved && isTimeout(reply) && kind.tenancy === 'own' && demand !== 'quiet') {
          demand = 'quiet'
          await close(checked.sql)
          continue
        }
        spent += Math.min(performance.now() - started, limit) / 1000
        if (!('fault' in reply)) {
          if (reply.error !== undefined) return errorOutcome(unmasked(reply.error, guarded.known), reply.text)
          if (!READING_VERBS.has(parseStatement(checked.sql).verb)) effects.push(checked.sql)
          return { type: 'output', text: reply.text }
        }
        if (kind.tenancy === 'own') await close()
        if (!reply.shared || attempt >= RESTARTS) return { type: 'fault', fault: reply.fault }
      }
    }
    return { run, spent: () => spent, refused: session.refused ?? [], close: () => close() }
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

function isTimeout(reply: Answer | Death): boolean {
  return ('fault' in reply ? reply.fault : faultOf(errorOutcome(reply.error ?? '').code)) === 'timeout'
}

function statementsIn(texts: readonly string[]): Statement[] {
  return texts.flatMap((sql) => partsOf(lex(sql).tokens))
}

/** A statement that the guard will refuse changes nothing. */
function scopeAfter(guard: Guard, statements: readonly string[]): Scope {
  if (scopeOf(statementsIn(statements)) === 'session') return 'session'
  return scopeOf(statementsIn(statements.filter((sql) => guard(sql).type === 'passed')))
}

/** Under the grants, a misspelt engine is refused as if it existed. */
function unmasked(error: string, { engines }: Vocabulary): string {
  const name = /grant TABLE ENGINE ON (\w+)/.exec(error)?.[1]
  const isMisspelt = name !== undefined && engines?.has(name.toLowerCase()) === false
  return isMisspelt ? `Code: 56. DB::Exception: Unknown table engine ${name}. (UNKNOWN_STORAGE)` : error
}
