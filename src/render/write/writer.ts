import { randomBytes } from 'node:crypto'
import { slug } from 'github-slugger'
import type { Heading, PhrasingContent, RootContent } from 'mdast'
import { toString as textOf } from 'mdast-util-to-string'
import type { BadgeKind } from '../../markdown/parse/nodes.ts'
import { anchorOf, Names } from '../plan/names.ts'
import type { Page } from '../plan/page.ts'
import { createStringifier, type Stringify } from './stringifier.ts'
import type { PageParts, Style } from './style.ts'
import { codeBlock, comment } from './syntax.ts'

/** A link can be settled only once every page's anchors are known. Until then it has this mark, which no text has. */
const MARK = `m${randomBytes(6).toString('hex')}m`
const OPEN_LINK = new RegExp(`\\[${MARK}((?:(?!\\[${MARK})[^])*?)\\]\\(${MARK}(!?)([\\w-]*)\\)`, 'g')

/** Replaces each open link with what `close` gives for it. */
export function closeLinks(text: string, close: (label: string, url: string, isImage: boolean) => string): string {
  const closed = text.replace(OPEN_LINK, (_, label, image, url) =>
    close(label, Buffer.from(url, 'base64url').toString(), image === '!'),
  )
  // An image inside a link is closed first.
  return closed !== text && closed.includes(MARK) ? closeLinks(closed, close) : closed
}

/** Writes the parts of one page, and keeps track of its anchors. */
export class PageWriter implements PageParts {
  readonly style: Style
  readonly anchors: string[] = []
  readonly #names: Names
  readonly #stringify: Stringify
  #owesReset = false

  constructor(page: Pick<Page, 'entries'>, style: Style) {
    this.style = style
    this.#names = new Names(page.entries.map(({ anchor }) => anchor))
    this.#stringify = createStringifier(this)
  }

  /** A text whose headings start at `depth`. A title of its own is dropped. */
  blocks(nodes: RootContent[], depth: number): string {
    const first = nodes.find(({ type }) => type !== 'directive')
    const kept = nodes.filter((node) => !(node === first && node.type === 'heading' && node.depth === 1))
    const top = kept.reduce((least, node) => (node.type === 'heading' ? Math.min(least, node.depth) : least), 6)
    const lower = (node: Heading): Heading => ({ ...node, depth: Math.min(6, node.depth - top + depth) as 1 })
    return this.#stringify(kept.map((node) => (node.type === 'heading' ? lower(node) : node)))
  }

  phrase(children: PhrasingContent[]): string {
    return this.#stringify([{ type: 'paragraph', children }])
  }

  cell(children: PhrasingContent[]): string {
    return this.#stringify([{ type: 'paragraph', children }], true)
  }

  anchorFor(heading: Heading | string): string {
    const wanted = typeof heading === 'string' ? heading : (heading.data?.id ?? slug(textOf(heading)))
    return this.#names.claim(anchorOf(wanted))
  }

  heading(markdown: string, depth: number, anchor: string): string {
    this.anchors.push(anchor)
    return this.style.target.heading(`${'#'.repeat(depth)} ${markdown.replace(/(?<=\s)#+$/, '\\$&')}`, anchor)
  }

  badge(kind: BadgeKind): string {
    const { locale, target } = this.style
    const label = this.cell([{ type: 'text', value: locale.labels[kind] ?? kind }])
    return target.badge?.(kind, label) ?? `**${label}**`
  }

  link(markdown: string, url: string, isImage = false): string {
    return `[${MARK}${markdown}](${MARK}${isImage ? '!' : ''}${Buffer.from(url).toString('base64url')})`
  }

  /** A page runs in one session, so an entity's SQL must not meet the tables and settings of the one before. */
  inOwnSession(write: () => string): string {
    this.#owesReset = true
    const text = write()
    this.#owesReset = false
    return text
  }

  code(value: string, language: string, title?: string): string {
    return (/^sql/i.test(language) ? this.#reset() : '') + codeBlock(value, language, title)
  }

  directive(value: string): string {
    return this.#reset() + comment(`chdoc: ${value}`, this.style.target.syntax)
  }

  #reset(): string {
    if (!this.#owesReset) return ''
    this.#owesReset = false
    return `${this.directive('reset')}\n\n`
  }
}
