// One example in the HTML report.
import type { DiffCell, DiffRow } from '../results/compare/comparison.ts'
import type { ExampleReport } from '../verdict/report.ts'
import { escapeMarkup as text } from './markup.ts'
import { placeOf } from './text.ts'

const LONGEST_TEXT = 20_000

export function entryOf(example: ExampleReport): string {
  const { id, verdict, category, cause, notes, advice, query, failed } = example
  const states = (['failed', 'known', 'corrected', 'updated'] as const).filter((state) => example[state])
  return `<details class="example" data-verdict="${verdict}" data-state="${states.join(' ')}" data-category="${text(category)}"${failed ? ' open' : ''}>
<summary><b class="${verdict}">${verdict}</b> <code>${text(id)}</code> <small>${text([placeOf(example), ...states.filter((state) => state !== 'failed')].filter(Boolean).join(' · '))}</small></summary>
${[cause, ...notes].flatMap((line) => (line ? `<p>${text(line)}</p>` : [])).join('')}${block(query)}
${sidesOf(example)}
${advice ? `<p class="advice">${text(advice)}</p>` : ''}</details>`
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
