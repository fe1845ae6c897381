/** Hands out file names or anchors that differ in more than case, which macOS, Windows and GitHub ignore. */
export class Names {
  readonly #next = new Map<string, number>()

  constructor(taken: Iterable<string> = []) {
    for (const name of taken) this.claim(name)
  }

  claim(wanted: string): string {
    const key = wanted.toLowerCase()
    let count = this.#next.get(key) ?? 0
    while (count && this.#next.has(`${key}-${count}`)) count++
    this.#next.set(key, count + 1)
    return count ? this.claim(`${wanted}-${count}`) : wanted
  }
}

/** Sites give these two a meaning of their own, and Windows refuses the rest. */
export const RESERVED_FILES = ['index', 'readme', 'con', 'prn', 'aux', 'nul']

/** One safe part of a path. Docusaurus hides a file that starts with `_`. */
export function fileNameOf(name: string): string {
  const safe = name.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^[-_]+|-+$/g, '')
  return [...safe].slice(0, 60).join('') || 'unnamed'
}

export function anchorOf(name: string): string {
  return name.replace(/[^\p{L}\p{N}_.-]+/gu, '-').replace(/^[-.]+|[-.]+$/g, '') || 'section'
}

/** Links spell one name as `AggregatingMergeTree`, `aggregatingmergetree` and `aggregating-merge-tree`. */
export function looseKey(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, '')
}

/** Prose under a downstream product's name. Addresses such as `github.com/ClickHouse/ClickHouse` stay. */
export function renamed(text: string, product: string): string {
  return product === 'ClickHouse' ? text : text.replace(/(?<![\w/.])ClickHouse(?![\w/]|\.\w)/g, () => product)
}
