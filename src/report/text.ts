// The plain-text parts that reporters share.

import { formatDiagnostic, plural } from '../project/diagnostic.ts'
import type { DiffCell, DiffRow } from '../results/compare/comparison.ts'
import { widthOf } from '../results/width.ts'
import { type ExampleReport, type Problem, type Report, type Summary, VERDICTS } from '../verdict/report.ts'

/** Colours a differing cell. Without one, a line of carets marks them. */
export type Paint = (text: string, side: 'recorded' | 'actual') => string

const WIDEST_CELL = 100

export function placeOf({ file, line, source }: ExampleReport): string {
  return file ? `${file}:${line}` : (source ?? '')
}

export function problemText({ file, line, ...problem }: Problem): string {
  return formatDiagnostic({ ...problem, file: file ?? undefined, line: line ?? undefined })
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

/** The cause, the query, the evidence and the advice. */
export function detailsOf(
  { cause, notes, query, diff, recorded, actual, advice, verdict }: ExampleReport,
  paint?: Paint,
): string {
  const evidence = diff.length
    ? `- recorded, + engine\n${diffText(diff, paint)}`
    : verdict === 'broken' || !actual
      ? ''
      : `Recorded:\n${head(recorded ?? '')}\nEngine:\n${head(actual)}`
  const reason = [cause?.replace(/^./, (first) => first.toUpperCase()), ...notes].filter(Boolean).join('\n')
  const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ')
  return [
    printable(reason),
    indented(printable(head(query))),
    indented(diff.length ? evidence : printable(evidence)),
    advice,
  ]
    .filter(Boolean)
    .join('\n\n')
}

export function summaryOf({ summary, engine }: Report): string {
  const number = (count: number): string => count.toLocaleString('en-US')
  const counts = VERDICTS.filter((verdict) => summary[verdict]).map(
    (verdict) => `${number(summary[verdict])} ${verdict}`,
  )
  const extras = [
    summary.corrected && `${plural(summary.corrected, 'result')} corrected by snapshots`,
    summary.known && plural(summary.known, 'known failure'),
    summary.updated && `${plural(summary.updated, 'result')} updated`,
    summary.cached && `${number(summary.cached)} from the cache`,
  ].filter(Boolean)
  const total = `${plural(summary.examples, 'example')}${engine && ` on ClickHouse ${engine}`}${counts.length ? `: ${counts.join(', ')}` : ''}.`
  return extras.length ? `${total}\n${extras.join(', ')}.` : total
}

export function outcomeOf({ summary, problems, partial }: Report): string {
  const errors = problems.filter(({ severity }) => severity !== 'warning').length
  const failures = [
    summary.failed && `${plural(summary.failed, 'example')} failed`,
    errors && plural(errors, 'problem'),
  ]
  const failed = failures.filter(Boolean).join(', and ')
  return partial ? `${interruptionOf(summary)}${failed && ` So far, ${failed}.`}` : `${failed || 'Nothing failed'}.`
}

export function interruptionOf({ unfinished }: Summary): string {
  const lost = unfinished ? `${plural(unfinished, 'example')} did not finish` : 'no example had begun'
  return `Interrupted, so this report is partial: ${lost}.`
}

/** Control characters in a page or a value must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`)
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
