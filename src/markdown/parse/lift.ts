// No one parser reads every site's block syntax. So each such block is lifted out of the text, and a heading stands in
// for it: a heading is one line, may interrupt anything, and leaves it to remark to say which list or quote it is in.
import type { RootContent } from 'mdast'
import { scanBlocks } from '../scan/blocks.ts'
import { CODE_SPAN } from './chunks.ts'
import { attributeOf, BADGES, CALLOUTS, type CalloutKind, snippetFor } from './nodes.ts'

export type Lifted = RootContent | { type: 'open'; kind: CalloutKind; title: string } | { type: 'close' }
type StandIn = (node: Lifted) => string

export const STAND_IN = '\uFDD0'
const MARGIN = /^[ \t>]*/
const COMMENT = new RegExp(`${CODE_SPAN.source}|<!--([^]*?)-->|\\{\\s?/\\*([^]*?)\\*/\\s?\\}|<!--`, 'g')
const MATH = /^([ \t>]*)\$\$((?:[^$]|\\\$)+)\$\$[ \t]*$/gm
const IMPORT = /^import +(.+?) +from +(['"]).*\2;? *$/gm
const INDENTED_CALLOUT = /^([ \t]*)(!!!|\?\?\?\+?) +(\w+)(?: +"?(.*?)"?)? *((?:\n+\1(?: {4}|\t).*)*)$/gm
const FENCED_CALLOUT = /^:{3,} ?(\w*)(?:\[(.*)\]| +(.*))?$/
const OPENING_TAG = /^<([A-Z]\w*|details|div)(?:\s(?:[^<>"']|"[^"]*"|'[^']*')*)?\/?>(?:<summary>(.*?)<\/summary>)?/
const CLOSING_TAG = /<\/(\w+)>$/
/** Components that arrange their content. Not every site has them, so the content stays, under its label. */
const LAYOUT = /^(?:Tabs?|TabItem|Card|CardGroup|CodeGroup|AccordionGroup|Columns|Steps?|Frame|div)$/

export function lift(source: string, indentedCode: boolean): { text: string; lifted: Lifted[] } {
  const lifted: Lifted[] = []
  const standIn: StandIn = (node) => `###### ${STAND_IN}${lifted.push(node) - 1}`
  let text = /```|~~~|^[ \t>*+-]{4}|^\t/m.test(source) ? liftCode(source, indentedCode, standIn) : source
  if (/<!--|\/\*/.test(text)) text = liftComments(text, standIn)
  text = text.replace(MATH, (_, margin: string, value: string) => {
    return margin + standIn({ type: 'math', value: value.replace(/\n[ \t>]*/g, '\n').trim() })
  })
  text = text.replace(INDENTED_CALLOUT, (_, margin, mark, kind, title = '', body) => {
    return `${margin}:::${mark === '!!!' ? kind : 'details'} ${title}${body}\n${margin}:::`
  })
  return { text: /:::|<|^import /m.test(text) ? liftContainers(text, standIn) : text, lifted }
}

function liftCode(text: string, indentedCode: boolean, standIn: StandIn): string {
  const lines: (string | undefined)[] = text.split('\n')
  for (const block of scanBlocks(text)) {
    if (block.type !== 'code' || !(block.fence || indentedCode)) continue
    const first = lines[block.line - 1] ?? ''
    const margin = block.fence ? first.slice(0, first.indexOf(block.fence)) : block.prefix.replace(/ {4}$|\t$/, '')
    const [, lang, meta] = /^(\S*)\s*(.*)$/s.exec(block.info) ?? []
    lines.fill(undefined, block.line, block.endLine)
    lines[block.line - 1] = margin + standIn({ type: 'code', lang, meta, value: block.text })
  }
  return lines.filter((line) => line !== undefined).join('\n')
}

/** Directives are kept, and other comments dropped. */
function liftComments(text: string, standIn: StandIn): string {
  return text.replace(COMMENT, (found, ticks, html: string | undefined, jsx: string | undefined, offset: number) => {
    if (ticks) return found
    // remark would search the rest of the text for the end of each unclosed comment.
    if (found === '<!--') return text[offset - 1] === '\\' ? found : '&lt;!--'
    const value = /^\s*chdoc\s*:(.*)$/is.exec(html ?? jsx ?? '')?.[1]
    if (value === undefined) return ''
    const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset)
    const margin = (/^(?:[ \t>]|(?:[-*+]|\d+[.)]) )*/.exec(before)?.[0] ?? '').replace(/[^\s>]/g, ' ')
    const node: Lifted = { type: 'directive', value: value.replaceAll(`\n${margin}`, '\n').trim() }
    const endsLine = /^[ \t]*(?:\n|$)/.test(text.slice(offset + found.length))
    return `${before.length > margin.length ? `\n${margin}` : ''}${standIn(node)}${endsLine ? '' : `\n${margin}`}`
  })
}

function liftContainers(source: string, standIn: StandIn): string {
  const imported = new Set([...source.matchAll(IMPORT)].flatMap(([, names = '']) => names.match(/\w+/g) ?? []))
  const text = source
    .replace(IMPORT, '')
    .replace(/(<details[^<>]*>)\s*<summary>\s*(.*?)\s*<\/summary>/g, '$1<summary>$2</summary>')
    .replace(/^[ \t]*<(?:[A-Z]\w*|iframe)\s[^<>]*=[^<>]*>/gm, (tag) => tag.replace(/\s*\n\s*/g, ' '))
  const open: { name: string; margin: string; isCallout: boolean }[] = []
  // The end takes the margin of the start, or it would fall into a list that the block ends with.
  const close = (name: string): string[] => {
    const index = open.findLastIndex((block) => block.name === name)
    const ended = index < 0 ? [] : open.splice(index).reverse()
    return ended.map(({ margin, isCallout }) => margin + (isCallout ? standIn({ type: 'close' }) : ''))
  }

  function liftLine(line: string): string[] {
    const margin = MARGIN.exec(line)?.[0] ?? ''
    const rest = line.slice(margin.length).trimEnd()
    const start = (name: string, kind: CalloutKind | undefined, title: string): string[] => {
      open.push({ name, margin, isCallout: kind !== undefined })
      return kind ? [margin + standIn({ type: 'open', kind, title })] : [margin, margin + title, margin]
    }
    const [fence, word, bracketed, spaced] = FENCED_CALLOUT.exec(rest) ?? []
    if (fence && !word) return close(':::')
    if (word) return start(':::', CALLOUTS.get(word.toLowerCase()) ?? 'note', bracketed ?? spaced ?? '')

    const [tag = '', name = '', summary] = OPENING_TAG.exec(rest) ?? []
    const after = (): string[] => (rest.length > tag.length ? liftLine(margin + rest.slice(tag.length).trim()) : [])
    const [badge, kind] = [BADGES.get(name), CALLOUTS.get(name.toLowerCase())]
    if (badge) return [margin + standIn({ type: 'badge', kind: badge }), ...after()]
    if (imported.has(name) && tag.endsWith('/>')) return [margin, margin + snippetFor(name), margin, ...after()]
    if ((kind || LAYOUT.test(name) || imported.has(name)) && text.includes(`</${name}>`)) {
      const title = summary ?? attributeOf(tag, 'title') ?? attributeOf(tag, 'label') ?? ''
      const href = attributeOf(tag, 'href')
      const label = title && `**${href ? `[${title}](${href})` : title}**`
      return [...start(name, kind, kind ? title : label), ...after()]
    }
    const [end = '', ended] = CLOSING_TAG.exec(rest) ?? []
    if (!ended || !open.some((block) => block.name === ended)) return [line]
    return [...liftLine(margin + rest.slice(0, -end.length)), ...close(ended)]
  }
  return text.split('\n').flatMap(liftLine).join('\n')
}
