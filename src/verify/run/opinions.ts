// Second opinions. The queries of an example that fails are run again for other honest readers of the page.
import { withSortKeys } from '../../analysis/order.ts'
import { readTyped } from '../../results/table.ts'
import { givesOutput } from '../../sql/statement.ts'
import type { Evidence, Finding, Ran } from '../judge/finding.ts'
import { judge } from '../judge/judge.ts'
import type { PageRun } from './page-run.ts'
import type { PlannedStep } from './plan.ts'
import { readersOf } from './readers.ts'
import type { Values } from './settings.ts'
import { explainByZone } from './zones.ts'

const SETTINGS = 'which of the settings on the page the reader has'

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
    page.settings.with({ ...page.settings.undoing(ran.mark, () => true), ...ran.needed, ...values }, async (refused) =>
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
  for (const [at, { rule, note }] of (await readersOf(page, index, queries[0]?.mark ?? 0)).entries()) {
    const ran = await again(async (one) => under(one, (await readersOf(page, index, one.mark))[at]?.values ?? {}))
    if (!ran || isSame(ran, evidence.ran)) continue
    const told = { rule, notes: [...new Set([...evidence.notes, note])] }
    const finding = judged(ran, told)
    if (passes(finding)) return finding
    if (rule === 'own-section' && finding.verdict === 'wrong') [shown, more] = [ran, told]
    more.dependsOn = SETTINGS
  }
  // No verdict rests on a reader who skips the other examples of this section, but an update would be false for them.
  const alone = ({ mark }: Ran): Values =>
    page.settings.undoing(mark, (set) => set === index || !page.survey.hasQuery(set))
  if (!more.dependsOn && queries.some((ran) => Object.keys(alone(ran)).length > 0)) {
    const ran = await again((one) => under(one, alone(one)))
    if (ran && !isSame(ran, evidence.ran)) more.dependsOn = SETTINGS
  }

  const zoned =
    first.verdict === 'wrong' &&
    (await explainByZone(page, step, evidence.ran, {
      queries,
      run: (values) => again((ran) => under(ran, values)),
      judge: (ran, zone) => judged(ran, { rule: 'time-zone', dependsOn: 'the time zone', zone }),
    }))
  if (zoned) return zoned
  return more.dependsOn ? judged(shown, more) : first
}

const isQuery = ({ item }: Pick<Ran, 'item'>): boolean => givesOutput(item.sql)
export const passes = ({ verdict }: Finding): boolean =>
  verdict === 'match' || verdict === 'stale' || verdict === 'volatile'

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
