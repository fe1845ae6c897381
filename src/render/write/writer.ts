import { randomBytes } from 'node:crypto'
import { slug } from 'github-slugger'
import type { Heading, PhrasingContent, RootContent } from 'mdast'
import { toString as textOf } from 'mdast-util-to-string'
import { BADGES, type BadgeKind } from '../../markdown/parse/nodes.ts'
import { anchorOf, Names } from '../plan/names.ts'
import type { Page } from '../plan/page.ts'
import { SqlState, UNKNOWN_SQL } from './sql-state.ts'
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

const RESET = /(?:<!--|\{\/\*) chdoc: reset (?:-->|\*\/\})\n[ >]*\n[ >]*/

export interface IsolatedEntry {
  text: string
  sql: string[]
}

/** What a hand-written page already has around its region. */
interface Surroundings {
  anchors?: string[]
  /** The names that it imports. */
  components?: string[]
}

/** Writes the parts of one page, and keeps track of its anchors. */
export class PageWriter implements PageParts {
  readonly style: Style
  readonly anchors: string[] = []
  readonly sqlState = new SqlState()
  readonly #names: Names
  readonly #stringify: Stringify
  readonly components: string[]
  /** The SQL of the entry that is being written. */
  #entrySql: string[] | undefined

  constructor(page: Pick<Page, 'entries'>, style: Style, { anchors = [], components = [] }: Surroundings = {}) {
    this.components = components
    this.style = style
    this.#names = new Names([...page.entries.map(({ anchor }) => anchor), ...anchors])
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
    const own = this.components.find((name) => BADGES.get(name) === kind)
    if (own) return `<${own}/>`
    const label = this.cell([{ type: 'text', value: locale.labels[kind] ?? kind }])
    return target.badge?.(kind, label) ?? `**${label}**`
  }

  link(markdown: string, url: string, isImage = false): string {
    return `[${MARK}${markdown}](${MARK}${isImage ? '!' : ''}${Buffer.from(url).toString('base64url')})`
  }

  /** Writes an entry with a `chdoc: reset` before its first SQL. It does not depend on the page until it is placed. */
  isolated(write: () => string): IsolatedEntry {
    const sql: string[] = []
    this.#entrySql = sql
    const text = write()
    this.#entrySql = undefined
    return { text, sql }
  }

  /** An entry as the next on this page, where it keeps its reset only if earlier SQL would disturb it. */
  place({ text, sql }: IsolatedEntry): string {
    const needsReset = this.sqlState.disturbs(sql)
    if (needsReset) this.sqlState.reset()
    for (const block of sql) this.sqlState.run(block)
    return needsReset || !sql.length ? text : text.replace(RESET, '')
  }

  code(value: string, language: string, title?: string): string {
    return (/^sql/i.test(language) ? this.#note(value) : '') + codeBlock(value, language, title)
  }

  directive(value: string): string {
    const sql = value.startsWith('fixture') ? UNKNOWN_SQL : (/^setup\s(.*)/s.exec(value)?.[1] ?? '')
    return this.#note(sql) + comment(`chdoc: ${value}`, this.style.target.syntax)
  }

  /** Takes note of SQL that the page will run. Gives the reset that goes before an entry's first. */
  #note(sql: string): string {
    if (!this.#entrySql) this.sqlState.run(sql)
    return this.#entrySql?.push(sql) === 1 ? `${comment('chdoc: reset', this.style.target.syntax)}\n\n` : ''
  }
}
