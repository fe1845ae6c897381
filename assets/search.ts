// Ranks what a search finds: first by name, and then by the words of descriptions.
import MiniSearch from 'minisearch'
import type { SearchEntry } from '../src/render/html/search.ts'

export interface Hit {
  entry: SearchEntry
  /** The alias by which it was found. */
  alias?: string
}

const MOST_HITS = 40
/** Room that is kept for descriptions, where a word is also a part of many names. */
const MOST_PARTIAL_NAMES = 25
const CJK = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu

/** `toStartOfDay`, `to_start_of_day` and "to start of day" are one name to someone who half remembers it. */
const loose = (name: string): string => name.toLowerCase().replace(/[\s_-]|\(\)?$/g, '')

/** The best first. Each takes a name, and what was typed. */
const NAME_RULES: ((name: Spelling, typed: Spelling) => boolean)[] = [
  (name, typed) => name.exact === typed.exact,
  (name, typed) => name.loose === typed.loose,
  (name, typed) => name.loose.startsWith(typed.loose),
  (name, typed) => name.loose.includes(typed.loose),
]

interface Spelling {
  exact: string
  loose: string
}

export class Finder {
  /** Settles when descriptions can be searched too. Names can be at once. */
  readonly indexed: Promise<void>
  readonly #entries: SearchEntry[]
  readonly #names: (Spelling & Hit)[]
  readonly #words = new MiniSearch({
    fields: ['title', 'summary', 'text'],
    // Chinese and Japanese have no spaces, so each of their characters is a word.
    tokenize: (text) => text.replace(CJK, ' $& ').match(/[\p{L}\p{N}]+/gu) ?? [],
    searchOptions: {
      boost: { title: 4, summary: 2 },
      combineWith: 'AND',
      prefix: (word) => word.length > 2,
      fuzzy: (word) => word.length > 4 && 0.15,
    },
  })

  constructor(entries: SearchEntry[]) {
    this.#entries = entries
    const spelt = (exact: string, hit: Hit): Spelling & Hit => ({ exact, loose: loose(exact), ...hit })
    this.#names = [
      ...entries.map((entry) => spelt(entry.name, { entry })),
      ...entries.flatMap((entry) => entry.aliases.map((alias) => spelt(alias, { entry, alias }))),
    ].sort((a, b) => a.loose.length - b.loose.length)
    const documents = entries.map(({ name, aliases, summary, text }, id) => {
      const names = [name, ...aliases].join(' ')
      return { id, title: `${names} ${names.replace(/([a-z\d])([A-Z])/g, '$1 $2')}`, summary, text }
    })
    this.indexed = this.#words.addAllAsync(documents, { chunkSize: 300 })
  }

  find(query: string): Hit[] {
    const typed = { exact: query.trim(), loose: loose(query.trim()) }
    if (!typed.loose) return []
    const byName = NAME_RULES.flatMap((fits) => this.#names.filter((name) => fits(name, typed)).slice(0, MOST_HITS))
    const byWords = this.#words.search(query).map(({ id }) => ({ entry: this.#entries[id] as SearchEntry }))
    return distinct([...distinct(byName).slice(0, MOST_PARTIAL_NAMES), ...byWords]).slice(0, MOST_HITS)
  }
}

function distinct(hits: Hit[]): Hit[] {
  const seen = new Set<SearchEntry>()
  return hits.filter(({ entry }) => !seen.has(entry) && seen.add(entry))
}
