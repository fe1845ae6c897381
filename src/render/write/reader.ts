import type { RootContent } from 'mdast'
import { readDialects } from '../../markdown/parse/dialects.ts'
import { NestingError } from '../../markdown/scan/blocks.ts'
import { ChdocError } from '../../project/diagnostic.ts'
import type { Document } from '../plan/documents.ts'

/** Headings, tables, imports and badges, and then a paragraph that nothing after it can change or complete. */
const OPENING =
  /^(?:(?:#+ .*|\|.*|import .*|<\w+Badge ?\/>)?\n)*(?!import )[A-Za-z`[](?:(?!```|~~~|\/\*|\n *\n)[^<$])+\.(?= ?\n\n)/

/** Parses each text once, however many pages and builds show it. The trees are shared: never change them. */
export class Reader {
  readonly #trees = new Map<string, RootContent[]>()
  readonly #documents = new Map<string, { body: string; tree: RootContent[] }>()

  read(markdown: string): RootContent[] {
    const tree = this.#trees.get(markdown) ?? readDialects(markdown)
    this.#trees.set(markdown, tree)
    return tree
  }

  /** The text up to its first paragraph, or all of it. Planning a site needs no more, and `serve` waits for the plan. */
  readOpening(markdown: string): RootContent[] {
    const opening = markdown.includes(']:') ? undefined : OPENING.exec(markdown.slice(0, 4000))?.[0]
    const tree = opening ? this.read(opening) : []
    return tree.at(-1)?.type === 'paragraph' ? tree : this.read(markdown)
  }

  readDocument({ file, body }: Document): RootContent[] {
    const known = this.#documents.get(file)
    if (known?.body === body) return known.tree
    try {
      const tree = readDialects(body, !file.endsWith('.mdx'))
      this.#documents.set(file, { body, tree })
      return tree
    } catch (error) {
      if (!(error instanceof NestingError || error instanceof RangeError)) throw error
      throw new ChdocError('Quotes, lists or admonitions nest too deep in this file. Flatten them.', { file })
    }
  }
}
