// Most lines need no escape on any site, and remark would try fifty patterns on each of their parts.
import type { PhrasingContent } from 'mdast'
import { renamed } from '../plan/names.ts'
import type { PageParts } from './style.ts'
import { codeSpan } from './syntax.ts'

/** What some site may take for markup. */
export const RISKY =
  /[\\`*[\]<>{}$&~|#!@\t\r]|(?<![a-z\d])_|_(?![a-z\d])|:[\w/:]|www\.| \n|\n(?![a-z]|$)|^(?:[-+=:]|\d+[.)])/i

/** The Markdown of a line. Undefined where it may need an escape. */
export function withoutEscapes(nodes: PhrasingContent[], writer: PageParts, inTable: boolean): string | undefined {
  const { config, target } = writer.style
  let line = ''

  function write(node: PhrasingContent, next?: PhrasingContent): string | undefined {
    if (node.type === 'html') return node.value
    if (node.type === 'break') return '<br />'
    if (node.type === 'inlineCode') return codeSpan(node.value, target.syntax, inTable)
    if (node.type === 'text') {
      const text = renamed(node.value, config.product)
      return RISKY.test(text) ? undefined : text
    }
    const inner = 'children' in node ? withoutEscapes(node.children, writer, inTable) : undefined
    if (inner === undefined) return undefined
    if (node.type === 'link') return writer.link(inner, node.url)
    const standsFree = /^\s?$/.test(line.slice(-1)) && (!next || (next.type === 'text' && /^[ .,]/.test(next.value)))
    const mark = node.type === 'strong' ? '**' : node.type === 'emphasis' && '*'
    return mark && standsFree && inner && !inner.includes('*') ? mark + inner + mark : undefined
  }

  for (const [index, node] of nodes.entries()) {
    const part = write(node, nodes[index + 1])
    if (part === undefined) return undefined
    line += part
  }
  return line === line.trim() ? line : undefined
}
