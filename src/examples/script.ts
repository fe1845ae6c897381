// Pages and entities as work for the engine.
import * as z from 'zod'

import { type CodeBlock, NestingError, scanBlocks } from '../markdown/scan/blocks.ts'
import { readFrontMatter } from '../markdown/scan/front-matter.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import { hashOf } from '../project/hash.ts'
import { type Directives, PageOptions, pageDirectives } from './directives.ts'
import { type FoundStep, findExamples, type Recorded } from './find/find.ts'
import { type Input, planInputs } from './inputs/choose.ts'

/** With an id, an example. Without, it is run only for its effects. */
export interface Step {
  id: string | undefined
  line: number | null
  sql: string
  recorded: string | null
  directives: Directives
  /** Tables that it reads, and the page shows only as a box. */
  inputs: Input[]
  /** Where its query and its result stand, if it is written by hand. */
  block?: CodeBlock
  place?: Recorded
}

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

const FrontMatter = z.looseObject({ chdoc: PageOptions.nullish() })

/** `text` has Unix line ends. The ids of its examples start with `id`. */
export function scriptsOfPage(text: string, file: string, id: string): Scripts {
  const front = readFrontMatter(text, FrontMatter, file)
  const refuse = (faults: Pick<Diagnostic, 'line' | 'message'>[]): Scripts => {
    return { scripts: [], diagnostics: faults.map(({ line, message }) => ({ severity: 'fatal', file, line, message })) }
  }
  if (!front.value) return refuse(front.diagnostics)
  const directives = pageDirectives(front.value.chdoc ?? {})
  if (typeof directives === 'string') return refuse([{ line: 1, message: `In the front matter: ${directives}` }])
  try {
    const { steps: found, diagnostics } = findExamples(scanBlocks(front.body, front.bodyLine))
    const seen = new Map<string, number>()
    // From the query alone, so that it survives edits elsewhere, and a corrected result.
    const nextId = ({ sql }: FoundStep): string => {
      const hash = hashOf(sql.replace(/\s+/g, ' ').trim()).slice(0, 8)
      const count = (seen.get(hash) ?? 0) + 1
      seen.set(hash, count)
      return `${id}#${hash}${count > 1 ? `-${count}` : ''}`
    }
    const category = file.replace(/\/?[^/]*$/, '') || '.'
    const scripts = sessionsOf(found).map((session) => ({
      id,
      file,
      source: null,
      category,
      directives,
      steps: stepsOf(session, nextId),
    }))
    return { scripts, diagnostics: diagnostics.map((diagnostic) => ({ ...diagnostic, file })) }
  } catch (error) {
    if (error instanceof NestingError) return refuse([error])
    throw error
  }
}

/** The SQL that is written by hand in an entity's description. */
export function proseSteps(id: string, description: string): Step[] {
  const found = /```|~~~|┌/.test(description) ? findExamples(scanBlocks(description)).steps : []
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

function sessionsOf(found: FoundStep[]): FoundStep[][] {
  const sessions: FoundStep[][] = []
  for (const step of found) {
    if (step.directives.reset || sessions.length === 0) sessions.push([])
    sessions.at(-1)?.push(step)
  }
  return sessions
}

function stepsOf(found: FoundStep[], nextId: (step: FoundStep) => string): Step[] {
  const inputsOf = planInputs(found)
  return found.map((step, index): Step => {
    const { line, block, sql, result, directives } = step
    const placed = { line, block, sql, directives, recorded: result?.text.trim() ? result.text : null, place: result }
    const isExample = result !== undefined || directives.error !== undefined
    return { ...placed, id: isExample ? nextId(step) : undefined, inputs: isExample ? inputsOf(index) : [] }
  })
}
