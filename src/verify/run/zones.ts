// The second opinion of a reader in another time zone. One real zone must explain the whole result.
import { sourcesOf } from '../../analysis/tables-read.ts'
import { quoteString } from '../../sql/tokens.ts'
import type { Finding, Ran } from '../judge/finding.ts'
import type { PageRun } from './page-run.ts'
import type { PlannedStep } from './plan.ts'
import type { Values } from './settings.ts'
import { withStandIns } from './stand-ins.ts'

const words = (area: string, names: string): string[] => names.split(' ').map((name) => `${area}/${name}`)

/** A result that is the same in these two and in UTC depends on no zone. */
const FARTHEST_ZONES = ['Pacific/Kiritimati', 'Pacific/Pago_Pago']

/** A result may itself name the zone. */
const ZONE_NAME = /\b(?:Africa|America|Asia|Australia|Europe|Pacific)\/\w+/g

/** One for each set of offsets in wide use, the likeliest first. */
const ZONES = [
  ...words('Europe', 'Moscow Berlin London Istanbul Helsinki Minsk'),
  ...words('America', 'New_York Los_Angeles Chicago Denver Phoenix Sao_Paulo Halifax St_Johns Mexico_City Bogota'),
  ...words('America', 'Argentina/Buenos_Aires Santiago Caracas Anchorage'),
  ...words('Asia', 'Shanghai Tokyo Kolkata Dubai Tehran Jerusalem Riyadh Karachi Yekaterinburg Kathmandu Dhaka'),
  ...words('Asia', 'Bangkok Novosibirsk Vladivostok'),
  ...words('Australia', 'Sydney Brisbane Adelaide'),
  ...words('Africa', 'Lagos Johannesburg'),
  ...words('Pacific', 'Auckland Honolulu'),
]

const MENTIONS_TIME = /time|date|hour|day|snowflake|ulid|uuidv7/i
const STORES_TIME = /DateTime|Timestamp/i

/** How to run an example's queries again, and how to judge what they then give. */
interface Retrial {
  queries: readonly Ran[]
  run(values: Values): Promise<Ran[] | undefined>
  judge(ran: Ran[], zone?: string): Finding
}

/** The finding in the first zone where the result is true, if there is one. */
export async function explainByZone(
  page: PageRun,
  step: PlannedStep,
  inUtc: Ran[],
  retrial: Retrial,
): Promise<Finding | undefined> {
  const isSlow = retrial.queries.some(({ item }) => page.supply.isHeavy(item.statement) || /\bsleep/.test(item.sql))
  const inZone = isSlow ? undefined : zoneRunner(page, retrial)
  if (!inZone || retrial.judge(await withZonesFree(inZone, inUtc)).verdict === 'wrong') return undefined
  const deadline = page.connection.spent() + page.plan.budget
  for (const zone of new Set([...(step.recorded?.match(ZONE_NAME) ?? []).slice(0, 2), ...ZONES])) {
    const ran = page.connection.spent() >= deadline ? undefined : await inZone(zone)
    const finding = ran && retrial.judge(ran, zone)
    if (finding?.verdict === 'stale') return finding
  }
  return undefined
}

type InZone = (zone: string) => Promise<Ran[] | undefined>

/**
 * That reader also inserted the page's times in that zone, so each table that holds some is made again there.
 * Undefined where that cannot be done, or where the zone is not the reader's to choose.
 */
function zoneRunner({ settings, supply, connection, plan }: PageRun, { queries, run }: Retrial): InZone | undefined {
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

  const histories = timed.map(({ name, history = [] }) => ({ name, history }))
  return (zone) => {
    const values = { session_timezone: quoteString(zone) }
    return settings.with(timed.length ? values : {}, () => withStandIns(connection, histories, () => run(values)))
  }
}

/** The run in UTC, with what the zone changes marked as volatile. If even that is wrong, no zone can explain it. */
async function withZonesFree(inZone: InZone, inUtc: Ran[]): Promise<Ran[]> {
  const others: Ran[][] = []
  for (const zone of FARTHEST_ZONES) {
    const ran = await inZone(zone)
    if (!ran) return inUtc
    others.push(ran)
  }
  return inUtc.map(({ output, ...ran }, at) => {
    if (!output) return ran
    const { table, guarantees } = output
    const rows = others.map((other) => other[at]?.output?.table.rows ?? [])
    const varies = (column: number): boolean =>
      rows.some((other) => other.some((row, index) => row[column] !== table.rows[index]?.[column]))
    const volatileColumns = table.names.map((_, column) => guarantees.volatileColumns[column] || varies(column))
    const volatileRows = guarantees.volatileRows || rows.some(({ length }) => length !== table.rows.length)
    const isColumnVolatile = table.format ? () => varies(0) : undefined
    return {
      ...ran,
      output: { table, guarantees: { order: guarantees.order, volatileColumns, volatileRows, isColumnVolatile } },
    }
  })
}
