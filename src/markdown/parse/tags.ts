// In MDX one stray tag breaks the page, and elsewhere `<T>` vanishes. So only known, well-paired tags stay markup.
import type { PhrasingContent } from 'mdast'
import { attributeOf, BADGES } from './nodes.ts'

const TAG = /^<(\/?)([A-Za-z]\w*)(?:\s.*)?\/?>$/s
const PAIRED =
  /^(?:a|b|i|u|em|strong|code|kbd|sup|sub|small|span|del|ins|mark|p|[uo]l|li|iframe|t(?:able|head|body|[rhd]))$/

export function settleTags(nodes: PhrasingContent[]): PhrasingContent[] {
  const settled: PhrasingContent[] = []
  const open: { name: string; tag: string; index: number }[] = []
  for (const node of nodes) {
    if (node.type !== 'html') {
      settled.push(node)
      continue
    }
    const [, slash, name = ''] = TAG.exec(node.value) ?? []
    const [src, last] = [attributeOf(node.value, 'src'), open.at(-1)]
    if (name.toLowerCase() === 'br') settled.push({ type: 'break' })
    else if (name === 'img' && src) settled.push({ type: 'image', url: src, alt: attributeOf(node.value, 'alt') })
    else if (BADGES.has(name) || (name === 'a' && node.value.endsWith('/>'))) continue
    else if (slash && last?.name === name) {
      open.pop()
      settled.push(...pair(name, last.tag, settled.splice(last.index).slice(1)))
    } else {
      if (!slash && PAIRED.test(name)) open.push({ name, tag: node.value, index: settled.length })
      settled.push({ type: 'text', value: node.value })
    }
  }
  // MDX reads a tag that has a line to itself as a block, which cannot then end inside a paragraph.
  return settled.some(({ type }) => type === 'html') ? settled.map(onOneLine) : settled
}

/** Attributes are dropped, since HTML and JSX spell them differently. */
function pair(name: string, tag: string, children: PhrasingContent[]): PhrasingContent[] {
  const url = attributeOf(tag, name === 'a' ? 'href' : 'src')
  if (url) return [{ type: 'link', url, children: name === 'a' ? children : [{ type: 'text', value: url }] }]
  if (name === 'a' || name === 'span' || name === 'iframe') return children
  return [{ type: 'html', value: `<${name}>` }, ...children, { type: 'html', value: `</${name}>` }]
}

export function onOneLine(node: PhrasingContent): PhrasingContent {
  if ('children' in node) return { ...node, children: node.children.map(onOneLine) }
  return 'value' in node && node.value.includes('\n') ? { ...node, value: node.value.replace(/\s*\n\s*/g, ' ') } : node
}
