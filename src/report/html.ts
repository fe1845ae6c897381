// One file that needs nothing else. All of it is in the markup, and the script only hides what a filter leaves out.

import { groupBy } from '../project/group.ts'
import type { DiffCell, DiffRow } from '../results/compare/comparison.ts'
import { type ExampleReport, type Report, VERDICTS } from '../verdict/report.ts'
import { SCRIPT, STYLE } from './html-assets.ts'
import { escapeMarkup as text } from './markup.ts'
import { outcomeOf, placeOf, problemText, summaryOf } from './text.ts'

const LONGEST_TEXT = 20_000

export function html(report: Report): string {
  const { examples, problems, summary, exitCode } = report
  const categories = [...groupBy(examples, ({ category }) => category)].sort(([a], [b]) => a.localeCompare(b, 'en'))
  const states = (['failed', 'known', 'corrected'] as const).filter((state) => summary[state])
  const verdicts = VERDICTS.filter((verdict) => summary[verdict])
  const count = (members: ExampleReport[], name: string): number =>
    members.filter(({ verdict }) => verdict === name).length
  const option = (value: string, label = value): string => `<option value="${text(value)}">${text(label)}</option>`
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>chdoc: ${outcomeOf(report)}</title>
<style>${STYLE}</style>
<h1>chdoc <span class="${exitCode ? 'wrong' : 'match'}">${outcomeOf(report)}</span></h1>
<p>${text(summaryOf(report))}</p>
${problems.length ? `<ul id="problems">${problems.map((problem) => `<li>${text(problemText(problem))}</li>`).join('')}</ul>` : ''}
<details id="categories"><summary>Counts by category</summary><table>
<tr><th>Category</th>${verdicts.map((verdict) => `<th class="${verdict}">${verdict}</th>`).join('')}</tr>
${categories.map(([name, members]) => `<tr><th>${text(name)}</th>${verdicts.map((verdict) => `<td>${count(members, verdict) || ''}</td>`).join('')}</tr>`).join('\n')}
</table></details>
<form id="filters">
${verdicts.map((verdict) => `<label class="${verdict}"><input type="checkbox" name="verdict" value="${verdict}" checked> ${verdict} <b>${summary[verdict]}</b></label>`).join('\n')}
<select name="state" aria-label="State">${option('', 'Any state')}${states.map((state) => option(state, `${state} (${summary[state]})`)).join('')}</select>
<select name="category" aria-label="Category">${option('', 'All categories')}${categories.map(([name]) => option(name)).join('')}</select>
<input type="search" name="search" placeholder="Search ids, queries and causes" aria-label="Search">
<output name="shown"></output>
</form>
<main>
${examples
  .toSorted((a, b) => Number(b.failed) - Number(a.failed))
  .map(entry)
  .join('\n')}
</main>
<script>${SCRIPT}</script>
</html>
`
}

function entry(example: ExampleReport): string {
  const { id, verdict, category, cause, notes, advice, query, recorded, snapshot, actual, diff, failed } = example
  const states = (['failed', 'known', 'corrected', 'updated'] as const).filter((state) => example[state])
  const block = (value: string | null): string =>
    value === null
      ? '<p class="none">Nothing</p>'
      : `<pre>\n${text(value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value)}</pre>`
  const [left, right] = diff.length ? [side(diff, 'recorded'), side(diff, 'actual')] : [block(recorded), block(actual)]
  return `<details class="example" data-verdict="${verdict}" data-state="${states.join(' ')}" data-category="${text(category)}"${failed ? ' open' : ''}>
<summary><b class="${verdict}">${verdict}</b> <code>${text(id)}</code> <small>${text([placeOf(example), ...states.filter((state) => state !== 'failed')].filter(Boolean).join(' · '))}</small></summary>
${[cause, ...notes].flatMap((line) => (line ? `<p>${text(line)}</p>` : [])).join('')}${block(query)}
<div class="sides"><section><h2>${snapshot !== null && diff.length ? 'Snapshot' : 'Recorded'}</h2>${left}</section><section><h2>Engine</h2>${right}</section></div>
${advice ? `<p class="advice">${text(advice)}</p>` : ''}</details>`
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
