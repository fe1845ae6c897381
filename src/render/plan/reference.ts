// Decides which pages there are, and which entity goes where.
import { compareNames, type Entity } from '../../catalog/schema.ts'
import { categoryPage, SECTIONS, type Section, sectionOf } from '../../catalog/sections.ts'
import { groupBy } from '../../project/group.ts'
import { fill } from '../write/locale.ts'
import type { Style } from '../write/style.ts'
import { descriptionOf } from '../write/summary.ts'
import { anchorOf, fileNameOf, Names, RESERVED_FILES } from './names.ts'
import { previewPage, sectionOverview } from './overviews.ts'
import type { Entry, NavigationGroup, Page } from './page.ts'

export function planReference(entities: Entity[], style: Style): NavigationGroup[] {
  const { sections, labels } = style.locale
  const bySection = groupBy(entities, (entity) => sectionOf(entity).id)
  const groups = new Map<string, NavigationGroup>()
  for (const id of new Set([...SECTIONS.map((section) => section.id), ...bySection.keys()])) {
    const members = bySection.get(id)?.sort((a, b) => compareNames(a.name, b.name)) ?? []
    if (!members[0]) continue
    const section = sectionOf(members[0])
    const pages = LAYOUTS[section.layout](members, section, style)
    const key = section.group ?? id
    const group = groups.get(key) ?? { title: (section.group ? labels[key] : sections[id]) ?? id, pages: [] }
    if (!section.group) group.overview = sectionOverview(section, pages, style.locale)
    group.pages.push(...pages)
    groups.set(key, group)
  }
  groups.get('settings')?.pages.push(...previewPage(entities, style.locale))
  return [...groups.values()]
}

const LAYOUTS: Record<Section['layout'], (entities: Entity[], section: Section, style: Style) => Page[]> = {
  each(entities, section, { config, locale, reader }) {
    const files = new Names(RESERVED_FILES)
    return entities.map((entity) => {
      const title = entity.type === 'table' ? `system.${entity.name}` : entity.name
      return {
        path: `${section.path}/${files.claim(fileNameOf(entity.name))}`,
        template: 'entity',
        title,
        label: entity.name,
        description:
          descriptionOf(reader.read(entity.description), config.product) || `${locale.sections[section.id]}: ${title}`,
        entries: [{ entity, anchor: '' }],
      }
    })
  },

  category(entities, section, { config, locale }) {
    const categoryOf = (entity?: Entity): string => (entity?.type === 'function' && entity.category) || 'Other'
    const pageOf = (category: string): string => config.categories[category]?.page ?? categoryPage(category)
    const files = new Names(RESERVED_FILES)
    const pages = [...groupBy(entities, (entity) => pageOf(categoryOf(entity)))].map(([name, members]) => {
      const category = categoryOf(members[0])
      const title =
        config.categories[category]?.title ?? locale.categories[category] ?? fill(locale.labels.category, { category })
      return {
        path: `${section.path}/${files.claim(name)}`,
        template: 'category',
        title,
        label: title,
        description: fill(locale.descriptions.category, { title }),
        entries: withAnchors(members),
      }
    })
    return pages.sort((a, b) => compareNames(a.title, b.title))
  },

  shared(entities, { id, path }, { locale }) {
    const title = locale.sections[id] ?? id.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase())
    const description = locale.descriptions[id] ?? title
    return [{ path, template: 'shared', title, label: title, description, entries: withAnchors(entities) }]
  },
}

function withAnchors(entities: Entity[]): Entry[] {
  const anchors = new Names()
  return entities.map((entity) => ({ entity, anchor: anchors.claim(anchorOf(entity.name)) }))
}
