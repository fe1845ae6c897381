// One example's verdict, as it stands under the example.
import { digestOf } from '../../project/hash.ts'
import { type Fragment, html, Markup } from '../../render/html/markup.ts'
import { sidesOf } from '../../report/html-example.ts'
import type { ExampleReport, Verdict } from '../../verdict/report.ts'

export interface Setting {
  engine: string
  /** A save has changed the example's page or entity, and the new verdict is on its way. */
  isOutdated: boolean
  /** Where the next failure is, if this is one. */
  next?: string
}

const SIGNS: Record<Verdict, string> = {
  match: '✓',
  ran: '✓',
  stale: '≈',
  volatile: '~',
  skipped: '–',
  wrong: '✗',
  broken: '✗',
}

export function anchorOfExample({ id }: ExampleReport): string {
  return `example-${digestOf(id).slice(0, 8)}`
}

/** A failure shows all its evidence. Any other verdict is a line or two, which the reader can unfold. */
export function verdictPanel(example: ExampleReport, { engine, isOutdated, next }: Setting): Markup {
  const { id, verdict, failed, known, corrected, file, line, cause, notes, advice } = example
  const facts = [
    `ClickHouse ${engine}`,
    known && 'a known failure',
    corrected && 'corrected by a snapshot',
    failed && (file ? `${file}:${line}` : id),
  ]
  const head = html`<p class="line"><b title="${id}"><span aria-hidden="true">${SIGNS[verdict]}</span> ${verdict}</b> <span>${facts.filter(Boolean).join(' · ')}</span>${next && html`<a class="next" href="${next}" title="Or press n">Next failure →</a>`}</p>`
  const reason = cause && html`<p class="${failed ? 'cause' : 'cause note'}">${withCapital(cause)}</p>`
  const more = [
    notes.map((note) => html`<p class="note">${note}</p>`),
    evidenceOf(example),
    advice && html`<p class="advice">${withCode(advice)}</p>`,
  ]
  const hasMore = more.flat().some(Boolean)
  const body = failed ? more : hasMore && html`<details><summary>Details</summary>${more}</details>`
  const state = `${failed ? ' failed' : ''}${isOutdated ? ' outdated' : ''}`
  return html`<div class="verdict is-${verdict}${state}" id="${anchorOfExample(example)}">${head}${reason}${body}</div>`
}

/** A broken example's cause is the engine's error, so it has nothing to compare. */
function evidenceOf(example: ExampleReport): Fragment {
  const { verdict, diff, actual } = example
  return (diff.length > 0 || (actual && verdict !== 'match' && verdict !== 'broken')) && new Markup(sidesOf(example))
}

function withCapital(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase())
}

/** Sets off what the reader is to type: a directive, or a command with its flags. */
function withCode(advice: string): Fragment {
  return advice
    .split(/(<!--.*?-->|\{\/\*.*?\*\/\}|(?:chdoc [a-z]+ )?--[a-z-]+(?: --[a-z-]+)*)/)
    .map((part, index) => (index % 2 ? html`<code>${part}</code>` : part))
}
