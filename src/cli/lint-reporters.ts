// The formats of `lint --reporter`.
import path from 'node:path'
import { ACCEPTED_FILE } from '../lint/accepted.ts'
import { formatCoverage } from '../lint/coverage.ts'
import type { LintReport } from '../lint/index.ts'
import { type Diagnostic, exitCodeOf, formatDiagnostic, plural } from '../project/diagnostic.ts'
import { groupBy } from '../project/group.ts'
import { labelOf } from '../project/project.ts'
import { annotation } from '../report/github.ts'
import { printable } from '../report/text.ts'

export interface LintView {
  /** The project's folder, from which the report names files. */
  root: string
  /** The folder from which the output names them. */
  base: string
  /** `--accept` was given. */
  accept: boolean
}

export const LINT_REPORTERS = {
  terminal(report: LintReport, view: LintView): string {
    const findings = report.findings.map((finding) => `${printable(formatDiagnostic(seenFrom(view, finding)))}\n`)
    const coverage = report.coverage.length ? `\n${formatCoverage(report.coverage)}` : ''
    return `${findings.join('')}${summaryOf(report, view)}${coverage}`
  },

  json(report: LintReport): string {
    return `${JSON.stringify({ ...report, exitCode: exitCodeOf([...report.diagnostics, ...report.findings]) }, null, 2)}\n`
  },

  github(report: LintReport, view: LintView): string {
    const annotations = [...report.diagnostics, ...report.findings].map((item) => {
      const { severity, file = null, line = null, rule = 'chdoc', message } = seenFrom(view, item)
      return `${annotation(severity === 'warning' ? 'warning' : 'error', { file, line, title: rule }, message)}\n`
    })
    return `${annotations.join('')}${summaryOf(report, view)}`
  },
}

/** A finding without a line names a file of ClickHouse's source, which is not under the project's folder. */
function seenFrom({ root, base }: LintView, item: Diagnostic): Diagnostic {
  return item.file && item.line ? { ...item, file: labelOf({ root: base }, path.resolve(root, item.file)) } : item
}

function summaryOf({ findings, accepted, fixed, recorded }: LintReport, { accept }: LintView): string {
  const byRule = [...groupBy(findings, ({ rule }) => rule)]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([rule, { length }]) => `${length} ${rule}`)
  const warnings = findings.filter(({ severity }) => severity === 'warning').length
  const lines = [
    `${plural(findings.length, accepted.length ? 'new finding' : 'finding')}${byRule.length ? `: ${byRule.join(', ')}` : ''}.`,
    warnings
      ? `${warnings} of them ${warnings === 1 ? 'is a warning' : 'are warnings'}. Only errors fail the run.`
      : '',
    accepted.length || recorded ? `${accepted.length} accepted in ${ACCEPTED_FILE}.` : '',
    fixed.length ? `${fixed.length} accepted before, and now fixed. Run chdoc lint with --accept to record that.` : '',
    accept && !recorded
      ? 'Nothing was recorded: first mend the mistakes that cannot be accepted, which have no rule.'
      : '',
  ]
  return `${lines.filter(Boolean).join('\n')}\n`
}
