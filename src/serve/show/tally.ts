// Counts of verdicts: beside a link, in the bar, and as a table of a site's parts.
import { plural } from '../../project/diagnostic.ts'
import { type Fragment, html, type Markup } from '../../render/html/markup.ts'
import { type ExampleReport, VERDICTS } from '../../verdict/report.ts'

export interface TallyRow {
  label: string
  href: string
  /** Undefined where the row is one page. */
  pages?: number
  examples: ExampleReport[]
}

const number = (count: number): string => count.toLocaleString('en-US')
const failuresIn = (examples: ExampleReport[]): number => examples.filter(({ failed }) => failed).length

export function failureCount(examples: ExampleReport[]): Fragment {
  const count = failuresIn(examples)
  return count > 0 && html`<span class="count is-wrong" title="${count} failing">${number(count)}</span>`
}

/** `progress` is the share that is verified, until all is. */
export function statusOf(examples: ExampleReport[], progress: number | undefined, firstFailure: string): Fragment {
  const failures = failuresIn(examples)
  const state =
    progress === undefined ? plural(examples.length, 'example') : `Verifying: ${Math.floor(progress * 100)}%`
  return [
    html`<span class="wide state">${state}</span>`,
    failures > 0 && html`<a class="count failing is-wrong" href="${firstFailure}">${number(failures)} failing</a>`,
    html`<span class="count stopped is-warning">Server stopped</span>`,
  ]
}

export function tallyTable(rows: TallyRow[]): Markup {
  const all = rows.flatMap(({ examples }) => examples)
  const verdicts = VERDICTS.filter((name) => all.some(({ verdict }) => verdict === name))
  const cells = (examples: ExampleReport[]): Fragment => [
    html`<td>${failureCount(examples)}</td>`,
    verdicts.map((name) => {
      const count = examples.filter(({ verdict }) => verdict === name).length
      return html`<td class="is-${name}">${count > 0 && number(count)}</td>`
    }),
  ]
  const body = rows
    .toSorted((a, b) => Number(!a.examples.length) - Number(!b.examples.length))
    .map(({ label, href, pages, examples }) => {
      const size = pages !== undefined && html` <small>${plural(pages, 'page')}</small>`
      return html`<tr><td><a href="${href}">${label}</a>${size}</td>${cells(examples)}</tr>\n`
    })
  return html`<div class="tally"><table>
<thead><tr><td></td><th>failing</th>${verdicts.map((name) => html`<th>${name}</th>`)}</tr></thead>
<tbody>${body}</tbody>
<tfoot><tr><td>${plural(all.length, 'example')}</td>${cells(all)}</tr></tfoot>
</table></div>`
}
