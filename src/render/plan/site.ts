import { toString as textOf } from 'mdast-util-to-string'
import type { Catalog } from '../../catalog/schema.ts'
import { type Diagnostic, didYouMean } from '../../project/diagnostic.ts'
import type { Project } from '../../project/project.ts'
import type { Memo } from '../write/memo.ts'
import type { Style } from '../write/style.ts'
import { descriptionOf } from '../write/summary.ts'
import { type Document, loadDocuments } from './documents.ts'
import { fileNameOf, looseKey, renamed } from './names.ts'
import { homePage, namesPage } from './overviews.ts'
import { type NavigationGroup, type Page, pagesOf } from './page.ts'
import { checkPaths, pathFrom, patternOf } from './paths.ts'
import { planReference } from './reference.ts'
import { select } from './select.ts'

export interface Site {
  home: Page
  names: Page
  groups: NavigationGroup[]
  pages: Page[]
  /** The pages that there would be with no filter. A link to an entity that is left out goes to such a page under the base URL. */
  unfiltered(): Page[]
  diagnostics: Diagnostic[]
}

/** The reference, with the project's guides and introductions. */
export function planSite(project: Project, { entities, engine }: Catalog, style: Style, memo: Memo): Site {
  const { config, locale, reader } = style
  checkPaths(config, entities)
  const { selected, diagnostics } = select(entities, config)
  const documents = (folder: 'guides' | 'categories'): Document[] =>
    loadDocuments(project, folder, config.locale, diagnostics)
  const groups = planReference(selected, style)
  const unfiltered = (): Page[] => planReference(entities, style).flatMap(pagesOf)

  for (const document of documents('categories')) {
    const isFor = (page: Page): boolean => namesOf(page).map(looseKey).includes(looseKey(document.name))
    const page = groups.flatMap(pagesOf).find(isFor)
    const others = page ? [] : unfiltered()
    const message = `No category has this page.${didYouMean(document.name, others.flatMap(namesOf))}`
    if (page) withDocument(page, document, style)
    else if (!others.some(isFor)) diagnostics.push({ severity: 'warning', file: document.file, message })
  }

  const rank = ({ frontMatter }: Document): number => frontMatter.sidebar_position ?? Number.MAX_SAFE_INTEGER
  const guides = documents('guides')
    .sort((a, b) => rank(a) - rank(b))
    .map((document) => {
      const { slug } = document.frontMatter
      const safe = (path: string): string =>
        path
          .split('/')
          .filter(Boolean)
          .map((part) => fileNameOf(part.replace(/^readme$/i, 'index')))
          .join('/')
      const origin = safe(slug ?? `guides/${document.name}`)
      const path = slug ? origin : pathFrom(patternOf(config, 'guide', 'guides/{name}'), safe(document.name))
      const description = descriptionOf(reader.readDocument(document), config.product)
      return withDocument(
        { path, origin, template: 'guide', title: document.name, label: '', description, entries: [] },
        document,
        style,
      )
    })
  if (guides.length) groups.unshift({ title: locale.labels.guides ?? '', pages: guides })

  const spellings = selected.map(({ kind, name, aliases }) => `${kind}/${name} ${aliases}`).join()
  const names = memo.keep('names', [style, spellings], () => namesPage(selected, style))
  const home = homePage(groups, names, locale, engine)
  for (const list of [[home, names], ...groups.map(pagesOf)])
    for (const [index, page] of list.entries()) page.position = index + 1
  const pages = [home, ...groups.flatMap(pagesOf), names]
  return { home, names, groups, pages, unfiltered, diagnostics: [...diagnostics, ...clashes(pages)] }
}

/** An introduction is named after the page, or after the category. */
function namesOf({ origin, template, entries: [first] }: Page): string[] {
  if (template !== 'category' || first?.entity.type !== 'function') return []
  return [origin.replace(/.*\//, ''), first.entity.category]
}

function withDocument(page: Page, document: Document, { config, reader }: Style): Page {
  const { title, description, sidebar_label } = document.frontMatter
  const first = reader.readDocument(document).find(({ type }) => type !== 'directive')
  const heading = first?.type === 'heading' && first.depth === 1 ? textOf(first) : ''
  page.title = renamed(title || heading, config.product) || page.title
  page.label = renamed(sidebar_label ?? '', config.product) || page.title
  page.description = renamed(description ?? '', config.product) || page.description || page.title
  return Object.assign(page, { document })
}

function clashes(pages: Page[]): Diagnostic[] {
  const seen = new Map<string, Page>()
  return pages.flatMap((page) => {
    const route = page.path.toLowerCase().replace(/\/index$/, '')
    const other = seen.get(route)
    seen.set(route, page)
    if (!other) return []
    const [guide, rival] = page.template === 'guide' ? [page, other] : [other, page]
    const fix =
      guide.template === 'guide'
        ? 'Rename this file, or give it another slug.'
        : `Give "${guide.title}" another place in build.paths.`
    const message = `The page ${guide.path} is taken by "${rival.title}". ${fix}`
    return [{ severity: 'error', file: guide.document?.file, message }]
  })
}
