import { plural } from '../../project/diagnostic.ts'
import type { ImportReport } from './index.ts'

const EXCERPT = 100

export function formatDrift({ sections, onlyInEngine }: ImportReport): string {
  const onlyOnPage = sections.flatMap(({ file, line, onlyOnPage: names }) =>
    names.map((name) => `${file}:${line}: ${name}`),
  )
  const disagreements = sections.flatMap(({ file, line, disagreements: found }) =>
    found.map(({ id, field, page, engine }) => {
      const [ours, theirs] = excerpts(page, engine)
      return `${file}:${line}: ${id}, ${field}\n    page:   ${ours}\n    engine: ${theirs}`
    }),
  )
  const part = (title: string, items: string[]): string =>
    `${title} (${items.length})\n${items.map((item) => `  ${item}\n`).join('')}\n`
  return (
    part('Only on the page', onlyOnPage) +
    part('Only in the engine', onlyInEngine) +
    part('Fields that disagree', disagreements)
  )
}

export function formatImport({ sections, written }: ImportReport, dryRun: boolean): string {
  const verb = dryRun ? 'Would write' : 'Wrote'
  const placed = sections.filter((section) => section.placed).length
  const unknown = sections.filter(({ entry }) => !entry).length
  return [
    ...written.map(({ file, fields }) => `${verb} ${file} (${fields.join(', ')})`),
    `${plural(sections.length, 'section')}: ${placed} with their fields in place, ${sections.length - placed - unknown} with a field kept aside, ${unknown} not in the engine.`,
    `${verb} ${plural(written.length, 'file')}.${written.length && !dryRun ? ' Check their examples with chdoc verify content.' : ''}\n`,
  ].join('\n')
}

/** Long texts are shown from just before the place where they part. */
function excerpts(...texts: [string, string]): string[] {
  const [a = '', b = ''] = texts.map((text) => text.replace(/\s*\n\s*/g, '; '))
  const fork = a.split('').findIndex((character, index) => character !== b[index])
  const from = fork > EXCERPT / 2 ? fork - EXCERPT / 4 : 0
  return [a, b].map((text) =>
    text ? `${from ? '…' : ''}${text.slice(from, from + EXCERPT)}${text.length > from + EXCERPT ? '…' : ''}` : '(none)',
  )
}
