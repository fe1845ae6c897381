// Finds links that promise an entity or a heading that the reference does not have. Nothing is fetched.
import { join, posix } from 'node:path'
import { distance } from 'fastest-levenshtein'
import type { Root } from 'mdast'
import { toString as textOf } from 'mdast-util-to-string'
import { visit } from 'unist-util-visit'
import { COMBINATORS } from '../catalog/calls.ts'
import { type Catalog, type Entity, idOf } from '../catalog/schema.ts'
import { categoryPage, SECTIONS, sectionOf } from '../catalog/sections.ts'
import { readDialects } from '../markdown/parse/dialects.ts'
import { attributeOf } from '../markdown/parse/nodes.ts'
import { NestingError } from '../markdown/scan/blocks.ts'
import { isExternal, sitePath, splitUrl } from '../markdown/urls.ts'
import { didYouMean } from '../project/diagnostic.ts'
import { readText } from '../project/files.ts'
import type { Project } from '../project/project.ts'
import { walk } from '../project/walk.ts'
import type { Violation } from './rules.ts'

export function linkChecker({ entities }: Catalog, project: Project): (entity: Entity) => Violation[] {
  const spellings = entities.flatMap(({ kind, name, aliases }) =>
    [name, ...aliases].map((alias) => ({ kind, name: alias })),
  )
  const references = new Set(spellings.flatMap((entity) => [entity.name, idOf(entity)]))
  const anchors = new Set(
    [
      ...spellings.map(({ name }) => name),
      ...[...entities.map(({ description }) => description), ...introductions(project)].flatMap(headingsOf),
    ].map(keyOf),
  )
  const pageOf = (category: string): string => project.config.build.categories[category]?.page ?? categoryPage(category)
  const pages = new Set(entities.flatMap((entity) => (entity.type === 'function' ? pageOf(entity.category) : [])))
  const namesOf = (kind: string): string[] => spellings.filter((entity) => entity.kind === kind).map(({ name }) => name)
  const unknown = (name: string): string | undefined =>
    references.has(name) ? undefined : `There is no entity "${name}".${didYouMean(name, references)}`

  function causeOf(url: string, text: string, from: Entity): string | undefined {
    if (!url) return 'It has no address.'
    if (url.startsWith('chdoc:')) return unknown(url.slice('chdoc:'.length).replace(/#.*/, ''))
    const { href, fragment } = splitUrl(url)
    const home = sectionOf(from)
    const path = sitePath(href, home.layout === 'shared' ? home.path : `${home.path}/${from.name}`)
    const section = href
      ? (SECTIONS.find((known) => known.path === path) ?? SECTIONS.find(({ linkedAs }) => linkedAs?.test(path)))
      : home
    if (!section) return undefined
    const page = posix.basename(path)
    const isOnPage = !href || section.layout !== 'each'
    const target = isOnPage ? fragment : page
    if (section.layout === 'category' && href && !fragment && !pages.has(page)) {
      // ClickHouse's site has pages that the reference lacks, so only a name one letter from a known page is a fault.
      const meant = [...pages].find((known) => distance(known, page) === 1)
      return meant && `There is no page "${page}". Did you mean "${meant}"?`
    }
    // The build also resolves an anchor with an old prefix (`#agg_function-sum`), and a link whose text names an entity.
    if (!target || [target, target.replace(/^.*-/, ''), text].some((name) => anchors.has(keyOf(name)))) return undefined
    // A link to ClickHouse's site may mean one of its own headings. Only one whose text is a name must reach an entity.
    const isName = /^[\w.]+$/.test(text) && keyOf(target).endsWith(keyOf(text).slice(-3))
    if (href && (!isName || !isCompleteIn(section.kind))) return undefined
    if (
      namesOf('aggregate-function').some((name) => text.startsWith(name) && COMBINATORS.test(text.slice(name.length)))
    )
      return undefined
    const intro =
      !href && from.type === 'function' ? ` Add the heading to content/categories/${pageOf(from.category)}.md.` : ''
    const advice = didYouMean(target, namesOf(section.kind)) || intro
    return `There is no ${href ? section.kind : 'entity or heading'} "${target}".${advice}`
  }

  return (entity) => {
    const fault = (subject: string, cause: string | undefined): Violation[] =>
      cause
        ? [{ rule: 'dead-link', subject, near: subject, message: `The link to "${subject}" is dead. ${cause}` }]
        : []
    const links = new Map(
      textsOf(entity)
        .flatMap(linksIn)
        .filter(([url]) => url.startsWith('chdoc:') || !isExternal(url)),
    )
    return [
      ...[...links].flatMap(([url, text]) => fault(url || text, causeOf(url, text, entity))),
      ...entity.seeAlso.filter((item) => /^[\w./-]+$/.test(item)).flatMap((name) => fault(name, unknown(name))),
    ]
  }
}

/** One build of the engine does not list every table, engine, format and server setting that the site has. */
function isCompleteIn(kind: string): boolean {
  return ['function', 'aggregate-function', 'setting', 'mergetree-setting'].includes(kind)
}

function linksIn(markdown: string): [url: string, text: string][] {
  const links: [string, string][] = []
  if (/\]\(|\]:/.test(markdown))
    visit(treeOf(markdown), 'link', (link) => void links.push([link.url, textOf(link).replace(/['"]|\(\)/g, '')]))
  return links
}

function textsOf(entity: Entity): string[] {
  const parts =
    entity.type === 'function'
      ? [...entity.parameters, ...entity.arguments, entity.returnedValue]
      : entity.type === 'table'
        ? entity.columns
        : []
  return [entity.description, ...entity.seeAlso, ...parts.map(({ description }) => description)]
}

/** The text of each category's introduction. A file that cannot be read counts as empty: the build reports it. */
function introductions({ root }: Project): string[] {
  return walk(join(root, 'content', 'categories')).map((file) => {
    try {
      return readText(file).text
    } catch {
      return ''
    }
  })
}

/** The titles and ids of headings, and the anchors that HTML tags set. */
function headingsOf(markdown: string): string[] {
  const names: (string | undefined)[] = []
  if (/^\s*#|\s(?:id|name)=/m.test(markdown))
    visit(treeOf(markdown), (node) => {
      if (node.type === 'heading') names.push(textOf(node), node.data?.id)
      if (node.type === 'html') names.push(attributeOf(node.value, 'id'), attributeOf(node.value, 'name'))
    })
  return names.flatMap((name) => name || [])
}

/** Text that nests too deep to read counts as empty: the build reports it. */
function treeOf(markdown: string): Root {
  try {
    return { type: 'root', children: readDialects(markdown) }
  } catch (error) {
    if (error instanceof NestingError || error instanceof RangeError) return { type: 'root', children: [] }
    throw error
  }
}

function keyOf(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, '')
}
