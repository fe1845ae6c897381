// Keeps the anchors of a region alive, since other sites link to them.
import type { Target } from '../targets.ts'
import { closeLinks } from '../write/writer.ts'
import type { RegionPart } from './filling.ts'
import { outlineOf } from './outline.ts'
import { anchorsAround, type Region } from './region.ts'

/** Joins the parts. An anchor that the page would lose goes above the part that replaces its text. */
export function withOldAnchors(
  parts: RegionPart[],
  region: Region,
  target: Target,
): { text: string; anchors: string[] } {
  const anchorsOf = (text = ''): string[] =>
    outlineOf(
      closeLinks(text, (label) => label),
      target,
    ).anchors
  const anchors = new Set([...anchorsAround(region), ...parts.flatMap(({ text }) => anchorsOf(text))])
  const texts = parts.map(({ text, replaces }) => {
    const lost = [...new Set(anchorsOf(replaces))].filter((anchor) => anchor && !anchors.has(anchor)).sort()
    for (const anchor of lost) anchors.add(anchor)
    return [...lost.map((anchor) => `<a id="${anchor}"></a>`), text].join('\n\n')
  })
  return { text: texts.filter(Boolean).join('\n\n'), anchors: [...anchors] }
}
