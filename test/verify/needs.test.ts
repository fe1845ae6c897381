// The skips that take more than one page to show: a configuration, a time limit, an include or the pinned engine.
import { expect, test } from 'vitest'
import { example, site, sql } from '../verifying.ts'

const outcomes = ({ examples }) =>
  examples.map(({ verdict, rule, needs }) => (verdict === 'skipped' ? `${needs}:${rule}` : verdict))
const ENDLESS = 'numbers(90000000000)'
const TABLE = sql('CREATE TABLE grit (n UInt8) ENGINE = ReplacingMergeTree ORDER BY n')
const FILL = `INSERT INTO grit SELECT number % 3 FROM ${ENDLESS}`
const SMALL = example('SELECT 6 * 7', '41')

test('tables that live elsewhere, functions that the engine lacks, and a database that the page never creates', async () => {
  const { verify, write } = site({
    'chdoc.config.yaml': 'verify:\n  external: [far_*]\n',
    'a.md': [
      example('SELECT count() FROM far_away', '3'),
      example('SELECT count() FROM near_by', '3'),
      example("SELECT hex(BLAKE3('a'))", '1'),
      example("SELECT hex(BLAKE4('a'))", '1'),
      example('CREATE TABLE shed.saws ENGINE = Memory AS SELECT 1; SELECT count() FROM shed.saws', '1'),
      example('USE barn; CREATE TABLE hay ENGINE = Memory AS SELECT 1; SELECT count() FROM barn.hay', '2'),
    ].join(''),
    'b.mdx': `import Part from './part.mdx'\n\n${sql('CREATE TABLE kilns ENGINE = Memory AS SELECT 1')}<Part />\n`,
    'part.mdx': example('SELECT count() FROM kilns', '1'),
  })
  expect(outcomes(await verify('.'))).toEqual([
    ...['data:external', 'broken', 'function:left-out', 'broken', 'match', 'wrong'],
    ...['match', 'data:partial'],
  ])

  write('c.md', example('SELECT count() FROM far_away', '3'))
  expect((await verify('c.md')).code).toBe(0)
  expect((await verify('c.md', '--require', 'data')).code).toBe(1)
})

test('a structured example must stand alone', async () => {
  const { verify } = site({
    'content/function/abs.md': `## Examples\n\n${example('SELECT abs(n) FROM coast.lights', '3')}${TABLE}${example('SELECT count() FROM grit', '3')}`,
  })
  const { examples } = await verify('content')
  expect(examples.map(({ verdict }) => verdict)).toEqual(['broken', 'wrong'])
})

test('heavy work is done only where a verdict needs it, and small examples are checked all the same', async () => {
  const count = example('SELECT count() FROM grit FINAL', '3')
  const scan = (n) => example(`SELECT sum(number % ${n}) FROM ${ENDLESS}`, '1')
  const { verify } = site({
    'budget.md': scan(2) + scan(3) + SMALL,
    'recorded.md': example(`SELECT max(number) FROM ${ENDLESS}`, '9\n\n1 row in set. Elapsed: 300.0 sec.') + SMALL,
    'recorded-on-threads.md': example(`SELECT min(number) FROM ${ENDLESS}`, '9\n\n1 row in set. Elapsed: 0.5 sec.'),
    'slow-fill.md': TABLE + sql(FILL) + count + sql(FILL) + count + example('SELECT sand FROM grit', '1') + SMALL,
    'unread.md': TABLE + sql(FILL) + example('SELECT count() FROM numbers(20000000)', '1'),
  })
  const report = await verify('.', '--timeout', '1', '--budget', '0.9')
  expect(outcomes(report)).toEqual([
    ...['broken', 'time:over-budget', 'wrong'],
    ...['time:recorded-time', 'time:recorded-time', 'wrong'],
    ...['data:too-big', 'data:too-big', 'broken', 'wrong'],
    // Had its set-up run, the budget would be gone.
    'wrong',
  ])
  expect(report.examples.filter(({ rule }) => rule === 'too-big').map(({ blame }) => blame.line)).toEqual([6, 6])
})

test('a page whose timeout is accepted stays green, though that example no longer uses up its budget', async () => {
  const scan = (n) => example(`SELECT sum(number % ${n}) FROM ${ENDLESS}`, '1')
  const { verify } = site({ 'a.md': scan(2) + scan(3) })
  expect(outcomes(await verify('.', '--timeout', '1', '--accept'))).toEqual(['broken', 'time:over-budget'])
  expect(await verify('.', '--timeout', '1')).toMatchObject({ code: 0, verdicts: ['skipped', 'skipped'] })
})

test("an engine's result that cannot be mended is still corrected by a snapshot", async () => {
  const { examples } = await site({}).verify('--only', 'function/toStartOfHour#1', '--no-corrections', '--update')
  expect(examples).toMatchObject([{ updated: true, failed: false }])
})

test('the cache never replays a verdict that depends on the clock', async () => {
  const { verify } = site({
    'a.md': [
      example("SELECT throwIf(now() > '2100-01-01')", '0'),
      sql("CREATE TABLE due ENGINE = Memory AS SELECT today() < '2100-01-01' AS is_open"),
      example('SELECT throwIf(NOT is_open) FROM due', '0'),
      example('SELECT now()', '2001-01-01 00:00:00'),
      example('SELECT 1', '1'),
    ].join(''),
  })
  await verify('.')
  const { verdicts, summary } = await verify('.')
  expect([verdicts, summary.cached]).toEqual([['match', 'match', 'volatile', 'match'], 2])
})
