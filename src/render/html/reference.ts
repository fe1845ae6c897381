// The reference as an HTML site: each page's Markdown, as the templates write it, read back as an article.
import { sectionOf } from '../../catalog/sections.ts'
import { readDialects } from '../../markdown/parse/dialects.ts'
import { remembering } from '../../project/remember.ts'
import { type Generation, prepare, type Rendering } from '../generate.ts'
import { type Family, itemsOf, type NavigationGroup, type Page } from '../plan/page.ts'
import { descriptionOf } from '../write/summary.ts'
import { type ArticleOptions, articleOf } from './article.ts'
import type { PageView, SiteFrame } from './frame.ts'
import { hrefOf, type MenuItem } from './menu.ts'
import { headingEntries, type SearchEntry } from './search.ts'

/** The linker reports a page's faults each time that it is asked for the page, so this asks once. */
export function prepareOnce(generation: Omit<Generation, 'folder'>): Rendering {
  const rendering = prepare(generation)
  const remember = remembering<string>()
  return { ...rendering, bodyOf: (page) => remember(page, '', () => rendering.bodyOf(page)) }
}

export function referenceFrame({ site, style, fileOf }: Rendering, engine: string): SiteFrame {
  const itemOf = (item: Page | Family): MenuItem =>
    'path' in item ? { label: item.label, file: fileOf(item) } : { label: item.title, children: item.pages.map(itemOf) }
  const groupOf = (group: NavigationGroup): MenuItem => {
    return { label: group.title, file: group.overview && fileOf(group.overview), children: itemsOf(group).map(itemOf) }
  }
  return {
    title: site.home.title,
    home: fileOf(site.home),
    engine,
    language: style.config.locale,
    labels: style.locale.labels,
    menu: [...site.groups.map(groupOf), itemOf(site.names)],
  }
}

export function referenceView(
  { site, style, fileOf, bodyOf }: Rendering,
  page: Page,
  afterCode?: ArticleOptions['afterCode'],
): PageView {
  const article = articleOf(readDialects(bodyOf(page)), { labels: style.locale.labels, afterCode })
  return { file: fileOf(page), title: page.title, description: page.description, article, hasCards: page === site.home }
}

/** Each entity, each page that is not one entity's, and the headings of guides. */
export function referenceEntries({ site, style, fileOf, bodyOf }: Rendering): SearchEntry[] {
  const { config, locale, reader } = style
  return site.pages.flatMap((page) => {
    const url = hrefOf('', fileOf(page))
    const entities = page.entries.map(({ entity, anchor }): SearchEntry => {
      const { name, aliases, description } = entity
      return {
        name: anchor ? name : page.title,
        aliases: anchor || name === page.title ? aliases : [name, ...aliases],
        kind: anchor ? page.title : (locale.sections[sectionOf(entity).id] ?? entity.kind),
        url: anchor ? `${url}#${anchor}` : url,
        summary: descriptionOf(reader.read(description), config.product),
        text: description,
      }
    })
    if (page.entries.some(({ anchor }) => !anchor)) return entities
    const own = { name: page.title, aliases: [], kind: locale.labels.page ?? '', url, summary: page.description }
    if (page.template === 'guide') return headingEntries(own, bodyOf(page))
    return [...entities, { ...own, text: page.document?.body ?? '' }]
  })
}
