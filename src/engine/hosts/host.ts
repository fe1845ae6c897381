// What differs between the embedded engine, a binary and a server. `pool/connections.ts` makes an engine of any of them.
import { ChdocError } from '../../project/diagnostic.ts'
import type { Scope, Statement } from '../../sql/statement.ts'
import type { Fault, RefusedSetting, Row } from '../engine.ts'
import { errorOutcome } from '../errors.ts'

export interface Answer {
  text: string
  error?: string
}

/** There is no answer. With `shared`, another statement may be to blame, and this one can run again from scratch. */
export interface Death {
  fault: Fault
  shared: boolean
}

export interface Session {
  /** Past `seconds` the statement is stopped, whatever limits it has set for itself. */
  ask(sql: string, format: string, seconds: number): Promise<Answer | Death>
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
  stop(): Promise<void>
}

export interface HostKind {
  start(): Host
  /** How many may run side by side. */
  count: number
  /** It may be started on a guess. */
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
