// The data of a site's search. It is a script, since a page that is opened from disk may not fetch a file.
import { readDialects } from '../../markdown/parse/dialects.ts'
import { scanBlocks } from '../../markdown/scan/blocks.ts'
import { stampOf } from '../output/ownership.ts'
import { anchorMaker, titleOf } from './article.ts'

export const SEARCH_FILE = 'search.js'

/** One thing that can be found. `assets/search.ts` reads these. */
export interface SearchEntry {
  name: string
  aliases: string[]
  /** What it is, or where it stands. */
  kind: string
  /** From the site's root. */
  url: string
  summary: string
  /** Its Markdown. The file holds each word of the prose once. */
  text: string
}

const NOT_PROSE = /^[ \t]*```[\s\S]*?^[ \t]*```|\]\([^)\s]*\)|\{#[^\s{}]*\}/gm
const WORD = /[\p{L}\p{N}]{2,40}/gu

export function searchScript(entries: SearchEntry[]): Buffer {
  const rows = entries.map((entry) => {
    const words = new Set(entry.text.replace(NOT_PROSE, ' ').toLowerCase().match(WORD))
    return JSON.stringify({ ...entry, text: [...words].join(' ') })
  })
  const event = `new CustomEvent('chdoc-index', { detail: [\n${rows.join(',\n')}\n] })`
  return Buffer.from(`// ${stampOf(SEARCH_FILE)}\ndocument.dispatchEvent(${event})\n`)
}

/** A page that is written whole, and each of its headings, with the prose under it. */
export function headingEntries(page: Omit<SearchEntry, 'text'>, markdown: string): SearchEntry[] {
  const anchorOf = anchorMaker()
  let entry: SearchEntry = { ...page, text: '' }
  const entries = [entry]
  for (const block of scanBlocks(markdown)) {
    if (block.type === 'prose') entry.text += `${block.text}\n`
    const [heading] = block.type === 'heading' ? readDialects(`## ${block.text}`) : []
    if (heading?.type !== 'heading') continue
    const url = `${page.url}#${anchorOf(heading)}`
    entry = { name: titleOf(heading), aliases: [], kind: page.name, url, summary: '', text: '' }
    entries.push(entry)
  }
  return entries
}
