// A page of the site with all that `serve` adds to it.
import type { Diagnostic } from '../../project/diagnostic.ts'
import { groupBy } from '../../project/group.ts'
import { digestOf } from '../../project/hash.ts'
import { asset } from '../../render/html/assets.ts'
import { framed } from '../../render/html/frame.ts'
import { highlighted } from '../../render/html/highlight.ts'
import { type Fragment, html, type Markup } from '../../render/html/markup.ts'
import { filesIn, hrefOf, type MenuItem } from '../../render/html/menu.ts'
import type { ExampleReport } from '../../verdict/report.ts'
import type { Checker } from '../checker.ts'
import { placeExamples } from '../place.ts'
import { filled, type RenderedPage } from '../rendered.ts'
import type { ServedPage, ServedSite } from '../site.ts'
import { mistakesPanel } from './mistakes.ts'
import { failureCount, statusOf, type TallyRow, tallyTable } from './tally.ts'
import { anchorOfExample, verdictPanel } from './verdict.ts'

export interface Showing {
  site: ServedSite
  checker: Checker
  page: ServedPage
  rendered: RenderedPage
  mistakes: Diagnostic[]
  revision: string
  /** The project's folder. */
  root: string
}

/** Leads to the first page with a failure after the page in `?after=`. */
export const NEXT_FAILURE = '_chdoc/next-failure'

export function examplesOn(page: ServedPage | undefined, checker: Checker): ExampleReport[] {
  return page?.owners.flatMap(({ id }) => checker.examplesOf(id)) ?? []
}

/** In the order of the page, each with the index of the block that it follows. What is not shown comes last. */
export function placedOn({ owners }: ServedPage, { blocks }: RenderedPage, checker: Checker): Placed[] {
  return owners
    .flatMap(({ id, anchor }) => {
      const [examples, isOutdated] = [checker.examplesOf(id), checker.isOwed(id)]
      const places = placeExamples(examples, blocks, anchor)
      return examples.map((example) => ({ example, isOutdated, block: places.get(example) ?? blocks.length }))
    })
    .filter(({ block, example, isOutdated }) => block < blocks.length || (example.failed && !isOutdated))
    .sort((a, b) => a.block - b.block)
}

interface Placed {
  example: ExampleReport
  block: number
  isOutdated: boolean
}

export function livePage({ site, checker, page, rendered, mistakes, revision, root }: Showing): string {
  const { view, blocks } = rendered
  const engine = site.frame.engine ?? checker.engine
  const under = (item: MenuItem): ExampleReport[] =>
    filesIn([item]).flatMap(({ file = '' }) => examplesOn(site.pages.get(file), checker))
  const placed = placedOn(page, rendered, checker)
  const failures = placed.flatMap(({ example }) => (example.failed ? example : []))
  const linkTo = (failure?: ExampleReport): string =>
    failure ? `#${anchorOfExample(failure)}` : `/${NEXT_FAILURE}?after=${encodeURIComponent(page.file)}`
  const panel = ({ example, isOutdated }: Placed): Markup => {
    const next = example.failed ? linkTo(failures[failures.indexOf(example) + 1]) : undefined
    return verdictPanel(example, { engine: checker.engine ?? '', isOutdated, next })
  }

  const byBlock = groupBy(placed, ({ block }) => `${block}`)
  const sections = filled(rendered, (block) => byBlock.get(`${block}`)?.map(panel))
  const unshown = byBlock.get(`${blocks.length}`)?.map((each) => [queryOf(each.example), panel(each)])
  if (unshown) sections.push(html`<h2>Failing examples that this page does not show</h2>${unshown}`)
  const rows = page.tally?.map((item) => rowOf(item, page.file, site, checker))
  if (rows) sections.push(html`${sections.length > 0 && html`<h2>Verdicts</h2>`}${tallyTable(rows)}`)

  const failing = placed.filter(({ example }) => example.failed)
  return framed(
    { ...site.frame, engine },
    { ...view, article: { ...view.article, sections } },
    {
      head: html`<meta name="revision" content="${revision}"><link rel="stylesheet" href="/${asset('live.css').file}">`,
      bar: statusOf(site.frame.menu.flatMap(under), checker.progress(), linkTo(failures[0])),
      foot: html`${mistakesPanel(mistakes, root)}<script src="/${asset('live.js').file}"></script>`,
      section: keyedSection,
      menuNote: (item) => failureCount(under(item)),
      outlineNote: (anchor) =>
        failureCount(
          failing.flatMap(({ block, example }) => (blocks[block]?.headings.includes(anchor) ? example : [])),
        ),
    },
  )
}

/** By its key and its end mark, `assets/live.ts` passes over a section that it already shows, without parsing it. */
function keyedSection(content: Markup): Markup {
  return html`<section data-key="${digestOf(content.text).slice(0, 16)}">${content}</section><!--end-->`
}

function rowOf(item: MenuItem, from: string, site: ServedSite, checker: Checker): TallyRow {
  const inside = filesIn([item])
  const owners = new Set(inside.flatMap(({ file = '' }) => site.pages.get(file)?.owners.map(({ id }) => id) ?? []))
  return {
    label: item.label,
    href: hrefOf(from, inside[0]?.file ?? ''),
    pages: item.children && inside.filter(({ children }) => !children).length,
    examples: [...owners].flatMap((id) => checker.examplesOf(id)),
    errors: checker.problems().filter(({ file = '', severity }) => severity !== 'warning' && owners.has(file)).length,
    isPending: checker.progress() !== undefined && [...owners].some((id) => checker.isOwed(id)),
  }
}

function queryOf({ query }: ExampleReport): Fragment {
  return html`<figure class="code"><pre><code>${highlighted(query, 'sql')}</code></pre></figure>`
}
