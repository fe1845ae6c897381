// What surrounds an article on every HTML page: the head, the bar, the menu and the table of contents.
import type { Article } from './article.ts'
import { asset } from './assets.ts'
import { breakable, type Fragment, html, type Markup } from './markup.ts'
import { breadcrumbsOf, hrefOf, type MenuItem, type MenuNote, menuOf, neighboursOf, trailTo } from './menu.ts'
import { SEARCH_FILE } from './search.ts'

/** What the pages of a site share. */
export interface SiteFrame {
  title: string
  /** The file of the front page. */
  home: string
  /** The engine's version, where it is known. */
  engine?: string
  language: string
  labels: Record<string, string>
  menu: MenuItem[]
}

export interface PageView {
  /** From the site's root. */
  file: string
  title: string
  description: string
  article: Article
  /** Its tables are lists of links, to be shown as cards. */
  hasCards?: boolean
}

/** What `serve` adds to a page. */
export interface FrameExtras {
  head?: Fragment
  bar?: Fragment
  foot?: Fragment
  /** Wraps a section of the article. */
  section?(content: Markup): Markup
  menuNote?: MenuNote
  outlineNote?(anchor: string): Fragment
}

/** The second wall, after escaping: no script runs but the site's own files. */
const POLICY =
  "default-src 'none'; script-src 'self' file:; style-src 'self' file: 'unsafe-inline'; img-src * file: data:; font-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'"
/** Below this many headings, the table of contents shows the third level too. */
const SHORT_OUTLINE = 40

const icon = (path: string): Markup => html`<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${path}"/></svg>`
const ICONS = {
  menu: icon('M4 6h16M4 12h16M4 18h16'),
  search: icon('M4 11a7 7 0 1 0 14 0a7 7 0 1 0-14 0M16 16l5 5'),
  theme: icon('M20 14a8 8 0 1 1-10-10a6.5 6.5 0 0 0 10 10z'),
}

/** `data-part` marks the elements whose children `serve` replaces when the page changes. */
export function framed(site: SiteFrame, page: PageView, extras: FrameExtras = {}): string {
  const { labels, menu } = site
  const { file, title, description, article } = page
  const href = (target: string): string => hrefOf(file, target)
  const trail = trailTo(file, menu)
  return html`<!doctype html>
<html lang="${site.language.replace('_', '-')}">
<head>
<meta charset="utf-8">${extras.head}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}${title !== site.title && ` · ${site.title}`}</title>
<meta name="description" content="${description}">
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${href(asset('site.css').file)}">
<script src="${href(asset('site.js').file)}"></script>
</head>
<body>
<a class="skip" href="#chdoc-main">${labels.skipToContent}</a>
<header class="bar">
<button class="menu-button" aria-label="${labels.menu}" aria-expanded="false">${ICONS.menu}</button>
<a class="brand" href="${href(site.home)}">${site.title}</a>
<div class="facts" data-part="facts">${site.engine && html`<span class="version">${site.engine}</span>`}${extras.bar}</div>
<button class="search-button" aria-label="${labels.search}">${ICONS.search}<span>${labels.search}</span><kbd>/</kbd></button>
<button class="theme-button" aria-label="${labels.theme}">${ICONS.theme}</button>
</header>
<nav class="menu" aria-label="${labels.menu}" data-part="menu">${menuOf(file, menu, trail, extras.menuNote)}</nav>
<div class="page">
<nav class="contents" aria-label="${labels.contents}" data-part="contents">${contentsOf(article, labels, extras)}</nav>
<main id="chdoc-main"${page.hasCards && html` class="cards"`} tabindex="-1" data-part="main">
<header>${breadcrumbsOf(file, trail)}<h1>${breakable(title)}</h1></header>
${article.sections.map((section) => extras.section?.(section) ?? html`<section>${section}</section>\n`)}<footer>${neighboursOf(file, menu)}</footer>
</main>
</div>
<dialog class="search" aria-label="${labels.search}" data-index="${href(SEARCH_FILE)}">
<input type="search" role="combobox" aria-expanded="true" aria-controls="chdoc-hits" aria-label="${labels.search}" placeholder="${labels.searchHint}" autocomplete="off" autocapitalize="off" spellcheck="false">
<div id="chdoc-hits" role="listbox" aria-label="${labels.search}" data-none="${labels.nothingFound}"></div>
</dialog>${extras.foot}
</body>
</html>
`.text
}

function contentsOf({ outline }: Article, labels: SiteFrame['labels'], { outlineNote }: FrameExtras): Fragment {
  const top = outline.reduce((least, { depth }) => Math.min(least, depth), 6)
  const upTo = (most: number): Article['outline'] => outline.filter(({ depth }) => depth <= most)
  const isShort = upTo(top + 1).length < SHORT_OUTLINE || upTo(top).length < SHORT_OUTLINE / 4
  const rows = upTo(isShort ? top + 1 : top).map(
    ({ depth, anchor, text }) =>
      html`<a href="#${anchor}"${depth > top && html` class="below"`}><span>${breakable(text)}</span>${outlineNote?.(anchor)}</a>`,
  )
  return rows.length > 1 && html`<details><summary>${labels.contents}</summary><div>${rows}</div></details>`
}
