import type { Report } from '../verdict/report.ts'
import { github } from './github.ts'
import { html } from './html.ts'
import { json } from './json.ts'
import { junit } from './junit.ts'
import type { ReporterName } from './names.ts'
import type { ReporterOptions } from './options.ts'
import { terminal } from './terminal.ts'

export { githubSummary } from './github-summary.ts'
export type { ReporterName } from './names.ts'

export type { ReporterOptions }

const REPORTERS = { terminal, json, junit, github, html } satisfies Record<
  ReporterName,
  (report: Report, options: ReporterOptions) => string
>

export function formatReport(
  report: Report,
  reporter: ReporterName = 'terminal',
  options: ReporterOptions = {},
): string {
  return REPORTERS[reporter](report, options)
}
