// Pages and entities as work for the engine.
import * as z from 'zod'

import { NestingError, scanBlocks } from '../markdown/scan/blocks.ts'
import { readFrontMatter } from '../markdown/scan/front-matter.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import { hashOf } from '../project/hash.ts'
import { contextsOf } from './context.ts'
import { type Directives, PageOptions, pageDirectives } from './directives.ts'
import { expandPage, type Origin, type PagePlace } from './expand/expand.ts'
import { type Found, type FoundStep, findExamples } from './find/find.ts'
import { planInputs } from './inputs/choose.ts'
import { placeInPage } from './place.ts'
import type { Step } from './step.ts'

export type { Step }

/** What runs top to bottom in one session and database. */
export interface Script {
  /** The page's or entity's id. A page that has `reset` directives is several scripts. */
  id: string
  file: string | null
  source: string | null
  category: string
  /** Directives for every step, from the page's front matter. */
  directives: Directives
  steps: Step[]
}

export interface Scripts {
  scripts: Script[]
  diagnostics: Diagnostic[]
}

export interface PageScripts extends Scripts {
  /** The absolute paths of the files that the page includes, or would if they existed. */
  included: string[]
}

const BY_PLACE = new Set(['next-block', 'announced', 'numbers'])
const FrontMatter = z.looseObject({ chdoc: PageOptions.nullish() })

/** `text` has Unix line ends. The ids of its examples start with `id`. Without a `place`, includes are not followed. */
export function scriptsOfPage(text: string, file: string, id: string, place?: PagePlace): PageScripts {
  const front = readFrontMatter(text, FrontMatter, file)
  const refuse = (faults: Pick<Diagnostic, 'line' | 'message'>[]): PageScripts => ({
    scripts: [],
    included: [],
    diagnostics: faults.map(({ line, message }) => ({ severity: 'fatal', file, line, message })),
  })
  // Front matter that says nothing to chdoc is the site's business, and no reason to leave the page unchecked.
  if (!front.value && /^["']?chdoc["']?\s*:/m.test(front.source)) return refuse(front.diagnostics)
  const directives = pageDirectives(front.value?.chdoc ?? {})
  if (typeof directives === 'string') return refuse([{ line: 1, message: `In the front matter: ${directives}` }])
  try {
    const expanded = place && expandPage(front.body, place, front.bodyLine)
    const origins: Origin[] | undefined = expanded?.origins
    const found = findExamples(scanBlocks(expanded?.text ?? front.body, origins ? 0 : front.bodyLine))
    // An unsure block is compared too. Its step is an example only if it then agrees.
    for (const step of found.steps) step.result ??= step.unsure
    const seen = new Map<string, number>()
    // From the query alone, so that it survives edits elsewhere, and a corrected result.
    const nextId = ({ sql }: FoundStep): string => {
      const hash = hashOf(sql.replace(/\s+/g, ' ').trim()).slice(0, 8)
      const count = (seen.get(hash) ?? 0) + 1
      seen.set(hash, count)
      return `${id}#${hash}${count > 1 ? `-${count}` : ''}`
    }
    const category = file.replace(/\/?[^/]*$/, '') || '.'
    const page = { steps: stepsOf(found, nextId), diagnostics: found.diagnostics }
    const { steps, diagnostics } = origins ? placeInPage(page, origins) : page
    return {
      scripts: sessionsOf(steps).map((session) => ({ id, file, source: null, category, directives, steps: session })),
      included: expanded?.included ?? [],
      diagnostics: [
        ...front.diagnostics.map((diagnostic): Diagnostic => ({ ...diagnostic, severity: 'warning' })),
        ...(expanded?.diagnostics ?? []),
        ...diagnostics.map((diagnostic) => ({ ...diagnostic, file })),
      ],
    }
  } catch (error) {
    if (error instanceof NestingError) return refuse([error])
    throw error
  }
}

/** The SQL that is written by hand in an entity's description. */
export function proseSteps(id: string, description: string): Step[] {
  if (!/```|~~~|┌/.test(description)) return []
  const found = findExamples(scanBlocks(description))
  let count = 0
  return stepsOf(found, () => `${id}#text-${++count}`).map((step) => ({
    ...step,
    line: null,
    inputs: step.inputs.map((input) => ({ ...input, line: null })),
  }))
}

/**
 * Identifies a query and its recorded result, whatever an editor did to the ends of their lines. Users' snapshots and
 * known failures hold these, so to change what goes in is to change their format.
 */
export function fingerprintOf({ sql, recorded, directives }: Pick<Step, 'sql' | 'recorded' | 'directives'>): string {
  const linesOf = (text: string): string[] =>
    text
      .trim()
      .split('\n')
      .map((line) => line.trimEnd())
  const given = Object.entries(directives).filter(([name, value]) => value !== undefined && name !== 'reset')
  return hashOf(linesOf(sql), linesOf(recorded ?? ''), given.sort()).slice(0, 16)
}

function sessionsOf<T extends Pick<Step, 'directives'>>(steps: T[]): T[][] {
  const sessions: T[][] = []
  for (const step of steps) {
    if (step.directives.reset || sessions.length === 0) sessions.push([])
    sessions.at(-1)?.push(step)
  }
  return sessions
}

function stepsOf(found: Found, nextId: (step: FoundStep) => string): Step[] {
  const contextOf = contextsOf(found)
  const steps = sessionsOf(found.steps).flatMap((session) => {
    const inputsOf = planInputs(session)
    return session.map((step, index): Step => {
      const { line, block, sql, result, directives } = step
      const isExample = result !== undefined || directives.error !== undefined
      return {
        id: isExample ? nextId(step) : undefined,
        line,
        block,
        sql,
        directives,
        recorded: result?.text.trim() ? result.text : null,
        place: result,
        inputs: isExample ? inputsOf(index) : [],
        context: contextOf(step),
        ...(result?.touchesMarks && { readOnly: 'it shares a line with the marks of its comment' }),
      }
    })
  })
  const inputLines = new Set(steps.flatMap(({ inputs }) => inputs.map(({ line }) => line)))
  for (const step of steps) {
    const { pairing, block } = step.place ?? {}
    if (!pairing || !block) continue
    const isInput = block.text.split('\n').some((_, offset) => inputLines.has(block.textLine + offset))
    if (pairing.block === 'unsure') step.doubt = { kind: isInput ? 'input' : 'unsure', rule: pairing.name }
    else if (BY_PLACE.has(pairing.name)) step.doubt = { kind: 'guessed', rule: pairing.name }
  }
  return steps
}
