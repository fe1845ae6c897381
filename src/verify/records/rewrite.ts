import type { PageFile } from '../../examples/page.ts'
import { type Step, scriptsOfPage } from '../../examples/script.ts'
import { editCode } from '../../markdown/edit.ts'
import { ChdocError, type Diagnostic } from '../../project/diagnostic.ts'
import { encode, readText, withUnixLineEnds, writeAtomic } from '../../project/files.ts'
import { CHATTER } from '../../results/read/asides.ts'
import type { Collected } from '../collect.ts'
import type { Finding } from '../judge/finding.ts'
import { isCompared } from '../judge/finding.ts'

/** The texts that would do for each example's result, the best first. */
type Choices = Map<Step, string[]>

export interface Rewrite {
  /** The examples whose results were rewritten. */
  steps: ReadonlySet<Step>
  /** What could not be rewritten, and why. */
  diagnostics: Diagnostic[]
}

export const NO_REWRITE: Rewrite = { steps: new Set(), diagnostics: [] }

export function rewritePages({ scripts, pages }: Collected, findings: Map<Step, Finding>): Rewrite {
  const diagnostics: Diagnostic[] = []
  const byPage = new Map<string, { id: string; choices: Choices }>()
  for (const { id, file, steps } of scripts) {
    for (const step of steps) {
      const finding = findings.get(step)
      const replacements = finding && isCompared(finding) ? finding.replacements : []
      if (!file || !step.place || replacements.length === 0) continue
      const page = byPage.get(file) ?? { id, choices: new Map() }
      byPage.set(file, page)
      page.choices.set(step, [...replacements])
    }
  }
  const rewritten = new Set<Step>()
  for (const [file, page] of pages) {
    const { id, choices } = byPage.get(file) ?? {}
    if (!id || !choices) continue
    const giveUp = ({ place }: Step, reason: string): unknown =>
      diagnostics.push({
        severity: 'error',
        file,
        line: place?.block.line,
        message: `This result was not updated: ${reason}`,
      })
    try {
      save(page, file, edited(page, id, choices, giveUp))
      for (const step of choices.keys()) rewritten.add(step)
    } catch (error) {
      if (!(error instanceof ChdocError)) throw error
      diagnostics.push(error.diagnostic)
    }
  }
  return { steps: rewritten, diagnostics }
}

/**
 * The page with each example's best text that is found as its result again once it is written. An example that has no
 * such text is taken out of `choices`.
 */
function edited(page: PageFile, id: string, choices: Choices, giveUp: (step: Step, reason: string) => void): string {
  for (const step of choices.keys()) {
    if (step.place?.block.closed || !/\n\s*\n\s*\S/.test(step.recorded ?? '')) continue
    choices.delete(step)
    giveUp(step, 'its fence is never closed, so it may hold prose. Close the fence.')
  }
  for (;;) {
    const edits = [...choices].flatMap(([{ place }, [text = '']]) => (place ? [{ ...place, text }] : []))
    const text = editCode(page.text, edits)
    const steps = scriptsOfPage(withUnixLineEnds(text), id, id, page.place).scripts.flatMap((script) => script.steps)
    const read = new Map(steps.map((step) => [step.id, squeezed(step.recorded)]))
    const lost = [...choices].filter(([step, [written]]) => read.get(step.id) !== squeezed(written))
    if (lost.length === 0) return text
    for (const [step, texts] of lost) {
      texts.shift()
      if (texts.length === 0 && choices.delete(step))
        giveUp(step, 'here the output would not read as a result. Give it a response fence of its own.')
    }
  }
}

/** A result without its layout, and without the chatter that finding a result may leave out of it. */
function squeezed(text: string | null | undefined): string | undefined {
  return text
    ?.split('\n')
    .filter((line) => !CHATTER.test(line))
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim()
}

function save(page: PageFile, file: string, text: string): void {
  if (text === page.text) return
  const data = encode({ ...page, text })
  if (readText(page.path, file).text !== page.text) {
    throw new ChdocError(
      'This page was edited during the run, so it was not updated. Run chdoc verify --update again.',
      { file },
    )
  }
  writeAtomic(page.path, data, file)
}
