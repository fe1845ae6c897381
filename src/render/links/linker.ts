// Settles the links of a rendered page: to a page of ours where there is one, and to the base URL otherwise.
import { posix } from 'node:path'
import { idOf } from '../../catalog/schema.ts'
import {
  decoded,
  encoded,
  entityNameIn,
  isExternal,
  pagePath,
  relativeUrl,
  sitePath,
  splitUrl,
} from '../../markdown/urls.ts'
import { didYouMean } from '../../project/diagnostic.ts'
import { MARKDOWN_FILE } from '../../project/walk.ts'
import { looseKey } from '../plan/names.ts'
import type { Page } from '../plan/page.ts'
import type { Site } from '../plan/site.ts'
import type { Sources } from '../plan/sources.ts'
import { routeOf } from '../targets.ts'
import type { Memo } from '../write/memo.ts'
import type { Style } from '../write/style.ts'
import { codeSpan } from '../write/syntax.ts'
import type { Draft } from '../write/templates.ts'
import { closeLinks } from '../write/writer.ts'
import { type AnchorFinder, LinkIndex, type Place } from './link-index.ts'

interface Linking {
  site: Site
  style: Style
  draftOf(path: string): Draft | undefined
  sources: Sources
  memo: Memo
  /** A page's file, from the output folder. */
  fileOf(page: Page): string
}

interface Settled {
  text: string
  /** The outlines of the pages whose anchors were looked at. */
  asked: Map<string, string | undefined>
}

/** Undefined where the link leads nowhere, and only its text is shown. */
type Url = string | undefined

export function createLinker({ site, style, draftOf, sources, memo, fileOf }: Linking): (page: Page) => string {
  const { config, target } = style
  // While the same names are in the same places, a page's links can change only with the anchors that they asked for.
  const layout = [
    site.names,
    site.pages.map((page) => `${fileOf(page)} ${page.document?.name} ${page.entries.map(({ anchor }) => anchor)}`),
  ]
  const { index, settled } = memo.keep('links', layout, () => {
    return { index: new LinkIndex(site.pages), settled: new WeakMap<Draft, Settled>() }
  })
  const outlineOf = (path: string): string | undefined => draftOf(path)?.outline
  let asked: Settled['asked']
  let everything: LinkIndex | undefined
  const guideName = (page: Page): string | undefined => (page.template === 'guide' ? page.document?.name : undefined)
  const guides = new Map(site.pages.filter(guideName).map((page) => [pagePath(guideName(page) ?? ''), page]))

  const anchorOn: AnchorFinder = ({ path }, fragment) => {
    asked.set(path, outlineOf(path))
    const alike = draftOf(path)?.anchors.get(looseKey(fragment))
    return alike?.includes(fragment) ? fragment : alike?.[0]
  }
  const upstream = (path: string, anchor?: string): string =>
    `${config.baseUrl.replace(/\/+$/, '')}/${path}${anchor ? `#${anchor}` : ''}`

  function urlOf(from: Page, place?: Place): Url {
    if (!place) return undefined
    // A user's template may leave a heading out.
    const anchor = place.anchor && anchorOn(place.page, place.anchor) ? `#${place.anchor}` : ''
    if (place.page.path === from.path) return anchor || undefined
    return (target.linksByRoute ? routeOf(place.page.path) : relativeUrl(from.path, fileOf(place.page))) + anchor
  }

  function toEntity(from: Page, url: string): Url {
    const { href: name, fragment } = splitUrl(url.slice('chdoc:'.length))
    const [place, ...others] = index.named(name)
    if (!place) {
      everything ??= new LinkIndex(site.unfiltered())
      const [omitted] = everything.named(name)
      if (omitted) return upstream(omitted.page.path, fragment || omitted.anchor)
      const advice = didYouMean(name, everything.references(name.includes('/')))
      return sources.report(from, url, `There is no entity "${name}".${advice}`)
    }
    if (others.length) {
      const ids = [place, ...others].map(({ entity }) => `chdoc:${entity && idOf(entity)}`)
      sources.report(from, url, `"${name}" is ambiguous. Write ${ids.join(' or ')}.`, 'warning')
    }
    return fragment ? toHeading(from, url, place.page, fragment) : urlOf(from, place)
  }

  function toHeading(from: Page, url: string, page: Page, fragment: string): Url {
    const anchor = fragment && anchorOn(page, fragment)
    if (anchor !== undefined) return urlOf(from, { page, anchor })
    const advice = didYouMean(fragment, outlineOf(page.path)?.split(' ') ?? [])
    return sources.report(from, url, `${page.path} has no heading "#${fragment}".${advice}`)
  }

  function toPath(from: Page, url: string, text: string): Url {
    const { href, fragment } = splitUrl(url)
    const guide = guideName(from)
    if (guide && !href.startsWith('/') && !posix.join(guide, '..', href).startsWith('../')) {
      const page = href ? guides.get(pagePath(href, guide)) : from
      if (page) return toHeading(from, url, page, fragment)
      const advice = didYouMean(pagePath(href, guide), guides.keys())
      if (MARKDOWN_FILE.test(href)) return sources.report(from, url, `There is no guide "${href}".${advice}`)
      if (/\.[a-z]+$/i.test(href))
        sources.report(
          from,
          url,
          `Only images are copied, so "${href}" leads to the base URL. Give its address.`,
          'warning',
        )
    }
    const path = sitePath(href || `/${from.path}`, from.path)
    const place = index.locate(path, fragment, text.replace(/[`\\*]|\(\)/g, ''), anchorOn)
    return place || !href ? urlOf(from, place) : upstream(path, fragment)
  }

  function toImage(from: Page, url: string): Url {
    if (/^[a-z]+:|^\/\//i.test(url)) return url
    const file = url.startsWith('/') ? undefined : sources.copyImage(from, decoded(url))
    if (!file) return upstream(sitePath(url, from.path))
    return target.linksByRoute ? `/${file}` : relativeUrl(from.path, file)
  }

  function resolve(from: Page, url: string, text: string): Url {
    // Templates use these two for links that may have no end: a type, and a name that is tried in one kind first.
    const [, scheme, rest = ''] = /^chdoc-(type|near):(.*)$/s.exec(url) ?? []
    if (scheme === 'type') return urlOf(from, index.type(rest))
    if (scheme) return urlOf(from, index.exactly(rest) ?? index.named(rest.slice(rest.indexOf('/') + 1))[0])
    if (url.startsWith('chdoc:')) return toEntity(from, decoded(url))
    if (/^(?:javascript|data|vbscript):/i.test(url)) return undefined
    return isExternal(url) ? url : toPath(from, decoded(url), text)
  }

  const settle = (page: Page, { text }: Draft): string =>
    closeLinks(text, (label, url, isImage) => {
      const shown = label || codeSpan(entityNameIn(url), target.syntax, false)
      const found = isImage ? toImage(page, url) : resolve(page, url, shown)
      return found ? `[${shown}](${encoded(found)})` : shown
    })

  return (page) => {
    const draft = draftOf(page.path) as Draft
    const known = settled.get(draft)
    if (known && [...known.asked].every(([path, seen]) => seen === outlineOf(path))) return known.text
    asked = new Map()
    const uses = sources.uses
    const text = settle(page, draft)
    // A fault must be reported, and an image copied, by every build.
    if (uses === sources.uses) settled.set(draft, { text, asked })
    return text
  }
}
