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
    const mark = markOf(known, false)
    if (mark === KNOWN_FAILURE)
      return { ...example, status: 'failing' as const, ...(lacksTable(known) && { lacksTable: true }) }
    if (mark) return { ...example, directives: [...example.directives, mark] }
    return snapshot ? { ...example, result: snapshot.text, status: 'corrected' as const } : example
  })

  const edits = [...matches].flatMap(([{ place }, { snapshot }]) =>
    place && snapshot ? [{ ...place, text: snapshot.text }] : [],
  )
  const marks = [...matches].flatMap(([{ block }, { known }]) => {
    const mark = markOf(known, true)
    return block && mark ? [[block, `<!-- chdoc: ${mark} -->`] as const] : []
  })
  const text = editCode(original, edits, new Map(marks))
  return {
    ...entity,
    examples,
    description: isKept ? entity.description.replace(original, () => text) : entity.description,
  }
}

/**
 * The directive that a known failure is published with. Readers are warned only where the example is at fault: not
 * where it lacked time, or a data set that the prose around it may name. A structured example must stand alone.
 */
function markOf(known: ExampleRecord | undefined, isProse: boolean): string | undefined {
  const { failure } = known ?? {}
  if (!failure || failure === 'stale' || failure.startsWith('skipped')) return undefined
  if (failure === 'broken timeout') return 'skip needs time'
  return isProse && lacksTable(known) ? 'skip needs data' : KNOWN_FAILURE
}

function lacksTable(known: ExampleRecord | undefined): boolean {
  return /^broken (?:UNKNOWN_(?:TABLE|DATABASE)|unknown types)$/.test(known?.failure ?? '')
}
