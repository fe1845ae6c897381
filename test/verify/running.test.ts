import fs from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { watchVerify } from '../../src/index.ts'
import { shardMatcher } from '../../src/verify/select.ts'
import { example, PATIENTLY, site, sql } from '../verifying.ts'

test('the cache misses on all that can change a verdict, and on damage', async () => {
  const page = (value) =>
    `<!-- chdoc: fixture f -->\n${sql(`INSERT INTO t VALUES (${value})`)}${example("SELECT sum(x) + getSetting('join_use_nulls') FROM t", '3')}`
  const fixture = (value) => `CREATE TABLE t ENGINE = Memory AS SELECT ${value} AS x`
  const { verify, write, file, read } = site({ 'a.md': page(1), 'content/fixtures/f.sql': fixture(2) })
  const run = async (...flags) =>
    verify('a.md', ...flags).then(({ verdicts, summary }) => [verdicts[0], summary.cached])
  expect(await run('--no-cache')).toEqual(['match', 0])
  expect(fs.existsSync(file('.chdoc-cache'))).toBe(false)
  expect([await run(), await run(), await run('--no-cache')]).toEqual([
    ['match', 0],
    ['match', 1],
    ['match', 0],
  ])

  const results = `.chdoc-cache/${fs.readdirSync(file('.chdoc-cache')).find((name) => name.startsWith('results'))}`
  write(results, read(results).replace('match', 'wrong'))
  expect(await run()).toEqual(['match', 0])
  write('a.md', page(2))
  expect(await run()).toEqual(['wrong', 0])
  write('content/fixtures/f.sql', fixture(1))
  expect(await run()).toEqual(['match', 0])
  write('chdoc.config.yaml', 'verify: { settings: { join_use_nulls: 1 } }')
  expect(await run()).toEqual(['wrong', 0])
})

test('a setting that chdoc changes excuses a result, unless the project has chosen its value', async () => {
  const { verify, write } = site({ 'a.md': example("SELECT getSetting('max_threads')", '8') })
  expect((await verify('a.md')).verdicts).toEqual(['skipped'])
  write('chdoc.config.yaml', 'verify: { settings: { max_threads: 2 } }')
  expect((await verify('a.md')).verdicts).toEqual(['wrong'])
})

test('shards are even, take each page once, and mostly keep their pages when one is added', () => {
  const units = Array.from({ length: 200 }, (_, index) => ({
    id: `page-${index}`,
    steps: Array(1 + (index % 7)).fill({ id: 'x' }),
  }))
  const split = (all) =>
    [1, 2, 3, 4]
      .map((index) => shardMatcher(all, () => true, { index, count: 4 }))
      .map((isOurs) => units.filter(({ id }) => isOurs(id)))
  const shards = split(units)
  expect(
    shards
      .flat()
      .map(({ id }) => id)
      .sort(),
  ).toEqual(units.map(({ id }) => id).sort())
  const loads = shards.map((shard) => shard.flatMap(({ steps }) => steps).length)
  expect(Math.max(...loads) / Math.min(...loads)).toBeLessThan(1.15)
  const moved = split([{ id: 'new', steps: [{ id: 'x' }] }, ...units]).flatMap((shard, index) =>
    shard.filter((unit) => !shards[index].includes(unit)),
  )
  expect(moved.length).toBeLessThan(10)
})

test('--only still runs what a chosen example builds on', async () => {
  const { verify } = site({
    'docs/.a/b c.md':
      example('CREATE TABLE t ENGINE = Memory AS SELECT 1 AS x; SELECT 1', '9') + example('SELECT x FROM t', '1'),
  })
  const { id } = (await verify('docs')).examples[1]
  expect(await verify('docs', '--only', id.replace('docs/.a/b', '*'))).toMatchObject({
    code: 0,
    examples: [{ id, verdict: 'match' }],
  })
})

