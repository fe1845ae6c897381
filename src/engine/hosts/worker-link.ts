// chdoc's end of the channel to one `worker.ts` process: requests, replies, and the ways in which the process can end.
import { ChdocError } from '../../project/diagnostic.ts'
import { batching } from './batch.ts'
import { startChild } from './child.ts'
import type { Answer, Death } from './host.ts'
import { PATIENCE } from './stopwatch.ts'
import type { Notice, Reply, Request, WorkerSetup } from './worker.ts'

export interface WorkerLink {
  readonly alive: boolean
  /** Resolves when the engine has started, or has been killed on purpose before that. */
  ready: Promise<void>
  /** Resolves when the process has ended and its folder is removed. */
  gone: Promise<void>
  ask(request: Omit<Request, 'id'>, seconds: number): Promise<Answer | Death>
  closeSession(session: number): void
  /** Ends the process. Each statement that is running, or is asked later, gets a death with this fault. */
  kill(fault: Death['fault'], shared?: boolean): void
}

/** What the process may hold beyond the limit for one statement. */
const SLACK_BYTES = 256 * 1024 * 1024

export function linkWorker(setup: WorkerSetup, onMemory: (bytes: number) => void): WorkerLink {
  const { child, gone } = startChild('worker', setup)
  const send = batching<Request>((batch) => child.connected && child.send(batch, () => {}))
  const pending = new Map<number, (reply: Answer | Death) => void>()
  let death: Death | undefined
  let ceiling: number | undefined
  let lastId = 0
  let [started, failed] = [(): void => {}, (_reason: string): void => {}]
  const ready = new Promise<void>((resolve, reject) => {
    const advice = 'It runs on Linux and macOS. Elsewhere, use --engine URL.'
    started = resolve
    failed = (reason) => reject(new ChdocError(`The embedded engine did not start: ${reason}\n${advice}`))
  })
  ready.catch(() => {})

  function kill(fault: Death['fault'], shared = pending.size > 1): void {
    death ??= { fault, shared: true }
    child.kill('SIGKILL')
    started()
    for (const settle of [...pending.values()]) settle({ fault, shared })
  }

  /** Only the end of the process stops a statement that ignores `KILL QUERY`. */
  function abandon(id: number, starved?: boolean): void {
    if (!pending.has(id)) return
    pending.get(id)?.({ fault: 'timeout', shared: false, starved })
    kill('crash', true)
  }

  function noteMemory(bytes: number): void {
    ceiling ??= bytes + setup.memoryBytes + SLACK_BYTES
    started()
    // A query can lift the engine's own memory limit, and that limit does not count the output that piles up.
    if (bytes > ceiling) kill('memory')
    else if (!death) onMemory(bytes)
  }

  gone.then(() => {
    failed('its process ended.')
    kill('crash')
  })
  const receive = (message: Reply | Notice): void => {
    if ('bytes' in message) noteMemory(message.bytes)
    else if ('unavailable' in message) failed(message.unavailable)
    else if (message.isStuck) abandon(message.id, message.starved)
    else pending.get(message.id)?.(answerOf(message))
  }
  child.on('message', (batch: (Reply | Notice)[]) => batch.forEach(receive))

  return {
    get alive() {
      return !death
    },
    ready,
    gone,
    kill,
    closeSession: (session) => void (death || send({ id: 0, session })),
    ask: (request, seconds) =>
      new Promise((resolve) => {
        if (death) return resolve(death)
        const id = ++lastId
        // The worker keeps an allowance itself, so this timer is for a worker that hangs. If chdoc was suspended or
        // busy, the reply may be waiting: `setImmediate` lets it be read first.
        const limit = seconds * 1000 * (request.allowance ? PATIENCE : 1)
        const timer = setTimeout(() => setImmediate(abandon, id, true), limit)
        pending.set(id, (reply) => {
          clearTimeout(timer)
          pending.delete(id)
          resolve(reply)
        })
        send({ id, ...request })
      }),
  }
}

/** A statement that the stopwatch cancelled gets the error that the engine's own time limit gives. */
function answerOf({ text, error, tooLong, isCancelled, seconds, starved }: Reply): Answer | Death {
  if (tooLong) return { fault: 'output', shared: false }
  const timedOut = isCancelled && error && 'Code: 159. DB::Exception: Timeout exceeded. (TIMEOUT_EXCEEDED)'
  return { text, error: timedOut || error, seconds, starved }
}
