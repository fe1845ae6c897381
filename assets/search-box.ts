// The search dialog. Its data is loaded when it is first opened.
import { isShortcut, onClick, one } from './dom.ts'
import { Finder, type Hit } from './search.ts'

export function setUpSearch(): void {
  const [dialog, list] = [one<HTMLDialogElement>('dialog.search'), one('dialog.search [role=listbox]')]
  const input = one<HTMLInputElement>('dialog.search input')
  const index = new URL(dialog.dataset.index ?? '', location.href)
  let finder: Finder | undefined
  let script: HTMLScriptElement | undefined
  let chosen = 0
  /** Enter was pressed before the data had come. */
  let isAwaited = false

  function open(): void {
    if (!dialog.open) dialog.showModal()
    input.select()
    script ??= document.head.appendChild(Object.assign(document.createElement('script'), { src: index.href }))
  }

  function show(): void {
    const hits = finder?.find(input.value) ?? []
    list.replaceChildren(...hits.map((hit, place) => optionOf(hit, place, index)))
    list.classList.toggle('asked', Boolean(finder && input.value.trim()))
    choose(0)
    if (isAwaited) follow()
  }

  function choose(place: number): void {
    const options = [...list.children]
    chosen = (place + options.length) % options.length || 0
    for (const option of options) option.setAttribute('aria-selected', String(option === options[chosen]))
    input.setAttribute('aria-activedescendant', options[chosen]?.id ?? '')
    options[chosen]?.scrollIntoView({ block: 'nearest' })
  }

  function follow(): void {
    isAwaited = !finder
    list.querySelectorAll('a')[chosen]?.click()
  }

  document.addEventListener('chdoc-index', (event) => {
    finder = new Finder((event as CustomEvent).detail)
    finder.indexed.then(() => chosen === 0 && show())
    show()
  })
  // `serve` sends this when a save has changed what there is to find.
  document.addEventListener('chdoc-saved', () => {
    script?.remove()
    script = undefined
  })
  document.addEventListener('keydown', (event) => {
    if (!isShortcut(event, '/') && !(event.key.toLowerCase() === 'k' && (event.ctrlKey || event.metaKey))) return
    event.preventDefault()
    open()
  })
  const keys: Record<string, () => void> = {
    ArrowDown: () => choose(chosen + 1),
    ArrowUp: () => choose(chosen - 1),
    Enter: follow,
    Escape: () => dialog.close(),
  }
  input.addEventListener('keydown', (event) => {
    if (!keys[event.key] || event.isComposing) return
    event.preventDefault()
    keys[event.key]?.()
  })
  input.addEventListener('input', show)
  onClick('.search-button', open)
  // A click on the dialog itself is one on its backdrop.
  dialog.addEventListener('click', ({ target }) => {
    if (target === dialog || (target as Element).closest('a')) dialog.close()
  })
  dialog.addEventListener('close', () => {
    isAwaited = false
  })
}

function optionOf({ entry, alias }: Hit, place: number, root: URL): HTMLAnchorElement {
  const part = (tag: string, textContent: string): Element =>
    Object.assign(document.createElement(tag), { textContent })
  const link = document.createElement('a')
  Object.assign(link, { href: new URL(entry.url, root).href, id: `chdoc-hit-${place}`, role: 'option', tabIndex: -1 })
  link.append(part('b', alias ? `${alias} → ${entry.name}` : entry.name), part('small', entry.kind))
  link.append(part('span', entry.summary))
  return link
}
