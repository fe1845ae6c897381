// Fits a syntax tree to its place on a page. The trees are shared, so these return new ones.
import type { PhrasingContent, RootContent } from 'mdast'
import { onOneLine } from '../../markdown/parse/tags.ts'

const BREAK: PhrasingContent = { type: 'break' }

export function textNode(value: unknown): PhrasingContent {
  return { type: 'text', value: String(value).replace(/\s+/g, ' ') }
}

/** The engine's text has headings that wait for their text, and some whose text was a snippet of ClickHouse's site. */
export function withoutEmptySections(nodes: RootContent[]): RootContent[] {
  return nodes.filter((node, index) => {
    const next = nodes[index + 1]
    return node.type !== 'heading' || (next && (next.type !== 'heading' || next.depth > node.depth))
  })
}

/** Paragraphs and flat lists on one line, for a table's cell. Undefined where there is more, such as a code block. */
export function flatten(nodes: RootContent[], inList = false): PhrasingContent[] | undefined {
  const lines = nodes.flatMap((node) => {
    if (node.type === 'paragraph') return [node.children.map(onOneLine)]
    if (node.type !== 'list' || inList) return [undefined]
    return node.children.map((item, index) => {
      const line = flatten(item.children, true)
      return line && [textNode(node.ordered ? `${(node.start ?? 1) + index}. ` : '• '), ...line]
    })
  })
  return lines.every((line) => line !== undefined) ? lines.flatMap((line) => [BREAK, ...line]).slice(1) : undefined
}
