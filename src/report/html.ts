// One file that needs nothing else. Its script filters the examples, and shows a hundred at first.

import { plural } from '../project/diagnostic.ts'
import { type Report, VERDICTS } from '../verdict/report.ts'
import type { Remedy } from './causes.ts'
import { AT_ONCE, SCRIPT, STYLE } from './html-assets.ts'
import { entryOf, statesOf } from './html-example.ts'
import { barOf, foldersOf, legendOf } from './html-folders.ts'
import { escapeMarkup as text } from './markup.ts'
import type { ReporterOptions } from './options.ts'
import { needsOf, shareText } from './proof.ts'
import { numberOf, outcomeOf, problemText, slowestOf, summaryOf } from './text.ts'
import { acceptAll, type CauseGroup, extentOf, triage } from './triage.ts'

/** A longer list would push the causes off the screen. */
const MOST_PROBLEMS_OPEN = 5

export function html(report: Report, { command }: ReporterOptions = {}): string {
  const { examples, exitCode } = report
  const groups = triage(report, command)
  const entries = [
    ...groups.flatMap(({ name, failures }) => failures.map((failure) => ({ ...failure, cause: name }))),
    ...examples
      .filter(({ failed }) => !failed)
      .map((example) => ({ example, followers: [], cause: example.needs ? `needs-${example.needs}` : '' })),
  ]
  const causes = `<section id="causes"><h2>Failures by cause</h2>${groups.map(groupOf).join('\n')}${report.partial ? '' : remedyOf(acceptAll(report, command))}</section>`
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>chdoc: ${outcomeOf(report)}</title>
<style>${STYLE}</style>
<noscript><style>.example[hidden] { display: block } form, #more { display: none }</style></noscript>
<h1>chdoc <span class="${exitCode ? 'wrong' : 'match'}">${outcomeOf(report)}</span></h1>
<p>${text(summaryOf(report))} ${text(shareText(examples))}</p>
${problemsOf(report)}
<div class="overview">
${groups.length ? causes : ''}
<section id="categories"><h2>Proved, by ${examples.some(({ file }) => file === null) ? 'category' : 'folder'}</h2>
${barOf(examples)}${legendOf(examples)}<div class="folders">${foldersOf(examples)}</div>
<p class="advice">${text(slowestOf(report))}</p></section>
</div>
<h2 id="examples">Examples</h2>
${filtersOf(report, groups)}
<main>
${entries.map((entry, index) => entryOf(entry, entry.cause, index >= AT_ONCE)).join('\n')}
</main>
<button id="more" type="button" hidden>Show more</button>
<script>${SCRIPT}</script>
</html>
`
}

function groupOf(group: CauseGroup): string {
  return `<div class="cause"><h3><a href="#examples" data-cause="${group.name}">${text(group.title)}</a> <small>${extentOf(group)}</small></h3>${remedyOf(group.remedy)}</div>`
}

function remedyOf({ text: words, code }: Remedy): string {
  return `<p>${text(words)}</p>${code ? `<pre>${text(code)}</pre>` : ''}`
}

function problemsOf({ problems }: Report): string {
  const listOf = (isWarning: boolean): string[] =>
    problems
      .filter(({ severity }) => (severity === 'warning') === isWarning)
      .map((problem) => `<li>${text(problemText(problem))}</li>`)
  const [errors, warnings] = [listOf(false), listOf(true)]
  return `${errors.length ? `<details id="problems"${errors.length > MOST_PROBLEMS_OPEN ? '' : ' open'}><summary>${plural(errors.length, 'problem')}</summary><ul>${errors.join('')}</ul></details>` : ''}
${warnings.length ? `<details><summary class="stale">${plural(warnings.length, 'warning')}</summary><ul>${warnings.join('')}</ul></details>` : ''}`
}

function filtersOf({ examples, summary }: Report, groups: readonly CauseGroup[]): string {
  const select = (name: string, label: string, any: string, options: string[][]): string =>
    `<select name="${name}" aria-label="${label}">${[['', any], ...options].map(([value = '', words = value]) => `<option value="${text(value)}">${text(words)}</option>`).join('')}</select>`
  const states = [...new Set(examples.flatMap(statesOf))].map((state) => [state, `${state} (${summary[state]})`])
  const causes = new Map([
    ...needsOf(examples).map(({ need, text }) => [`needs-${need}`, `Skipped: ${text}`] as const),
    ...groups.map(({ name, title }) => [name, title] as const),
  ])
  const folders = new Set(
    examples.flatMap(({ category }) => category.split('/').map((_, at, parts) => parts.slice(0, at + 1).join('/'))),
  )
  const boxes = VERDICTS.filter((verdict) => summary[verdict]).map(
    (verdict) =>
      `<label class="${verdict}"><input type="checkbox" name="verdict" value="${verdict}" checked> ${verdict} <b>${numberOf(summary[verdict])}</b></label>`,
  )
  return `<form id="filters">
${boxes.join('\n')}
${select('state', 'State', 'Any state', states)}
${select('cause', 'Cause', 'Any cause', [...causes])}
${select(
  'category',
  'Category',
  'Everywhere',
  [...folders]
    .filter(Boolean)
    .sort()
    .map((folder) => [folder]),
)}
<input type="search" name="search" placeholder="Search ids, queries and causes" aria-label="Search">
<output name="shown"></output>
</form>`
}
