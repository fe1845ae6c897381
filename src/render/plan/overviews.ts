// The pages that only lead to other pages.
import { compareNames, type Entity, idOf } from '../../catalog/schema.ts'
import { HOME_PAGE, NAMES_PAGE, PREVIEW_PAGE, type Section, sectionOf } from '../../catalog/sections.ts'
import { groupBy } from '../../project/group.ts'
import { fill, type Locale } from '../write/locale.ts'
import type { Style } from '../write/style.ts'
import { type Family, itemsOf, type LinkList, type NavigationGroup, type Page } from './page.ts'
import { patternOf } from './paths.ts'

function overview(
  place: Pick<Page, 'path' | 'origin'>,
  template: string,
  id: string,
  locale: Locale,
  lists: LinkList[],
): Page {
  const title = locale.sections[id] ?? id
  return { ...place, template, title, label: title, description: locale.descriptions[id] ?? title, entries: [], lists }
}

function rowOf({ title, path, description }: Page): LinkList['rows'][number] {
  return { name: title, href: `/${path}`, text: description }
}

export function sectionOverview(section: Section, path: string, group: NavigationGroup, locale: Locale): Page {
  const row = (page: Page): LinkList['rows'][number] => {
    const names = page.entries.map(({ entity }) => entity.name)
    const sample = `${names.slice(0, 4).join(', ')}${names.length > 4 ? `, … (${names.length})` : ''}`
    return section.layout === 'category' ? { ...rowOf(page), text: sample } : rowOf(page)
  }
  const lists = (group.families ?? [{ ...group, title: '' }]).map(({ title, pages }) => ({
    title,
    rows: pages.map(row),
  }))
  return overview({ path, origin: `${section.path}/index` }, 'overview', section.id, locale, lists)
}

/** Takes the place of a page that is split, and keeps its anchors, so that old links land on a link to the entry. */
export function splitOverview(whole: Page, parts: Page[]): Page {
  const lists = parts.map(({ label, entries }) => ({
    title: label,
    rows: entries.map(({ entity, anchor }) => ({ name: entity.name, href: `chdoc-near:${idOf(entity)}`, anchor })),
  }))
  return { ...whole, template: 'split', entries: [], lists }
}

export function homePage(groups: NavigationGroup[], names: Page, locale: Locale, version: string): Page {
  const first = { title: '', rows: [...groups.flatMap((group) => group.overview ?? []), names].map(rowOf) }
  const leading = (item: Page | Family): Page[] => ('pages' in item ? item.pages.slice(0, 1) : [item])
  const rest = groups
    .filter((group) => !group.overview)
    .map((group) => ({ title: group.title, rows: itemsOf(group).flatMap(leading).map(rowOf) }))
  const home = overview({ path: HOME_PAGE, origin: HOME_PAGE }, 'overview', 'home', locale, [first, ...rest])
  return { ...home, description: fill(home.description, { version }) }
}

export function namesPage(entities: Entity[], { config, locale }: Style): Page {
  const rows = entities.flatMap((entity) => {
    const { id } = sectionOf(entity)
    const row = { name: entity.name, href: `chdoc-near:${idOf(entity)}`, text: locale.sections[id] ?? id, aliasOf: '' }
    return [row, ...entity.aliases.map((name) => ({ ...row, name, aliasOf: entity.name }))]
  })
  rows.sort((a, b) => compareNames(a.name, b.name))
  const letters = groupBy(rows, ({ name }) => /^[a-z]/i.exec(name)?.[0].toUpperCase() ?? '0–9')
  const lists = [...letters].map(([title, rows]) => ({ title, rows }))
  return overview({ path: patternOf(config, 'names', NAMES_PAGE), origin: NAMES_PAGE }, 'names', 'names', locale, lists)
}

/** None where no setting is in beta or experimental. */
export function previewPage(entities: Entity[], { config, locale }: Style): Page[] {
  const lists = ['beta', 'experimental'].flatMap((tier) => {
    const rows = entities
      .filter((entity) => entity.type === 'setting' && !entity.obsolete && entity.tier.toLowerCase() === tier)
      .sort((a, b) => compareNames(a.name, b.name))
      .map((entity) => ({ name: entity.name, href: `chdoc-near:${idOf(entity)}`, entity }))
    return rows.length ? [{ title: locale.labels[tier] ?? tier, rows }] : []
  })
  const place = { path: patternOf(config, 'preview', PREVIEW_PAGE), origin: PREVIEW_PAGE }
  return lists.length ? [overview(place, 'preview', 'preview', locale, lists)] : []
}
