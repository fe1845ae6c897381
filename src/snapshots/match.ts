// Which stored records apply to which example. `verify` and `build` both ask here, so that they cannot disagree.

import { fingerprintOf, type Step } from '../examples/script.ts'
import { groupBy } from '../project/group.ts'
import { remembering } from '../project/remember.ts'
import { ownerOf } from './format.ts'
import type { Store, StoredRecord } from './store.ts'

interface Pair {
  snapshot?: StoredRecord
  known?: StoredRecord
}

/** `snapshot` and `known` are the project's own where it has either, and else the shipped ones. */
export interface Match extends Pair {
  /** The shipped records of the example, whether or not the project overrules them. */
  shipped: Pair
  /** The project's format 1 entries for the same page or entity that fit none of its examples. */
  strays: readonly StoredRecord[]
}

export interface Matcher {
  /** All the records, own and shipped, for the page or entity with this id. */
  entriesOf(owner: string): StoredRecord[]
  /** `steps` are all those of the page or entity. Each example among them gets a match. */
  match(owner: string, steps: readonly Step[]): Map<Step, Match>
}

/** Failures that no earlier statement can mend. */
const BEYOND_SETUP = /^broken (?:SYNTAX_ERROR|timeout)$/

const rememberHash = remembering<string>()

export function hashOfStep(step: Step): string {
  return rememberHash(step, '', () => fingerprintOf(step))
}

export function matcherOf(own: Store, shipped: Store): Matcher {
  const index = (entries: Store[keyof Store]): ((owner: string) => StoredRecord[]) => {
    const groups = groupBy([...entries.values()], ({ id }) => ownerOf(id))
    return (owner) => groups.get(owner) ?? []
  }
  const lookups = [own.snapshots, own.known, shipped.snapshots, shipped.known].map(index)
  return {
    entriesOf: (owner) => lookups.flatMap((lookup) => lookup(owner)),
    match(owner, steps) {
      const examples = steps.filter(({ id }) => id)
      const [snapshots, known, shippedSnapshots, shippedKnown] = lookups.map((lookup) => pair(lookup(owner), examples))
      const strays = [...(snapshots?.strays ?? []), ...(known?.strays ?? [])]
      for (const step of afterOwnSetup(steps))
        if (!BEYOND_SETUP.test(shippedKnown?.paired.get(step)?.failure ?? '')) shippedKnown?.paired.delete(step)
      return new Map(
        examples.map((step) => {
          const ours = { snapshot: snapshots?.paired.get(step), known: known?.paired.get(step) }
          const theirs = { snapshot: shippedSnapshots?.paired.get(step), known: shippedKnown?.paired.get(step) }
          return [step, { ...(ours.snapshot || ours.known ? ours : theirs), shipped: theirs, strays }]
        }),
      )
    },
  }
}

/**
 * The steps after a structured example that `content/` gave set-up to, or replaced. They may find the tables that they
 * lacked when the shipped known failures were recorded.
 */
function afterOwnSetup(steps: readonly Step[]): readonly Step[] {
  const first = steps.findIndex(({ id, context, directives }) => !context && (!id || directives.setup))
  return first < 0 ? [] : steps.slice(first + 1)
}

/**
 * An entry belongs to the example with its id and hash. For a format 1 entry the hash is enough: ids are numbered in
 * document order, so they shift where chdoc now finds other examples than it did then.
 */
function pair(
  entries: readonly StoredRecord[],
  examples: readonly Step[],
): { paired: Map<Step, StoredRecord>; strays: StoredRecord[] } {
  const paired = new Map<Step, StoredRecord>()
  const byId = new Map(examples.map((step) => [step.id, step]))
  const take = (entry: StoredRecord, candidates: readonly (Step | undefined)[]): unknown => {
    const step = candidates.find((step) => step && !paired.has(step) && hashOfStep(step) === entry.hash)
    return step && paired.set(step, entry)
  }
  const unpaired = entries.filter((entry) => !take(entry, [byId.get(entry.id)]))
  return { paired, strays: unpaired.filter((entry) => entry.format && !take(entry, examples)) }
}
