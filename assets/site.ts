// The script of every HTML page. It runs before the body is read, so that the chosen theme shows without a flash.
import { followContents, reveal } from './contents.ts'
import { onClick, one } from './dom.ts'
import { setUpSearch } from './search-box.ts'

const root = document.documentElement
const THEME_KEY = 'chdoc-theme'
const COPIED_MS = 1500

root.classList.add('scripted')
// A browser may refuse storage, as some do for a page on disk.
try {
  root.dataset.theme = localStorage.getItem(THEME_KEY) ?? ''
} catch {}

onClick('.theme-button', () => {
  root.dataset.theme = getComputedStyle(root).colorScheme === 'dark' ? 'light' : 'dark'
  try {
    localStorage.setItem(THEME_KEY, root.dataset.theme)
  } catch {}
})

function showMenu(isShown: boolean): void {
  one('.menu-button').setAttribute('aria-expanded', String(root.classList.toggle('menu-shown', isShown)))
  reveal(one('.menu'), '[aria-current]')
}
onClick('.menu-button', () => showMenu(!root.classList.contains('menu-shown')))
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
  followContents()
  setUpSearch()
})
