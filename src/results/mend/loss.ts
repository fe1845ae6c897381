import type { Line } from '../read/asides.ts'

/** Thrown where mending a result would lose the author's text. Its message is the reason to show. */
export class Loss extends Error {}

export function remarkLost(remark: string): Loss {
  return new Loss(`the remark "${remark.trim().slice(0, 60)}" stands by a value that the engine no longer gives`)
}

/** Refuses mended lines that lack a highlight comment, or have them in another order. */
export function keepHighlights(old: readonly Line[], mended: readonly Line[]): void {
  const highlightsOf = (lines: readonly Line[]): string =>
    String(lines.flatMap(({ above, below }) => [...above, ...below]))
  if (highlightsOf(old) !== highlightsOf(mended))
    throw new Loss('a highlight comment marks a row that the engine no longer gives in that place')
}
