// One hand-written page, read when it is first needed.
import path from 'node:path'
import { toString as textOf } from 'mdast-util-to-string'
import * as z from 'zod'
import { expandPage, type PagePlace } from '../../examples/expand/expand.ts'
import { readDialects } from '../../markdown/parse/dialects.ts'
import { NestingError } from '../../markdown/scan/blocks.ts'
import { readFrontMatter } from '../../markdown/scan/front-matter.ts'
import { ChdocError } from '../../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../../project/files.ts'
import { labelOf } from '../../project/project.ts'
import { type ArticleOptions, articleOf } from '../../render/html/article.ts'
import type { PageView } from '../../render/html/frame.ts'
import { hrefOf } from '../../render/html/menu.ts'
import { headingEntries, type SearchEntry } from '../../render/html/search.ts'
import { withPlainComponents } from './components.ts'

interface PageText {
  title: string
  /** Its name in the menu. */
  label: string
  description: string
  slug: string
  /** Without the front matter, and without a heading that is the title. */
  body: string
  /** The files that went into the body, as absolute paths. */
  included: string[]
}

const text = z.union([z.string(), z.number()]).transform(String).catch('')
const FrontMatter = z.object({ title: text, description: text, slug: text, sidebar_label: text, sidebarTitle: text })
/** A first-level heading, with nothing before it but imports and comments. */
const OWN_TITLE = /^((?:[ \t]*\n|(?:import .*|<!--.*-->|\{\/\*.*\*\/\})\n)*)(# .*)/

export class WrittenPage {
  /** Its name in reports. */
  readonly id: string
  readonly path: string
  readonly address: string
  #text: PageText | undefined
  readonly #place: PagePlace

  constructor(place: PagePlace, address: string) {
    this.id = labelOf(place, place.path)
    this.path = place.path
    this.address = address
    this.#place = place
  }

  get text(): PageText {
    this.#text ??= this.#read()
    return this.#text
  }

  /** False until the page has been read, since until then nothing was made of what it includes. */
  isMadeOf(file: string): boolean {
    return file === this.path || (this.#text?.included.includes(file) ?? false)
  }

  view(options: ArticleOptions): PageView {
    const { title, description, body } = this.text
    const article = articleOf(readDialects(body, !this.path.endsWith('.mdx')), options)
    return { file: this.address, title, description, article }
  }

  searchEntries(): SearchEntry[] {
    const { title, description, body } = this.text
    const [kind, url] = [path.posix.dirname(this.address), hrefOf('', this.address)]
    const own = { name: title, aliases: [], kind, url, summary: description }
    try {
      return headingEntries(own, body)
    } catch (error) {
      if (!(error instanceof NestingError)) throw error
      return headingEntries(own, '')
    }
  }

  /** `verify` reports what cannot be read, so this makes do with what there is. */
  #read(): PageText {
    let [fields, body, included] = [FrontMatter.parse({}), '', [] as string[]]
    try {
      const front = readFrontMatter(withUnixLineEnds(readText(this.path, this.id).text), FrontMatter, this.id)
      const expanded = expandPage(front.body, this.#place)
      fields = front.value ?? fields
      body = withPlainComponents(expanded.text)
      included = expanded.included
    } catch (error) {
      if (!(error instanceof ChdocError || error instanceof NestingError)) throw error
    }
    const heading = textOf(readDialects(OWN_TITLE.exec(body)?.[2] ?? '')).trim()
    const title = heading || fields.title || path.basename(this.path)
    const label = fields.sidebarTitle || fields.sidebar_label || title
    return { ...fields, title, label, included, body: body.replace(OWN_TITLE, '$1') }
  }
}
