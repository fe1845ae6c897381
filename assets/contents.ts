// The table of contents: unfolded where it has a column of its own, and marking the heading that is being read.
import { one } from './dom.ts'

/** The width from which `layout.css` gives the table of contents its column. */
const WIDE = matchMedia('(min-width: 75rem)')
/** A heading counts as reached once it is this near the top of the window. */
const REACHED_PX = 110

/** Scrolls a list, and not the page, so that the item shows. */
export function reveal(list: HTMLElement, selector: string): void {
  const item = list.querySelector(selector)?.getBoundingClientRect()
  const frame = list.getBoundingClientRect()
  if (item && (item.top < frame.top || item.bottom > frame.bottom))
    list.scrollTop += item.top - frame.top - frame.height / 3
}

export function followContents(): void {
  const contents = one('.contents')
  const unfold = (): unknown => contents.querySelector('details')?.toggleAttribute('open', WIDE.matches)
  const mark = (): void => {
    const current = lastReached(contents.querySelectorAll('a'))
    if (current?.classList.contains('current')) return
    contents.querySelector('.current')?.classList.remove('current')
    current?.classList.add('current')
    if (WIDE.matches) reveal(contents, '.current')
  }
  const refresh = (): void => {
    unfold()
    mark()
  }
  refresh()
  WIDE.addEventListener('change', refresh)
  new MutationObserver(refresh).observe(contents, { childList: true })
  addEventListener('scroll', mark, { passive: true })
}

/** By bisection, since a page of settings has over a thousand headings. */
function lastReached(links: NodeListOf<HTMLAnchorElement>): HTMLAnchorElement | undefined {
  let [low, high] = [0, links.length]
  while (low < high) {
    const middle = (low + high) >> 1
    const heading = document.getElementById(links[middle]?.getAttribute('href')?.slice(1) ?? '')
    if ((heading?.getBoundingClientRect().top ?? 0) <= REACHED_PX) low = middle + 1
    else high = middle
  }
  return links[low - 1]
}
