import type { PhrasingContent, RootContent } from 'mdast'
import { toString as textOf } from 'mdast-util-to-string'
import { onOneLine } from '../../markdown/parse/tags.ts'
import { entityNameIn } from '../../markdown/urls.ts'
import { renamed } from '../plan/names.ts'

const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|etc|vs|[A-Z])|\.)[.!?](?=\s+[^a-z]|\s*$)|。/
const SUMMARY_LENGTH = 200

/** A text's first sentence, as words and code alone. */
export function summaryOf(nodes: RootContent[]): PhrasingContent[] {
  return firstSentence(leadOf(nodes).flatMap(bare))
}

/** The same as plain text, for a page's description. */
export function descriptionOf(nodes: RootContent[], product: string): string {
  return renamed(textOf(summaryOf(nodes)), product)
}

function leadOf(nodes: RootContent[]): PhrasingContent[] {
  for (const [index, node] of nodes.entries()) {
    if (node.type === 'paragraph' && node.children.some(({ type }) => type === 'text')) {
      // "This engine:" says nothing without the first item of its list.
      const next = nodes[index + 1]
      const leadsIn = next?.type === 'list' && /^\S+(?: \S+)?:$/.test(textOf(node))
      return leadsIn ? [...node.children, { type: 'text', value: ' ' }, ...leadOf([next])] : node.children
    }
    if (node.type === 'list') return leadOf(node.children[0]?.children ?? [])
  }
  const callout = nodes.find((node) => node.type === 'callout')
  return callout ? leadOf(callout.children) : []
}

function bare(node: PhrasingContent): PhrasingContent[] {
  if (node.type === 'link' && node.children.length === 0) return [{ type: 'inlineCode', value: entityNameIn(node.url) }]
  if ('children' in node) return node.children.flatMap(bare)
  if (node.type === 'break') return [{ type: 'text', value: ' ' }]
  return ['text', 'inlineCode', 'inlineMath'].includes(node.type) ? [onOneLine(node)] : []
}

function firstSentence(nodes: PhrasingContent[]): PhrasingContent[] {
  let room = SUMMARY_LENGTH
  for (const [index, node] of nodes.entries()) {
    if (node.type === 'text') {
      const end = SENTENCE_END.exec(node.value)?.index ?? Number.POSITIVE_INFINITY
      const upTo = (value: string): PhrasingContent[] => [...nodes.slice(0, index), { type: 'text', value }]
      if (end < room) return upTo(node.value.slice(0, end + 1))
      if (node.value.length > room) return upTo(`${node.value.slice(0, Math.max(room, 0)).replace(/\s+\S*$/, '')}…`)
      if (index === nodes.length - 1) return upTo(node.value.replace(/:$/, '.'))
    }
    room -= textOf(node).length
  }
  return nodes
}
