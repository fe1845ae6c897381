// Annotations and a job summary for GitHub Actions.
import type { Report } from '../verdict/report.ts'
import { detailsOf, outcomeOf, placeOf, printable, problemText, summaryOf } from './text.ts'

/** GitHub refuses a summary of more than 1 MB. */
const MOST_ROWS = 300

export function github(report: Report): string {
  const failures = report.examples
    .filter(({ failed }) => failed)
    .map((example) => {
      const { file, source, line, verdict, id } = example
      return annotation('error', { file: file ?? source, line, title: `${verdict}: ${id}` }, detailsOf(example))
    })
  const problems = report.problems.map(({ severity, file, line, message }) =>
    annotation(severity === 'warning' ? 'warning' : 'error', { file, line, title: 'chdoc' }, message),
  )
  return `${[...failures, ...problems, summaryOf(report), outcomeOf(report)].join('\n')}\n`
}

export function githubSummary(report: Report): string {
  const rows = [
    ...report.examples
      .filter(({ failed }) => failed)
      .map((example) => [example.verdict, placeOf(example), example.id, example.cause ?? '']),
    ...report.problems.map((problem) => [
      problem.severity === 'warning' ? 'warning' : 'problem',
      '',
      '',
      problemText(problem),
    ]),
  ]
  const table = [
    ['Verdict', 'Place', 'Example', 'Cause'],
    Array(4).fill('---'),
    ...rows.slice(0, MOST_ROWS).map((row) => row.map(asText)),
  ]
  return [
    `## chdoc: ${outcomeOf(report)}`,
    summaryOf(report).replace('\n', ' '),
    rows.length ? table.map((row) => `| ${row.join(' | ')} |`).join('\n') : '',
    rows.length > MOST_ROWS ? `And ${rows.length - MOST_ROWS} more, in the log.` : '',
  ]
    .filter(Boolean)
    .map((block) => `${block}\n\n`)
    .join('')
}

/** A workflow command that shows `message` at a place in a file. */
export function annotation(name: string, properties: Record<string, string | number | null>, message: string): string {
  const encoded = (text: string, special: RegExp): string => printable(text).replace(special, encodeURIComponent)
  const listed = Object.entries(properties).flatMap(([key, value]) =>
    value === null ? [] : `${key}=${encoded(String(value), /[%\n:,]/g)}`,
  )
  return `::${name} ${listed.join(',')}::${encoded(message, /[%\n]/g)}`
}

function asText(text: string): string {
  return printable(text.slice(0, 400))
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]|~$]/g, '\\$&')
    .replace(/[&<>@]/g, (char) => `&#${char.charCodeAt(0)};`)
}
