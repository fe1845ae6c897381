// Second opinions. The queries of an example that fails are run again for other honest readers of the page.
import { withSortKeys } from '../../analysis/order.ts'
import { sourcesOf } from '../../analysis/tables-read.ts'
import { readTyped } from '../../results/table.ts'
import { givesOutput } from '../../sql/statement.ts'
import { quoteName, quoteString } from '../../sql/tokens.ts'
import type { Evidence, Finding, Ran } from '../judge/finding.ts'
import { judge } from '../judge/judge.ts'
import type { PageRun } from './page-run.ts'
import type { PlannedStep } from './plan.ts'
import { readersOf } from './readers.ts'
import type { Values } from './settings.ts'
import { FARTHEST_ZONES, ZONE_NAME, ZONES } from './zones.ts'

const MENTIONS_TIME = /time|date|hour|day|snowflake|ulid|uuidv7/i
const STORES_TIME = /DateTime|Timestamp/i
/** Seconds. Slower queries are not run in dozens of zones. */
const QUICK = 0.2

export async function judgeWithOpinions(page: PageRun, index: number, evidence: Evidence): Promise<Finding> {
  const step = page.plan.steps[index] as PlannedStep
  const judged = (ran: Ran[], more: Partial<Evidence> = {}): Finding =>
    judge(step, { ...evidence, ran, ...more }, page.plan)
  const first = judged(evidence.ran)
  if (first.verdict !== 'wrong' && !(first.verdict === 'broken' && !first.fault && first.isAboutError)) return first
  // Only the queries after its last change of a table can be run again.
  const from = evidence.ran.findLastIndex(({ item }) => !isQuery({ item }) && item.statement.verb !== 'SET') + 1
  const again = async (run: (ran: Ran) => Promise<Ran | undefined>): Promise<Ran[] | undefined> => {
    const all = evidence.ran.slice(0, from)
    for (const ran of evidence.ran.slice(from)) {
      const other = isQuery(ran) ? await run(ran) : ran
      if (!other) return undefined
      all.push(other)
    }
    return all
  }
  const under = (ran: Ran, values: Values): Promise<Ran | undefined> =>
    page.settings.with({ ...page.settings.undoing(ran.mark, () => true), ...values }, async (refused) =>
      refused
        ? undefined
        : {
            ...ran,
            output: undefined,
            failure: undefined,
            ...(await page.session.run(ran.item.sql, ran.item.statement, step, true)),
          },
    )
  const queries = evidence.ran.slice(from).filter(isQuery)
  if (queries.length === 0) return first

  if (first.verdict === 'wrong' && first.onlyOrder) {
    const tied = judged((await again((ran) => withTies(page, ran))) ?? evidence.ran, { rule: 'hidden-ties' })
    if (passes(tied)) return tied
  }
  if (!step.context) return first

  let [shown, more]: [Ran[], Partial<Evidence>] = [evidence.ran, {}]
  for (const [at, { rule, note }] of readersOf(page, index, queries[0]?.mark ?? 0).entries()) {
    const ran = await again((one) => under(one, readersOf(page, index, one.mark)[at]?.values ?? {}))
    if (!ran || isSame(ran, evidence.ran)) continue
    const told = { rule, notes: [...new Set([...evidence.notes, note])] }
    const finding = judged(ran, told)
    if (passes(finding)) return finding
    if (finding.verdict !== 'wrong') continue
    if (rule === 'own-section') [shown, more] = [ran, told]
    more.dependsOn = 'which of the settings on the page the reader has'
  }

  const inZone = zoneRunner(page, queries, (zone) =>
    again((ran) => under(ran, { session_timezone: quoteString(zone) })),
  )
  if (first.verdict === 'wrong' && inZone && (await dependsOnZone(page, inZone, evidence.ran))) {
    for (const zone of new Set([...(step.recorded?.match(ZONE_NAME) ?? []).slice(0, 2), ...ZONES])) {
      const ran = await inZone(zone)
      const finding = ran && judged(ran, { rule: 'time-zone', zone, dependsOn: 'the time zone' })
      if (finding && passes(finding)) return finding
    }
  }
  return more.dependsOn ? judged(shown, more) : first
}

