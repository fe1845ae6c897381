import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { formatReport } from '../../src/index.ts'
import { githubSummary } from '../../src/report/index.ts'
import { triage } from '../../src/report/triage.ts'
import { example, site, sql } from '../verifying.ts'
import { made, reportWith } from './made.ts'

const times = (count, make) => Array.from({ length: count }, (_, index) => made(make(index + 1)))
const broken = (failure, rest) => ({ verdict: 'broken', failure, cause: `it throws ${failure}`, ...rest })
const blame = { label: 'the set-up at line 5', line: 5 }
const SITE = reportWith([
  made(broken('SYNTAX_ERROR', { file: 'guide.mdx' })),
  ...times(3, (n) => broken('UNKNOWN_TABLE', { file: 'set-up.md', line: n * 10, blame })),
  ...times(2, (n) => broken('UNKNOWN_TABLE', { file: 'tables.md', line: n, subject: ['shop.sales', 'null'][n - 1] })),
  ...times(40, (n) => ({ file: n < 40 ? 'many.md' : 'one.md', line: n, updatable: true, cause: 'a cell differs' })),
  ...times(50, (n) => ({ line: n, verdict: 'match', failed: false })),
  ...times(4, (n) => ({ line: 100 + n, verdict: 'skipped', failed: false, needs: n > 1 ? 'data' : 'network' })),
])

test('the terminal ends with the causes, the largest first, and what was proved', () => {
  const text = formatReport(SITE, 'terminal', { command: 'chdoc verify docs' })
  expect(text.slice(text.indexOf('--verbose'))).toBe(`--verbose shows every failure in full.

The result differs: 40 examples on 2 pages
  If the engine is right, record its results, then review the diff:
    chdoc verify docs --update

An earlier statement fails: 3 examples, 1 place to fix
  Fix that statement, and the examples after it can be checked.

A table is never created: 2 examples on 1 page
  Create it on the page. For those that live elsewhere, add to chdoc.config.yaml:
    verify:
      external: ["null", shop.sales]

The query does not parse: 1 example
  Correct the query. If it is only a sketch, add above it:
    {/* chdoc: skip a sketch */}

To fail only on new faults, record these as known:
  chdoc verify docs --accept

100 examples on ClickHouse 1.0: 50 match, 40 wrong, 6 broken, 4 skipped.
Proved: 50 of 100 (50%). Of the rest, 3 need data, 1 needs the network.
46 examples failed.
`)
  expect(text).toContain('The same statement breaks 2 more examples: line 20, line 30.')
  expect(text).toContain('\nwrong one.md:40: a cell differs\n')
  const inFull = (printed) => printed.match(/SELECT 1/g).length
  expect([inFull(text), inFull(formatReport(SITE, 'terminal', { verbose: true }))]).toEqual([7, 44])
})

test('an example that breaks later ones takes them into its own cause, on its own page only', () => {
  const groups = triage(
    reportWith([
      made(broken('SYNTAX_ERROR', { line: 5 })),
      made(broken('UNKNOWN_TABLE', { line: 9, blame })),
      made(broken('UNKNOWN_TABLE', { line: 12, blame: { label: 'the example at line 9', line: 9 } })),
      made(broken('UNKNOWN_TABLE', { file: 'other.md', line: 9, blame })),
    ]),
  )
  expect(groups.map(({ name, examples }) => `${name} ${examples.length}`)).toEqual(['syntax 3', 'set-up 1'])
})

test('a long list of tables to paste is valid YAML', () => {
  const names = Array.from({ length: 60 }, (_, index) => `${['t', '1', 'a: b', 'db.*'][index % 4]}${index}`)
  const [{ remedy }] = triage(reportWith(names.map((subject) => made(broken('UNKNOWN_TABLE', { subject })))))
  expect(parse(remedy.code)).toEqual({ verify: { external: names.toSorted() } })
})

