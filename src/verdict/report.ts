// What `verify` finds. The JSON reporter prints it as it is, so these fields are a contract.
import type { Need } from '../project/config.ts'
import { type Diagnostic, ExitCode } from '../project/diagnostic.ts'
import type { DiffRow } from '../results/compare/comparison.ts'

export const VERDICTS = ['match', 'stale', 'wrong', 'broken', 'volatile', 'ran', 'skipped'] as const
export type Verdict = (typeof VERDICTS)[number]

export interface Blame {
  /** Such as "the set-up at line 12". */
  label: string
  line: number | null
}

export interface ExampleReport {
  id: string
  /** Null for an example that is embedded in the engine. */
  file: string | null
  line: number | null
  /** The engine's source file that holds it. */
  source: string | null
  /** A function's category, another entity's kind, or a page's folder. */
  category: string
  verdict: Verdict
  cause: string | null
  /** What to do next. */
  advice: string | null
  /** What a skipped example lacks. Null for any other verdict. */
  needs: Need | null
  /** The named rule that decided, where it was more than a comparison. */
  rule: string | null
  /** What the cause is about: the table, function or setting that is missing. */
  subject: string | null
  /** The earlier statement that is to blame. Examples that share one, in one page or entity, are one fault. */
  blame: Blame | null
  /** The engine's error code as a name, such as UNKNOWN_TABLE, or the limit that was met. Null unless it is broken. */
  failure: string | null
  /** Whether `--update` would record its output. */
  updatable: boolean
  /** Things done on the example's behalf, such as a table built from a box. */
  notes: string[]
  query: string
  /** Null where the text has no result. */
  recorded: string | null
  /** What it was compared with instead of `recorded`, if anything. */
  snapshot: string | null
  /** The engine's output in the recorded style, or its error. Null where it did not run. */
  actual: string | null
  diff: DiffRow[]
  /** It makes this run fail. */
  failed: boolean
  /** It is in the known failures. */
  known: boolean
  /** It agrees with its snapshot. */
  corrected: boolean
  /** `--update` recorded its output in this run. */
  updated: boolean
}

export interface Problem extends Omit<Diagnostic, 'file' | 'line'> {
  file: string | null
  line: number | null
}

const COUNTS = ['examples', ...VERDICTS, 'failed', 'known', 'corrected', 'updated', 'cached', 'unfinished'] as const

export type Summary = Record<(typeof COUNTS)[number], number>

export interface PageTime {
  /** The id of a page or an entity. */
  id: string
  file: string | null
  /** From when the engine took it up. Zero where it came from the cache. */
  seconds: number
}

export interface Report {
  /** The engine's version. */
  engine: string
  /** In document order. */
  examples: ExampleReport[]
  /** What is not an example's fault. */
  problems: Problem[]
  summary: Summary
  exitCode: ExitCode
  /** The run was interrupted. It holds the pages that had finished, and `summary.unfinished` counts the rest. */
  partial: boolean
  pages: PageTime[]
}

/** The report of a run that was interrupted before it had found its examples or heard from its engine. */
export const NOTHING_FINISHED: Report = {
  engine: '',
  examples: [],
  problems: [],
  summary: Object.fromEntries(COUNTS.map((name) => [name, 0])) as Summary,
  exitCode: ExitCode.couldNotRun,
  partial: true,
  pages: [],
}
