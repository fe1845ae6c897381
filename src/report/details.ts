// One failure as plain text.
import { plural } from '../project/diagnostic.ts'
import type { DiffCell, DiffRow } from '../results/compare/comparison.ts'
import { widthOf } from '../results/width.ts'
import type { ExampleReport } from '../verdict/report.ts'
import { indented, placeOf, printable } from './text.ts'
import type { ReportedFailure } from './triage.ts'

/** Colours a differing cell. Without one, a line of carets marks them. */
export type Paint = (text: string, side: 'recorded' | 'actual') => string

const WIDEST_CELL = 100

/** The cause, the query, the evidence and the advice. */
export function detailsOf({ example, followers }: ReportedFailure, paint?: Paint): string {
  const { cause, notes, query, diff, recorded, actual, advice, verdict } = example
  const evidence = diff.length
    ? `- recorded, + engine\n${diffText(diff, paint)}`
    : verdict === 'broken' || !actual
      ? ''
      : printable(`Recorded:\n${head(recorded ?? '')}\nEngine:\n${head(actual)}`)
  const reason = [cause?.replace(/^./, (first) => first.toUpperCase()), ...notes].filter(Boolean).join('\n')
  const places = followers.map(({ line, id }) => (line ? `line ${line}` : id)).join(', ')
  return [
    printable(reason),
    indented(printable(head(query))),
    indented(evidence),
    places && printable(`The same statement breaks ${plural(followers.length, 'more example')}: ${places}.`),
    printable(advice ?? ''),
  ]
    .filter(Boolean)
    .join('\n\n')
}

/** The cause, or where an earlier statement is to blame, only its last line, which is about that statement. */
export function gistOf({ cause, blame }: ExampleReport): string {
  return (
    (blame
      ? cause
          ?.split('\n')
          .at(-1)
          ?.replace(/^Before it, /, '')
      : cause) ?? ''
  )
}

/** The place and the cause, on one line. */
export function briefOf({ example, followers }: ReportedFailure): string {
  const { verdict, file, id } = example
  const gist = gistOf(example)
    .replace(/\s+/g, ' ')
    .replace(/^(.{160}).+/u, '$1…')
  const more = followers.length ? ` (and ${followers.length} more)` : ''
  return printable(`${verdict} ${file ? placeOf(example) : id}${more}: ${gist}`)
}

/** `-` is recorded, and `+` is what the engine gives. */
function diffText(diff: readonly DiffRow[], paint?: Paint): string {
  const rows = diff.map((row) =>
    row.type === 'gap'
      ? row
      : { ...row, recorded: shortened(row.recorded, row.actual), actual: shortened(row.actual, row.recorded) },
  )
  const widths: number[] = []
  for (const row of rows) {
    for (const cells of row.type === 'gap' ? [] : [row.recorded, row.actual]) {
      for (const [column, { text }] of cells?.entries() ?? [])
        widths[column] = Math.max(widths[column] ?? 1, widthOf(text))
    }
  }
  const pad = (text: string, column: number): string => ' '.repeat(Math.max(0, (widths[column] ?? 0) - widthOf(text)))
  const line = (sign: string, cells: DiffCell[], side: Parameters<Paint>[1]): string =>
    `${sign} │ ${cells.map(({ text, differs }, column) => (differs && paint ? paint(text, side) : text) + pad(text, column)).join(' │ ')} │`
  return rows
    .flatMap((row) => {
      if (row.type === 'gap') return `  … ${plural(row.rows, 'more row')}`
      const { recorded, actual } = row
      if (actual && ![...(recorded ?? []), ...actual].some(({ differs }) => differs)) return line(' ', actual, 'actual')
      const carets = actual
        ?.map(({ differs }, column) => (differs ? '^' : ' ').repeat(widths[column] ?? 1))
        .join('   ')
        .trimEnd()
      return [
        recorded ? line('-', recorded, 'recorded') : [],
        actual ? line('+', actual, 'actual') : [],
        recorded && carets && !paint ? `    ${carets}` : [],
      ].flat()
    })
    .join('\n')
}

function head(text: string, most = 30): string {
  const lines = text.split('\n').map((line) => (line.length > 400 ? `${line.slice(0, 400)}…` : line))
  return lines.length > most
    ? [...lines.slice(0, 5), `… ${plural(lines.length - most + 1, 'more line')}`, ...lines.slice(6 - most)].join('\n')
    : lines.join('\n')
}

/** A long cell is cut around the first place where it differs from the other side. */
function shortened(cells: DiffCell[] | null, others: DiffCell[] | null): DiffCell[] | null {
  return (
    cells?.map(({ text, differs }, column) => {
      const other = others?.[column]?.text ?? ''
      let same = 0
      while (differs && same < text.length && text[same] === other[same]) same++
      const start = Math.max(text.length, other.length) > WIDEST_CELL ? Math.max(0, same - WIDEST_CELL / 2) : 0
      const cut = `${start ? '…' : ''}${text.slice(start, start + WIDEST_CELL)}${text.length > start + WIDEST_CELL ? '…' : ''}`
      return { differs, text: printable(cut).replaceAll('\n', '\\n').replaceAll('\t', '\\t') }
    }) ?? null
  )
}
