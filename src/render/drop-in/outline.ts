// The headings and anchors of Markdown that was written for another site's generator.
import { type Block, scanBlocks } from '../../markdown/scan/blocks.ts'
import type { Target } from '../targets.ts'

export interface SiteHeading {
  /** From 1, in the text that was read. */
  line: number
  endLine: number
  depth: number
  /** Its words, without markup and badges. */
  words: string
  /** What it would document: `f` for `f(x)`, both for `f, g`, and nothing for a phrase. */
  names: string[]
  /** Its own id, or the one that the site makes of its text. */
  anchor: string
  hasId: boolean
}

export interface Outline {
  blocks: Block[]
  headings: SiteHeading[]
  /** Those of the headings, and of `<a id>`. */
  anchors: string[]
}

const ID = /\s*\\?\{:? ?#([^\s{}]+) ?\}$/
const ANCHOR_TAG = /<(?:a|span)\s+(?:id|name)=["']([^"']+)["']/g

/** `markdown` has Unix line ends. */
export function outlineOf(markdown: string, target: Target): Outline {
  const blocks = scanBlocks(markdown)
  const anchors: string[] = []
  const headings = blocks.flatMap((block, index): SiteHeading[] => {
    if (block.type === 'prose') for (const [, id = ''] of block.text.matchAll(ANCHOR_TAG)) anchors.push(id)
    if (block.type !== 'heading') return []
    // Docusaurus also reads an id from a comment: `## Title {/* #id */}`.
    const next = blocks[index + 1]
    const commented = next?.type === 'comment' && next.line === block.line ? /^#(\S+)$/.exec(next.text) : null
    const id = (ID.exec(block.text) ?? commented)?.[1]?.replaceAll('\\', '')
    const text = block.text
      .replace(ID, '')
      .replace(/(?<!\\)\[(.*?)\]\(.*?\)/g, '$1')
      .replace(/[\\`*]/g, '')
    const words = text.replace(/<([A-Z]\w*)\b.*?(?:\/>|<\/\1>)/g, '').trim()
    const names = words.replace(/\(.*\)$/, '').split(/\s*,\s*/)
    const anchor = id ?? target.slug(text.replace(/<\/?[A-Za-z][^>]*>/g, '').trim())
    anchors.push(anchor)
    const areNames = names.every((name) => /^[\w.]+$/.test(name))
    return [{ ...block, words, names: areNames ? names : [], anchor, hasId: id !== undefined }]
  })
  return { blocks, headings, anchors }
}
