// Whether a statement that failed is the page's fault. The first rule that applies decides.
import { SYSTEM_DATABASE } from '../../analysis/taint.ts'
import { isLeftOutOfEmbedded, SERVER_TABLES } from '../../catalog/embedded-facts.ts'
import { type Refusal, sessionSettings } from '../../engine/engine.ts'
import { faultOf, refusalIn } from '../../engine/errors.ts'
import { isTemplate } from '../../examples/find/cues.ts'
import type { Need } from '../../project/config.ts'
import { givesOutput, type Statement } from '../../sql/statement.ts'
import type { Excuse, Failure, Lack } from '../run/lack.ts'
import type { Missing } from '../run/missing.ts'
import type { Plan, PlannedStep } from '../run/plan.ts'
import { describe } from './advice.ts'

interface Case {
  failure: Failure
  sql: string
  statement: Statement
  step: PlannedStep
  plan: Plan
  /** What was known to be lacking in the tables that it uses. */
  lack: Lack | undefined
  missing: Missing | undefined
  /** It reads a table that was built from a box, which shows no types. */
  hasGuessedTypes: boolean
  isOverBudget: boolean
}

/** `fault` ends the search: the page is to blame, whatever a later rule would say. */
type Rule = (found: Case) => (Omit<Excuse, 'rule'> & { rule?: string }) | 'fault' | undefined | false | ''

const SYNTAX_ERROR = 62
/** Errors that no rows could cure: an unknown name, type or setting, or a call that is wrong for its types. */
const OWN_MISTAKES = new Set([SYNTAX_ERROR, 10, 16, 42, 43, 46, 47, 50, 63, 73, 115, 179, 184, 215, 344])
const TYPE_ERRORS = new Set([6, 43, 44, 53, 59, 69, 70, 386])
const UNKNOWN_NAME =
  /(?:[Ff]unction with name|Unknown (?:aggregate |table )?function|Unknown table engine|Unknown format) [`']?(\w+)/
/** Errors that only a user's quota, profile or grants can bring about. */
const ACCESS_ERRORS = new Set([164, 201, 452, 497])
/** chdoc runs a query on one thread. One that timed out may have had this many where the page recorded its time. */
const AUTHORS_THREADS = 8
const OWN_SETTINGS = Object.keys(sessionSettings({ timeout: 1, memory: 1, allow: [], dedicated: false }))

/** Each has a fixture and a control in `test/fixtures/pages/`, or in `test/verify/needs.test.ts`. */
export const EXCUSES: Record<string, Rule> = {
  withheld({ failure }) {
    const refusal = failure.type === 'error' ? refusalIn(failure) : failure
    return refusal?.type === 'refused' && { needs: needOf(refusal), cause: describe(failure) }
  },
  'other-dialect': ({ step }) => dialectExcuse(step),
  'left-out'({ failure, plan }) {
    const name = failure.type === 'error' && plan.isPinned && UNKNOWN_NAME.exec(failure.message)?.[1]
    const cause = `it uses ${name}, which official builds of ClickHouse have and the embedded engine lacks`
    return name && isLeftOutOfEmbedded(name) && { needs: 'function', subject: name, cause }
  },
  configured({ failure, step }) {
    const gist =
      failure.type === 'error' && /does not exist|not found|Unknown/.test(failure.message) ? describe(failure) : ''
    const name = step.context?.configured?.find((given) => gist.includes(given))
    return (
      name && {
        needs: 'configuration',
        subject: name,
        cause: `it uses ${name}, which the page defines in a configuration file`,
      }
    )
  },
  elided({ failure, sql, statement, step }) {
    const isElided = step.context && (isSyntaxError(failure) || statement.verb === 'INSERT') && isTemplate(sql)
    return isElided && { needs: 'data', cause: 'it leaves a part for the reader to fill in' }
  },
  lacking({ failure, lack }) {
    const isOwn = failure.type === 'error' && OWN_MISTAKES.has(failure.code)
    return !isSyntaxError(failure) && !(isOwn && lack?.missing === 'rows') && lack?.excuse
  },
  'guessed-types': ({ failure, hasGuessedTypes }) =>
    hasGuessedTypes && failure.type === 'error' && TYPE_ERRORS.has(failure.code) && GUESSED_TYPES,

  'recorded-time': ({ failure, step, plan }) =>
    limitMet(failure) === 'timeout' && timeExcuse(step, plan, AUTHORS_THREADS),
  'over-budget': ({ failure, isOverBudget }) => isOverBudget && limitMet(failure) === 'timeout' && OVER_BUDGET,
  'too-big': ({ failure, sql, step }) =>
    step.context && limitMet(failure) && !givesOutput(sql) && { needs: 'data', cause: describe(failure) },

  'server-logs': ({ failure, sql }) =>
    failure.type === 'error' &&
    /no tables satisfied/.test(failure.message) &&
    /\bmerge\('system'/i.test(sql) && { needs: 'configuration', cause: "it reads a server's own system tables" },
  'server-table': ({ missing }) =>
    missing &&
    SYSTEM_DATABASE.test(missing.database ?? '') &&
    (SERVER_TABLES.includes(missing.name)
      ? {
          needs: 'configuration',
          subject: missing.written,
          cause: `it reads ${missing.written}, which only a server has`,
        }
      : 'fault'),
  // The rest are for hand-written text. A structured example must stand alone.
  'stands-alone': ({ step }) => !step.context && 'fault',
  // The page gets that table's rows elsewhere, and with them perhaps its USE.
  'near-miss': ({ missing }) => missing?.meant && (missing.meant.lack?.excuse ?? 'fault'),
  'out-of-order': ({ missing }) => (missing?.wasDropped || missing?.isMadeLater) && 'fault',
  'own-database': ({ missing }) =>
    missing?.isForeign && outside(missing, 'is in a database that the page does not make'),
  'pointed-to'({ missing, step }) {
    const rule = missing && step.context?.elsewhere?.[missing.name]
    return rule && { ...outside(missing, 'the page points elsewhere for'), rule }
  },
  'many-rows': ({ missing, step }) =>
    missing &&
    step.context?.readsManyRows &&
    outside(missing, "has far more rows than a page could show, by the page's own account"),
  partial: ({ missing, plan }) =>
    plan.isPartial && missing && outside(missing, 'a page that includes this one may make'),
}

export const OVER_BUDGET: Excuse = {
  rule: 'over-budget',
  needs: 'time',
  cause: 'it is heavy, and the page has used up its time (verify.budget)',
}

export const GUESSED_TYPES: Excuse = {
  rule: 'guessed-types',
  needs: 'data',
  cause: 'it depends on the types of a table that the page shows only as a box',
}

export function excuseOf(found: Case): Excuse | undefined {
  for (const [rule, decide] of Object.entries(EXCUSES)) {
    const decision = decide(found)
    if (decision) return decision === 'fault' ? undefined : { rule, ...decision }
  }
  return undefined
}

export function dialectExcuse({ context }: PlannedStep): Excuse | undefined {
  const cause = `the page marks it as SQL for ${context?.dialect}`
  return context?.dialect ? { rule: 'other-dialect', needs: 'dialect', subject: context.dialect, cause } : undefined
}

/** The page's time is multiplied by `threads`, to allow for those that its author had. */
export function timeExcuse({ context }: PlannedStep, { timeout }: Plan, threads = 1): Excuse | undefined {
  const seconds = context?.seconds ?? 0
  const limit = `verify.timeout is ${timeout} s${seconds > timeout ? '' : ' on one thread'}`
  const cause = `it takes ${seconds} s by the page's own account, and ${limit}`
  return seconds * threads > timeout ? { rule: 'recorded-time', needs: 'time', cause } : undefined
}

