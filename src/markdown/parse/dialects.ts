import type { Blockquote, Heading, PhrasingContent, Root, RootContent } from 'mdast'
import { visit } from 'unist-util-visit'
import { LIMITS } from '../../project/limits.ts'
import { parseChunks } from './chunks.ts'
import { type Lifted, lift, STAND_IN } from './lift.ts'
import { CALLOUTS, type Callout } from './nodes.ts'
import { settleTags } from './tags.ts'

/**
 * Reads Markdown in any mix of the GitHub, Docusaurus, Mintlify and MkDocs dialects, with Unix line ends.
 * An indent means nothing unless `indentedCode` is set: the engine's text is written for MDX, inside indented C++.
 */
export function readDialects(source: string, indentedCode = false): RootContent[] {
  const { text, lifted } = lift(source, indentedCode)
  const nodes = restore(parseChunks(text), lifted)
  return text.includes(']:') ? inlineReferences(nodes) : nodes
}

/** Many texts share a page, where their labels could clash. So `[text][label]` becomes an ordinary link. */
function inlineReferences(children: RootContent[]): RootContent[] {
  const root: Root = { type: 'root', children }
  const urls = new Map<string, string>()
  visit(root, 'definition', ({ identifier, url }, index = 0, parent) => {
    if (!urls.has(identifier)) urls.set(identifier, url)
    parent?.children.splice(index, 1)
    return index
  })
  visit(root, (node) => {
    if (node.type !== 'linkReference' && node.type !== 'imageReference') return
    Object.assign(node, { type: node.type.replace('Reference', ''), url: urls.get(node.identifier) ?? '' })
  })
  return root.children
}

/** Puts the lifted blocks back, and gathers what lies between the start and the end of each callout. */
function restore(nodes: RootContent[], lifted: Lifted[]): RootContent[] {
  const root: RootContent[] = []
  const open: RootContent[][] = []
  for (const parsed of nodes) {
    const siblings = open.at(-1) ?? root
    const node = standsFor(parsed, lifted) ?? parsed
    if (node.type === 'close') open.pop()
    else if (node.type === 'open') {
      const callout: Callout = { type: 'callout', kind: node.kind, title: readPhrase(node.title), children: [] }
      siblings.push(callout)
      if (open.push(callout.children) > LIMITS.nesting) throw new RangeError('Callouts nest too deep.')
    } else {
      if ('children' in node) {
        const children = restore(node.children, lifted)
        const hasTags = children.some(({ type }) => type === 'html')
        Object.assign(node, { children: hasTags ? settleTags(children as PhrasingContent[]) : children })
      }
      if (node.type === 'heading') takeId(node)
      if (node.type === 'blockquote') siblings.push(asAlert(node) ?? node)
      else if (node.type !== 'paragraph' || node.children.length) siblings.push(node)
    }
  }
  return root
}

function standsFor(node: RootContent, lifted: Lifted[]): Lifted | undefined {
  const [text] = node.type === 'heading' ? node.children : []
  return text?.type === 'text' && text.value.startsWith(STAND_IN) ? lifted[Number(text.value.slice(1))] : undefined
}

function readPhrase(text: string): PhrasingContent[] {
  const [heading] = text.trim() ? readDialects(`# ${text}`) : []
  return heading?.type === 'heading' ? heading.children : []
}

function takeId(heading: Heading): void {
  const last = heading.children.at(-1)
  const found = last?.type === 'text' && /\s*\{:? ?#([^\s{}]+) ?\}$/.exec(last.value)
  if (!found) return
  last.value = last.value.slice(0, found.index)
  heading.data = { id: found[1] }
}

/** GitHub's `> [!NOTE]`. */
function asAlert({ children }: Blockquote): Callout | undefined {
  const [first] = children
  const [text] = first?.type === 'paragraph' ? first.children : []
  if (first?.type !== 'paragraph' || text?.type !== 'text') return undefined
  const [mark = '', name = ''] = /^\[!(\w+)\]\s*/.exec(text.value) ?? []
  const kind = name === 'CAUTION' ? 'danger' : CALLOUTS.get(name.toLowerCase())
  if (!kind) return undefined
  text.value = text.value.slice(mark.length)
  if (!text.value) first.children.shift()
  return { type: 'callout', kind, title: [], children: first.children.length ? children : children.slice(1) }
}
