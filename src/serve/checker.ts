// Keeps the verdicts of a served site. What the reader has open is verified at once, and the rest in batches.
import path from 'node:path'
import { ChdocError, type Diagnostic, messageOf } from '../project/diagnostic.ts'
import { groupBy } from '../project/group.ts'
import { labelOf } from '../project/project.ts'
import type { ExampleReport, Report } from '../verdict/report.ts'
import type { ServedSite, VerifyPart } from './site.ts'

export type Verifier = (part: VerifyPart) => Promise<Report>

export class Checker {
  /** The engine's version, once it has answered. */
  engine: string | undefined
  /** Why nothing can be verified. The next save tries again. */
  #failure: Diagnostic | undefined
  readonly #examples = new Map<string, ExampleReport[]>()
  /** By file, or under '' where a problem has none. */
  readonly #problems = new Map<string, Diagnostic[]>()
  /** The owners whose verdicts are missing or outdated, in the site's order. */
  #owed = new Set<string>()
  /** The owners that runs have taken up since the last save. A run that began before that save is thrown away. */
  #taken = new Set<string>()
  #site: ServedSite | undefined
  #urgent: Promise<unknown> = Promise.resolve()
  #isSweeping = false
  readonly #root: string
  readonly #verify: Verifier
  readonly #onChange: (isUrgent: boolean) => void

  /** `root` is the project's folder. */
  constructor(root: string, verify: Verifier, onChange: (isUrgent: boolean) => void) {
    this.#root = root
    this.#verify = verify
    this.#onChange = onChange
  }

  examplesOf(owner: string): ExampleReport[] {
    return this.#examples.get(owner) ?? []
  }

  isOwed(owner: string): boolean {
    return this.#owed.has(owner)
  }

  /** The share of the owners that have their verdicts, from 0 to 1. Undefined when no more are coming. */
  progress(): number | undefined {
    return this.#owed.size && !this.#failure ? 1 - this.#owed.size / this.#examples.size : undefined
  }

  problems(): Diagnostic[] {
    return [...(this.#failure ? [this.#failure] : []), ...[...this.#problems.values()].flat()]
  }

  /** Takes the site as it is after a save of these files. `outdatesAll` is for a file that any example may read. */
  follow(site: ServedSite, saved: string[], outdatesAll: boolean): void {
    const owners = new Set([...site.pages.values()].flatMap(({ owners }) => owners.map(({ id }) => id)))
    const outdated = new Set(site.outdated)
    const isOwed = (id: string): boolean =>
      outdatesAll || outdated.has(id) || this.#owed.has(id) || !this.#examples.has(id)
    this.#owed = new Set([...owners].filter(isOwed))
    for (const id of this.#examples.keys()) if (!owners.has(id)) this.#examples.delete(id)
    for (const id of owners) this.#examples.set(id, this.examplesOf(id))
    for (const file of outdatesAll ? [...this.#problems.keys()] : ['', ...saved, ...outdated])
      this.#problems.delete(file)
    this.#site = site
    this.#taken = new Set()
    this.#failure = undefined
  }

  /** Verifies those of these owners that need it, ahead of the batches. */
  hurry(owners: string[]): void {
    const wanted = [...new Set(owners)].filter((id) => this.#isFree(id))
    if (wanted.length) this.#urgent = this.#run(wanted, true)
  }

  async sweep(): Promise<void> {
    if (this.#isSweeping) return
    this.#isSweeping = true
    for (;;) {
      // A run from the cache never waits, and would keep requests from being answered.
      await new Promise(setImmediate)
      await this.#urgent
      const batch = [...this.#owed].filter((id) => this.#isFree(id)).slice(0, this.#site?.batch)
      if (!batch.length) break
      await this.#run(batch, false)
    }
    this.#isSweeping = false
  }

  #isFree(id: string): boolean {
    return this.#owed.has(id) && !this.#taken.has(id) && !this.#failure
  }

  async #run(owners: string[], isUrgent: boolean): Promise<void> {
    const taken = this.#taken
    for (const id of owners) taken.add(id)
    try {
      const report = await this.#verify(this.#site?.partOf(owners) ?? {})
      if (taken === this.#taken) this.#enter(owners, report)
    } catch (error) {
      if (taken === this.#taken) this.#failure = diagnosticOf(error)
    }
    this.#onChange(isUrgent)
  }

  #enter(owners: string[], { engine, examples, problems }: Report): void {
    this.engine = engine
    const found = groupBy(examples, ({ id }) => id.slice(0, id.lastIndexOf('#')))
    for (const id of owners) {
      this.#examples.set(id, found.get(id) ?? [])
      this.#owed.delete(id)
    }
    // A file that has gone is reported by the path that the run was given.
    const nameOf = (file: string): string => labelOf({ root: this.#root }, path.resolve(this.#root, file))
    // A fatal problem with no file says that the run found no examples, which is no fault in a part of a site.
    const kept = problems
      .filter(({ file, severity }) => file || severity !== 'fatal')
      .map(({ file, line, ...rest }) => ({ ...rest, file: file ? nameOf(file) : undefined, line: line ?? undefined }))
    for (const [file, ofFile] of groupBy(kept, ({ file }) => file ?? '')) this.#problems.set(file, ofFile)
  }
}

/** Whatever goes wrong while serving is shown on the page, and the server lives on. */
export function diagnosticOf(error: unknown): Diagnostic {
  return error instanceof ChdocError ? error.diagnostic : { severity: 'fatal', message: messageOf(error) }
}
