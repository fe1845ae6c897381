// What differs between the embedded engine, a binary and a server. `pool/connections.ts` makes an engine of any of them.
import { ChdocError } from '../../project/diagnostic.ts'
import type { Scope, Statement } from '../../sql/statement.ts'
import type { Fault, RefusedSetting, Row } from '../engine.ts'
import { errorOutcome } from '../errors.ts'

/** The time limit of an example's statement, for a host that can time statements itself. */
export interface Allowance {
  seconds: number
  /** The statement must read all of its rows, at an even rate, so its first rows tell how long it will take. */
  isSteady: boolean
}

/** What a host that times statements itself has measured. */
interface Measured {
  /** The statement's time, without its waiting for a core. */
  seconds?: number
  /** If the statement timed out, a busy machine may be the reason. */
  starved?: boolean
}

export interface Answer extends Measured {
  text: string
  error?: string
}

/** There is no answer. With `shared`, another statement may be to blame, and this one can run again from scratch. */
export interface Death extends Measured {
  fault: Fault
  shared: boolean
}

export interface Session {
  /** Past `seconds` the statement is stopped, whatever limits it has set for itself. */
  ask(sql: string, format: string, seconds: number, allowance?: Allowance): Promise<Answer | Death>
  /** Undoes all that the session did. `effects` are its statements that succeeded, other than queries. */
  close(effects?: readonly Statement[]): Promise<void>
  /** The settings of chdoc's that the server did not let this session have. */
  refused?: readonly RefusedSetting[]
  /** On a session for chdoc's own queries: what this host cannot do that the verdicts or the guard rely on. */
  warnings?(): Promise<string[]>
}

/** One running ClickHouse. */
export interface Host {
  readonly alive: boolean
  /** A session for examples of this scope or, without one, for chdoc's own queries. */
  open(scope?: Scope): Promise<Session>
  /** Ends it at once, to free its memory. Its statements get a shared fault: by default, `memory`. */
  evict?(fault?: Death['fault']): void
  stop(): Promise<void>
}

export interface HostKind {
  /** A host that can be evicted calls `onMemory` whenever its resident size has changed. */
  start(onMemory?: (bytes: number) => void): Host
  /** How many hosts may run side by side. */
  count: number
  /** A host of this kind starts quickly, so it is worth starting before it is sure to be needed. */
  isLight?: boolean
  /** `shared` and `dedicated` are servers that chdoc did not start. */
  tenancy: 'own' | 'shared' | 'dedicated'
  /** The features of a cluster or server that chdoc has configured it with. The guard passes them. */
  provided?: ReadonlySet<string>
  fingerprint(): Promise<string>
}

const OWN_QUERY_SECONDS = 120

/** Runs one of chdoc's own statements. */
export async function rowsOf(session: Pick<Session, 'ask'>, sql: string): Promise<Row[]> {
  const reply = await session.ask(sql, 'JSONEachRow', OWN_QUERY_SECONDS)
  if ('fault' in reply) throw new ChdocError(`The engine stopped (${reply.fault}) while it ran: ${sql}`)
  if (reply.error) throw new ChdocError(`The engine refused "${sql}": ${errorOutcome(reply.error).message}`)
  return reply.text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line))
}

export async function namesOf(session: Pick<Session, 'ask'>, from: string): Promise<string[]> {
  return (await rowsOf(session, `SELECT name FROM ${from}`)).map(({ name }) => String(name))
}
