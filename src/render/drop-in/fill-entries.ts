// A region of entries under headings: a category of functions, or a page of settings.
import { compareNames, type Entity, FUNCTION_KINDS, idOf } from '../../catalog/schema.ts'
import type { LinkIndex } from '../links/link-index.ts'
import { anchorOf } from '../plan/names.ts'
import { anchorAbove, type Target } from '../targets.ts'
import { textNode } from '../write/reshape.ts'
import { type Filling, NOTHING_TO_ADD, type RegionDraft, type RegionPart } from './filling.ts'
import { type OldEntry, splitEntries } from './old-entries.ts'
import { outlineOf } from './outline.ts'
import { anchorsAround, type Region } from './region.ts'
import type { Subject } from './subject.ts'

/** How ClickHouse's site shows in a heading when a function came: `<Badge ...>v20.3+</Badge>`. */
export const VERSION_BADGE = /(<Badge\b[^>]*>v)[\d.]*(\+<\/Badge>)/

export interface EntriesOfSite {
  own: OldEntry[]
  /** Whether the region of another subject has an entry for it. */
  isElsewhere(entity: Entity): boolean
  /** The badge that new headings copy, where the site's have one. */
  badge?: string
}

interface Slot {
  name: string
  entity?: Entity
  old?: OldEntry
}

export function entriesIn({ text }: Region, { entities }: Subject, index: LinkIndex, target: Target): OldEntry[] {
  const [first] = entities
  const kinds = !first || first.type === 'function' ? FUNCTION_KINDS : [first.kind]
  return splitEntries(text, target, (name) =>
    kinds.map((kind) => index.exactly(`${kind}/${name}`)?.entity).find(Boolean),
  )
}

/** Refreshes each entry where it stands, and adds those that the page and the site's other regions lack. */
export function fillEntries(filling: Filling, { own, isElsewhere, badge }: EntriesOfSite): RegionDraft {
  const { region, subject, isSelected } = filling
  const byHand = new Set([...region.before.headings, ...region.after.headings].flatMap(({ names }) => names))
  const isByHand = ({ name, aliases }: Entity): boolean =>
    subject.template !== 'entity' && [name, ...aliases].some((spelling) => byHand.has(spelling))
  const slots: Slot[] = own.map((old) => {
    const entity = old.entity && isSelected(old.entity) ? old.entity : undefined
    return { name: old.heading.names[0] ?? old.heading.words, entity, old }
  })
  const present = new Set(slots.map(({ name }) => name))
  const lacking = subject.entities.filter(
    (entity) =>
      isSelected(entity) &&
      !isInternal(entity, filling) &&
      !present.has(entity.name) &&
      !isByHand(entity) &&
      !isElsewhere(entity),
  )
  const compare = orderOf(slots)
  for (const entity of lacking.sort((a, b) => compare(a.name, b.name))) {
    const previous = slots.findLastIndex(
      ({ name, old }) => (!old || old.heading.names.length) && compare(name, entity.name) < 0,
    )
    slots.splice(previous + 1, 0, { name: entity.name, entity })
  }

  const kept = slots.filter(({ old }) => old && !old.entity).map(({ name }) => name)
  if (!slots.some(({ entity }) => entity)) {
    const reason = subject.entities.some(isByHand) ? NOTHING_TO_ADD : 'this engine has nothing for it'
    return { parts: [], kept, reason }
  }
  const depth = own[0]?.heading.depth ?? 2
  const taken = new Set(anchorsAround(region))
  return { parts: slots.map((slot) => partOf(slot, filling, { depth, taken, badge })), kept }
}

function isInternal(entity: Entity, { writer }: Filling): boolean {
  return entity.type === 'function' && entity.internal && !writer.style.config.internal
}

/** The order that the region is in: with capitals first, as ClickHouse's generator sorts, or ignoring case. */
function orderOf(slots: Slot[]): (a: string, b: string) => number {
  const byCode = (a: string, b: string): number => Number(a > b) - Number(a < b)
  const faults = (compare: typeof byCode): number =>
    slots.filter(({ name }, index) => compare(slots[index - 1]?.name ?? '', name) > 0).length
  return faults(byCode) < faults(compareNames) ? byCode : compareNames
}

interface Headings {
  depth: number
  /** The anchors that the page has so far. */
  taken: Set<string>
  badge?: string
}

function partOf({ name, entity, old }: Slot, { writer, render }: Filling, headings: Headings): RegionPart {
  const { target } = writer.style
  if (!entity) {
    const { blocks, anchors } = outlineOf(old?.text ?? '', target)
    writer.sqlState.runAll(blocks)
    for (const anchor of anchors) headings.taken.add(anchor)
    return { text: old?.text ?? '' }
  }

  const isAlias = name !== entity.name
  const version = /^\d+\.\d+/.exec(entity.introducedIn)?.[0]
  const reused = old?.heading.names.length === 1 ? old.line : undefined
  const badge = version && entity.type === 'function' && headings.badge ? ` ${headings.badge}` : ''
  const written = reused ?? `${'#'.repeat(headings.depth)} ${writer.cell([textNode(name)])}${badge}`
  const line = version && !isAlias ? written.replace(VERSION_BADGE, `$1${version}$2`) : written
  const { heading, anchor } = linkable(line, name, !reused, target, headings.taken)
  const shown = VERSION_BADGE.test(line) ? { ...entity, introducedIn: '' } : entity
  const body = isAlias
    ? render('alias', { entity, href: `chdoc-near:${idOf(entity)}` })
    : render('entry', { entity: shown, depth: headings.depth + 1 })
  return { text: `${heading}\n\n${body}`.trimEnd(), replaces: old?.text, ...(!isAlias && { entity, anchor }) }
}

/** A heading's own anchor serves where it is the entity's name. Otherwise the name becomes a second one. */
function linkable(
  line: string,
  name: string,
  isNew: boolean,
  target: Target,
  taken: Set<string>,
): { heading: string; anchor: string } {
  const [own] = outlineOf(line, target).headings
  const isFree = own && !taken.has(own.anchor)
  if (own) taken.add(own.anchor)
  if (own?.hasId || (isFree && own.anchor === name.toLowerCase())) return { heading: line, anchor: own.anchor }
  const anchor = anchorOf(name)
  if (anchor !== own?.anchor && taken.has(anchor)) return { heading: line, anchor }
  taken.add(anchor)
  return { heading: (isNew ? target.heading : anchorAbove)(line, anchor), anchor }
}
