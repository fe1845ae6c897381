// The last stage: the counts, the problems and the exit code.
import type { Diagnostic } from '../project/diagnostic.ts'
import { ExitCode, exitCodeOf } from '../project/diagnostic.ts'
import { type Report, type Summary, VERDICTS } from '../verdict/report.ts'

export function reportOf(
  { engine, examples, cached }: Pick<Report, 'engine' | 'examples'> & { cached: number },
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
  ]) as Summary
  // A mistake in a file under `content/` is met twice: as an entity's file, and as a page.
  const problems = [...new Map(diagnostics.map((item) => [`${item.file}:${item.line}:${item.message}`, item])).values()]
  return {
    engine,
    examples,
    problems: problems.map(({ file = null, line = null, ...rest }) => ({ file, line, ...rest })),
    summary,
    exitCode: exitCodeOf(diagnostics) || (summary.failed ? ExitCode.documentationAtFault : ExitCode.ok),
  }
}
