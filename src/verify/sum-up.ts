// The last stage: the counts, the problems and the exit code.

import type { Script, Step } from '../examples/script.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import { ExitCode, exitCodeOf } from '../project/diagnostic.ts'
import { commandLine } from '../report/command.ts'
import type { ExampleReport } from '../verdict/report.ts'
import { type Report, type Summary, VERDICTS } from '../verdict/report.ts'
import { type Finding, isCompared } from './judge/finding.ts'
import type { Ledger, Standing } from './records/ledger.ts'
import type { Job } from './run/plan.ts'

export function reportOf(
  {
    engine,
    examples,
    pages,
    cached,
    unfinished,
  }: Pick<Report, 'engine' | 'examples' | 'pages'> & Pick<Summary, 'cached' | 'unfinished'>,
  diagnostics: readonly Diagnostic[],
): Report {
  const count = (flag: 'failed' | 'known' | 'corrected' | 'updated'): [string, number] => [
    flag,
    examples.filter((example) => example[flag]).length,
  ]
  const summary = Object.fromEntries([
    ['examples', examples.length],
    ...VERDICTS.map((verdict) => [verdict, examples.filter((example) => example.verdict === verdict).length]),
    ...(['failed', 'known', 'corrected', 'updated'] as const).map(count),
    ['cached', cached],
    ['unfinished', unfinished],
  ]) as Summary
  // A mistake in a file under `content/` is met twice: as an entity's file, and as a page.
  const problems = [...new Map(diagnostics.map((item) => [`${item.file}:${item.line}:${item.message}`, item])).values()]
  return {
    engine,
    examples,
    problems: problems.map(({ file = null, line = null, ...rest }) => ({ file, line, ...rest })),
    summary,
    exitCode: unfinished
      ? ExitCode.couldNotRun
      : exitCodeOf(diagnostics) || (summary.failed ? ExitCode.documentationAtFault : ExitCode.ok),
    partial: unfinished > 0,
    pages,
  }
}

/** Enters each finding, in document order. */
export function enterAll(
  ledger: Ledger,
  jobs: readonly Job[],
  findings: ReadonlyMap<Step, Finding>,
  rewritten: ReadonlySet<Step>,
): ExampleReport[] {
  return jobs.flatMap(({ script }) =>
    script.steps.flatMap((step) => {
      const finding = findings.get(step)
      return finding
        ? [exampleReport(script, step, finding, ledger.enter(script, step, finding, rewritten.has(step)))]
        : []
    }),
  )
}

function exampleReport(
  script: Script,
  step: Step,
  finding: Finding,
  { notes, snapshot, ...flags }: Standing,
): ExampleReport {
  // A finding is cached without its page, which a command must name.
  const command = (): string => commandLine([...(script.file ? [script.file] : []), '--update'])
  return {
    id: step.id ?? '',
    file: script.file,
    line: step.line,
    source: script.source,
    category: script.category,
    verdict: finding.verdict,
    cause: 'cause' in finding ? finding.cause : null,
    advice: ('advice' in finding && finding.advice?.replace('chdoc verify --update', command)) || null,
    notes: [...(finding.notes ?? []), ...notes],
    query: step.sql,
    recorded: step.recorded,
    snapshot,
    actual: 'actual' in finding ? (finding.actual ?? null) : null,
    diff: 'diff' in finding ? finding.diff : [],
    ...flags,
    needs: finding.verdict === 'skipped' ? finding.needs : null,
    rule: finding.rule ?? null,
    subject: finding.subject ?? null,
    blame: finding.blame ?? null,
    failure: finding.verdict === 'broken' ? finding.failure : null,
    updatable: isCompared(finding) && finding.isUpdatable,
  }
}
