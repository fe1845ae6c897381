// Counts of verdicts: beside a link, in the bar, and as a table of a site's parts.
import { plural } from '../../project/diagnostic.ts'
import { breakable, type Fragment, html, type Markup } from '../../render/html/markup.ts'
import { type ExampleReport, VERDICTS, type Verdict } from '../../verdict/report.ts'

export interface TallyRow {
  label: string
  href: string
  /** Undefined where the row is one page. */
  pages?: number
  examples: ExampleReport[]
  /** Mistakes in its files, which are no example's fault. */
  errors: number
  /** More verdicts are on their way. */
  isPending: boolean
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

/** A phone has room only for the totals, and shows the verdicts as the bar under each name. */
export function tallyTable(rows: TallyRow[]): Markup {
  const all = rows.flatMap(({ examples }) => examples)
  const verdicts = VERDICTS.filter((name) => all.some(({ verdict }) => verdict === name))
  const countsOf = (examples: ExampleReport[]): [Verdict, number][] =>
    verdicts.map((name) => [name, examples.filter(({ verdict }) => verdict === name).length])
  const cells = (examples: ExampleReport[]): Fragment => [
    html`<td>${examples.length > 0 && number(examples.length)}</td><td>${failureCount(examples)}</td>`,
    countsOf(examples).map(([name, count]) => html`<td class="each is-${name}">${count > 0 && number(count)}</td>`),
  ]
  const bar = (examples: ExampleReport[]): Fragment => {
    const parts = countsOf(examples).map(([name, n]) => n > 0 && html`<i class="is-${name}" style="flex:${n}"></i>`)
    return examples.length > 0 && html`<span class="shares">${parts}</span>`
  }
  const isEmpty = ({ examples, errors }: TallyRow): number => Number(!examples.length && !errors)
  const body = rows
    .toSorted((a, b) => isEmpty(a) - isEmpty(b))
    .map(({ label, href, pages, examples, errors, isPending }) => {
      const notes = [
        pages !== undefined && html` <small>${plural(pages, 'page')}</small>`,
        isPending && html` <small>verifying…</small>`,
        errors > 0 && html` <span class="count is-error">${plural(errors, 'error')}</span>`,
      ]
      return html`<tr><td><a href="${href}">${breakable(label)}</a>${notes}${bar(examples)}</td>${cells(examples)}</tr>\n`
    })
  return html`<div class="tally"><table>
<thead><tr><td></td><th>examples</th><th>failing</th>${verdicts.map((name) => html`<th class="each is-${name}">${name}</th>`)}</tr></thead>
<tbody>${body}</tbody>
<tfoot><tr><td>All${bar(all)}</td>${cells(all)}</tr></tfoot>
</table></div>`
}
