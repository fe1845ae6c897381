// Finds the code block under which each verdict goes. A generated page has no lines in common with its sources, and
// nor has a page with includes, so this goes by the text of the query and of the result.
import type { ExampleReport } from '../verdict/report.ts'

/** A code block of a rendered page. */
export interface ShownBlock {
  text: string
  /** The anchor of the entity under whose heading it stands, or ''. */
  section: string
}

/** How many blocks may stand between a query and its result, such as the box of an input table. */
const RESULT_WITHIN = 4

/** Without what a page may put around a query: white space, the client's prompts, and the closing `;` or `\G`. */
export function bare(text: string): string {
  return text.replace(/^[ \t]*(?:\S* ?:\)|:-\])|\\G/gm, '').replace(/[\s;]+/g, '')
}

/**
 * Gives each example the index of its result's block, or of its query's where no result is shown. An example that the
 * page does not show is left out. The texts of `blocks` are bare.
 */
export function placeExamples(
  examples: ExampleReport[],
  blocks: ShownBlock[],
  section: string,
): Map<ExampleReport, number> {
  const places = new Map<ExampleReport, number>()
  const taken = new Set<string>()
  const indexes = [...blocks.keys()].filter((index) => blocks[index]?.section === section)
  let previous = -1
  for (const example of examples) {
    const query = bare(example.query)
    const results = [example.snapshot, example.recorded].flatMap((text) => bare(text ?? '') || [])
    const keyAt = (index: number): string => [index, query, ...results].join(' ')
    const withQuery = indexes.filter((index) => blocks[index]?.text.includes(query))
    // A query may stand in a sentence, and only its result in a block.
    const candidates = withQuery.length
      ? withQuery.map((index) => ({ index, result: resultAfter(blocks, index, query, results) }))
      : indexes
          .filter((index) => results.includes(blocks[index]?.text ?? ''))
          .map((index) => ({ index, result: index }))
    // The same query may stand twice, or inside a longer one. The first merit weighs most.
    const scoreOf = ({ index, result }: (typeof candidates)[number]): number =>
      [
        result !== undefined,
        result !== undefined || blocks[index]?.text === query,
        !taken.has(keyAt(index)),
        index >= previous,
      ].reduce((sum, merit) => sum * 2 + Number(merit), 0)
    const [best] = candidates.sort((a, b) => scoreOf(b) - scoreOf(a))
    if (!best) continue
    previous = best.index
    taken.add(keyAt(best.index))
    places.set(example, best.result ?? best.index)
  }
  return places
}

/** The block that is one of the results, or else the query's own where the result follows the query in it. */
function resultAfter(blocks: ShownBlock[], index: number, query: string, results: string[]): number | undefined {
  const [own = '', ...next] = blocks.slice(index, index + 1 + RESULT_WITHIN).map(({ text }) => text)
  const again = next.indexOf(query)
  const near = again < 0 ? next : next.slice(0, again)
  const holds = (text: string): boolean => results.some((result) => text.includes(result))
  // An empty block waits for `--update` to write the result.
  if (results.length ? results.includes(near[0] ?? '') : near[0] === '' && own.endsWith(query)) return index + 1
  if (holds(own.slice(own.indexOf(query) + query.length))) return index
  const offset = near.findIndex(holds)
  return offset < 0 ? undefined : index + 1 + offset
}
