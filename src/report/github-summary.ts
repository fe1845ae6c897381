// The Markdown that GitHub Actions shows on a run's page.
import { plural } from '../project/diagnostic.ts'
import type { Report } from '../verdict/report.ts'
import type { Remedy } from './causes.ts'
import { gistOf } from './details.ts'
import type { ReporterOptions } from './options.ts'
import { shareText } from './proof.ts'
import { outcomeOf, placeOf, printable, problemText, slowestOf, summaryOf } from './text.ts'
import { type CauseGroup, extentOf, triage } from './triage.ts'

/** GitHub refuses a summary of more than 1 MB. The tables share this many rows. */
const MOST_ROWS = 300

export function githubSummary(report: Report, { command }: ReporterOptions = {}): string {
  const groups = triage(report, command)
  const most = Math.floor(MOST_ROWS / (groups.length + 1))
  const problems = report.problems.map((problem) => [problemText(problem)])
  return [
    `## chdoc: ${outcomeOf(report)}`,
    `${summaryOf(report).replace('\n', ' ')} ${shareText(report.examples)}`,
    ...groups.flatMap((group) => groupBlocks(group, most)),
    ...(problems.length ? ['### Problems', ...tableOf(['Problem'], problems, most)] : []),
    asText(slowestOf(report)),
  ]
    .filter(Boolean)
    .map((block) => `${block}\n\n`)
    .join('')
}

function groupBlocks(group: CauseGroup, most: number): string[] {
  const rows = group.failures.map(({ example, followers }) => [
    example.verdict,
    placeOf(example),
    followers.length ? `${example.id}, and ${followers.length} more` : example.id,
    gistOf(example),
  ])
  return [
    `### ${group.title}: ${extentOf(group)}`,
    ...remedyBlocks(group.remedy),
    `<details${rows.length > 5 ? '' : ' open'}><summary>${plural(rows.length, 'place')}</summary>`,
    ...tableOf(['Verdict', 'Place', 'Example', 'Cause'], rows, most),
    '</details>',
  ]
}

/** The code is indented, since no text can break out of that as it could out of a fence. */
function remedyBlocks({ text, code }: Remedy): string[] {
  return [asText(text), code ? printable(code).replace(/^/gm, '    ') : '']
}

function tableOf(names: string[], rows: string[][], most: number): string[] {
  const lines = [names, names.map(() => '---'), ...rows.slice(0, most).map((row) => row.map(asText))]
  return [
    lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n'),
    rows.length > most ? `And ${rows.length - most} more, in the log.` : '',
  ]
}

function asText(text: string): string {
  return printable(text.slice(0, 400))
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]|~$]/g, '\\$&')
    .replace(/[&<>@]/g, (char) => `&#${char.charCodeAt(0)};`)
}
