// Holds statements to the time limit, inside the embedded engine's process. The engine's own limit goes by the wall
// clock, so on a busy machine it fails statements that pass on a quiet one. This one leaves out waiting for a core.
import os from 'node:os'
import type { Allowance } from './host.ts'
import { followThreads } from './threads.ts'

/** What `system.processes` says of a running statement. Times are in seconds. */
export interface Sample {
  elapsed: number
  /** The time that its threads waited for a core. Only Linux counts this. */
  waited: number
  processor: number
  rows: number
  totalRows: number
  peakBytes: number
}

/** Why a statement is stopped: it had its time, it is sure to need more, or it waited too long for a core. */
export type Ending = 'spent' | 'hopeless' | 'starved'

export interface Timing {
  seconds: number
  /** The stopwatch cancelled the statement. */
  isCancelled: boolean
  /** If the statement timed out, a busy machine may be the reason. */
  starved: boolean
}

interface Watched {
  sql: string
  allowance: Allowance
  started: number
  onStuck(timing: Timing): void
  waited: number
  timeOfThreads: ReturnType<typeof followThreads>
  ended?: { at: number; starved: boolean }
}

/** A statement that waits for a core is given up after this many time limits by the wall clock. */
export const PATIENCE = 5
/** The time that a cancelled statement has to notice. After that only the end of the process can stop it. */
export const GRACE_SECONDS = 1
const POLL_SECONDS = 0.2
/** A scan is hopeless when its rate over at least `seconds` puts its end beyond so many time `limits`. */
const HOPELESS = { seconds: 1, limits: 2 }
const STARVED_SHARE = 0.2

const PROCESSES = `SELECT query_id AS id, query, elapsed, arrayMap(toString, thread_ids) AS threads,
  ProfileEvents['OSCPUWaitMicroseconds'] / 1e6 AS waited,
  (ProfileEvents['UserTimeMicroseconds'] + ProfileEvents['SystemTimeMicroseconds']) / 1e6 AS processor,
  toFloat64(read_rows) AS rows, toFloat64(total_rows_approx) AS totalRows, toFloat64(peak_memory_usage) AS peakBytes
  FROM system.processes WHERE query != ''`

type Process = Sample & { id: string; query: string; threads: string[] }

/** A statement with more threads than the machine has cores waits for itself, which is time that it has had. */
export function secondsUsed({ elapsed, waited, processor }: Sample): number {
  return Math.max(elapsed - waited, Math.min(processor, elapsed))
}

export function endingOf(sample: Sample, { seconds, isSteady }: Allowance, memoryBytes: number): Ending | undefined {
  const used = secondsUsed(sample)
  if (used >= seconds) return 'spent'
  const isTooSlow = sample.rows > 0 && (used * sample.totalRows) / sample.rows > seconds * HOPELESS.limits
  // A scan whose memory grows may meet the memory limit before the time limit, which is another outcome.
  const staysInMemory = (sample.peakBytes * seconds) / used < memoryBytes
  if (isSteady && used >= HOPELESS.seconds && isTooSlow && staysInMemory) return 'hopeless'
  return sample.elapsed >= seconds * PATIENCE ? 'starved' : undefined
}

/**
 * `query` runs SQL on a session of the stopwatch's own. The result starts to time one statement, and gives the
 * function to call when the statement has ended. `onStuck` is called if it goes on although it was cancelled.
 */
export function createStopwatch(
  query: (sql: string) => Promise<unknown[]>,
  memoryBytes: number,
): (sql: string, allowance: Allowance, onStuck: Watched['onStuck']) => () => Timing {
  const running = new Set<Watched>()
  const now = (): number => performance.now() / 1000
  let isPolling = false

  async function poll(): Promise<void> {
    const old = [...running].filter(({ started, ended }) => !ended && now() - started >= POLL_SECONDS)
    if (old.length === 0) return
    const processes = (await query(PROCESSES).catch(() => [])) as Process[]
    for (const watched of old.filter((one) => running.has(one))) {
      const elapsed = now() - watched.started
      const found = processOf(processes, watched.sql, elapsed)
      if (found) {
        const { processor, waited } = watched.timeOfThreads(found.threads)
        found.processor = Math.max(found.processor, processor)
        found.waited = Math.max(found.waited, waited)
        watched.waited = found.elapsed - secondsUsed(found)
      }
      const unseen = { waited: watched.waited, processor: 0, rows: 0, totalRows: 0, peakBytes: 0 }
      const sample = { ...(found ?? unseen), elapsed }
      const why = endingOf(sample, watched.allowance, memoryBytes)
      if (!why) continue
      // Time that went neither to a core nor to a counted wait for one may have gone to a busy disk, or to a wait that
      // this system does not count.
      const isUnexplained = sample.processor < secondsUsed(sample) / 2
      watched.ended = { at: now(), starved: why === 'starved' || (isUnexplained && isMachineBusy()) }
      if (found) await query(`KILL QUERY WHERE query_id = '${found.id}' ASYNC`).catch(() => {})
    }
  }

  function timingOf({ started, waited, ended }: Watched): Timing {
    const elapsed = now() - started
    const starved = ended?.starved ?? waited > elapsed * STARVED_SHARE
    return { seconds: elapsed - waited, isCancelled: ended !== undefined, starved }
  }

  setInterval(() => {
    for (const watched of running) {
      if (watched.ended && now() - watched.ended.at > GRACE_SECONDS) watched.onStuck(timingOf(watched))
    }
    if (isPolling) return
    isPolling = true
    poll().finally(() => (isPolling = false))
  }, POLL_SECONDS * 1000)

  return (sql, allowance, onStuck) => {
    const watched: Watched = { sql, allowance, onStuck, started: now(), waited: 0, timeOfThreads: followThreads() }
    running.add(watched)
    return () => {
      running.delete(watched)
      return timingOf(watched)
    }
  }
}

/** chdb does not tell a statement's id, so it is known by its text, and among equal texts by its age. */
function processOf(processes: readonly Process[], sql: string, elapsed: number): Process | undefined {
  const isPart = ({ query }: Process): boolean => sql.startsWith(query.trim())
  const whole = processes.filter(({ query }) => query.trim() === sql.trim())
  // The engine lists an INSERT without its data.
  const candidates = whole.length ? whole : processes.filter((one) => /^INSERT/i.test(sql) && isPart(one))
  return candidates.sort((a, b) => Math.abs(a.elapsed - elapsed) - Math.abs(b.elapsed - elapsed))[0]
}

export function isMachineBusy(): boolean {
  return (os.loadavg()[0] ?? 0) > os.availableParallelism()
}
