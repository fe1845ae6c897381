// Makes the engine's examples show what the engine really answers.

import { type Entity, idOf } from '../catalog/schema.ts'
import { scriptOfEntity } from '../catalog/script.ts'
import { proseSteps } from '../examples/script.ts'
import { editCode } from '../markdown/edit.ts'
import type { ExampleRecord } from './format.ts'
import type { Matcher } from './match.ts'

/** The directive that marks a known failure in a description. */
export const KNOWN_FAILURE = 'skip known failure'

/**
 * The entity with its snapshots in place of the engine's results, and its known failures marked. `original` is the
 * description that the engine gave, which `content/` may have added to.
 */
export function corrected(entity: Entity, original: string, matcher: Matcher): Entity {
  const isKept = entity.description.includes(original)
  const { steps } = scriptOfEntity(entity, isKept ? proseSteps(idOf(entity), original) : [])
  const matches = matcher.match(idOf(entity), steps)

  const examples = entity.examples.map((example) => {
    const step = steps.find(({ id }) => id?.endsWith(`#${example.number}`))
    const { snapshot, known } = (step && matches.get(step)) ?? {}
    if (known && isFault(known)) return { ...example, status: 'failing' as const }
    return snapshot ? { ...example, result: snapshot.text, status: 'corrected' as const } : example
  })

  const edits = [...matches].flatMap(([{ place }, { snapshot }]) =>
    place && snapshot ? [{ ...place, text: snapshot.text }] : [],
  )
  const failing = [...matches].flatMap(([{ block }, { known }]) => (block && known && isFault(known) ? [block] : []))
  const text = editCode(original, edits, new Map(failing.map((block) => [block, `<!-- chdoc: ${KNOWN_FAILURE} -->`])))
  return {
    ...entity,
    examples,
    description: isKept ? entity.description.replace(original, () => text) : entity.description,
  }
}

/** A skip that was accepted under `require` proves nothing against its example, so the page does not call it failing. */
function isFault({ failure }: ExampleRecord): boolean {
  return !failure?.startsWith('skipped')
}