test.each([
  [['missing.md'], 'no such file'],
  [['empty'], 'no Markdown file'],
  [['prose.md'], 'No examples were found'],
  [['a.md', '--only', 'b.md*'], 'matches no example'],
  [['a.md', '--shard', '3/2'], 'Write it as in'],
  [['a.md', '--reporter', 'junti'], 'Did you mean "junit"'],
  [['a.md', '--reporter', 'json', '--reporter', 'html'], 'Give it a file'],
  [['a.md', '--allow', 'all'], 'Give network, files'],
  [['a.md', '--config', 'bad.yaml'], 'bad.yaml:1: Unknown key "verify.timout". Did you mean "timeout"?'],
])('verify %j is exit 2, with the cause', async (args, cause) => {
  const { chdoc } = site({
    'a.md': example('SELECT 1', '1'),
    'prose.md': 'Words.',
    'empty/a.txt': '',
    'bad.yaml': 'verify: { timout: 1 }',
  })
  const { code, stdout, stderr } = await chdoc('verify', ...args)
  expect([code, stdout + stderr]).toEqual([2, expect.stringContaining(cause)])
  expect(stderr).not.toMatch(/^\s+at /m)
})

test('stale fails only with --strict', async () => {
  const { verify } = site({ 'a.md': example('SELECT [1, 2]', '[1, 2]') })
  expect([(await verify('a.md')).code, (await verify('a.md', '--strict')).code]).toEqual([0, 1])
})

test('a broken example names the set-up that threw, and the directive that would help', async () => {
  const { verify } = site({
    'a.mdx': sql('CREATE TABLE pots (x UInt7) ENGINE = Memory') + example('SELECT * FROM pots', '1'),
    'c.mdx': example('SELECT * FROM pots', '1'),
    'b.md': `<!-- chdoc: fixture pot -->\n${example('SELECT 1', '1')}`,
    'content/fixtures/pots.sql': '',
  })
  const { examples, problems } = await verify('a.mdx', 'b.md', 'c.mdx')
  expect(examples[0]).toMatchObject({
    cause: expect.stringContaining('the set-up at line 2 throws UNKNOWN_TYPE'),
    advice: 'Fix the set-up at line 2.',
  })
  expect(examples.at(-1).advice).toContain('{/* chdoc: fixture pots */}')
  expect(problems).toMatchObject([{ file: 'b.md', message: expect.stringContaining('Did you mean "pots"?') }])
})

test('watching answers each save, and ends when told to', async () => {
  const { cwd, write } = site({ 'docs/a.md': example('SELECT 1', '1'), 'docs/b.md': example('SELECT 2', '2') })
  const [stop, reports] = [new AbortController(), []]
  onTestFinished(() => stop.abort())
  const watching = watchVerify({ cwd, env: {}, paths: ['docs'], cache: false, signal: stop.signal }, (report) =>
    reports.push(report),
  )
  const latest = () => reports.at(-1)?.examples.map(({ verdict }) => verdict)
  await expect.poll(latest, PATIENTLY).toEqual(['match', 'match'])
  write('docs/a.md', example('SELECT 1', '3'))
  await expect.poll(latest, PATIENTLY).toEqual(['wrong', 'match'])
  expect(reports.at(-1).summary.cached).toBe(1)
  stop.abort()
  await watching
})

test.each([
  ['a table outside a fence', `${sql('SELECT 1')}Result:\n\n| n |\n|---|\n| 2 |\n`, 7],
  ['a box after a statement with no output', `${sql('SET max_threads = 1')}Result:\n\n~~~\n┌─n─┐\n│ 2 │\n~~~\n`, 7],
  ['a second result', `${example('SELECT 1', '1')}~~~response\n┌─n─┐\n│ 2 │\n~~~\n`, 9],
])('%s is reported as not checked', async (_, page, line) => {
  const { problems } = await site({ 'a.md': page + example('SELECT 1', '1') }).verify('a.md')
  expect(problems).toMatchObject([{ line, severity: 'warning', message: expect.stringContaining('not checked') }])
})

test('a section of the configuration may be empty', async () => {
  const { verify } = site({ 'chdoc.config.yaml': 'verify:\n  # timeout: 5\n', 'a.md': example('SELECT 1', '1') })
  expect(await verify('a.md')).toMatchObject({ code: 0, verdicts: ['match'] })
})

test.each([
  [['json=o', 'junit=./o'], /Two reporters would write o/],
  [['json=/proc/none/o'], /Cannot write this file/],
])('the reporters %s are refused', async (reporters, message) => {
  const { chdoc } = site({ 'a.md': example('SELECT 1', '1') })
  const { code, stderr } = await chdoc('verify', 'a.md', ...reporters.flatMap((name) => ['--reporter', name]))
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)])
})
