// A marked region, and what its page says around it.
import type { Block } from '../../markdown/scan/blocks.ts'
import { withUnixLineEnds } from '../../project/files.ts'
import { findMarkers, type Marker } from '../output/regions.ts'
import type { Target } from '../targets.ts'
import { type Outline, outlineOf } from './outline.ts'
import type { SitePage } from './site-pages.ts'

export interface Region {
  page: SitePage
  /** Their places are in the file as it was saved. */
  markers: Marker[]
  /** What stands between the first marker and the last, with Unix line ends. */
  text: string
  before: Outline
  after: Outline
  /** The names that the page imports. */
  components: string[]
}

export function regionOf(page: SitePage, target: Target): Region | undefined {
  const { text } = page.source
  const markers = findMarkers(text)
  const [start, end] = [markers[0], markers.at(-1)]
  if (!start || !end) return undefined
  const frontMatter = withUnixLineEnds(text).length - page.body.length
  const before = withUnixLineEnds(text.slice(0, start.from)).slice(frontMatter)
  return {
    page,
    markers,
    text: withUnixLineEnds(text.slice(start.to, end.from)),
    before: outlineOf(before, target),
    after: outlineOf(withUnixLineEnds(text.slice(end.to)), target),
    components: [...before.matchAll(/^import +(.+?) +from /gm)].flatMap(([, names = '']) => names.match(/\w+/g) ?? []),
  }
}

export function blocksAround({ before, after }: Region): Block[] {
  return [...before.blocks, ...after.blocks]
}

export function anchorsAround({ before, after }: Region): string[] {
  return [...before.anchors, ...after.anchors]
}

/** Whether a sentence comes before the region. Imports, components and labels such as "Columns:" are none. */
export function hasIntroduction({ before }: Region): boolean {
  const isSentence = (line: string): boolean =>
    !/^\s*(?:import |export |<|:::|!!!)/.test(line) && /\S\s+\S.*[^:*\s]\s*$|。/.test(line)
  return before.blocks.some(({ type, text }) => type === 'prose' && text.split('\n').some(isSentence))
}

/** Whether the page has a heading, or a line of its own, that says one of these words, or its singular. */
export function hasLabel(region: Region, words: (string | undefined)[]): boolean {
  const key = (text: string): string =>
    text
      .toLowerCase()
      .replace(/\{#.*|[^\p{L}]/gu, '')
      .replace(/s$/, '')
  const wanted = words.map((word) => key(word ?? '')).filter(Boolean)
  return blocksAround(region).some(
    ({ type, text }) =>
      (type === 'heading' || type === 'prose') && text.split('\n').some((line) => wanted.includes(key(line))),
  )
}
