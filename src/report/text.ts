// The plain-text parts that reporters share.

import { formatDiagnostic, plural } from '../project/diagnostic.ts'
import { type ExampleReport, type Problem, type Report, type Summary, VERDICTS } from '../verdict/report.ts'

/** A page that took this many seconds made its run slow. */
const SLOW_SECONDS = 5

export function placeOf({ file, line, source }: ExampleReport): string {
  return file ? `${file}:${line}` : (source ?? '')
}

export function problemText({ file, line, ...problem }: Problem): string {
  return formatDiagnostic({ ...problem, file: file ?? undefined, line: line ?? undefined })
}

export function summaryOf({ summary, engine }: Report): string {
  const counts = VERDICTS.filter((verdict) => summary[verdict]).map(
    (verdict) => `${numberOf(summary[verdict])} ${verdict}`,
  )
  const extras = [
    summary.corrected && `${plural(summary.corrected, 'result')} corrected by snapshots`,
    summary.known && plural(summary.known, 'known failure'),
    summary.updated && `${plural(summary.updated, 'result')} updated`,
    summary.cached && `${plural(summary.cached, 'verdict')} from the cache`,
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

/** Names the pages that made the run slow, if any did. */
export function slowestOf({ pages = [] }: Report): string {
  const slow = pages.filter(({ seconds }) => seconds >= SLOW_SECONDS).sort((a, b) => b.seconds - a.seconds)
  const named = slow.slice(0, 3).map(({ id, seconds }) => `${id} (${Math.round(seconds)} s)`)
  return named.length ? `Slowest: ${named.join(', ')}.` : ''
}

export function numberOf(count: number): string {
  return count.toLocaleString('en-US')
}

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, '  ')
}
