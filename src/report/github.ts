// Annotations and a log for GitHub Actions.
import { groupBy } from '../project/group.ts'
import type { Report } from '../verdict/report.ts'
import { briefOf, detailsOf } from './details.ts'
import type { ReporterOptions } from './options.ts'
import { shareText } from './proof.ts'
import { groupText } from './terminal.ts'
import { outcomeOf, printable, problemText, slowestOf, summaryOf } from './text.ts'
import { type CauseGroup, type ReportedFailure, triage } from './triage.ts'

/** GitHub shows this many errors for a step, and as many warnings. It drops the rest without a word. */
const MOST_ANNOTATIONS = 10

export function github(report: Report, { command }: ReporterOptions = {}): string {
  const groups = triage(report, command)
  const failures = worthiestFirst(groups)
  const problems = inTurns(groupBy(report.problems, ({ message }) => message).values())
  const errors = problems.filter(({ severity }) => severity !== 'warning')
  const warnings = problems.filter(({ severity }) => severity === 'warning')
  // A problem can hide a whole page, so problems come first. They leave half of the room to the failures.
  const forErrors = Math.min(errors.length, Math.max(MOST_ANNOTATIONS / 2, MOST_ANNOTATIONS - failures.length))
  const annotated = new Set(failures.slice(0, MOST_ANNOTATIONS - forErrors))
  const annotations = [
    ...[...errors.slice(0, forErrors), ...warnings.slice(0, MOST_ANNOTATIONS)].map(
      ({ severity, file, line, message }) =>
        annotation(severity === 'warning' ? 'warning' : 'error', { file, line, title: 'chdoc' }, message),
    ),
    ...[...annotated].map(annotationOf),
  ]
  const others = [
    ...[...errors.slice(forErrors), ...warnings.slice(MOST_ANNOTATIONS)].map(problemText),
    ...groups.flatMap(({ failures }) => failures.filter((failure) => !annotated.has(failure)).map(briefOf)),
  ]
  const lines = [
    ...groups.map((group) => inert(`${groupText(group)}\n`)),
    ...annotations,
    ...(others.length
      ? [`::group::${others.length} more, with no annotation`, ...others.map(inert), '::endgroup::']
      : []),
    inert(slowestOf(report)),
    summaryOf(report),
    shareText(report.examples),
    outcomeOf(report),
  ]
  return `${lines.filter(Boolean).join('\n')}\n`
}

/** The causes take turns, the largest first. Within one, pages take turns, and a statement that breaks many examples leads. */
function worthiestFirst(groups: readonly CauseGroup[]): ReportedFailure[] {
  const byCause = groups.map(({ failures }) => {
    const sorted = failures.toSorted((a, b) => b.followers.length - a.followers.length)
    return inTurns(groupBy(sorted, ({ example }) => example.file).values())
  })
  return inTurns(byCause)
}

/** The first item of each list, then the second of each, and so on. */
function inTurns<T>(lists: Iterable<readonly T[]>): T[] {
  return [...lists]
    .flatMap((list) => list.map((item, turn) => ({ item, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ item }) => item)
}

/** It goes on the statement that needs the fix. */
function annotationOf(failure: ReportedFailure): string {
  const { file, source, line, blame, verdict, id } = failure.example
  const place = { file: file ?? source, line: (file && blame?.line) || line }
  return annotation('error', { ...place, title: `${verdict}: ${id}` }, detailsOf(failure))
}

/** A workflow command that shows `message` at a place in a file. */
export function annotation(name: string, properties: Record<string, string | number | null>, message: string): string {
  const encoded = (text: string, special: RegExp): string => printable(text).replace(special, encodeURIComponent)
  const listed = Object.entries(properties).flatMap(([key, value]) =>
    value === null ? [] : `${key}=${encoded(String(value), /[%\n:,]/g)}`,
  )
  return `::${name} ${listed.join(',')}::${encoded(message, /[%\n]/g)}`
}

/** The runner obeys `::command` at the start of a line, and `##[command]` anywhere. A page's text must give neither. */
function inert(text: string): string {
  return printable(text)
    .replace(/^([^\S\n]*):(?=:)/gm, '$1: ')
    .replaceAll('##[', '## [')
}
