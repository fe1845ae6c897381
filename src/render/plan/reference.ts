// Decides which pages there are, and which entity goes where.
import { compareNames, type Entity, idOf } from '../../catalog/schema.ts'
import { categoryPage, SECTIONS, type Section, sectionOf } from '../../catalog/sections.ts'
import { groupBy } from '../../project/group.ts'
import { fill } from '../write/locale.ts'
import { withoutEmptySections } from '../write/reshape.ts'
import type { Style } from '../write/style.ts'
import { descriptionOf } from '../write/summary.ts'
import { familiesOf } from './families.ts'
import { anchorOf, fileNameOf, Names, RESERVED_FILES } from './names.ts'
import { previewPage, sectionOverview, splitOverview } from './overviews.ts'
import type { Entry, NavigationGroup, Page } from './page.ts'
import { defaultPattern, overviewPath, pathFrom, patternOf, prefixOf, unsplitPath } from './paths.ts'

export function planReference(entities: Entity[], style: Style): NavigationGroup[] {
  const { config, locale } = style
  const bySection = groupBy(entities, (entity) => sectionOf(entity).id)
  const groups = new Map<string, NavigationGroup>()
  for (const id of new Set([...SECTIONS.map((section) => section.id), ...bySection.keys()])) {
    const members = bySection.get(id)?.sort((a, b) => compareNames(a.name, b.name)) ?? []
    if (!members[0]) continue
    const section = sectionOf(members[0])
    const pattern = patternOf(config, id, defaultPattern(section))
    const pages = LAYOUTS[section.layout](members, { ...section, pattern }, style)
    if (!section.group) {
      const group = { title: locale.sections[id] ?? id, pages, families: familiesOf(id, pages, locale) }
      groups.set(id, { ...group, overview: sectionOverview(section, overviewPath(pattern), group, locale) })
      continue
    }
    const group = groups.get(section.group) ?? { title: locale.labels[section.group] ?? id, pages: [] }
    group.pages.push(...pages)
    if (pages.length > 1) group.families = [...(group.families ?? []), { title: pages[0]?.title ?? id, pages }]
    groups.set(section.group, group)
  }
  groups.get('settings')?.pages.push(...previewPage(entities, style))
  return [...groups.values()]
}

type Layout = (entities: Entity[], section: Section & { pattern: string }, style: Style) => Page[]

const LAYOUTS: Record<Section['layout'], Layout> = {
  each(entities, { id, path, pattern }, style) {
    const { config, locale, reader } = style
    const files = new Names(RESERVED_FILES)
    return entities.map((plain) => {
      const entity = described(plain, style)
      const title = locale.sections[idOf(entity)] ?? (entity.type === 'table' ? `system.${entity.name}` : entity.name)
      const name = files.claim(fileNameOf(entity.name))
      return {
        path: pathFrom(pattern, name),
        origin: `${path}/${name}`,
        template: 'entity',
        title,
        label: entity.name,
        description:
          descriptionOf(reader.readOpening(entity.description), config.product) || `${locale.sections[id]}: ${title}`,
        entries: [{ entity, anchor: '' }],
      }
    })
  },

  category(entities, { path, pattern }, { config, locale }) {
    const categoryOf = (entity?: Entity): string => (entity?.type === 'function' && entity.category) || 'Other'
    const pageOf = (category: string): string => config.categories[category]?.page ?? categoryPage(category)
    const files = new Names(RESERVED_FILES)
    const pages = [...groupBy(entities, (entity) => pageOf(categoryOf(entity)))].map(([wanted, members]) => {
      const [name, category] = [files.claim(wanted), categoryOf(members[0])]
      const title =
        config.categories[category]?.title ?? locale.categories[category] ?? fill(locale.labels.category, { category })
      return {
        path: pathFrom(pattern, name),
        origin: `${path}/${name}`,
        template: 'category',
        title,
        label: title,
        description: fill(locale.descriptions.category, { title }),
        entries: withAnchors(members),
      }
    })
    return pages.sort((a, b) => compareNames(a.title, b.title))
  },

  shared(entities, { id, path: origin, pattern }, { config, locale }) {
    const title = locale.sections[id] ?? id.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase())
    const description = locale.descriptions[id] ?? title
    const entries = withAnchors(entities)
    const whole = { path: pattern, origin, template: 'shared', title, label: title, description, entries }
    if (!pattern.includes('{prefix}')) return [whole]

    const files = new Names(RESERVED_FILES)
    const byPrefix = groupBy(entries, ({ entity }) => prefixOf(entity.name, config) ?? '')
    const prefixes = [...byPrefix.keys()].sort((a, b) => Number(!a) - Number(!b) || compareNames(a, b))
    const parts = prefixes.map((prefix): Page => {
      const label = prefix ? `${prefix}…` : (locale.families.other ?? '')
      const path = pathFrom(pattern, files.claim(fileNameOf(prefix || 'other')))
      return { ...whole, path, title: title + locale.labels.colon + label, label, entries: byPrefix.get(prefix) ?? [] }
    })
    return [splitOverview({ ...whole, path: unsplitPath(pattern) || id }, parts), ...parts]
  },
}

/** The engine has only headings for some entities. A locale's text stands in, or the page would be blank. */
function described(entity: Entity, { locale, reader }: Style): Entity {
  if (entity.type !== 'article' || withoutEmptySections(reader.readOpening(entity.description)).length) return entity
  return { ...entity, description: locale.descriptions[idOf(entity)] ?? locale.labels.undocumented ?? '' }
}

function withAnchors(entities: Entity[]): Entry[] {
  const anchors = new Names()
  return entities.map((entity) => ({ entity, anchor: anchors.claim(anchorOf(entity.name)) }))
}
