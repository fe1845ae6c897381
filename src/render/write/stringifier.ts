// A syntax tree to the Markdown of one site.

import type { Code, Heading, Image, Link, Nodes, Paragraph, PhrasingContent, RootContent, Text } from 'mdast'
import { toString as textOf } from 'mdast-util-to-string'
import remarkGfm from 'remark-gfm'
import remarkStringify, { type Options } from 'remark-stringify'
import { unified } from 'unified'
import type { Badge, Callout, Directive } from '../../markdown/parse/nodes.ts'
import { onOneLine } from '../../markdown/parse/tags.ts'
import { KNOWN_FAILURE } from '../../snapshots/corrections.ts'
import { renamed } from '../plan/names.ts'
import type { PageParts } from './style.ts'
import { asEntities, codeSpan, withPythonEscapes } from './syntax.ts'
import { RISKY, withoutEscapes } from './unescaped.ts'

type Handle = NonNullable<NonNullable<Options['handlers']>['text']>
export type Stringify = (nodes: RootContent[], inCell?: boolean) => string
type State = Parameters<Handle>[2]

const TITLE = /\btitle=(?:"([^"]*)"|'([^']*)'|(\S+))/
const UNSAFE: Options['unsafe'] = [
  ...[...'<{}$]'].map((character) => ({ character, inConstruct: 'phrasing' as const })),
  { character: ':', after: '[A-Za-z:]', inConstruct: 'phrasing' },
  { character: '!', after: '!!', atBreak: true },
]

export function createStringifier(writer: PageParts): Stringify {
  const { target, config, locale } = writer.style
  const isPython = target.syntax === 'python'
  const hasMath = config.math !== false
  const peeking = (first: string, handle: Handle): Handle => Object.assign(handle, { peek: () => first })
  const phrase = (children: Paragraph['children']): string =>
    stringify([{ type: 'paragraph', children: children.map(onOneLine) }])

  const handlers: Record<string, Handle> = {
    text(node: Text, _, state, info) {
      const value = renamed(node.value, config.product)
      if (!RISKY.test(value) && !/[\n\]]/.test(info.before + info.after)) return value
      return isPython ? withPythonEscapes(state.safe(value, info)) : state.safe(value, info)
    },
    inlineCode: peeking('`', (node, _, state) => codeSpan(node.value, target.syntax, isInTable(state.stack))),
    inlineMath: peeking('$', ({ value }, _, state) => {
      if (!hasMath) return codeSpan(value, target.syntax, isInTable(state.stack))
      return `$${(isInTable(state.stack) ? value.replaceAll('|', '\\vert ') : value).replace(/\s+/g, ' ').trim()}$`
    }),
    math: ({ value }) => (hasMath ? `$$\n${value}\n$$` : writer.code(value, 'latex')),
    break: () => '<br />',
    link: peeking('[', (node: Link, _, state, info) => {
      return writer.link(state.containerPhrasing(node, { ...info, before: '[', after: ']' }), node.url)
    }),
    image: peeking(
      '!',
      ({ alt, url }: Image) => `!${writer.link(phrase([{ type: 'text', value: alt ?? '' }]), url, true)}`,
    ),
    code({ value, lang, meta }: Code) {
      const [, ...title] = TITLE.exec(meta ?? '') ?? []
      return writer.code(value, lang ?? '', title.join(''))
    },
    directive({ value }: Directive) {
      const note = value === KNOWN_FAILURE ? locale.labels.knownFailureInText : undefined
      return (note ? `${phrase([{ type: 'text', value: note }])}\n\n` : '') + writer.directive(value)
    },
    badge: ({ kind }: Badge) => writer.badge(kind),
    heading: (node: Heading) => writer.heading(phrase(node.children), node.depth, writer.anchorFor(node)),
    callout({ kind, title, children }: Callout) {
      const label = locale.labels[kind] ?? ''
      return target.callout({
        kind,
        label: label.toLowerCase() === kind ? '' : label,
        title:
          textOf(title).toLowerCase() === kind
            ? ''
            : phrase(title.flatMap((node) => (node.type === 'strong' ? node.children : node))),
        attribute: asEntities(renamed(textOf(title), config.product) || label),
        body: stringify(children),
      })
    },
    paragraph(node: Paragraph, parent, state, info) {
      const checked = parent?.type === 'listItem' && parent.children[0] === node ? parent.checked : undefined
      const exits = [state.enter('paragraph'), state.enter('phrasing')]
      const box = typeof checked === 'boolean' ? `[${checked ? 'x' : ' '}] ` : ''
      const text = box + state.containerPhrasing(node, info)
      for (const exit of exits) exit()
      if (target.syntax !== 'mdx') return text
      // MDX takes a line that starts with these words for JavaScript.
      return text.replace(/^(?:import|export)\b/gm, (word) => asEntities(word, /^./))
    },
  }
  const state = stateOf({
    bullet: '-',
    listItemIndent: isPython ? 'tab' : 'one',
    handlers,
    unsafe: UNSAFE,
    join: [(left, right, parent) => (needsBlankLine(left, right, parent) ? 1 : undefined)],
  })

  const carefully = state.containerPhrasing.bind(state)
  state.containerPhrasing = (parent, info) =>
    withoutEscapes(parent.children as PhrasingContent[], writer, isInTable(state.stack)) ?? carefully(parent, info)

  function stringify(children: RootContent[], inCell = false): string {
    // A handler may call this in the middle of another tree.
    const { stack, indexStack, bulletLastUsed } = state
    Object.assign(state, { stack: inCell ? ['tableCell'] : [], indexStack: [], bulletLastUsed: undefined })
    const text = state.containerFlow({ type: 'root', children }, { now: { line: 1, column: 1 }, lineShift: 0 })
    Object.assign(state, { stack, indexStack, bulletLastUsed })
    return text
  }
  return stringify
}

/** remark sets itself up anew for each tree, which costs more than a short text does. This keeps one set-up. */
function stateOf(options: Options): State {
  let kept: State | undefined
  const root: Handle = (_node, _parent, state) => {
    kept = state
    return ''
  }
  unified()
    .use(remarkStringify, { ...options, handlers: { ...options.handlers, root } })
    .use(remarkGfm, { tablePipeAlign: false })
    .stringify({ type: 'root', children: [] })
  return kept as State
}

function isInTable(stack: string[]): boolean {
  return stack.includes('tableCell')
}

/** In Python-Markdown only a nested list may touch the text above it, and no item may touch a block above it. */
function needsBlankLine(left: Nodes, right: Nodes, parent: Nodes): boolean {
  return parent.type === 'listItem' ? right.type !== 'list' : parent.type === 'list' && hasBlocks(left)
}

function hasBlocks(node: Nodes): boolean {
  if (node.type === 'list') return Boolean(node.spread) || node.children.some(hasBlocks)
  return node.type !== 'listItem' || Boolean(node.spread) || node.children.slice(1).some(hasBlocks)
}
