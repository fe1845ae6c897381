// The script of every HTML page. It runs before the body is read, so that the chosen theme shows without a flash.
import { followContents, reveal } from './contents.ts'
import { onClick, one } from './dom.ts'
import { setUpSearch } from './search-box.ts'

const root = document.documentElement
const THEME_KEY = 'chdoc-theme'
const MENU_KEY = 'chdoc-menu'
const COPIED_MS = 1500

root.classList.add('scripted')
withStorage(() => {
  root.dataset.theme = localStorage.getItem(THEME_KEY) ?? ''
})

/** A browser may refuse storage, as some do for a page on disk. */
function withStorage(use: () => void): void {
  try {
    use()
  } catch {}
}

onClick('.theme-button', () => {
  const theme = getComputedStyle(root).colorScheme === 'dark' ? 'light' : 'dark'
  root.dataset.theme = theme
  withStorage(() => localStorage.setItem(THEME_KEY, theme))
})

function showMenu(isShown: boolean): void {
  one('.menu-button').setAttribute('aria-expanded', String(root.classList.toggle('menu-shown', isShown)))
  reveal(one('.menu'), '[aria-current]')
}
onClick('.menu-button', () => showMenu(!root.classList.contains('menu-shown')))
// A group unfolds by leading to its first page. Where the menu covers the page, it stays open for the next choice.
onClick('.menu-shown .group:not(.open)', () => withStorage(() => sessionStorage.setItem(MENU_KEY, 'shown')))
document.addEventListener(
  'keydown',
  ({ key }) => key === 'Escape' && root.classList.contains('menu-shown') && showMenu(false),
)

onClick('.copy', async (button) => {
  const code = button.parentElement?.querySelector('code')
  if (!code || button.classList.contains('done')) return
  try {
    await navigator.clipboard.writeText(code.textContent)
  } catch {
    // There is no clipboard over plain HTTP, so the text is selected for the reader to copy.
    return getSelection()?.selectAllChildren(code)
  }
  const label = button.textContent
  button.textContent = button.dataset.done ?? ''
  button.classList.add('done')
  setTimeout(() => {
    button.textContent = label
    button.classList.remove('done')
  }, COPIED_MS)
})

document.addEventListener('DOMContentLoaded', () => {
  reveal(one('.menu'), '[aria-current]')
  withStorage(() => {
    if (sessionStorage.getItem(MENU_KEY)) showMenu(true)
    sessionStorage.removeItem(MENU_KEY)
  })
  followContents()
  setUpSearch()
})
