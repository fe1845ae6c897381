// The share of proved examples, drawn as a bar for each folder.
import { groupBy } from '../project/group.ts'
import type { ExampleReport } from '../verdict/report.ts'
import { escapeMarkup as text } from './markup.ts'
import { needsOf, PROOFS, type Proof, percentProved, proofOf } from './proof.ts'
import { numberOf } from './text.ts'

const LABELS: Record<Proof, string> = {
  proved: 'proved',
  unproved: 'volatile, or with no result',
  skipped: 'skipped',
  known: 'known to fail',
  failed: 'failed',
}

export function barOf(examples: readonly ExampleReport[]): string {
  const counts = countsOf(examples)
  const words = [
    ...counts.map(([proof, count]) => `${numberOf(count)} ${LABELS[proof]}`),
    ...needsOf(examples).map((need) => need.text),
  ].join(', ')
  const parts = counts.map(([proof, count]) => `<i class="is-${proof}" style="flex:${count}"></i>`)
  return `<span class="bar" role="img" title="${text(words)}">${parts.join('')}</span>`
}

export function legendOf(examples: readonly ExampleReport[]): string {
  const items = countsOf(examples).map(
    ([proof, count]) => `<span><i class="is-${proof}"></i>${numberOf(count)} ${LABELS[proof]}</span>`,
  )
  return `<p class="legend">${items.join(' ')}</p>`
}

/** A row for each folder inside `parent`, the largest first. A row opens to show its own, and is open if it has most examples. */
export function foldersOf(examples: readonly ExampleReport[], parent = ''): string {
  const childOf = ({ category }: ExampleReport): string => parent + category.slice(parent.length).split('/')[0]
  const folders = [...groupBy(examples, childOf)].sort(([, a], [, b]) => b.length - a.length)
  return folders
    .map(([path, members]) => {
      const deeper = members.filter(({ category }) => category !== path)
      const row = `<span><a href="#examples" data-folder="${text(path)}">${text(path.slice(parent.length) || '/')}</a></span>${barOf(members)}<span>${percentProved(members)}</span><span>of ${numberOf(members.length)}</span>`
      return deeper.length
        ? `<details${members.length > examples.length / 2 ? ' open' : ''}><summary class="folder">${row}</summary>${foldersOf(deeper, `${path}/`)}</details>`
        : `<div class="folder">${row}</div>`
    })
    .join('\n')
}

function countsOf(examples: readonly ExampleReport[]): [Proof, number][] {
  const groups = groupBy(examples, proofOf)
  return PROOFS.flatMap((proof) => (groups.has(proof) ? [[proof, groups.get(proof)?.length ?? 0]] : []))
}
