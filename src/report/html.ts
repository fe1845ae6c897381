// One file that needs nothing else. All of it is in the markup, and the script only hides what a filter leaves out.

import { groupBy } from '../project/group.ts'
import { type ExampleReport, type Report, VERDICTS } from '../verdict/report.ts'
import { SCRIPT, STYLE } from './html-assets.ts'
import { entryOf } from './html-example.ts'
import { escapeMarkup as text } from './markup.ts'
import { outcomeOf, problemText, summaryOf } from './text.ts'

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
  .map(entryOf)
  .join('\n')}
</main>
<script>${SCRIPT}</script>
</html>
`
}
