// One example in the HTML report.
import { plural } from '../project/diagnostic.ts'
import type { DiffCell, DiffRow } from '../results/compare/comparison.ts'
import type { ExampleReport } from '../verdict/report.ts'
import { escapeMarkup as text } from './markup.ts'
import { placeOf } from './text.ts'
import type { ReportedFailure } from './triage.ts'

const LONGEST_TEXT = 20_000

const STATES = ['failed', 'known', 'corrected', 'updated'] as const

export function statesOf(example: ExampleReport): (typeof STATES)[number][] {
  return STATES.filter((state) => example[state])
}

/** An example, with its followers inside it. `cause` is the name by which a filter finds it. */
export function entryOf({ example, followers }: ReportedFailure, cause: string, isHidden: boolean): string {
  const { verdict, category, failed } = example
  const others = followers.map((follower) => `<details>${headOf(follower)}${bodyOf(follower)}</details>`)
  const body = `${bodyOf(example)}${others.length ? `<details><summary>The same statement breaks ${plural(others.length, 'more example')}</summary>${others.join('')}</details>` : ''}`
  // A browser that runs scripts keeps `noscript` as text, so it builds no elements for a body until that is shown.
  return `<details class="example" data-verdict="${verdict}" data-state="${statesOf(example).join(' ')}" data-cause="${cause}" data-category="${text(category)}" data-count="${others.length + 1}"${failed ? ' open' : ''}${isHidden ? ' hidden' : ''}>
${headOf(example)}${isHidden ? `<noscript>${body}</noscript>` : body}</details>`
}

function headOf(example: ExampleReport): string {
  const { id, file, verdict, rule } = example
  const [name, other] = file ? [placeOf(example), id.replace(`${file}#`, '#')] : [id, placeOf(example)]
  const asides = [other, ...statesOf(example).filter((state) => state !== 'failed'), rule && `rule: ${rule}`]
  return `<summary><b class="${verdict}">${verdict}</b> <code data-id="${text(id)}">${text(name)}</code> <small>${text(asides.filter(Boolean).join(' · '))}</small></summary>`
}

function bodyOf(example: ExampleReport): string {
  const { cause, notes, advice, query } = example
  return `${[cause, ...notes].flatMap((line) => (line ? `<p>${text(line)}</p>` : [])).join('')}${block(query)}
${sidesOf(example)}
${advice ? `<p class="advice">${text(advice)}</p>` : ''}`
}

/** The recorded result beside the engine's, with the cells that differ marked. */
export function sidesOf({ recorded, snapshot, actual, diff }: ExampleReport): string {
  const [left, right] = diff.length ? [side(diff, 'recorded'), side(diff, 'actual')] : [block(recorded), block(actual)]
  return `<div class="sides"><section><h2>${snapshot !== null && diff.length ? 'Snapshot' : 'Recorded'}</h2>${left}</section><section><h2>Engine</h2>${right}</section></div>`
}

function block(value: string | null): string {
  if (value === null) return '<p class="none">Nothing</p>'
  return `<pre>\n${text(value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value)}</pre>`
}

function side(diff: readonly DiffRow[], name: 'recorded' | 'actual'): string {
  const cell = ({ text: value, differs }: DiffCell, tag: string): string =>
    `<${tag}>${differs ? `<mark>${text(value) || ' '}</mark>` : text(value)}</${tag}>`
  const rows = diff.map((row) => {
    const cells =
      row.type === 'gap' ? undefined : row[name]?.map((item) => cell(item, row.type === 'names' ? 'th' : 'td')).join('')
    return `<tr>${cells ?? `<td class="none" colspan="999">${row.type === 'gap' ? `… ${row.rows} more` : 'no row'}</td>`}</tr>`
  })
  return `<table class="${name}">${rows.join('')}</table>`
}
