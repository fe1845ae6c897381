// Which results may be down to a session setting of chdoc's that the server's profile does not let the login change.

import { parseStatement } from '../sql/statement.ts'
import { tokenize } from '../sql/tokens.ts'
import type { Fault, Refusal, RefusedSetting } from './engine.ts'

/** What an example did. */
export interface Trace {
  /** The example's own statements. */
  sql: string
  /** The statements that the page ran before it. */
  before: readonly string[]
  /** The types of its result's columns. */
  types: readonly string[]
  /** The limit that it met. */
  fault?: Fault
}

/** `text` is the example's SQL and types, with the statements that made and filled the tables that it names. */
type Rule = (seen: { text: string; fault?: Fault }, setting: RefusedSetting) => boolean

const mentions =
  (...patterns: RegExp[]): Rule =>
  ({ text }) =>
    patterns.every((pattern) => pattern.test(text))

/** A limit is to blame only where the server's is tighter than chdoc's. 0 is no limit. */
const limit =
  (kind: Fault): Rule =>
  ({ fault }, { wanted, actual }) =>
    fault === kind && Number(actual) > 0 && Number(actual) < Number(wanted)

/** A setting that has no row here changes only the speed. */
const RULES: Record<string, Rule> = {
  session_timezone: mentions(/time|(?<!up|vali)date|\bnow|today|yesterday|YYYY/i),
  max_threads: mentions(
    /\b(?:FROM|UNION)\b/i,
    /\b(?:LIMIT|UNION|Float\d+)\b|\b(?:group|any|arg|topK|quantile|median|first_|last_|running|neighbor|rowNumber|block)\w*\(/i,
  ),
  mutations_sync: mentions(/\bALTER\b/i, /\b(?:UPDATE|DELETE|MATERIALIZE|CLEAR|MODIFY|APPLY)\b/i),
  async_insert: mentions(/\bINSERT\b/i),
  output_format_pretty_color: mentions(/\bFORMAT\s+Pretty/i),
  max_execution_time: limit('timeout'),
  max_memory_usage: limit('memory'),
  max_result_bytes: limit('output'),
}

export function affectsVerdicts({ name }: RefusedSetting): boolean {
  return name in RULES
}

/** The refused setting that could explain why this example did not give its recorded result, if there is one. */
export function settingToBlame(refused: readonly RefusedSetting[], trace: Trace): Refusal | undefined {
  if (refused.length === 0) return undefined
  const text = [trace.sql, ...trace.types, ...setUpOf(trace)].join('\n')
  const setting = refused.find((one) => RULES[one.name]?.({ text, fault: trace.fault }, one))
  if (!setting) return undefined
  const reason = `the setting ${setting.name} = ${setting.wanted}, which the server keeps at ${setting.actual}`
  return { type: 'refused', needs: ['server'], reason }
}

/** The earlier statements that act on something that the example names, or that one of those statements names. */
function setUpOf({ sql, before }: Trace): string[] {
  // A dictionary is named in a string, perhaps with its database.
  const namesIn = (text: string): string[] => tokenize(text).flatMap(({ value }) => value.split('.'))
  const names = new Set(namesIn(sql))
  return before.toReversed().filter((earlier) => {
    const { target, object } = parseStatement(earlier)
    // A materialized view fills the table after its TO.
    const written = object === 'VIEW' ? namesIn(earlier.split(/\bAS\b/i)[0] ?? '').slice(-1) : []
    if (![target?.name ?? '', ...written].some((name) => name && names.has(name))) return false
    for (const name of namesIn(earlier)) names.add(name)
    return true
  })
}
