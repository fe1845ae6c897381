import type { Permission, VerifyConfig } from '../project/config.ts'
import { LIMITS } from '../project/limits.ts'

export type Row = Record<string, unknown>

export type EngineOptions = Pick<VerifyConfig, 'timeout' | 'memory' | 'allow' | 'dedicated'>

/** What a statement that is not run would need. */
export type Access = Permission | 'cluster' | 'server' | 'dedicated'

export type Fault = 'timeout' | 'memory' | 'output' | 'crash'

export interface Refusal {
  type: 'refused'
  needs: readonly Access[]
  /** The part of the statement that needs them. */
  reason: string
}

export type Outcome =
  | { type: 'output'; text: string }
  /** `partial` holds the rows that came before the error. */
  | ({ type: 'error'; code: number; name: string; message: string; partial: string } & Starved)
  | Refusal
  | ({ type: 'fault'; fault: Fault } & Starved)

interface Starved {
  /** It timed out while the machine was too busy to give it a core, so it may well finish another time. */
  starved?: boolean
}

/** What a statement gives where it names no format of its own. Every version has it. */
export const TYPED_FORMAT = 'TabSeparatedWithNamesAndTypes'

/** One of `sessionSettings`, or the time zone, that a server does not let the login change. */
export interface RefusedSetting {
  name: string
  wanted: string
  /** The value that the session runs with instead. */
  actual: string
}

/** An empty database and a session, which no other connection sees. */
export interface Connection {
  /**
   * Runs one untrusted statement, behind the guard. It throws only if the engine itself cannot be used. A scan that is
   * sure to time out is ended early, unless it `mayThrow`: the error that its page shows could come at any row.
   */
  run(sql: string, options?: { mayThrow?: boolean }): Promise<Outcome>
  /**
   * The seconds that its slow statements have had from the engine. Time spent waiting for the engine or for a core is left
   * out, and a statement that timed out counts as the whole limit, so the sum does not depend on what else is running.
   */
  spent(): number
  /** The seconds that it has waited for the engine to have room again, as before a statement's second try. */
  queued(): number
  /** `settingToBlame` tells which results may be down to these. */
  readonly refused: readonly RefusedSetting[]
  close(): Promise<void>
}

export interface Identity {
  version: string
  /** What this engine cannot do that the verdicts rely on. */
  warnings: string[]
}

export interface Engine {
  /** Differs between any two engines that could answer differently. A local engine is not started for this. */
  fingerprint(): Promise<string>
  /** A server that others run has data and settings of its own, so its answers can change at any time. */
  readonly isServer: boolean
  /** Starts its processes now, if they are cheap to throw away unused. */
  warm(processes: 'one' | 'all'): void
  identify(): Promise<Identity>
  /** Runs one of chdoc's own queries. */
  query(sql: string): Promise<Row[]>
  /**
   * Waits until the engine has room, so callers may ask for all their connections at once. `statements` are those
   * that will run: from them the engine learns how far to keep this connection from the others.
   */
  connect(statements: readonly string[]): Promise<Connection>
  /** Stops all work, and leaves no process, folder or database behind. */
  close(): Promise<void>
}

/** Settings for every example. One thread makes row order, and sums of floats, the same on any number of cores. */
export function sessionSettings({ timeout, memory }: EngineOptions): Record<string, string | number> {
  return {
    max_threads: 1,
    max_execution_time: Math.ceil(timeout),
    max_memory_usage: memory * 1024 * 1024,
    max_result_bytes: LIMITS.resultBytes,
    timeout_before_checking_execution_speed: 0,
    output_format_parallel_formatting: 0,
    output_format_pretty_color: 0,
    // The JIT starts at an expression's third use on any page, and costs more than a whole example.
    compile_expressions: 0,
    compile_aggregate_expressions: 0,
    compile_sort_description: 0,
    mutations_sync: 2,
    async_insert: 0,
    fsync_metadata: 0,
  }
}
