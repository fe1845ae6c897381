// Settles the links of a region: to the site's own page where it has one, and to the base URL otherwise.
import { relativeUrl, sitePath, splitUrl } from '../../markdown/urls.ts'
import type { LinkIndex, Place } from '../links/link-index.ts'
import { type Destinations, type Url, underBase } from '../links/settle.ts'
import type { Sources } from '../plan/sources.ts'
import { routeOf } from '../targets.ts'
import type { Style } from '../write/style.ts'
import type { FilledPage, SiteIndex, Spot } from './site-index.ts'

interface SiteLinking {
  site: SiteIndex
  index: LinkIndex
  sources: Sources
  style: Style
}

/** `origin` is the path from which the engine's relative links start. */
export function destinationsOf(
  from: FilledPage,
  origin: string,
  { site, index, sources, style }: SiteLinking,
): Destinations {
  const { config, target } = style
  const written = { entries: from.parts.flatMap(({ entity }) => (entity ? [{ entity, anchor: '' }] : [])) }
  const report: Destinations['report'] = (url, message, severity) => sources.report(written, url, message, severity)

  function urlOf(spot: Spot | undefined): Url {
    if (!spot) return undefined
    const anchor = spot.anchor ? `#${spot.anchor}` : ''
    if (spot.page === from.page) return anchor || undefined
    const { file } = spot.page
    return (target.linksByRoute ? routeOf(file.replace(/\.\w+$/, '')) : relativeUrl(from.page.file, file)) + anchor
  }

  function spotOf(place: Place | undefined): Spot | undefined {
    if (place?.entity) return site.spotOf(place.entity, from.page)
    const page = place && site.page(place.page.origin)
    return page && { page }
  }

  function toPath(url: string, text: string): Url {
    const { href, fragment } = splitUrl(url)
    const path = sitePath(href || `/${origin}`, origin)
    const page = href ? site.page(path) : from.page
    const anchor = page && fragment ? site.anchorOn(page, fragment) : undefined
    if (page && (anchor || !fragment)) return urlOf({ page, anchor })
    // The entity that the link means may be on another page than it names.
    const meant = spotOf(index.locate(path, fragment, text, () => undefined))
    if (meant) return urlOf({ ...meant, anchor: meant.anchor || (fragment && site.anchorOn(meant.page, fragment)) })
    return page ? urlOf({ page }) : underBase(config.baseUrl, path, fragment)
  }

  function toEntity(place: Place, fragment: string, url: string): Url {
    const spot = spotOf(place)
    if (!spot) return underBase(config.baseUrl, place.page.origin, fragment || place.anchor)
    const anchor = fragment ? site.anchorOn(spot.page, fragment) : spot.anchor
    if (fragment && !anchor)
      report(url, `${spot.page.file} has no heading "#${fragment}", so the link leads to the page.`, 'warning')
    return urlOf({ ...spot, anchor: anchor ?? spot.anchor })
  }

  function toImage(url: string): Url {
    if (url.startsWith('/') || !sources.isWritten(written, url)) return underBase(config.baseUrl, sitePath(url, origin))
    report(url, `--regions copies no images, so "${url}" is missing on the site. Give its address there.`, 'warning')
    return url
  }

  return { index, unfiltered: () => index, toPlace: (place) => urlOf(spotOf(place)), toEntity, toPath, toImage, report }
}
