// What an example threw, against the errors that it documents.
import { isVerbatim } from '../../results/compare/compare.ts'
import { draw } from '../../results/draw/draw.ts'
import { type DocumentedError, readRecorded } from '../../results/read/recorded.ts'
import { type Failure, worstOf } from '../run/lack.ts'
import type { PlannedStep } from '../run/plan.ts'
import { adviceOnError, describe, type Home, ofStep, settingNeeded } from './advice.ts'
import { accessExcuse, dialectExcuse, isSyntaxError, needOf, unknownNameIn } from './excuses.ts'
import { broken, type Evidence, type Finding, type Ran, refusalOf, skipped } from './finding.ts'

type Thrown = Failure & { type: 'error' }

/** Errors that mean a mistyped example. It takes their code, their name or nearly all their words to document them. */
const MISTAKES = new Set([46, 47, 60, 62, 81])

export function expectsError({ error, recorded }: PlannedStep): boolean {
  return error !== undefined || documentedErrors(recorded).length > 0
}

/** Undefined where it threw just what it documents, so that its result is still to be judged. */
export function judgeErrors(
  step: PlannedStep,
  { ran, obstacle, failedSet }: Evidence,
  home: Home,
): Finding | undefined {
  if (obstacle) {
    const [cause, refusal] = [ofStep(obstacle.label, describe(obstacle.failure)), refusalOf(obstacle.failure)]
    return refusal ? skipped({ rule: 'withheld', needs: needOf(refusal), cause }) : broken(obstacle.failure, cause)
  }
  const failures = ran.filter(({ failure, excuse }) => failure || excuse)
  const outputs = ran.flatMap(({ output, failure }) => (output && !failure ? output : []))
  const isValue = failures.length === 0 && step.error === undefined && isVerbatim(step.recorded ?? '', outputs)
  const expected: (DocumentedError & { shown?: DocumentedError })[] = isValue ? [] : documentedErrors(step.recorded)
  if (step.error !== undefined) {
    const named = /^\d+$/.test(step.error)
      ? { code: Number(step.error), name: undefined }
      : { code: undefined, name: step.error.toUpperCase() || undefined }
    // Readers see the block, so what it says must hold as well.
    if (step.error || !expected.length) expected.splice(0, 1, { ...named, message: '', shown: expected[0] })
  }

  for (const [index, one] of failures.entries()) {
    const { failure, excuse } = one
    const { shown } = expected[index] ?? {}
    const contradicts = shown && failure?.type === 'error' && !isSameError(shown, failure, true)
    const documented = contradicts ? shown : expected[index]
    const isNamed = documented?.code !== undefined || documented?.name !== undefined
    const isExpected =
      documented &&
      failure?.type === 'error' &&
      (isNamed || !excuse || excuse.rule === 'guessed-types') &&
      isSameError(documented, failure, step.error !== undefined)
    if (isExpected) continue
    const excused = excuse ?? (failure && !one.missing && !isSyntaxError(failure) ? failedSet?.excuse : undefined)
    if (excused) return skipped(excused)
    if (failure) return unexpected(step, { ...one, failure }, documented, home)
  }
  const missing = expected[failures.length]
  if (!missing) return undefined
  const excuse =
    dialectExcuse(step) ??
    accessExcuse(missing.code, step) ??
    worstOf([failedSet, ...ran.map(({ lack }) => lack)])?.excuse
  if (excuse) return skipped(excuse)
  return {
    verdict: 'broken',
    cause: `${nameOf(missing)} is documented, but the query ran`,
    failure: 'no error',
    isAboutError: true,
    actual: draw(outputs),
    advice: 'Make the query throw, or record its result instead.',
  }
}

function unexpected(
  step: PlannedStep,
  ran: Ran & { failure: Failure },
  documented: DocumentedError | undefined,
  home: Home,
): Finding {
  const { failure, lack, missing } = ran
  const earlier = lack && !lack.excuse && !isSyntaxError(failure) ? lack : undefined
  const instead = documented ? `${nameOf(documented)} is documented, but ` : ''
  const setting = settingNeeded(failure)
  const isOwn = missing && (missing.meant || missing.wasDropped || missing.isMadeLater)
  return {
    ...broken(failure, `${instead}${describe(failure)}${earlier ? `\nBefore it, ${earlier.cause}` : ''}`),
    isAboutError: documented !== undefined,
    advice: earlier && home !== 'engine' ? `Fix ${earlier.blame.label}.` : adviceOnError(ran, home, step.id ?? ''),
    blame: earlier?.blame,
    subject: setting ?? (missing ? (isOwn ? undefined : missing.written) : unknownNameIn(failure)),
    ...(setting && { rule: 'setting' }),
    ...(isOwn && { rule: missing.meant ? 'near-miss' : 'out-of-order' }),
  }
}

function documentedErrors(recorded: string | null): DocumentedError[] {
  return readRecorded(recorded ?? '').flatMap((part) => (part.style === 'error' ? [part.error] : []))
}

/** The wording changes between versions, so it counts only where neither code nor name is given. */
function isSameError({ code, name, message }: DocumentedError, thrown: Thrown, isDirective: boolean): boolean {
  const isNamed = name === thrown.name || thrown.message.includes(`(${name})`)
  if (code !== undefined)
    return code === thrown.code && (isNamed || !name || !thrown.name || thrown.message.includes(name))
  if (name !== undefined) return isNamed || (name.includes('_') && new RegExp(`\\b${name}\\b`).test(thrown.message))
  const words = message.toLowerCase().match(/\p{L}{3,}/gu) ?? []
  const isMistake = MISTAKES.has(thrown.code) && !isDirective
  if (words.length === 0) return !isMistake
  // Such an error repeats the query, and with it the words that the example was meant to throw.
  const text = (isMistake ? `${thrown.name} ${thrown.message.split(/in scope/i)[0]}` : thrown.message).toLowerCase()
  return words.filter((word) => text.includes(word)).length >= words.length * (isMistake ? 0.8 : 0.5)
}

function nameOf({ code, name }: DocumentedError): string {
  return code === undefined ? (name ?? 'an error') : `error ${code}${name ? ` (${name})` : ''}`
}
