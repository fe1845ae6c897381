// The regions that are not lists of entries: one entity, a table's columns, and the beta and experimental settings.
import { type Entity, idOf, SETTING_KINDS, type TableEntity } from '../../catalog/schema.ts'
import type { Page } from '../plan/page.ts'
import { textNode } from '../write/reshape.ts'
import { type Filling, NOTHING_TO_ADD, type RegionDraft } from './filling.ts'
import { splitItems } from './old-entries.ts'
import { blocksAround, hasIntroduction, hasLabel, type Region } from './region.ts'

const SEE_ALSO = /^(?:\*\*|#+ )See also\b.*\n+(?: *[-*] .*(?:\n|$))+/im

/** An entity without the parts that its page has outside the region. */
export function withoutRepeats(entity: Entity, { region, writer }: Filling): Entity {
  const { labels } = writer.style.locale
  const has = (key: string, english: string): boolean => hasLabel(region, [labels[key], english])
  const isFunction = entity.type === 'function'
  return {
    ...entity,
    ...(has('examples', 'Examples') && { examples: [] }),
    ...(has('seeAlso', 'See also') && { seeAlso: [], description: entity.description.replace(SEE_ALSO, '') }),
    ...(isFunction && has('syntax', 'Syntax') && { syntax: '' }),
    ...(isFunction && has('arguments', 'Arguments') && { arguments: [] }),
    ...(isFunction && has('parameters', 'Parameters') && { parameters: [] }),
    ...(isFunction && has('returnedValue', 'Returned value') && { returnedValue: { types: [], description: '' } }),
  }
}

export function fillEntity(whole: Entity, filling: Filling): RegionDraft {
  const { region, render } = filling
  const entity = withoutRepeats(whole, filling)
  if (entity.type === 'table') return fillColumns(entity, filling)
  // The page's introduction stands for the description's first paragraph.
  const description = hasIntroduction(region)
    ? entity.description.replace(/^\p{L}.*(?:\n.+)*\n*/u, '')
    : entity.description
  const text = render('entry', { entity: { ...entity, description }, depth: 2 })
  return { parts: [{ text, replaces: region.text, entity, anchor: '' }], kept: [] }
}

function fillColumns(table: TableEntity, { region, render, writer }: Filling): RegionDraft {
  const { labels } = writer.style.locale
  const names = new Set(table.columns.map(({ name }) => name))
  const byHand = columnsByHand(table, region)
  const columns = table.columns.filter(({ name }) => !byHand.has(name))
  const kept = splitItems(region.text).filter(({ name }) => !names.has(name) && !table.description.includes(name))
  if (byHand.size && !columns.length && !kept.length) return { parts: [], kept: [], reason: NOTHING_TO_ADD }

  const isLabelled = leadsToColumns(region, labels.columns ?? '')
  const description = isLabelled || hasIntroduction(region) ? '' : table.description
  const label = (): string =>
    byHand.size
      ? `**${writer.cell([textNode(labels.moreColumns)])}**`
      : hasLabel(region, [labels.columns, 'Columns'])
        ? ''
        : writer.heading(labels.columns ?? '', 2, writer.anchorFor('columns'))
  const parts = [
    render('entry', { entity: { ...table, description, columns: [], examples: [], seeAlso: [] }, depth: 2 }),
    isLabelled ? '' : label(),
    [render('fields', { fields: columns, as_list: true }), ...kept.map(({ text }) => asItem(text))].join('\n'),
    render('closing', { entity: table }),
  ]
  const text = parts.filter(Boolean).join('\n\n')
  return { parts: [{ text, replaces: region.text, entity: table, anchor: '' }], kept: kept.map(({ name }) => name) }
}

/** The columns that only the page's own list has. A page that names fewer than half is remarking on them, and has no list. */
function columnsByHand({ name: table, columns }: TableEntity, region: Region): Set<string> {
  // A page of several tables, as INFORMATION_SCHEMA's, lists the columns of the others under other headings.
  if (region.before.headings.some(({ words }) => words === table)) return new Set()
  const namesIn = (text: string): string[] => splitItems(text).map(({ name }) => name)
  const around = new Set(blocksAround(region).flatMap(({ type, text }) => (type === 'prose' ? namesIn(text) : [])))
  const inside = new Set(namesIn(region.text))
  const listed = columns.map(({ name }) => name).filter((name) => around.has(name) && !inside.has(name))
  return new Set(listed.length > columns.length / 2 ? listed : [])
}

/** Whether what stands just above the region announces the columns, as `## Columns` or "It has these columns:" do. */
function leadsToColumns({ before }: Region, label: string): boolean {
  const last = before.blocks.findLast(({ type }) => type !== 'comment')
  const line = last?.text.split('\n').at(-1)?.toLowerCase() ?? ''
  const isLabel = last?.type === 'heading' || /(?:[:：]|\*\*)$/.test(line) || line.split(' ').length === 1
  return isLabel && ['column', label.toLowerCase()].some((word) => line.includes(word))
}

function asItem(text: string): string {
  const cells = text.startsWith('|') ? text.split(/(?<!\\)\|/).map((cell) => cell.trim()) : undefined
  return cells ? `- ${cells.filter(Boolean).join(' — ')}` : text.replace(/^\*/, '-')
}

export function fillPreview(preview: Page | undefined, { region, index, render, isSelected }: Filling): RegionDraft {
  const isKnown = (name: string): boolean => SETTING_KINDS.some((kind) => index.exactly(`${kind}/${name}`))
  const old = region.text.split(/^(?=#+ )/m)
  const kept: string[] = []
  const lists = ['beta', 'experimental'].flatMap((tier) => {
    const rows = (preview?.lists ?? [])
      .flatMap((list) => list.rows)
      .flatMap(({ entity }) =>
        entity?.type === 'setting' && entity.tier.toLowerCase() === tier && isSelected(entity) ? entity : [],
      )
      .map((entity) => ({ entity, href: `chdoc-near:${idOf(entity)}` }))
    const section = old.find((text) => new RegExp(`^#+ .*${tier}`, 'i').test(text)) ?? ''
    const lacking = splitItems(section).filter(({ name }) => !isKnown(name))
    kept.push(...lacking.map(({ name }) => name))
    const others = lacking.map(({ text }) =>
      text.startsWith('|') ? text : `| ${text.slice(2).replace(/\s+/g, ' ')} | |`,
    )
    return rows.length || others.length ? [{ tier: `${tier}Settings`, rows, kept: others }] : []
  })
  return { parts: [{ text: render('tiers', { lists }), replaces: region.text }], kept }
}