/** For a result that differs: it shows a table engine that ClickHouse Cloud puts in the place of the one asked for. */
export function cloudExcuse({ sql, recorded, context }: PlannedStep): Excuse | undefined {
  const subject = /(?<=ENGINE = |[│\t] *)Shared\w*MergeTree/.exec(recorded ?? '')?.[0]
  const cause = `it shows ${subject}, so it was recorded on ClickHouse Cloud`
  return context && subject && !sql.includes(subject)
    ? { rule: 'cloud-engine', needs: 'configuration', subject, cause }
    : undefined
}

/** For an INSERT that ends where its rows would start. A server takes it without a word, and the embedded engine throws. */
export function unsentRowsExcuse(sql: string, { verb, tokens }: Statement, step: PlannedStep): Excuse | undefined {
  const last = tokens.at(-1)
  const isOpen = (last?.key === 'VALUES' || tokens.at(-2)?.key === 'FORMAT') && !sql.slice(last?.end).trim()
  const hasSource = tokens.some(({ key }) => key === 'SELECT' || key === 'INFILE')
  return step.context && verb === 'INSERT' && isOpen && !hasSource
    ? { rule: 'no-inline-data', needs: 'data', cause: 'it leaves the rows for the reader to send' }
    : undefined
}

/** For an error that an example documents and does not throw. */
export function accessExcuse(code: number | undefined, { context }: PlannedStep): Excuse | undefined {
  const cause = 'the error that it shows takes a user with a quota, a profile or fewer grants'
  return context && ACCESS_ERRORS.has(code ?? 0) ? { rule: 'access-control', needs: 'configuration', cause } : undefined
}

/** For a result that differs: it shows a setting that chdoc gives every example, or a plan drawn for several threads. */
export function ownSettingExcuse({ sql, recorded, context, settings }: PlannedStep, plan: Plan): Excuse | undefined {
  const showsSettings = /\bsystem\.settings\b|\bgetSetting\b|\bSHOW\s+SETTING/i.test(sql)
  const isParallel =
    /\bEXPLAIN\s+PIPELINE\b/i.test(sql) && !/max_threads/.test(sql) && /× ?\d|Resize/.test(recorded ?? '')
  const isShown = (name: string): boolean =>
    sql.includes(`'${name}'`) && !new RegExp(`${name}\\s*=\\s*[\\d']`).test(sql)
  const subject = isParallel ? 'max_threads' : showsSettings && OWN_SETTINGS.find(isShown)
  const cause = `it shows the setting ${subject}, which chdoc changes for every example`
  const isChosen = subject && subject in { ...plan.settings, ...settings }
  return context && subject && !isChosen ? { rule: 'own-setting', needs: 'configuration', subject, cause } : undefined
}

export function limitMet(failure: Failure): 'timeout' | 'memory' | undefined {
  const fault = failure.type === 'error' ? faultOf(failure.code) : failure.type === 'fault' ? failure.fault : undefined
  return fault === 'timeout' || fault === 'memory' ? fault : undefined
}

export function isSyntaxError(failure: Failure): boolean {
  return failure.type === 'error' && failure.code === SYNTAX_ERROR
}

export function unknownNameIn(failure: Failure): string | undefined {
  return failure.type === 'error' ? UNKNOWN_NAME.exec(failure.message)?.[1] : undefined
}

export function needOf({ needs: [access] }: Refusal): Need {
  return access === 'network' || access === 'files' || access === 'cluster' ? access : 'configuration'
}

function outside({ written }: Missing, why: string): Omit<Excuse, 'rule'> {
  return { needs: 'data', subject: written, cause: `it uses ${written}, which ${why}` }
}
