// The pages that only lead to other pages.
import { compareNames, type Entity, idOf } from '../../catalog/schema.ts'
import { HOME_PAGE, NAMES_PAGE, PREVIEW_PAGE, type Section, sectionOf } from '../../catalog/sections.ts'
import { groupBy } from '../../project/group.ts'
import { fill, type Locale } from '../write/locale.ts'
import type { LinkList, NavigationGroup, Page } from './page.ts'

function overview(path: string, template: string, id: string, locale: Locale, lists: LinkList[]): Page {
  const title = locale.sections[id] ?? id
  return { path, template, title, label: title, description: locale.descriptions[id] ?? title, entries: [], lists }
}

function rowOf({ title, path, description }: Page): LinkList['rows'][number] {
  return { name: title, href: `/${path}`, text: description }
}

export function sectionOverview(section: Section, pages: Page[], locale: Locale): Page {
  const rows = pages.map((page) => {
    const names = page.entries.map(({ entity }) => entity.name)
    const sample = `${names.slice(0, 4).join(', ')}${names.length > 4 ? `, … (${names.length})` : ''}`
    return section.layout === 'category' ? { ...rowOf(page), text: sample } : rowOf(page)
  })
  return overview(`${section.path}/index`, 'overview', section.id, locale, [{ title: '', rows }])
}

export function homePage(groups: NavigationGroup[], names: Page, locale: Locale, version: string): Page {
  const first = { title: '', rows: [...groups.flatMap((group) => group.overview ?? []), names].map(rowOf) }
  const rest = groups.filter((group) => !group.overview).map(({ title, pages }) => ({ title, rows: pages.map(rowOf) }))
  const home = overview(HOME_PAGE, 'overview', 'home', locale, [first, ...rest])
  return { ...home, description: fill(home.description, { version }) }
}

export function namesPage(entities: Entity[], locale: Locale): Page {
  const rows = entities.flatMap((entity) => {
    const { id } = sectionOf(entity)
    const row = { name: entity.name, href: `chdoc-near:${idOf(entity)}`, text: locale.sections[id] ?? id, aliasOf: '' }
    return [row, ...entity.aliases.map((name) => ({ ...row, name, aliasOf: entity.name }))]
  })
  rows.sort((a, b) => compareNames(a.name, b.name))
  const letters = groupBy(rows, ({ name }) => /^[a-z]/i.exec(name)?.[0].toUpperCase() ?? '0–9')
  const lists = [...letters].map(([title, rows]) => ({ title, rows }))
  return overview(NAMES_PAGE, 'names', 'names', locale, lists)
}

/** None where no setting is in beta or experimental. */
export function previewPage(entities: Entity[], locale: Locale): Page[] {
  const lists = ['beta', 'experimental'].flatMap((tier) => {
    const rows = entities
      .filter((entity) => entity.type === 'setting' && !entity.obsolete && entity.tier.toLowerCase() === tier)
      .sort((a, b) => compareNames(a.name, b.name))
      .map((entity) => ({ name: entity.name, href: `chdoc-near:${idOf(entity)}`, entity }))
    return rows.length ? [{ title: locale.labels[tier] ?? tier, rows }] : []
  })
  return lists.length ? [overview(PREVIEW_PAGE, 'preview', 'preview', locale, lists)] : []
}
