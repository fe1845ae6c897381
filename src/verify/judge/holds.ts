// Why `--update` leaves a result as it is. It writes only a result that is one, from a whole state, and true tomorrow.

import { sourcesOf } from '../../analysis/tables-read.ts'
import { SHELL_COMMAND } from '../../examples/find/cues.ts'
import type { Output } from '../../results/compare/compare.ts'
import type { Comparison } from '../../results/compare/comparison.ts'
import { hasRows } from '../../results/compare/sections.ts'
import { isRemarkLine, splitRemark } from '../../results/read/asides.ts'
import { readRecorded } from '../../results/read/recorded.ts'
import { givesOutput } from '../../sql/statement.ts'
import type { PlannedStep } from '../run/plan.ts'
import type { Evidence } from './finding.ts'

interface Case {
  step: PlannedStep
  evidence: Evidence
  outputs: readonly Output[]
  /** How the block compares with them. */
  own?: Comparison
}

const FLEETING = 'its output depends on the clock, chance or the machine'

/** A reason reads on from "--update leaves it, because". Each has a test in `test/verify/holds.test.ts`. */
export const HOLDS: Record<string, (found: Case) => string | false | undefined> = {
  'read-only': ({ step }) => step.readOnly,
  lacking: ({ evidence }) =>
    evidence.ran.some(({ lack, item }) => lack && givesOutput(item.sql)) && 'a table that it reads is not whole',
  'guessed-table': ({ evidence }) => evidence.guessed && 'it reads a table that was taken from a box',
  'failed-set': ({ evidence }) => evidence.failedSet && 'a SET before it failed',
  'other-readers': ({ evidence }) => evidence.dependsOn && `its output depends on ${evidence.dependsOn}`,
  'rows-vanish': ({ step, evidence, outputs }) =>
    step.context !== undefined &&
    !outputs.some(hasRows) &&
    readRecorded(step.recorded ?? '').length > 0 &&
    evidence.ran.some(({ item }) => item.statement.verb !== 'SELECT' || sourcesOf(item.statement).length > 0) &&
    'all its rows would be lost, and its tables may be what is incomplete',
  'maybe-no-result': ({ step, outputs }) =>
    (step.doubt !== undefined || SHELL_COMMAND.test(step.recorded ?? '')) &&
    wordsLost(step.recorded ?? '', outputs) >= (outputs.some(hasWords) ? 2 : 1) &&
    'the block may be something other than its result (a response fence would settle that)',
  'racing-rows': (found) =>
    String(spellingsOf(found.own)) === 'order' &&
    hasRacingRows(found) &&
    'the order of its rows depends on the number of threads (ORDER BY or the unordered directive would settle that)',
  'as-a-terminal-shows': ({ step, outputs, own }) =>
    step.context &&
    own?.verdict === 'stale' &&
    textsOf(outputs).some((text) => /[^\P{Cc}\n]/u.test(text)) &&
    'it is what a terminal shows, and escapes are not',
  'wrapped-by-hand': ({ step, outputs, own }) =>
    step.context &&
    (spellingsOf(own).includes('breaks') || (own?.verdict === 'stale' && hasWrappedCell(step.recorded ?? ''))) &&
    !textsOf(outputs).some((text) => text.includes('\n')) &&
    'its value was wrapped by hand',
  volatile: ({ step, outputs }) =>
    step.recorded !== null && outputs.some((output) => wouldWriteVolatile(step.recorded ?? '', output)) && FLEETING,
}

/** Whether its rows come in several blocks, as from several inserts or as the page shows them, in any order. */
export function hasRacingRows({ step, evidence, outputs }: Case): boolean {
  const boxes = step.recorded?.match(/^\s*[┌┏]/gm)?.length ?? 0
  return Boolean(evidence.hasRacingRows) || (step.context !== undefined && boxes > outputs.length)
}

export function holdOf(found: Case): string | undefined {
  return (
    Object.values(HOLDS)
      .map((rule) => rule(found))
      .find(Boolean) || undefined
  )
}

const spellingsOf = (own: Comparison | undefined): string[] => (own?.verdict === 'stale' ? own.spellings : [])
/** The names and cells, but not the lines of a FORMAT, which are written as they are. */
const textsOf = (outputs: readonly Output[]): string[] =>
  outputs.flatMap(({ table }) => (table.format ? [] : [...table.names, ...table.rows.flat().map((cell) => cell ?? '')]))
const hasWrappedCell = (recorded: string): boolean =>
  readRecorded(recorded).some(
    (part) => part.style === 'box' && part.grid.rows.flat().some((cell) => String(cell).includes('\n')),
  )
const hasWords = ({ table }: Output): boolean => /\p{L}/u.test(table.rows.slice(0, 1000).join())

/** For a mended block: it would gain a value that holds only for this run, as when it lacked a volatile column. */
export function holdOfMended(step: PlannedStep, outputs: readonly Output[], mended = ''): string | undefined {
  const { recorded, sql } = step
  if (recorded === null) return undefined
  const isGained = (text: string): boolean => text.length > 2 && mended.includes(text) && !recorded.includes(text)
  const cells = outputs.flatMap(({ table, guarantees }) =>
    table.rows.slice(0, 1000).flatMap((row) => row.filter((_, column) => guarantees.volatileColumns[column])),
  )
  // Today's date is taken to come from the clock, even by a way that the analysis has missed.
  const today = new Date().toISOString().slice(0, 10)
  if (isGained(today) && !sql.includes(today)) return FLEETING
  // These functions take a date without a year to be in this one, and a column may hold such a date.
  const year = today.slice(0, 4)
  const hasGuessedYear = /parseDateTime/i.test(sql) && !sql.includes(year) && isGained(year)
  return hasGuessedYear || cells.some((cell) => isGained(cell ?? '')) ? FLEETING : undefined
}

/** How many words of a plain block are nowhere in the output. */
function wordsLost(recorded: string, outputs: readonly Output[]): number {
  const lines = readRecorded(recorded).flatMap((part) => (part.style === 'bare' ? part.lines : []))
  const shown = lines
    .flatMap((line) => (isRemarkLine(line) && !/:\s*$/.test(line) ? [] : splitRemark(line, '')[0]))
    .join('\n')
  const text = outputs.map(({ table }) => [table.names, ...table.rows.slice(0, 1000)].join()).join()
  return [...new Set(shown.match(/\p{L}{2,}/gu))].filter((word) => !text.includes(word)).length
}

/** Mending keeps the volatile cells that the block has, but would have to make up those of a row that it lacks. */
function wouldWriteVolatile(recorded: string, { table, guarantees }: Output): boolean {
  if (guarantees.volatileRows) return true
  const shown = recorded.split('\n').filter((line) => /[\p{L}\d]/u.test(line) && !/[┌┏]/.test(line)).length
  return guarantees.volatileColumns.includes(true) && (table.format !== undefined || table.rows.length > shown)
}
