import fs from 'node:fs'
import { expect, test } from 'vitest'
import { withPassword } from '../../src/engine/hosts/binary-dictionaries.ts'
import { example, NOTHING_LEFT, PATIENTLY, site, sql } from '../verifying.ts'
import { INSTALLED, modernBinary } from './clickhouse.mjs'
import { dictionary, ENDLESS, OUTSIDE, PAGE, TABLE, VERDICTS } from './pages.ts'

/** Puts a modern binary in a project. `before` is shell that runs first, in the folder that holds its configuration. */
function install({ write, file }, before = '') {
  write('clickhouse', modernBinary(before))
  fs.chmodSync(file('clickhouse'), 0o755)
  return file('clickhouse')
}

async function runsPagesAfresh(binaryIn) {
  const made = site({ 'a.md': PAGE, 'b.md': OUTSIDE, 'c.md': OUTSIDE + PAGE })
  const report = JSON.parse((await made.start('verify', '.', '--engine', binaryIn(made), '--reporter', 'json')).stdout)
  expect(report.examples.map(({ verdict }) => verdict)).toEqual([...VERDICTS, 'match', 'match', ...VERDICTS])
  expect(await made.leftovers()).toEqual(NOTHING_LEFT)
  return report.problems.map(({ message }) => message)
}

test.each([
  ["TABLE 't'", "TABLE 't' PASSWORD 'random'"],
  ["user 'default' password '' table 'host'", "user 'default' password 'random' table 'host'"],
  ["TABLE 't' USER 'other'"],
  ["TABLE 't' PASSWORD 'its own'"],
  ["HOST 'elsewhere' TABLE 't'"],
  ['NAME a_collection'],
])("a dictionary of %s gets the binary's password only if it logs in there as default", (source, sent = source) => {
  expect(withPassword(dictionary(source), 'random')).toBe(dictionary(sent))
})

test('a dictionary on a binary gets that password, and does not show it', async () => {
  const created = "FROM system.tables WHERE name = 'd'"
  const made = site({
    'a.md':
      sql(`${TABLE}; ${dictionary("TABLE 't'")}`) +
      example("SELECT dictHas('d', 7)", '1') +
      example(`SELECT create_table_query LIKE '%PASSWORD%' ${created}`, '1') +
      example('SHOW CREATE DICTIONARY d'),
  })
  const { examples } = await made.verify('a.md', '--engine', install(made))
  expect(examples.map(({ actual }) => actual)).toEqual(['1', '1', expect.stringMatching(/TABLE \\?'t\\?'\)\)/)])
})

test('a binary runs as a throwaway server, on which each page starts afresh', async () => {
  expect(await runsPagesAfresh(install)).toEqual([])
})

test.skipIf(!INSTALLED)('a binary from before grants runs too, with a warning', async () => {
  expect(await runsPagesAfresh(() => INSTALLED)).toEqual([expect.stringContaining('does not take grants')])
})

test('a binary that does not know the newer privileges still runs under the older ones', async () => {
  const made = site({ 'a.md': sql(TABLE) + example('SHOW GRANTS') })
  const binary = install(made, "sed -i.bak 's/UNDROP TABLE/UNHEARD OF/' users.xml")
  const { examples, problems } = await made.verify('a.md', '--engine', binary)
  expect(examples[0].actual).toMatch(/GRANT SHOW, SELECT, INSERT/)
  expect(examples[0].actual).not.toMatch(/\b(ALL|SOURCES|URL|FILE|UNDROP)\b/)
  expect(problems).toEqual([])
})

test('a binary that fails for any other cause is not started again', async () => {
  const made = site({ 'a.md': example('SELECT 1', '1') })
  const log = '<Error> Application: DB::Exception: no space\n\n0. DB::Exception::Exception(int) @ 0x0f51915'
  const binary = install(made, `echo start >> '${made.file('starts')}'; echo '${log}' >&2; exit 1`)
  expect(await made.verify('a.md', '--engine', binary)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no space'),
  })
  expect(made.read('starts')).toBe('start\n')
})

async function stuck() {
  const made = site({
    'a.md':
      sql(`${TABLE}; CREATE TABLE started (x UInt8) ENGINE = Log`) +
      example(ENDLESS) +
      example('SELECT x FROM t WHERE x NOT IN (SELECT x FROM started)', '7'),
  })
  const binary = install(made)
  const child = made.start('verify', 'a.md', '--engine', binary, '--timeout', '100', '--reporter', 'json')
  await expect
    .poll(() => String(fs.readdirSync(made.file('.tmp'), { recursive: true })), PATIENTLY)
    .toMatch(/started\.sql(,|$)/)
  await new Promise((resolve) => setTimeout(resolve, 500))
  return { ...made, child }
}

test('a binary is started again after it dies', async () => {
  const { child, leftovers } = await stuck()
  process.kill((await leftovers()).processes.find(({ line }) => !line.includes('supervisor')).pid, 'SIGKILL')
  expect(JSON.parse((await child).stdout).examples).toMatchObject([
    { verdict: 'broken', cause: expect.stringContaining('died') },
    { verdict: 'match' },
  ])
  expect(await leftovers()).toEqual(NOTHING_LEFT)
})

test.each(['SIGINT', 'SIGKILL'])('a binary is stopped when chdoc gets %s', async (signal) => {
  const { child, leftovers } = await stuck()
  child.kill(signal)
  await expect.poll(leftovers, PATIENTLY).toEqual(NOTHING_LEFT)
})
