import type { RootContent } from 'mdast'
import { readDialects } from '../../markdown/parse/dialects.ts'
import { NestingError } from '../../markdown/scan/blocks.ts'
import { ChdocError } from '../../project/diagnostic.ts'
import type { Document } from '../plan/documents.ts'

/** Parses each text once, however many pages and builds show it. The trees are shared: never change them. */
export class Reader {
  readonly #trees = new Map<string, RootContent[]>()
  readonly #documents = new Map<string, { body: string; tree: RootContent[] }>()

  read(markdown: string): RootContent[] {
    const tree = this.#trees.get(markdown) ?? readDialects(markdown)
    this.#trees.set(markdown, tree)
    return tree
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
