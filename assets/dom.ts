/** An element that every page has. */
export function one<T extends Element = HTMLElement>(selector: string): T {
  return document.querySelector(selector) as T
}

/** Listens on the document, so that it also holds for elements that a live update brings. */
export function onClick(selector: string, action: (element: HTMLElement) => unknown): void {
  document.addEventListener('click', ({ target }) => {
    const element = (target as Element).closest<HTMLElement>(selector)
    if (element) action(element)
  })
}

/** Whether this key was pressed by itself, and not typed into a field. */
export function isShortcut(event: KeyboardEvent, key: string): boolean {
  const isTyping = event.target instanceof HTMLInputElement
  return event.key === key && !isTyping && !event.ctrlKey && !event.metaKey && !event.altKey
}
