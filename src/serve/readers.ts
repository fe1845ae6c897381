// The pages that are open in browsers. Each is told the site's revision, and fetches itself again when that changes.
import { decodedPath } from './http.ts'

/** While batches are verified, an open page is fetched again at most this often. */
const QUIET_MS = 1500

export class Readers {
  readonly #open = new Map<(message: string) => void, string>()
  /** It starts at the time, so that a page which outlived an earlier server sees a change. */
  #saves = Date.now()
  #verdicts = 0
  #timer: NodeJS.Timeout | undefined

  get revision(): string {
    return `${this.#saves}.${this.#verdicts}`
  }

  addresses(): string[] {
    return [...this.#open.values()]
  }

  /** Gives the function to call when the reader leaves. */
  join(pathname: string, send: (message: string) => void): () => void {
    this.#open.set(send, decodedPath(pathname))
    send(this.revision)
    return () => this.#open.delete(send)
  }

  saved(): void {
    this.#saves++
    this.#tell()
  }

  verdictsChanged(isUrgent: boolean): void {
    this.#verdicts++
    if (isUrgent) this.#tell()
    else this.#timer ??= setTimeout(() => this.#tell(), QUIET_MS).unref()
  }

  #tell(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    for (const send of this.#open.keys()) send(this.revision)
  }
}