const isQuery = ({ item }: Pick<Ran, 'item'>): boolean => givesOutput(item.sql)
const passes = ({ verdict }: Finding): boolean => verdict === 'match' || verdict === 'stale' || verdict === 'volatile'

function isSame(a: readonly Ran[], b: readonly Ran[]): boolean {
  const gist = (all: readonly Ran[]): string =>
    JSON.stringify(all.map(({ output, failure }) => [output?.table, failure?.type]))
  return gist(a) === gist(b)
}

/** Asks the engine for the sort keys that the result does not show, to learn which of its rows tie. */
async function withTies({ connection }: PageRun, ran: Ran): Promise<Ran> {
  const { item, output } = ran
  const sql =
    output && !output.table.format && withSortKeys(item.sql, item.statement.tokens)?.replace(/\bFORMAT\s+\w+\s*$/i, '')
  const outcome = sql && (await connection.run(sql))
  if (!output || !outcome || outcome.type !== 'output') return ran
  const { rows, names } = output.table
  const keys = readTyped(outcome.text, true).rows.map((row) => JSON.stringify(row.slice(names.length)))
  const numbers = new Map(keys.map((key, row) => [key, row]))
  const order = { keys: undefined, ties: keys.map((key) => numbers.get(key) ?? -1) }
  return keys.length === rows.length
    ? { ...ran, output: { ...output, guarantees: { ...output.guarantees, order } } }
    : ran
}

type InZone = (zone: string) => Promise<Ran[] | undefined>

/**
 * That reader also inserted the page's times in that zone, so each table that holds some is made again, as a temporary
 * one that hides it. Undefined where that cannot be done, or where the zone is not the reader's to choose.
 */
function zoneRunner(
  { settings, supply, connection, plan }: PageRun,
  queries: readonly Ran[],
  run: InZone,
): InZone | undefined {
  const read = queries.flatMap(({ item }) => sourcesOf(item.statement))
  const tables = [...new Set(read.flatMap((name) => supply.find(name) ?? []))]
  const timed = tables.filter(({ history }) => !history || STORES_TIME.test(history[0] ?? ''))
  const texts = queries.map(({ item, output }) => item.sql + JSON.stringify(output?.table.types))
  const hasBoxOfTimes = plan.steps[queries[0]?.item.index ?? 0]?.inputs.some(({ create }) =>
    STORES_TIME.test(String(create)),
  )
  const isHidden = timed.every(
    ({ name, history }) => history && !read.some((other) => other.name === name && other.database),
  )
  if (settings.touches(/^session_timezone$/) || !MENTIONS_TIME.test(String(texts)) || !isHidden || hasBoxOfTimes)
    return undefined

  const making = timed.flatMap(({ history = [] }) =>
    history.map((sql, at) =>
      at ? sql : sql.replace(/\bCREATE\s+(?:OR\s+REPLACE\s+)?TABLE\b/i, 'CREATE TEMPORARY TABLE'),
    ),
  )
  if (making.filter((sql) => /CREATE TEMPORARY TABLE/.test(sql)).length < timed.length) return undefined
  return async (zone) => {
    const made: string[] = []
    const isMade = await settings.with(timed.length ? { session_timezone: quoteString(zone) } : {}, async (refused) => {
      for (const sql of making) {
        if (refused || (await connection.run(sql)).type !== 'output') return false
        if (/CREATE TEMPORARY TABLE/.test(sql)) made.push(timed[made.length]?.name ?? '')
      }
      return true
    })
    const ran = isMade ? await run(zone) : undefined
    for (const name of made) await connection.run(`DROP TEMPORARY TABLE ${quoteName(name)}`)
    return ran
  }
}

async function dependsOnZone({ connection }: PageRun, inZone: InZone, inUtc: readonly Ran[]): Promise<boolean> {
  for (const zone of FARTHEST_ZONES) {
    const before = connection.spent()
    const ran = await inZone(zone)
    if (!ran || connection.spent() - before > QUICK) return false
    if (!isSame(ran, inUtc)) return true
  }
  return false
}
