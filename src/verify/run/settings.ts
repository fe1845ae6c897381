// The settings of a page's session: what each SET gave, so that a query can be run again as another reader would.
import type { Connection } from '../../engine/engine.ts'
import { readTyped } from '../../results/table.ts'
import type { Statement } from '../../sql/statement.ts'
import { listAt, quoteString } from '../../sql/tokens.ts'
import type { Failure } from './lack.ts'

/** Setting names, with values in SQL. */
export type Values = Record<string, string>

export interface PageSettings {
  /** Applies settings that the page does not show. */
  apply(values: Values): Promise<Failure | undefined>
  /** Runs `work` with these values, and then puts back the earlier ones. `work` is told if the engine refused them. */
  with<T>(values: Values, work: (failure: Failure | undefined) => Promise<T>): Promise<T>
  /** Runs one of the page's SET statements, from the step at `index`. */
  record<T extends { failure?: Failure }>(
    sql: string,
    statement: Statement,
    index: number,
    run: () => Promise<T>,
  ): Promise<T>
  /** Sets these, as if the step at `index` had. */
  adopt(values: Values, index: number): Promise<unknown>
  /** The number of values that the page has set so far. */
  mark(): number
  /** What must change to undo the values set after `mark`, and those from steps that `counts` rejects. */
  undoing(mark: number, counts: (index: number) => boolean): Values
  /** Those of these names that are settings. */
  known(names: string[]): Promise<Set<string>>
  /** Whether anything has given a value to one of these. */
  touches(names: RegExp): boolean
}

export function trackSettings({ run }: Connection): PageSettings {
  const log: { name: string; value: string; index: number }[] = []
  /** The values from before the page or chdoc first set them. */
  const first = new Map<string, string | undefined>()
  /** For each setting in the log, its value before its first entry. */
  const unlogged = new Map<string, string>()
  /** The present value of each setting that has been given one. */
  const given = new Map<string, string>()
  const touches = (names: RegExp): boolean => [...given.keys()].some((name) => names.test(name))

  async function apply(values: Values): Promise<Failure | undefined> {
    const pairs = Object.entries(values).map(([name, value]) => `${name} = ${value}`)
    const outcome = pairs.length ? await run(`SET ${pairs.join(', ')}`) : undefined
    if (outcome && outcome.type !== 'output') return outcome
    for (const [name, value] of Object.entries(values)) given.set(name, value)
    return undefined
  }

  /** A name that is no setting has no value. */
  async function current(names: string[]): Promise<Values> {
    const asked = names.filter((name) => !given.has(name) && !first.has(name))
    const whole = touches(CUTS_RESULTS) ? ' SETTINGS limit = 0, offset = 0' : ''
    const outcome =
      asked.length &&
      (await run(`SELECT name, value FROM system.settings WHERE name IN (${asked.map(quoteString)})${whole}`))
    const rows = outcome && outcome.type === 'output' ? readTyped(outcome.text, touches(/^extremes$/)).rows : []
    for (const name of asked) first.set(name, undefined)
    for (const [name, value] of rows) first.set(name ?? '', quoteString(value?.replace(/^'(auto.*)'$/, '$1') ?? ''))
    const values = names.map((name) => [name, given.get(name) ?? first.get(name)])
    return Object.fromEntries(values.filter(([, value]) => value !== undefined))
  }

  async function logged<T extends { failure?: Failure }>(
    values: Values,
    index: number,
    set: () => Promise<T>,
  ): Promise<T> {
    const before = await current(Object.keys(values))
    for (const [name, value] of Object.entries(before)) if (!unlogged.has(name)) unlogged.set(name, value)
    const result = await set()
    for (const [name, value] of result.failure ? [] : Object.entries(values)) {
      given.set(name, value)
      if (unlogged.has(name)) log.push({ name, value, index })
    }
    return result
  }

  return {
    apply,
    touches,
    known: async (names) => new Set(Object.keys(await current(names))),
    mark: () => log.length,
    async with(values, work) {
      const before = await current(Object.keys(values))
      const fresh = Object.keys(values).filter((name) => !given.has(name))
      const failure = await apply(values)
      const result = await work(failure)
      if (!failure) await apply(before)
      for (const name of fresh) given.delete(name)
      return result
    },
    record(sql, { tokens }, index, work) {
      const pairs = listAt(tokens, 1).map(([name, , ...value]) => [
        name?.value ?? '',
        value.length ? sql.slice(value[0]?.start, value.at(-1)?.end) : '1',
      ])
      return logged(Object.fromEntries(pairs), index, work)
    },
    adopt: (values, index) => logged(values, index, async () => ({ failure: await apply(values) })),
    undoing(mark, counts) {
      const valuesOf = (entries: typeof log): Values =>
        Object.fromEntries(entries.map(({ name, value }) => [name, value]))
      const [now, then] = [valuesOf(log), valuesOf(log.slice(0, mark).filter(({ index }) => counts(index)))]
      const changes = Object.keys(now).map((name) => [name, then[name] ?? unlogged.get(name) ?? ''] as const)
      return Object.fromEntries(changes.filter(([name, value]) => value !== now[name]))
    },
  }
}

/** These also cut the results of chdoc's own queries. */
export const CUTS_RESULTS = /^(?:limit|offset)$/
