// A page that has been rendered once, with a gap after each code block, so that new verdicts need no new rendering.
import { randomBytes } from 'node:crypto'
import type { PageView } from '../render/html/frame.ts'
import { type Fragment, html, Markup } from '../render/html/markup.ts'
import { bare, type ShownBlock } from './place.ts'
import type { ServedPage } from './site.ts'

export interface RenderedPage {
  view: PageView
  /** Each with the anchors of the headings that it stands under. */
  blocks: (ShownBlock & { headings: string[] })[]
}

/** No page can hold this mark, since it is new on each start. */
const GAP = randomBytes(8).toString('hex')
const GAPS = new RegExp(`<!--${GAP}(\\d+)-->`, 'g')

export function renderWithGaps(page: ServedPage): RenderedPage {
  const sections = new Set(page.owners.map(({ anchor }) => anchor))
  const blocks: RenderedPage['blocks'] = []
  const view = page.render((code, outline) => {
    const headings = [2, 3, 4].flatMap((most) => outline.findLast(({ depth }) => depth <= most)?.anchor ?? [])
    const section = headings.find((anchor) => sections.has(anchor)) ?? ''
    return new Markup(`<!--${GAP}${blocks.push({ text: bare(code), section, headings }) - 1}-->`)
  })
  return { view, blocks }
}

/** The page's sections, with what `after` gives for each code block in its gap. */
export function filled({ view }: RenderedPage, after: (block: number) => Fragment): Markup[] {
  return view.article.sections.map(
    ({ text }) => new Markup(text.replace(GAPS, (_, block) => html`${after(Number(block))}`.text)),
  )
}
