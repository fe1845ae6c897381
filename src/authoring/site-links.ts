// Turns `chdoc:` links into links to ClickHouse's own site, for text that leaves chdoc.
import { posix } from 'node:path'
import { type Catalog, type Entity, idOf } from '../catalog/schema.ts'
import { categoryPage, SECTIONS, sectionOf } from '../catalog/sections.ts'
import { decoded, entityNameIn, splitUrl } from '../markdown/urls.ts'
import { didYouMean } from '../project/diagnostic.ts'
import { groupBy } from '../project/group.ts'

/** Code, which holds no links; or else the start of a link, of a link's definition or of an autolink, and its URL. */
const CODE_OR_LINK = /(`+|^ *~{3,})[\s\S]*?\1|(\[\]\(|\]\(|^ *\[[^\]\n]+\]: *|<)(chdoc:[^\s()<>]+)(>?)/gm

export type LinkResolver = (markdown: string, complain: (message: string) => void) => string

export function siteLinksIn({ entities }: Catalog): LinkResolver {
  let used: string[] | undefined

  function pathOf(entity: Entity): string {
    const { layout, path, linkedAs } = sectionOf(entity)
    // The engine's own text knows paths that no rule gives, such as `table-engines/mergetree-family/mergetree`.
    used ??= entities.flatMap(({ description }) => description.match(/(?<=\]\()\/[^\s()]+(?=\))/g) ?? [])
    const fitting = used.flatMap((url) => {
      const { href, fragment } = splitUrl(url)
      const [page, name] = [href.replace(/\.mdx?$|\/$/, ''), entity.name.toLowerCase()]
      if (!linkedAs?.test(page.slice(1)) || page.startsWith('/docs/')) return []
      if (layout === 'each') return posix.basename(page).toLowerCase() === name ? page : []
      return fragment === entity.name ? `${page}#${fragment}` : []
    })
    const [commonest] = [...groupBy(fitting, (url) => url).values()].sort((a, b) => b.length - a.length)
    if (commonest?.[0]) return commonest[0]
    if (layout === 'each')
      return `/${path}/${entity.kind === 'aggregate-function' ? entity.name.toLowerCase() : entity.name}`
    return `/${path}${entity.type === 'function' ? `/${categoryPage(entity.category || 'Other')}` : ''}#${entity.name}`
  }

  return (markdown, complain) =>
    markdown.replace(CODE_OR_LINK, (whole, code, opening: string, url: string, closing: string) => {
      if (code) return whole
      const { href, fragment } = splitUrl(decoded(url).slice('chdoc:'.length))
      const entity = meantBy(href, entities)
      if (!entity) {
        const names = entities.map((other) => (href.includes('/') ? idOf(other) : other.name))
        complain(`The link ${url} leads to no entity.${didYouMean(href, names)}`)
        return whole
      }
      const target = fragment ? pathOf(entity).replace(/(?:#.*)?$/, () => `#${fragment}`) : pathOf(entity)
      const labelled = `[\`${entityNameIn(url)}\`](${target}`
      if (opening === '<') return `${labelled})`
      return (opening === '[](' ? labelled : opening + target) + closing
    })
}

/** As in a build: a name before an alias, and the kinds in the order of the navigation. */
function meantBy(reference: string, entities: readonly Entity[]): Entity | undefined {
  const answersTo = (entity: Entity, name: string): boolean => [name, `${entity.kind}/${name}`].includes(reference)
  const rank = ({ kind }: Entity): number => SECTIONS.findIndex((section) => section.kind === kind) >>> 0
  const first = (found: Entity[]): Entity | undefined => found.sort((a, b) => rank(a) - rank(b))[0]
  return (
    first(entities.filter((entity) => answersTo(entity, entity.name))) ??
    first(entities.filter((entity) => entity.aliases.some((alias) => answersTo(entity, alias))))
  )
}
