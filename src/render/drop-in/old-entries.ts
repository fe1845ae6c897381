// Splits what a region holds now into its entries.
import type { Entity } from '../../catalog/schema.ts'
import { groupBy } from '../../project/group.ts'
import type { Target } from '../targets.ts'
import { outlineOf, type SiteHeading } from './outline.ts'

export interface OldEntry {
  heading: SiteHeading
  /** The heading as it is written. */
  line: string
  /** All of the entry, from the anchors above its heading. */
  text: string
  /** What its heading names, by that name or an alias. Undefined where the engine lacks it. */
  entity?: Entity
}

const ANCHOR_LINE = /^\s*(?:<a (?:id|name)=[^>]*>\s*(?:<\/a>)?\s*)?$/

export function splitEntries(text: string, target: Target, find: (name: string) => Entity | undefined): OldEntry[] {
  const { headings } = outlineOf(text, target)
  const entityOf = ({ names: [name] }: SiteHeading): Entity | undefined => (name ? find(name) : undefined)
  const byDepth = [...groupBy(headings.filter(entityOf), ({ depth }) => String(depth)).values()]
  const depth = byDepth.sort((a, b) => b.length - a.length)[0]?.[0]?.depth ?? headings[0]?.depth ?? 0

  // An entity's own text may have headings as high as those of the entries.
  let current: Entity | undefined
  const starts = headings.filter((heading) => {
    const entity = entityOf(heading)
    if (heading.depth > depth || (!entity && current && hasHeading(current, heading.words))) return false
    current = entity
    return true
  })

  const lines = text.split('\n')
  const tops = starts.map(({ line }) => {
    let top = line - 1
    while (top > 0 && ANCHOR_LINE.test(lines[top - 1] ?? '')) top--
    return top
  })
  return starts.map((heading, index) => ({
    heading,
    line: lines.slice(heading.line - 1, heading.endLine).join('\n'),
    text: lines
      .slice(tops[index], tops[index + 1])
      .join('\n')
      .replace(/^\s*\n|\s+$/g, ''),
    entity: entityOf(heading),
  }))
}

function hasHeading({ description }: Entity, words: string): boolean {
  return description.match(/^\s*#+ .*/gm)?.some((line) => line.replace(/[\\`*]/g, '').includes(words)) ?? false
}

/** The rows of a table and the items of a list that start with a name, in code or as a link's text. */
export function splitItems(text: string): { name: string; text: string }[] {
  const items = text.matchAll(/^(?:[-*]|\|) +(?:\[`?|`)([\w.]+)[`\]].*(?:\n+[ \t]+\S.*|\n(?![-*|#<{]|\s*$).+)*/gm)
  return [...items].map(([item, name = '']) => ({ name, text: item.trimEnd() }))
}
