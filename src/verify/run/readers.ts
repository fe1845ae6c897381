// The other settings that an honest reader of an example may have, beside those of the page read from its top.

import type { PageRun } from './page-run.ts'
import type { Values } from './settings.ts'

export interface OtherReader {
  rule: 'own-section' | 'setting-in-prose'
  note: string
  /** What differs from the session's present settings. */
  values: Values
}

/** For a statement of the step at `index`, which ran when the page's settings were at `mark`. */
export async function readersOf(
  { plan, survey, settings }: PageRun,
  index: number,
  mark: number,
): Promise<OtherReader[]> {
  const { context, settings: directed = {} } = plan.steps[index] ?? {}
  if (!context) return []
  const notDirected = (values: Values): Values =>
    Object.fromEntries(Object.entries(values).filter(([name]) => !Object.hasOwn(directed, name)))
  const asRun = settings.undoing(mark, () => true)
  const own = notDirected(settings.undoing(mark, (set) => survey.isMeantFor(set, index)))
  const leaked = Object.keys(own).filter((name) => own[name] !== asRun[name])
  const names = leaked.length > 3 ? `${leaked.slice(0, 3).join(', ')} and more` : leaked.join(', ')
  const note = `It was run as a reader who starts at its section would: without the page's earlier SET of ${names}.`

  // The section's own SET has the last word over its prose.
  const set = settings.undoing(mark, (at) => plan.steps[at]?.context?.sections.at(-1) !== context.sections.at(-1))
  const real = await settings.known((context.settings ?? []).map(([name]) => name))
  const given = (context.settings ?? []).filter(
    ([name]) => real.has(name) && !Object.hasOwn(directed, name) && set[name] === asRun[name],
  )
  const together = Object.entries(Object.fromEntries(given.toReversed()))
  const choices = [...given.map((pair) => [pair]), ...(together.length > 1 ? [together] : [])]
  return [
    ...(leaked.length ? [{ rule: 'own-section' as const, note, values: own }] : []),
    ...choices.map((pairs) => ({
      rule: 'setting-in-prose' as const,
      note: `It was run with ${pairs.map((pair) => pair.join(' = ')).join(', ')}, as its section's prose says.`,
      values: { ...own, ...Object.fromEntries(pairs) },
    })),
  ]
}
