// The navigation of an HTML page: the side menu, the breadcrumbs, and the links to its neighbours.
import { relativeUrl } from '../../markdown/urls.ts'
import { breakable, type Fragment, html, type Markup } from './markup.ts'

export interface MenuItem {
  label: string
  /** Its page, from the site's root. A group may have none. */
  file?: string
  children?: MenuItem[]
}

/** What stands beside an item's label. */
export type MenuNote = (item: MenuItem) => Fragment

export function hrefOf(from: string, file: string): string {
  return relativeUrl(from, file).replace(/[^\w./-]+/g, encodeURIComponent)
}

/** The items from the top of the menu down to this page's. Empty where the menu lacks the page. */
export function trailTo(file: string, items: MenuItem[]): MenuItem[] {
  for (const item of items) {
    if (item.file === file) return [item]
    const below = trailTo(file, item.children ?? [])
    if (below.length) return [item, ...below]
  }
  return []
}

export function filesIn(items: MenuItem[]): MenuItem[] {
  const found: MenuItem[] = []
  const add = (item: MenuItem): void => {
    if (item.file !== undefined) found.push(item)
    item.children?.forEach(add)
  }
  items.forEach(add)
  return found
}

/** Only the groups on the way to this page are unfolded: the whole menu would outweigh most pages. */
export function menuOf(file: string, items: MenuItem[], trail: MenuItem[], note?: MenuNote): Markup {
  const rows = items.map((item) => {
    const isOpen = trail.includes(item)
    const href = hrefOf(file, item.file ?? filesIn([item])[0]?.file ?? file)
    const state = [
      item.children && html` class="${isOpen ? 'group open' : 'group'}"`,
      item.file === file && html` aria-current="page"`,
    ]
    const below = isOpen && item.children && menuOf(file, item.children, trail, note)
    return html`<li><a href="${href}"${state}><span>${breakable(item.label)}</span>${note?.(item)}</a>${below}</li>`
  })
  return html`<ul>${rows}</ul>`
}

export function breadcrumbsOf(file: string, trail: MenuItem[]): Fragment {
  const crumbs = trail
    .slice(0, -1)
    .map((item) =>
      item.file === undefined
        ? html`<span>${item.label}</span>`
        : html`<a href="${hrefOf(file, item.file)}">${item.label}</a>`,
    )
  return crumbs.length > 0 && html`<p class="crumbs">${crumbs}</p>`
}

export function neighboursOf(file: string, items: MenuItem[]): Fragment {
  const pages = filesIn(items)
  const index = pages.findIndex((item) => item.file === file)
  const link = (rel: string, item?: MenuItem): Fragment =>
    item && html`<a rel="${rel}" href="${hrefOf(file, item.file ?? '')}">${item.label}</a>`
  return index >= 0 && [link('prev', pages[index - 1]), link('next', pages[index + 1])]
}
