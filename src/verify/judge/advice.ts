// The words for causes, and for what to do next.
import type { Access, Fault } from '../../engine/engine.ts'
import { faultOf, refusalIn } from '../../engine/errors.ts'
import { LIMITS, megabytes } from '../../project/limits.ts'
import type { Comparison } from '../../results/compare/comparison.ts'
import type { Failure } from '../run/lack.ts'
import type { Missing } from '../run/missing.ts'
import type { Plan } from '../run/plan.ts'

export type Home = Plan['home']

const NEEDS: Record<Access, string> = {
  network: 'the network (--allow network)',
  files: 'files (--allow files)',
  cluster: 'a cluster',
  server: 'server configuration',
  dedicated: 'a dedicated server (--dedicated), as it reaches outside the scratch database',
}

const FAULTS: Record<Fault, [cause: string, advice: string]> = {
  timeout: ['it timed out', 'Make the query smaller, or raise verify.timeout.'],
  memory: ['it went over the memory limit', 'Make the query smaller, or raise verify.memory.'],
  output: [`its output went over the limit of ${megabytes(LIMITS.resultBytes)}`, 'Add a LIMIT.'],
  crash: [
    "the engine's process died while it ran",
    'Run it again. If the engine dies again, that is a fault in ClickHouse.',
  ],
}

const MISSING_DATA = new Set([60, 81])
const LONGEST_MESSAGE = 300

export function describe(failure: Failure): string {
  const refusal = failure.type === 'error' ? refusalIn(failure) : failure
  if (refusal?.type === 'refused')
    return `it needs ${refusal.needs.map((need) => NEEDS[need]).join(' and ')}, for ${refusal.reason}`
  if (failure.type !== 'error') return failure.type === 'fault' ? FAULTS[failure.fault][0] : ''
  const fault = faultOf(failure.code)
  if (fault) return FAULTS[fault][0]
  // The rest repeats the query, or lists every token that the parser would have taken.
  const [gist = ''] = failure.message
    .replace(/\s+/g, ' ')
    .split(/[.:]? [Ii]n scope |: [Ww]hile (?:executing|processing)|\.? Expected one of|\.? \([A-Z_]{4,}\)/)
  const hint = / Maybe you meant: ?\[.*?\]/.exec(failure.message.slice(gist.length))?.[0] ?? ''
  return `it throws ${failure.name || 'error'} (${failure.code}): ${gist.length > LONGEST_MESSAGE ? `${gist.slice(0, LONGEST_MESSAGE)}…` : gist}${hint && `.${hint}`}`
}

/** Puts the name of a step in the place of "it". */
export function ofStep(label: string, cause: string): string {
  return cause.startsWith('it ') ? `${label}${cause.slice(2)}` : `${label} failed: ${cause}`
}

/** The setting that an error asks to switch on. */
export function settingNeeded(failure: Failure): string | undefined {
  return failure.type === 'error'
    ? /\b(?:allow|enable)_\w+/.exec(failure.message.split(/ in scope /i)[0] ?? '')?.[0]
    : undefined
}

export function adviceOnError(
  { failure, missing }: { failure: Failure; missing?: Missing },
  home: Home,
  id: string,
): string {
  const fault = failure.type === 'error' ? faultOf(failure.code) : failure.type === 'fault' ? failure.fault : undefined
  if (fault || failure.type !== 'error') return FAULTS[fault ?? 'crash'][1]
  const isMissing = MISSING_DATA.has(failure.code) || /Dictionary .*not found/.test(failure.message)
  if (home === 'engine') {
    const how = isMissing ? 'give it its set-up' : 'replace it'
    return `Fix it in the engine's source, or ${how} in content/ (chdoc new ${id.replace(/#.*/, '')}). chdoc verify --accept records it as known.`
  }
  const add = (text: string): string => `add above the query: ${directive(text, home)}`
  if (missing?.meant) return `The page's own table is ${missing.meant.written}. Correct one of the two names.`
  if (missing?.wasDropped) return `The page has dropped ${missing.written} by then. Move the query, or the DROP.`
  if (missing?.isMadeLater) return `The page creates ${missing.written} only further down. Move that above the query.`
  if (isMissing) {
    const name = missing?.name ?? 'NAME'
    return `Create it earlier on the page, list it under verify.external, or put its SQL in content/fixtures/${name}.sql and ${add(`fixture ${name}`)}`
  }
  const setting = settingNeeded(failure)
  if (setting) return `If the page takes this setting for granted, ${add(`settings ${setting}=1`)}`
  return `Fix the query. If it is meant to throw, ${add(`error ${failure.name || failure.code}`)}`
}

export function adviceOnZone(zone: string, home: Home): string {
  if (home === 'engine') return "Name the time zone in the query, in the engine's source."
  return `Name the time zone in the query, or add above it: ${directive(`settings session_timezone='${zone}'`, home)}`
}

/** `hold` is why `--update` would leave the result as it is. */
export function adviceOnResult(comparison: Comparison, home: Home, hold: string | undefined): string {
  if (home === 'engine') {
    const record = hold ? ', or replace it in content/' : ', or record the real output with chdoc verify --update'
    return `Fix it in the engine's source${record}.`
  }
  const fix = hold
    ? `Correct the result by hand. It is not updated, because ${hold.replace(/\.$/, '')}.`
    : 'If the engine is right, chdoc verify --update rewrites the result.'
  if (comparison.verdict !== 'wrong') return fix
  const [when, text] = comparison.onlyOrder
    ? ['the order is free', 'unordered']
    : ['it changes from run to run', 'volatile']
  return `${fix} If ${when}, add above the query: ${directive(text, home)}`
}

function directive(text: string, home: Home): string {
  return home === 'mdx' ? `{/* chdoc: ${text} */}` : `<!-- chdoc: ${text} -->`
}