test('the ten annotations cover each cause and page, and the log has the rest', () => {
  const log = formatReport(SITE, 'github')
  const places = [...log.matchAll(/^::error file=(.*?),line=(\d+)/gm)].map(([, file, line]) => `${file}:${line}`)
  expect(places.join(' ')).toBe(
    'many.md:1 set-up.md:5 tables.md:1 guide.mdx:1 one.md:40 tables.md:2 many.md:2 many.md:3 many.md:4 many.md:5',
  )
  expect([log.split('\n')[0], log.match(/^wrong /gm).length]).toEqual([
    'The result differs: 40 examples on 2 pages',
    34,
  ])
  expect(githubSummary(SITE).match(/^### .*/gm)).toHaveLength(4)
})

test('problems leave half of the annotations to failures, and their text is no command', () => {
  const problems = times(12, (line) => ({ line })).map(({ line }) => ({
    severity: 'fatal',
    message: `${line}\n ::error::x ##[error]x`,
  }))
  const log = formatReport(reportWith(SITE.examples, problems), 'github')
  expect([log.match(/^::error title/gm).length, log.match(/^\s*::error/gm).length]).toEqual([5, 10])
  expect(log.slice(log.indexOf('::group::'))).not.toContain('##[')
})

test('a slow run names its slowest pages', () => {
  const pages = [0.2, 6, 31].map((seconds) => ({ id: `${seconds}.md`, file: `${seconds}.md`, seconds }))
  expect(formatReport(reportWith([], [], pages))).toContain('Slowest: 31.md (31 s), 6.md (6 s).\n')
  expect(formatReport(reportWith([], [], pages.slice(0, 1)))).not.toContain('Slowest')
})

test('a green run prints only its counts, unless --verbose', async () => {
  const { chdoc } = site({
    'a.md': `${example('SELECT [1, 2]', '[1, 2]')}<!-- chdoc: skip not today -->\n${example('SELECT 2')}`,
  })
  expect((await chdoc('verify', 'a.md')).stdout.split('\n')).toEqual([
    expect.stringMatching(/^2 examples on .*: 1 stale, 1 skipped\.$/),
    'Proved: 1 of 2 (50%). Of the rest, 1 needs a directive removed or corrected.',
    'Nothing failed.',
    '',
  ])
  expect((await chdoc('verify', 'a.md', '--verbose')).stdout).toMatch(
    /^a\.md:2: stale: .*\na\.md:\d+: skipped: .*not today/,
  )
})

test('the command of a remedy repeats the run, and cures the failures', async () => {
  const { chdoc } = site({ 'my docs/a.md': example('SELECT 1', '2') + example('SELECT [1, 2]', '[1, 2]') })
  const { stdout } = await chdoc('verify', 'my docs', '--strict', '--timeout', '20', '--no-cache')
  expect(stdout).toContain("  chdoc verify 'my docs' --strict --timeout 20 --update\n")
  await chdoc('verify', 'my docs', '--strict', '--timeout', '20', '--update')
  expect((await chdoc('verify', 'my docs', '--strict')).stdout).toContain('Proved: 2 of 2 (100%).')
})

test('the configuration of the remedies, pasted, cures their failures', async () => {
  const { verify, write } = site({
    'a.md': example('SELECT count() FROM sales', '3') + example('SELECT CAST(1 AS LowCardinality(UInt8))', '1'),
  })
  const pasted = triage(await verify('a.md')).map(({ remedy }) => remedy.code.replace('verify:\n', ''))
  write('chdoc.config.yaml', ['verify:', ...pasted].join('\n'))
  expect([pasted.length, (await verify('a.md')).verdicts]).toEqual([2, ['skipped', 'match']])
})

test('the examples after a set-up that throws are one failure', async () => {
  const page = sql('CREATE TABLE t (n Uint) ENGINE = Memory') + example('SELECT n FROM t') + example('SELECT 1 FROM t')
  const groups = triage(await site({ 'a.md': page }).verify('a.md'))
  expect(groups).toMatchObject([{ name: 'set-up', failures: [{ example: { blame: { line: 2 } }, followers: [{}] }] }])
})

test('a remedy replaces a flag that the run had', () => {
  const [{ remedy }] = triage(reportWith([made(broken('timeout'))]), 'chdoc verify docs --timeout 3 --strict')
  expect(remedy.code).toBe('chdoc verify docs --strict --timeout SECONDS')
})

test('a problem that many pages share does not take all the annotations', () => {
  const problems = [...Array(12).fill('common'), 'rare'].map((message, line) => ({ severity: 'error', message, line }))
  expect(formatReport(reportWith([], problems), 'github').match(/^::error .*/gm)[1]).toMatch(/::rare$/)
})
