import { posix } from 'node:path'

const UPSTREAM = /^https?:\/\/clickhouse\.com\/docs(?=\/)/
/** The top folders of ClickHouse's site. A relative link that names one is often off by a `../` or two. */
const SITE_ROOT = /^(?:\.\.?\/)*(?=(?:sql-reference|operations|engines|interfaces|development|introduction)\/)/

/** A link to ClickHouse's own documentation is not external, however it is written. */
export function isExternal(url: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(url) && !UPSTREAM.test(url)
}

export function splitUrl(url: string): { href: string; fragment: string } {
  const [, href = '', fragment = ''] = /^([^#?]*)[^#]*#*(.*)$/s.exec(url.replace(UPSTREAM, '')) ?? []
  return { href, fragment }
}

/** What `href` on the page `from` names: from the root, with no extension and no `index`. */
export function pagePath(href: string, from = ''): string {
  const path = posix.resolve('/', posix.dirname(from), href)
  return path
    .replace(/\.(?:mdx?|markdown)$/, '')
    .replace(/\/(?:index|README)$/, '')
    .slice(1)
}

/** The same for a link that was written for ClickHouse's site. */
export function sitePath(href: string, from: string): string {
  return pagePath(href.replace(SITE_ROOT, '/'), from).replace(/^(?:docs(?:\/|$))?(?:en\/)?/, '')
}

export function relativeUrl(from: string, file: string): string {
  const [folders, parts] = [from.split('/').slice(0, -1), file.split('/')]
  let shared = 0
  while (shared < folders.length && folders[shared] === parts[shared]) shared++
  return ('../'.repeat(folders.length - shared) || './') + parts.slice(shared).join('/')
}

/** What a `chdoc:` link without text shows. Empty for any other link. */
export function entityNameIn(url: string): string {
  return /^chdoc:(?:[^/]*\/)?([^#]*)/.exec(url)?.[1] ?? ''
}

/** The URL in a form that is safe between a link's brackets on every site, and in a table. */
export function encoded(url: string): string {
  return url.replace(/[\s"()<>\\`{|}]/g, (mark) =>
    Buffer.from(mark).toString('hex').toUpperCase().replace(/../g, '%$&'),
  )
}

export function decoded(url: string): string {
  try {
    return decodeURI(url)
  } catch {
    return url
  }
}
