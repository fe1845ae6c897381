import { type Entity, idOf } from '../catalog/schema.ts'
import type { CatalogDiff, Change } from './diff.ts'
import { visibleText } from './prose.ts'

const CHANGE_TITLES: Record<Change['field'], string> = {
  aliases: 'Removed aliases',
  columns: 'Removed columns',
  name: 'Renamed, with the old name kept as an alias',
  signature: 'Changed signatures',
  default: 'Changed defaults',
  tier: 'Changed tiers',
  type: 'Changed types',
}

/** A full stop in code ends none, and nor does one after a mere "Experimental". */
const FIRST_SENTENCE = /^(?:`[^`]*`|[^`]){16,}?(?<!\b(?:e\.g|i\.e|vs|etc)|\.)\.(?= |$)|^.*/

/** Markdown, with what can break a user's queries first. */
export function releaseNotes({ before, after, added, removed, changed, unknownKinds }: CatalogDiff): string {
  const tables = Object.entries(CHANGE_TITLES).flatMap(([field, title]) => {
    const rows = changed
      .filter((change) => change.field === field)
      .map((change) => {
        return `| ${[idOf(change.entity), change.before, change.after].map(cell).join(' | ')} |`
      })
    return rows.length ? [`## ${title}`, [`| Name | ${before} | ${after} |`, '|---|---|---|', ...rows].join('\n')] : []
  })
  const sections = [...lists('Removed', removed), ...tables, ...lists('Added', added)]
  const unknown = `Not compared, because one of the catalogs has none: ${unknownKinds.join(', ')}.`
  const parts = [
    `# Changes from ClickHouse ${before} to ${after}`,
    sections.length ? `${added.length} added, ${removed.length} removed, ${changed.length} changed.` : 'No changes.',
    ...(unknownKinds.length ? [unknown] : []),
    ...sections,
  ]
  return `${parts.join('\n\n')}\n`
}

function lists(title: string, entities: Entity[]): string[] {
  const groups = [...new Set(entities.map(({ kind }) => kind))].flatMap((kind) => {
    const items = entities.filter((entity) => entity.kind === kind).map(item)
    const heading = kind.replaceAll('-', ' ').replace('mergetree', 'MergeTree').replace(/x$/, 'xe')
    return [`### ${heading.replace(/^./, (letter) => letter.toUpperCase())}s`, items.join('\n')]
  })
  return groups.length ? [`## ${title}`, ...groups] : []
}

function item({ name, description }: Entity): string {
  const paragraph = description
    .split(/\n\s*\n|\n(?=\s*[-*:<`]{1,3}\s)/)
    .find((text) => /^\s*(?!import )[\p{L}`[]/u.test(text) && !text.includes('```'))
  const sentence = FIRST_SENTENCE.exec(visibleText(paragraph ?? ''))?.[0] ?? ''
  const safe = sentence.replace(/(`[^`]*`)|[<{*]/g, (mark, code) => code ?? `\\${mark}`)
  return `- \`${name}\`${safe && ` — ${safe}`}`
}

function cell(text: string): string {
  const forms = text.split('\n').filter((line) => line.trim())
  const code = (line: string): string => (line.includes('`') ? `\`\` ${line} \`\`` : `\`${line}\``)
  return forms.map((line) => code(line.trim()).replaceAll('|', '\\|')).join('<br/>') || '(empty)'
}
