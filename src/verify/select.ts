// Which examples a run is about.

import picomatch from 'picomatch'
import type { Script, Scripts } from '../examples/script.ts'
import { ChdocError, type Diagnostic, didYouMean } from '../project/diagnostic.ts'
import { hashOf } from '../project/hash.ts'
import type { ExampleRecord } from '../snapshots/format.ts'
import type { VerifyOptions } from './options.ts'

export interface Shard {
  /** From 1. */
  index: number
  count: number
}

/** How far above an even share a shard may go, so that most pages keep their shard when others come and go. */
const SLACK = 1.03

export interface Selection {
  /** Those of this shard. */
  scripts: Script[]
  /** Whether `--only` takes the example with this id. */
  isNamed(id: string): boolean
  /** Whether this record's example would be in the run, if it still existed. */
  covers(record: ExampleRecord): boolean
  diagnostics: Diagnostic[]
}

export function selectExamples(
  collected: Scripts & Pick<Selection, 'covers'>,
  { only = [], shard }: Pick<VerifyOptions, 'only' | 'shard'>,
): Selection {
  const isNamed = idMatcher(only)
  const isOurs = shard === undefined ? () => true : shardMatcher(collected.scripts, isNamed, parseShard(shard))
  return {
    scripts: collected.scripts.filter(({ id }) => isOurs(id)),
    isNamed,
    covers: (record) => collected.covers(record) && isNamed(record.id) && isOurs(record.id.replace(/#[^#]*$/, '')),
    diagnostics: nothingSelected(collected, only, isNamed),
  }
}

/** A glob without `#` also takes all the examples of the page or entity that it names. */
export function idMatcher(globs: readonly string[]): (id: string) => boolean {
  if (globs.length === 0) return () => true
  // With no slashes or dots left for it to treat specially, a star crosses both.
  const flat = (text: string): string => text.replaceAll('/', '\u2215').replaceAll('.', '\u2024')
  const matches = picomatch(globs.filter(Boolean).map(flat), { nonegate: true, noextglob: true })
  return (id) => globs.includes(id) || matches(flat(id)) || matches(flat(id.slice(0, id.lastIndexOf('#'))))
}

/** False where the globs name only structured examples, which spares a search of every description. */
export function mayNameProse(globs: readonly string[]): boolean {
  return globs.length === 0 || !globs.every((glob) => /#(?:\d|\[[\d-]+\])[^#,]*$/.test(glob) && !glob.includes('{'))
}

export function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d{1,4})$/.exec(text)?.slice(1).map(Number) ?? []
  if (index < 1 || index > count)
    throw new ChdocError(`--shard "${text}" is not I/N with I from 1 to N. Write it as in 2/4.`)
  return { index, count }
}

/** Gives each page or entity to one shard. Every machine works out the same split. */
export function shardMatcher(
  scripts: readonly Script[],
  isSelected: (id: string) => boolean,
  { index, count }: Shard,
): (script: string) => boolean {
  const weights = new Map<string, number>()
  for (const { id, steps } of scripts) {
    weights.set(id, (weights.get(id) ?? 0) + steps.filter((step) => step.id && isSelected(step.id)).length)
  }
  const preferred = (id: string): number => Number.parseInt(hashOf(id).slice(0, 8), 16) % count
  const room = Math.ceil(([...weights.values()].reduce((sum, weight) => sum + weight, 0) / count) * SLACK - 0.5)
  const loads: number[] = Array(count).fill(0)
  const owners = new Map<string, number>()
  for (const [id, weight] of [...weights].sort(([a, x], [b, y]) => y - x || Number(a > b) - 0.5)) {
    const first = preferred(id)
    const owner = (loads[first] ?? 0) + weight <= room ? first : loads.indexOf(Math.min(...loads))
    loads[owner] = (loads[owner] ?? 0) + weight
    owners.set(id, owner)
  }
  return (id) => (owners.get(id) ?? preferred(id)) === index - 1
}

/** A run that checks nothing must not be green. */
function nothingSelected(
  { scripts, diagnostics }: Scripts,
  only: readonly string[],
  isNamed: (id: string) => boolean,
): Diagnostic[] {
  const ids = scripts.flatMap(({ steps }) => steps.flatMap(({ id }) => id ?? []))
  const unmatched = only.filter((glob) => !ids.some(idMatcher([glob])))
  const messages = unmatched.map((glob) => {
    const entity = scripts.find(({ id }) => id.endsWith(`/${glob}`))?.id
    const advice = entity
      ? ` Did you mean "${entity}"?`
      : didYouMean(
          glob,
          scripts.map(({ id }) => id),
        )
    return `--only "${glob}" matches no example.${advice || ' Ids look like function/halfMD5#1, or docs/page.md#1a2b3c4d.'}`
  })
  const isExplained = diagnostics.some(({ severity }) => severity !== 'warning')
  if (only.length === 0 && !ids.some(isNamed) && !isExplained) {
    messages.push('No examples were found. An example is a block of SQL with its result after it.')
  }
  return messages.map((message) => ({ severity: 'fatal', message }))
}
