// One page's connection. It checks each statement with the guard, and outlives the hosts that die under it.
import {
  drawsSerialId,
  lex,
  parseStatement,
  partsOf,
  READING_VERBS,
  type Scope,
  type Statement,
  scopeOf,
} from '../../sql/statement.ts'
import { type Connection, type EngineOptions, type Outcome, TYPED_FORMAT } from '../engine.ts'
import { errorOutcome, faultOf } from '../errors.ts'
import { createGuard, type GuardOptions } from '../guard/guard.ts'
import type { Answer, Death, HostKind, Session } from '../hosts/host.ts'
import { GRACE_SECONDS, isMachineBusy, PATIENCE } from '../hosts/stopwatch.ts'
import type { Demand, Pool } from './leases.ts'
import { demandOf, isSteadyScan, mayEndEarly } from './weight.ts'

export interface PageSetup extends GuardOptions, Pick<EngineOptions, 'timeout'>, Pick<HostKind, 'tenancy'> {
  open(demand: Demand, scope: Scope): Promise<Session>
  crowdedTime: Pool['crowdedTime']
  isStopped(): boolean
}

/** How often one statement may run, where others can be to blame for its failure. */
const MOST_TRIES = 3
/** A statement that spent this share of its time limit among more pages than hosts may have lacked a core. */
const CROWDED_SHARE = 0.1
/** Quicker statements are not counted as time spent: their sum tells how busy the machine is, not how heavy the page. */
const SLOW_SECONDS = 0.25

export async function connectPage(setup: PageSetup, statements: readonly string[]): Promise<Connection> {
  const guard = createGuard(setup)
  const scope = scopeAfter(setup, statements)
  const isOwn = setup.tenancy === 'own'
  const limit = Math.ceil(setup.timeout)
  /** The statements that succeeded and changed something. */
  const effects: string[] = []
  let hasOwnLimits = false
  let spent = 0
  const waits: { from: number; to?: number }[] = []
  let demand = demandOf(statements, setup.shared ? 'session' : scope)
  let session: Session | undefined = await setup.open(demand, scope)

  /** The earlier session's data is gone, so no effect is applied twice. */
  async function reopen(): Promise<Session> {
    const wait: (typeof waits)[0] = { from: performance.now() }
    waits.push(wait)
    const fresh = await setup.open(demand, scope)
    wait.to = performance.now()
    for (const sql of effects) await fresh.ask(sql, TYPED_FORMAT, limit * PATIENCE)
    return fresh
  }

  /** `unfinished` may have been applied in part. */
  async function close(...unfinished: string[]): Promise<void> {
    const closing = session?.close(statementsIn([...effects, ...unfinished]))
    session = undefined
    await closing
  }

  async function attempt(sql: string, isSteady: boolean): Promise<{ reply: Answer | Death; wasCrowded: boolean }> {
    session ??= await reopen()
    const [started, crowded] = [performance.now(), setup.crowdedTime()]
    const reply = await session.ask(sql, TYPED_FORMAT, limit + GRACE_SECONDS, { seconds: limit, isSteady })
    if (setup.isStopped()) throw new Error('The engine was stopped.')
    const seconds = reply.seconds ?? (performance.now() - started) / 1000
    const wasCrowded = (setup.crowdedTime() - crowded) / 1000 > limit * CROWDED_SHARE
    const starved = isTimeout(reply) && (reply.starved ?? (wasCrowded || (isOwn && isMachineBusy())))
    return { reply: { ...reply, seconds, starved }, wasCrowded }
  }

  async function run(original: string, { mayThrow = false } = {}): Promise<Outcome> {
    const checked = guard(original)
    if (checked.type === 'refused') return checked
    const { sql } = checked
    for (let tries = 1; ; tries++) {
      const { reply, wasCrowded } = await attempt(sql, !mayThrow && !hasOwnLimits && isSteadyScan(sql))
      const isDeath = 'fault' in reply
      const lacked = (reply.starved && wasCrowded) || (isDeath && reply.shared && reply.fault === 'memory')
      const needsRoom = isOwn && lacked && demand !== 'alone'
      if (needsRoom || (isOwn && isDeath)) await close(sql)
      // With a host to itself, a statement that dies again is itself to blame.
      if (needsRoom || (isDeath && demand !== 'alone')) demand = needsRoom ? 'alone' : 'writes'
      if (needsRoom || (isDeath && reply.shared && tries < MOST_TRIES)) continue
      const seconds = isTimeout(reply) && !reply.starved ? limit : (reply.seconds ?? 0)
      if (seconds >= SLOW_SECONDS) spent += seconds
      return outcomeOf(sql, reply)
    }
  }

  function outcomeOf(sql: string, reply: Answer | Death): Outcome {
    const starved = reply.starved ? { starved: true } : {}
    if ('fault' in reply) return { type: 'fault', fault: reply.fault, ...starved }
    if (reply.error !== undefined) return { ...errorOutcome(unmasked(reply.error, setup), reply.text), ...starved }
    const statement = parseStatement(sql)
    const { verb } = statement
    if (!READING_VERBS.has(verb) || drawsSerialId(statement)) effects.push(sql)
    hasOwnLimits ||= verb === 'SET' && mayEndEarly(sql)
    return { type: 'output', text: reply.text }
  }

  const queued = (): number => waits.reduce((sum, { from, to = performance.now() }) => sum + (to - from) / 1000, 0)
  return { run, spent: () => spent, queued, refused: session.refused ?? [], close: () => close() }
}

function isTimeout(reply: Answer | Death): boolean {
  if ('fault' in reply) return reply.fault === 'timeout'
  return reply.error !== undefined && faultOf(errorOutcome(reply.error).code) === 'timeout'
}

function statementsIn(texts: readonly string[]): Statement[] {
  return texts.flatMap((sql) => partsOf(lex(sql).tokens))
}

/** How far these statements reach. One that the guard will refuse changes nothing. */
function scopeAfter(options: GuardOptions, statements: readonly string[]): Scope {
  if (scopeOf(statementsIn(statements)) === 'session') return 'session'
  const guard = createGuard(options)
  return scopeOf(statementsIn(statements.filter((sql) => guard(sql).type === 'passed')))
}

/** Under the guard's grants, the engine refuses a misspelt table engine as if it existed. */
function unmasked(error: string, { known }: GuardOptions): string {
  const name = /grant TABLE ENGINE ON (\w+)/.exec(error)?.[1]
  const isMisspelt = name !== undefined && known.engines?.has(name.toLowerCase()) === false
  return isMisspelt ? `Code: 56. DB::Exception: Unknown table engine ${name}. (UNKNOWN_STORAGE)` : error
}
