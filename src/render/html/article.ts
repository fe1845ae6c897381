// A Markdown syntax tree to the HTML of a page's body. Whatever is not on a list here stays text.
import { slug } from 'github-slugger'
import type { Element, ElementContent } from 'hast'
import type { Code, Heading, Html, Image, Link, Paragraph, Root, RootContent, Table } from 'mdast'
import { toString as textOf } from 'mdast-util-to-string'
import rehypeStringify from 'rehype-stringify'
import remarkRehype, { defaultHandlers, type Options } from 'remark-rehype'
import temml from 'temml'
import { unified } from 'unified'
import { BADGES, type Badge, type Callout } from '../../markdown/parse/nodes.ts'
import { Names } from '../plan/names.ts'
import { BOX, highlighted } from './highlight.ts'
import { type Fragment, html, Markup } from './markup.ts'

export interface Article {
  /** The text before the first second-level heading, and then each such heading with its text. */
  sections: Markup[]
  outline: { depth: number; anchor: string; text: string }[]
}

export interface ArticleOptions {
  labels: Record<string, string>
  /** Where an image is served, or undefined where it cannot be. By default, where its URL says. */
  imageUrl?(url: string): string | undefined
  /** Called for each code block in turn, with the outline so far. What it gives follows the block. */
  afterCode?(code: string, outline: Article['outline']): Fragment
}

type Handlers = NonNullable<Options['handlers']>

const SAFE_TAG = /^<\/?(?:b|i|u|em|strong|code|kbd|sup|sub|small|del|ins|mark|p|[uo]l|li|t(?:able|head|body|[rhd]))>$/
/** A web or mail address, or one with no scheme. */
const SAFE_URL = /^(?:https?:|mailto:|[^:/?#]*(?:[/?#]|$))/i
const TITLE = /\btitle=(?:"([^"]*)"|'([^']*)'|(\S+))/
const BADGE_KINDS = [...BADGES.values(), 'obsolete']
const OUTPUT = /^(?:response|result|text|txt|)$/

const printer = unified().use(rehypeStringify, { allowDangerousHtml: true }).freeze()

export function articleOf(nodes: RootContent[], options: ArticleOptions): Article {
  const outline: Article['outline'] = []
  // Each section is a root of its own within the tree: remark-rehype is quadratic in the children of one node.
  const parts: Root[] = [{ type: 'root', children: [] }]
  for (const node of nodes) {
    if (node.type === 'heading' && node.depth <= 2) parts.push({ type: 'root', children: [] })
    parts.at(-1)?.children.push(node)
  }
  const { children } = unified()
    .use(remarkRehype, { handlers: handlersOf(options, outline) })
    .runSync({ type: 'root', children: parts as unknown as RootContent[] })
  // Footnotes follow as one more section. Between the sections there is only white space.
  const sections = children.filter(({ type }) => type !== 'text')
  return {
    sections: sections.map((node) => new Markup(printer.stringify({ type: 'root', children: [node] }))),
    outline,
  }
}

/** A heading's words, without its tags and without small print at its end, such as a version. */
export function titleOf({ children }: Heading): string {
  const small = children.findIndex((node) => node.type === 'html' && node.value === '<small>')
  return textOf(small > 0 ? children.slice(0, small) : children, { includeHtml: false }).trim()
}

/** Gives each heading of one page its anchor: its own `{#id}`, or what GitHub would make of its text. */
export function anchorMaker(): (heading: Heading) => string {
  const names = new Names()
  return (heading) => heading.data?.id ?? names.claim(slug(titleOf(heading)) || 'section')
}

function handlersOf({ labels, imageUrl, afterCode }: ArticleOptions, outline: Article['outline']): Handlers {
  const anchorOf = anchorMaker()
  const badgeOf = (kind: string): ElementContent => raw(html`<span class="badge">${labels[kind] ?? kind}</span>`)
  return {
    heading(state, node: Heading) {
      const [anchor, text, depth] = [anchorOf(node), titleOf(node), Math.max(node.depth, 2)]
      outline.push({ depth, anchor, text })
      const link = raw(html`<a class="anchor" href="#${anchor}" aria-hidden="true" tabindex="-1"></a>`)
      return { ...element(`h${depth}`, '', [...state.all(node), link]), properties: { id: anchor } }
    },
    code(_, { value, lang, meta }: Code) {
      const [language, title] = [
        lang?.toLowerCase() ?? '',
        TITLE.exec(meta ?? '')
          ?.slice(1)
          .join(''),
      ]
      const caption = title && html`<figcaption>${title}</figcaption>`
      const copy = html`<button class="copy" data-done="${labels.copied}">${labels.copy}</button>`
      const code = html`<pre${BOX.test(value) && html` class="boxed"`}><code>${highlighted(value, language)}</code></pre>`
      const kind = OUTPUT.test(language) ? 'code output' : 'code'
      return raw(html`<figure class="${kind}">${caption}${code}${copy}</figure>${afterCode?.(value, outline)}`)
    },
    paragraph(state, node: Paragraph) {
      const isLabel = node.children.length === 1 && node.children[0]?.type === 'strong'
      // The templates write a badge as its label in bold.
      const badge = isLabel && BADGE_KINDS.find((kind) => labels[kind] === textOf(node))
      if (badge) return badgeOf(badge)
      return element('p', isLabel ? 'label' : '', state.all(node))
    },
    callout(state, node: Callout) {
      const title = textOf(node.title) ? state.all({ type: 'paragraph', children: node.title }) : undefined
      const head = title ?? [{ type: 'text', value: labels[node.kind] ?? node.kind } as const]
      const body = state.all(node)
      if (node.kind === 'details') return element('details', '', [element('summary', '', head), ...body])
      return element('div', `callout ${node.kind}`, [element('p', 'title', head), ...body])
    },
    badge: (_, { kind }: Badge) => badgeOf(kind),
    directive: () => undefined,
    math: (_, { value }) => element('div', 'formula', [formula(value, true)]),
    inlineMath: (_, { value }) => formula(value, false),
    table(state, node: Table) {
      const isIndex = node.children
        .slice(1)
        .every(({ children }) => children.length === 2 && children[0]?.children[0]?.type === 'link')
      return element('div', isIndex ? 'table index' : 'table', [defaultHandlers.table(state, node)])
    },
    html: (_, { value }: Html) => (SAFE_TAG.test(value) ? raw(new Markup(value)) : { type: 'text', value }),
    link: (state, node: Link) => (SAFE_URL.test(node.url) ? defaultHandlers.link(state, node) : state.all(node)),
    image(state, node: Image) {
      const url = imageUrl ? imageUrl(node.url) : node.url
      if (url && SAFE_URL.test(url)) return defaultHandlers.image(state, { ...node, url })
      return raw(html`<span class="missing" title="${node.url}">${node.alt || node.url}</span>`)
    },
  }
}

/** MathML, which browsers typeset with no script. A formula with a mistake is shown as its source. */
function formula(tex: string, displayMode: boolean): ElementContent {
  try {
    return raw(new Markup(temml.renderToString(tex, { displayMode, throwOnError: true })))
  } catch {
    return raw(html`<code>${tex}</code>`)
  }
}

function element(tagName: string, className: string, children: ElementContent[]): Element {
  return { type: 'element', tagName, properties: className ? { className: [className] } : {}, children }
}

function raw({ text }: Markup): ElementContent {
  return { type: 'raw', value: text }
}
