// The failures first, and then what a reader at the foot of the screen needs: their causes, and the counts.
import picocolors from 'picocolors'
import { plural } from '../project/diagnostic.ts'
import type { ExampleReport, Report } from '../verdict/report.ts'
import type { Remedy } from './causes.ts'
import { briefOf, detailsOf, type Paint } from './details.ts'
import type { ReporterOptions } from './options.ts'
import { shareText } from './proof.ts'
import { indented, outcomeOf, placeOf, printable, problemText, slowestOf, summaryOf } from './text.ts'
import { acceptAll, type CauseGroup, extentOf, type ReportedFailure, triage } from './triage.ts'

type Colors = ReturnType<typeof picocolors.createColors>

/** Beyond this many failures, each cause shows only its first few in full, and the others take a line each. */
const MOST_IN_FULL = 30
const SAMPLES = 3
/** A longer list of updates or warnings would push the failures off the screen. */
const MOST_LISTED = 20

export function terminal(report: Report, { color = false, verbose = false, command }: ReporterOptions = {}): string {
  const colors = picocolors.createColors(color)
  const { bold, dim, red, green, yellow } = colors
  const groups = triage(report, command)
  const isLong = groups.reduce((sum, { failures }) => sum + failures.length, 0) > MOST_IN_FULL
  const inFull = isLong && !verbose ? SAMPLES : Infinity
  const listed = (lines: string[], noun: string): string[] =>
    verbose || lines.length <= MOST_LISTED
      ? lines
      : [...lines.slice(0, MOST_LISTED), `… and ${plural(lines.length - MOST_LISTED, `more ${noun}`)} (--verbose)`]
  const problems = (isWarning: boolean): string[] =>
    report.problems.filter(({ severity }) => (severity === 'warning') === isWarning).map(problemText)
  const remarks = report.examples.flatMap((example) => remarksOn(example, verbose))

  const sections = [
    listed(remarks, 'update').map(printable).map(dim),
    listed(problems(true), 'warning').map(printable).map(yellow),
    ...groups.flatMap(({ failures, title }) => [
      isLong ? [bold(`── ${title} ──`)] : [],
      ...failures.slice(0, inFull).map((failure) => [failureText(failure, colors)]),
      failures.slice(inFull).map(briefOf),
    ]),
    groups.some(({ failures }) => failures.length > inFull) ? [dim('--verbose shows every failure in full.')] : [],
    problems(false).map(printable).map(red),
    // A lone failure has just been shown with its advice.
    ...(report.summary.failed > 1 ? groups.map((group) => [groupText(group, colors)]) : []),
    isLong && !report.partial ? [remedyText(acceptAll(report, command), colors)] : [],
    [
      printable(slowestOf(report)),
      summaryOf(report),
      shareText(report.examples),
      bold((report.exitCode ? red : green)(outcomeOf(report))),
    ],
  ]
  return `${sections
    .map((lines) => lines.filter(Boolean).join('\n'))
    .filter(Boolean)
    .join('\n\n')}\n`
}

export function groupText(group: CauseGroup, colors: Colors = picocolors.createColors(false)): string {
  return `${colors.bold(group.title)}: ${extentOf(group)}\n${indented(remedyText(group.remedy, colors))}`
}

function remedyText({ text, code }: Remedy, { cyan }: Colors): string {
  return code ? `${text}\n${cyan(indented(printable(code)))}` : text
}

function failureText(failure: ReportedFailure, { isColorSupported, bold, dim, red, green, inverse }: Colors): string {
  const { example } = failure
  const paint: Paint = (text, side) => inverse((side === 'recorded' ? red : green)(text))
  const title = `${red(bold(example.verdict))} ${bold(printable(placeOf(example)))} ${dim(printable(example.id))}`
  return `${title}\n${indented(detailsOf(failure, isColorSupported ? paint : undefined))}`
}

/** What there is to say of an example that does not fail the run. */
function remarksOn(example: ExampleReport, verbose: boolean): string[] {
  const { failed, known, updated, notes, verdict, cause, file, id } = example
  if (failed || (!updated && !verbose)) return []
  const state = updated ? 'updated' : cause && `${known ? 'known to be ' : ''}${verdict}: ${cause}`
  return [state, ...(verbose ? notes : [])].flatMap((text) => (text ? `${file ? placeOf(example) : id}: ${text}` : []))
}
