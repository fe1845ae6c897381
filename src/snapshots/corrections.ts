// Makes the engine's examples show what the engine really answers.

import { type Entity, idOf } from '../catalog/schema.ts'
import { scriptOfEntity } from '../catalog/script.ts'
import { fingerprintOf, proseSteps, type Step } from '../examples/script.ts'
import { editCode } from '../markdown/edit.ts'
import type { Records, Store } from './store.ts'

/** The directive that marks one in a description. */
export const KNOWN_FAILURE = 'skip known failure'

/** `original` is the description that the engine gave, which `content/` may have added to. */
export function corrected(entity: Entity, original: string, store: Store): Entity {
  const isKept = entity.description.includes(original)
  const { steps } = scriptOfEntity(entity, isKept ? proseSteps(idOf(entity), original) : [])
  const entryOf = (entries: Records, step: Step | undefined): string | undefined => {
    const entry = entries.get(step?.id ?? '')
    return step && entry?.hash === fingerprintOf(step) ? entry.text : undefined
  }

  const examples = entity.examples.map((example) => {
    const step = steps.find(({ id }) => id?.endsWith(`#${example.number}`))
    const result = entryOf(store.snapshots, step)
    if (entryOf(store.known, step) !== undefined) return { ...example, status: 'failing' as const }
    return result === undefined ? example : { ...example, result, status: 'corrected' as const }
  })

  const edits = steps.flatMap((step) => {
    const text = entryOf(store.snapshots, step)
    return step.place && text !== undefined ? [{ ...step.place, text }] : []
  })
  const failing = steps.flatMap((step) => (step.block && entryOf(store.known, step) !== undefined ? [step.block] : []))
  const text = editCode(original, edits, new Map(failing.map((block) => [block, `<!-- chdoc: ${KNOWN_FAILURE} -->`])))
  return {
    ...entity,
    examples,
    description: isKept ? entity.description.replace(original, () => text) : entity.description,
  }
}
