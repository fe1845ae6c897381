import picocolors from 'picocolors'
import type { Report } from '../verdict/report.ts'
import { detailsOf, outcomeOf, type Paint, placeOf, printable, problemText, summaryOf } from './text.ts'

/** A longer list would bury the failures. The other reporters have it all. */
const MOST_LISTED = 20

export function terminal(report: Report, { color = false }: { color?: boolean } = {}): string {
  const { bold, dim, red, green, yellow, inverse } = picocolors.createColors(color)
  const paint: Paint | undefined = color
    ? (text, side) => inverse((side === 'recorded' ? red : green)(text))
    : undefined
  const passing = report.examples.filter(({ failed, known }) => !failed && !known)
  const remarks = [
    passing.filter(({ updated }) => updated).map((example) => ({ example, text: 'updated' })),
    passing.flatMap((example) => example.notes.map((text) => ({ example, text }))),
    ...(['skipped', 'stale'] as const).map((name) =>
      passing
        .filter(({ verdict, updated }) => verdict === name && !updated)
        .map((example) => ({ example, text: `${name}: ${example.cause}` })),
    ),
  ].flatMap((list) => (list.length > MOST_LISTED ? [] : list))

  const failures = report.examples
    .filter(({ failed }) => failed)
    .map((example) => {
      const title = `${red(bold(example.verdict))} ${bold(printable(placeOf(example)))} ${dim(printable(example.id))}`
      return `${title}\n${detailsOf(example, paint).replace(/^(?=.)/gm, '  ')}`
    })
  const sections = [
    remarks
      .map(({ example, text }) => dim(printable(`${example.file ? placeOf(example) : example.id}: ${text}`)))
      .join('\n'),
    ...failures,
    report.problems
      .map((problem) => (problem.severity === 'warning' ? yellow : red)(printable(problemText(problem))))
      .join('\n'),
    `${summaryOf(report)}\n${bold((report.exitCode ? red : green)(outcomeOf(report)))}`,
  ]
  return `${sections.filter(Boolean).join('\n\n')}\n`
}
