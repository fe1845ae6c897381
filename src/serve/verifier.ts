import type { Report } from '../verdict/report.ts'
import { type VerifyOptions, withVerifier } from '../verify/index.ts'
import type { Verifier } from './checker.ts'
import type { VerifyPart } from './site.ts'

/** Starts an engine at the first run, and keeps it until `signal` aborts. If it cannot start, the next run tries again. */
export class LazyVerifier {
  readonly #options: VerifyOptions
  readonly #signal: AbortSignal
  readonly #closings: Promise<unknown>[] = []
  #current: { ready: Promise<Verifier>; stop: AbortController } | undefined

  constructor(options: VerifyOptions, signal: AbortSignal) {
    this.#options = options
    this.#signal = signal
  }

  async verify(part: VerifyPart): Promise<Report> {
    this.#signal.throwIfAborted()
    if (!this.#current) {
      const stop = new AbortController()
      this.#current = { stop, ready: this.#start(stop) }
    }
    return (await this.#current.ready)(part)
  }

  /** Stops the engine. The next run starts another, with the configuration as it is then. */
  restart(): void {
    this.#current?.stop.abort()
    this.#current = undefined
  }

  closed(): Promise<unknown> {
    return Promise.all(this.#closings)
  }

  #start(stop: AbortController): Promise<Verifier> {
    const signal = AbortSignal.any([this.#signal, stop.signal])
    const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve))
    return new Promise((resolve, reject) => {
      const running = withVerifier({ ...this.#options, signal }, (verify) => {
        resolve(verify)
        return stopped
      })
      const failed = (error: unknown): void => {
        if (this.#current?.stop === stop) this.#current = undefined
        reject(error)
      }
      this.#closings.push(running.catch(failed))
    })
  }
}
