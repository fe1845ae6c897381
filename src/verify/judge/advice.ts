// The words for causes, and for what to do next.
import type { Access, Fault } from '../../engine/engine.ts'
import { faultOf, refusalIn } from '../../engine/errors.ts'
import { LIMITS, megabytes } from '../../project/limits.ts'
import type { Comparison } from '../../results/compare/comparison.ts'
import type { Damage, Failure } from '../run/damage.ts'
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

export function describe(failure: Damage['failure']): string {
  if (failure.type === 'skipped') return `it is skipped: ${failure.reason}`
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

export function describeDamage({ label, failure, table }: Damage): string {
  const what = describe(failure).replace(/^it /, '')
  const sentence = /^its|^the/.test(what) ? `${label} failed: ${what}` : `${label} ${what}`
  return table ? `the table ${table} is not set up: ${sentence}` : sentence
}

export function adviceOnError(failure: Failure, home: Home, id: string): string {
  const fault = failure.type === 'error' ? faultOf(failure.code) : failure.type === 'fault' ? failure.fault : undefined
  if (fault || failure.type !== 'error') return FAULTS[fault ?? 'crash'][1]
  const isMissing = MISSING_DATA.has(failure.code) || /Dictionary .*not found/.test(failure.message)
  if (home === 'engine') {
    const how = isMissing ? 'give it its set-up' : 'replace it'
    return `Fix it in the engine's source, or ${how} in content/ (chdoc new ${id.replace(/#.*/, '')}). chdoc verify --accept records it as known.`
  }
  const add = (text: string): string => `add above the query: ${directive(text, home)}`
  if (isMissing) {
    const name = /['`(]`?(?:\w+\.)?(\w+)['`)]/.exec(failure.message.replace(`(${failure.name})`, ''))?.[1] ?? 'NAME'
    return `Create it earlier on the page, or put its SQL in content/fixtures/${name}.sql and ${add(`fixture ${name}`)}`
  }
  const setting = /\b(?:allow|enable)_\w+/.exec(failure.message)?.[0]
  if (setting) return `If the page takes this setting for granted, ${add(`settings ${setting}=1`)}`
  return `Fix the query. If it is meant to throw, ${add(`error ${failure.name || failure.code}`)}`
}

export function adviceOnResult(comparison: Comparison, home: Home, isRecordable: boolean): string {
  if (home === 'engine') {
    const record = isRecordable
      ? ', or record the real output with chdoc verify --update'
      : ', or replace it in content/'
    return `Fix it in the engine's source${record}.`
  }
  const fix = isRecordable
    ? 'If the engine is right, chdoc verify --update rewrites the result.'
    : 'Correct the result by hand.'
  if (comparison.verdict !== 'wrong') return fix
  const [when, text] = comparison.onlyOrder
    ? ['the order is free', 'unordered']
    : ['it changes from run to run', 'volatile']
  return `${fix} If ${when}, add above the query: ${directive(text, home)}`
}

function directive(text: string, home: Home): string {
  return home === 'mdx' ? `{/* chdoc: ${text} */}` : `<!-- chdoc: ${text} -->`
}
