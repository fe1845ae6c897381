import { isDeepStrictEqual } from 'node:util'

/** What one build leaves for the next, so that `--watch` does again only what a save has changed. */
export class Memo {
  readonly #kept = new Map<string, { inputs: unknown[]; value: unknown }>()

  /** The value that was last made under this name, if its inputs are equal to these. */
  keep<T>(name: string, inputs: unknown[], make: () => T): T {
    const known = this.#kept.get(name)
    const value = known && isDeepStrictEqual(known.inputs, inputs) ? (known.value as T) : make()
    this.#kept.set(name, { inputs, value })
    return value
  }

  forget(name: string): void {
    this.#kept.delete(name)
  }
}
