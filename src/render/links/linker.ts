// Settles the links of a rendered page: to a page of ours where there is one, and to the base URL otherwise.
import { posix } from 'node:path'
import { decoded, pagePath, relativeUrl, sitePath, splitUrl } from '../../markdown/urls.ts'
import { didYouMean } from '../../project/diagnostic.ts'
import { MARKDOWN_FILE } from '../../project/walk.ts'
import { looseKey } from '../plan/names.ts'
import type { Page } from '../plan/page.ts'
import type { Site } from '../plan/site.ts'
import type { Sources } from '../plan/sources.ts'
import { routeOf } from '../targets.ts'
import type { Memo } from '../write/memo.ts'
import type { Style } from '../write/style.ts'
import type { Draft } from '../write/templates.ts'
import { type AnchorFinder, LinkIndex, type Place } from './link-index.ts'
import { settleLinks, type Url, underBase } from './settle.ts'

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

export function createLinker({ site, style, draftOf, sources, memo, fileOf }: Linking): (page: Page) => string {
  const { config, target } = style
  // For --watch: while every entity stays on its page, a page's links change only if the anchors that they looked up do.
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

  function urlOf(from: Page, place?: Place): Url {
    if (!place) return undefined
    // A user's template may leave a heading out.
    const anchor = place.anchor && anchorOn(place.page, place.anchor) ? `#${place.anchor}` : ''
    if (place.page.path === from.path) return anchor || undefined
    return (target.linksByRoute ? routeOf(place.page.path) : relativeUrl(from.path, fileOf(place.page))) + anchor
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
    const path = sitePath(href || `/${from.origin}`, from.origin)
    const place = index.locate(path, fragment, text, anchorOn, href ? undefined : from)
    return place || !href ? urlOf(from, place) : underBase(config.baseUrl, path, fragment)
  }

  function toImage(from: Page, url: string): Url {
    const file = url.startsWith('/') ? undefined : sources.copyImage(from, decoded(url))
    if (!file) return underBase(config.baseUrl, sitePath(url, from.origin))
    return target.linksByRoute ? `/${file}` : relativeUrl(from.path, file)
  }

  const settle = (from: Page, { text }: Draft): string =>
    settleLinks(text, target, config.baseUrl, {
      index,
      unfiltered: () => (everything ??= new LinkIndex(site.unfiltered())),
      toPlace: (place) => urlOf(from, place),
      toEntity: (place, fragment, url) => (fragment ? toHeading(from, url, place.page, fragment) : urlOf(from, place)),
      toPath: (url, label) => toPath(from, url, label),
      toImage: (url) => toImage(from, url),
      report: (url, message, severity) => sources.report(from, url, message, severity),
    })

  return (page) => {
    const draft = draftOf(page.path) as Draft
    const known = settled.get(draft)
    if (known && [...known.asked].every(([path, seen]) => seen === outlineOf(path))) return known.text
    asked = new Map()
    const uses = sources.uses
    const text = settle(page, draft)
    // A page with a faulty link or an image is not remembered: every build must report the one and copy the other.
    if (uses === sources.uses) settled.set(draft, { text, asked })
    return text
  }
}
