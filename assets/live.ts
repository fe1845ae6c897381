// Keeps a page of `chdoc serve` up to date. Only the parts that changed are replaced, so the reader's place stays.
import { isShortcut, one } from './dom.ts'

const SECTION = /(<section data-key="(\w+)">).*?<\/section><!--end-->/gs
/** What each child of a part was when the server sent it, before the reader unfolded anything in it. */
const sent = new WeakMap<Element, string>()
const revisionOf = (page: Document): string => page.querySelector<HTMLMetaElement>('[name=revision]')?.content ?? ''
const keyOf = (child: Element): string => child.getAttribute('data-key') ?? child.outerHTML
let [shown, latest] = [revisionOf(document), '']
let isFetching = false
let events: EventSource | undefined

for (const child of document.querySelectorAll('[data-part] > *')) sent.set(child, keyOf(child))

async function catchUp(): Promise<void> {
  if (isFetching || shown === latest) return
  const wanted = latest
  isFetching = true
  try {
    const page = parseChanges(await (await fetch(location.pathname)).text())
    keepingPlace(() => patch(page))
    // A revision is the number of the save, and then that of the change in verdicts.
    if (revisionOf(page).split('.')[0] !== shown.split('.')[0]) document.dispatchEvent(new Event('chdoc-saved'))
    shown = revisionOf(page)
  } catch {
    // The server has stopped. The event stream tells the reader, and tries again.
  }
  isFetching = false
  if (latest !== wanted) await catchUp()
}

/** The sections that are on show already are left empty, since a long page is slow to parse. */
function parseChanges(text: string): Document {
  const known = new Set([...one('main').children].map((child) => sent.get(child)))
  const changes = text.replace(SECTION, (whole, start, key) => (known.delete(key) ? `${start}</section>` : whole))
  return new DOMParser().parseFromString(changes, 'text/html')
}

function patch(page: Document): void {
  document.title = page.title
  for (const part of page.querySelectorAll<HTMLElement>('[data-part]')) {
    const old = one(`[data-part=${part.dataset.part}]`)
    const spare = new Map([...old.children].map((child) => [sent.get(child), child]))
    const children = [...part.children].map((child) => {
      const key = keyOf(child)
      const kept = spare.get(key) ?? child
      spare.delete(key)
      sent.set(kept, key)
      return kept
    })
    const [wanted, { scrollTop }] = [new Set(children), old]
    for (const child of [...old.children]) if (!wanted.has(child)) child.remove()
    let next = old.firstElementChild
    for (const child of children) {
      if (child === next) next = next.nextElementSibling
      else old.insertBefore(child, next)
    }
    old.scrollTop = scrollTop
  }
}

/** Holds the first heading in sight, or else the last one above, where it is on the screen. */
function keepingPlace(change: () => void): void {
  const topOf = (element: Element): number => element.getBoundingClientRect().top
  const marks = [...document.querySelectorAll('main [id]')]
  const mark =
    marks.find((each) => topOf(each) > 0 && topOf(each) < innerHeight / 2) ?? marks.findLast((each) => topOf(each) < 0)
  const [before, scrolled] = [mark && topOf(mark), scrollY]
  change()
  const again = mark && scrolled > 0 && document.getElementById(mark.id)
  const wanted = again && before !== undefined ? scrollY + topOf(again) - before : scrolled
  if (Math.abs(wanted - scrollY) >= 1) scrollTo(scrollX, wanted)
}

/** A browser has six connections to a server, so only a page in sight holds one. */
function listen(): void {
  events?.close()
  if (document.hidden) return
  events = new EventSource(`/_chdoc/events?page=${encodeURIComponent(location.pathname)}`)
  events.onerror = () => document.documentElement.classList.add('offline')
  events.onmessage = ({ data }) => {
    document.documentElement.classList.remove('offline')
    latest = data
    catchUp()
  }
}

listen()
document.addEventListener('visibilitychange', listen)
document.addEventListener('keydown', (event) => isShortcut(event, 'n') && nextFailure()?.click())

/** The link that leads on from the failure that the reader was last led to, or else from the last one above. */
function nextFailure(): HTMLElement | null {
  const failures = [...document.querySelectorAll('.verdict.failed')]
  const last = failures.findLast((failure) => {
    const { top } = failure.getBoundingClientRect()
    return top < 0 || (top < innerHeight && location.hash === `#${failure.id}`)
  })
  return (last ?? document).querySelector(last ? '.next' : '.bar .failing')
}
