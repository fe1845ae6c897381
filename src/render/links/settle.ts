// Turns the open links of a draft into Markdown links. Where they lead is for the caller to say.
import { idOf } from '../../catalog/schema.ts'
import { decoded, encoded, entityNameIn, isExternal, splitUrl } from '../../markdown/urls.ts'
import { type Diagnostic, didYouMean } from '../../project/diagnostic.ts'
import type { Target } from '../targets.ts'
import { codeSpan } from '../write/syntax.ts'
import { closeLinks } from '../write/writer.ts'
import type { LinkIndex, Place } from './link-index.ts'

/** Undefined where the link leads nowhere, and only its text is shown. */
export type Url = string | undefined

/** Where the links of one page can lead. */
export interface Destinations {
  /** The entities that are published. */
  index: LinkIndex
  /** The same with those that a filter leaves out. */
  unfiltered(): LinkIndex
  toPlace(place: Place | undefined): Url
  /** For a `chdoc:` link, which its author expects to lead somewhere. */
  toEntity(place: Place, fragment: string, url: string): Url
  /** `text` is the link's text, without markup. */
  toPath(url: string, text: string): Url
  toImage(url: string): Url
  report(url: string, message: string, severity?: Diagnostic['severity']): undefined
}

export function underBase(baseUrl: string, path: string, anchor?: string): string {
  return `${baseUrl.replace(/\/+$/, '')}/${path}${anchor ? `#${anchor}` : ''}`
}

export function settleLinks(text: string, { syntax }: Target, baseUrl: string, to: Destinations): string {
  const { index } = to

  function toName(url: string): Url {
    const { href: name, fragment } = splitUrl(url.slice('chdoc:'.length))
    const [place, ...others] = index.named(name)
    if (!place) {
      const [omitted] = to.unfiltered().named(name)
      if (omitted) return underBase(baseUrl, omitted.page.origin, fragment || omitted.anchor)
      const advice = didYouMean(name, to.unfiltered().references(name.includes('/')))
      return to.report(url, `There is no entity "${name}".${advice}`)
    }
    if (others.length) {
      const ids = [place, ...others].map(({ entity }) => `chdoc:${entity && idOf(entity)}`)
      to.report(url, `"${name}" is ambiguous. Write ${ids.join(' or ')}.`, 'warning')
    }
    return to.toEntity(place, fragment, url)
  }

  function resolve(url: string, label: string): Url {
    // Templates use two schemes for links that may lead nowhere: to a type, and to a name that is tried in one kind first.
    const [, scheme, rest = ''] = /^chdoc-(type|near):(.*)$/s.exec(url) ?? []
    if (scheme === 'type') return to.toPlace(index.type(rest))
    if (scheme) return to.toPlace(index.exactly(rest) ?? index.named(rest.slice(rest.indexOf('/') + 1))[0])
    if (url.startsWith('chdoc:')) return toName(decoded(url))
    if (/^(?:javascript|data|vbscript):/i.test(url)) return undefined
    return isExternal(url) ? url : to.toPath(decoded(url), label.replace(/[`\\*]|\(\)/g, ''))
  }

  return closeLinks(text, (label, url, isImage) => {
    const shown = label || codeSpan(entityNameIn(url), syntax, false)
    const found = !isImage ? resolve(url, shown) : /^[a-z]+:|^\/\//i.test(url) ? url : to.toImage(url)
    return found ? `[${shown}](${encoded(found)})` : shown
  })
}
