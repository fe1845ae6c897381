// Steps are found in a page's expanded text. This gives them the lines of the page's own file.
import type { CodeBlock } from '../markdown/scan/blocks.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import { JSX_SOURCE, type Origin } from './expand/expand.ts'
import type { Step } from './step.ts'

interface Page {
  steps: Step[]
  diagnostics: Diagnostic[]
}

/** The lines in `page` are indexes into `origins`. */
export function placeInPage(page: Page, origins: readonly Origin[]): Page {
  const lineOf = (index: number): number => (origins[index] ?? origins.at(-1))?.line ?? 1
  const originsOf = (block: CodeBlock | undefined): Origin[] =>
    block ? origins.slice(block.line, block.endLine + 1) : []
  const placed = new Map<CodeBlock, CodeBlock>()
  const place = (block: CodeBlock): CodeBlock => {
    const { line, endLine, textLine } = block
    if (!placed.has(block))
      placed.set(block, { ...block, line: lineOf(line), endLine: lineOf(endLine), textLine: lineOf(textLine) })
    return placed.get(block) ?? block
  }

  // What such an include would have done to the page's tables is not known.
  const firstBroken = origins.findIndex(({ isBroken }) => isBroken)

  const steps = page.steps.map((step): Step => {
    const [query, result] = [originsOf(step.block), originsOf(step.place?.block)]
    const includedFrom = query.find(({ source }) => source && source !== JSX_SOURCE)?.source
    const holder = result.find(({ source }) => source)?.source
    const isBroken = [...query, ...result].some((origin) => origin.isBroken)
    return {
      ...step,
      line: step.line === null ? null : lineOf(step.line),
      block: step.block && place(step.block),
      place: step.place && { ...step.place, block: place(step.place.block) },
      inputs: step.inputs.map((input) => ({ ...input, line: input.line === null ? null : lineOf(input.line) })),
      ...(isBroken && { directives: { ...step.directives, skip: 'its include cannot be followed' } }),
      ...(includedFrom && { includedFrom }),
      ...(firstBroken >= 0 && firstBroken < (step.line ?? 0) && { readOnly: 'an include above it cannot be followed' }),
      ...(holder && {
        readOnly: result[0]?.source
          ? `it stands in ${holder === JSX_SOURCE ? 'a ' : ''}${holder}`
          : `its block includes ${holder}`,
      }),
    }
  })
  const diagnostics = page.diagnostics.map((item) => ({ ...item, line: lineOf(item.line ?? 0) }))
  return { steps, diagnostics }
}
