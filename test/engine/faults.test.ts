import { expect, test, vi } from 'vitest'
import { example, NOTHING_LEFT, PATIENTLY, site, sql } from '../verifying.ts'

const ENDLESS = 'SELECT sum(cityHash64(number)) FROM system.numbers'

test.each([
  ['an endless query', ENDLESS, 'timeout: 2', /timed out/],
  ['a query that lifts its time limit', `${ENDLESS} SETTINGS max_execution_time = 0`, 'timeout: 2', /timed out/],
  ['endless output', 'SELECT number FROM system.numbers', 'timeout: 60', /output went over/],
  [
    'endless output with its limit lifted',
    "SELECT repeat('x', 1000) FROM system.numbers SETTINGS max_result_bytes = 0, max_block_size = 1000",
    'timeout: 60, memory: 200',
    /(output|memory).* limit/,
  ],
  [
    'too much memory',
    'SELECT length(groupArray(number)) FROM numbers(1e9) SETTINGS max_memory_usage = 0',
    'timeout: 60, memory: 200',
    /memory limit/,
  ],
])('%s fails alone, and leaves nothing behind', async (_, query, config, cause) => {
  const { start, leftovers } = site({
    'chdoc.config.yaml': `verify: { ${config} }`,
    'a.md':
      sql('CREATE TABLE t (x UInt8) ENGINE = Memory; INSERT INTO t VALUES (7)') +
      example(query) +
      example('SELECT x FROM t', '7'),
    'b.md': example('SELECT 1', '1'),
  })
  const { stdout, exitCode } = await start('verify', '.', '--reporter', 'json')
  const { examples } = JSON.parse(stdout)
  expect(examples.map(({ verdict }) => verdict)).toEqual(['broken', 'match', 'match'])
  expect(examples[0].cause).toMatch(cause)
  expect(exitCode).toBe(1)
  expect(await leftovers()).toEqual(NOTHING_LEFT)
})

test('a page that shares the engine with a runaway query keeps its verdict', async () => {
  const { verify } = site({
    'a.md': example(`${ENDLESS} SETTINGS max_execution_time = 0`),
    'b.md':
      example('SET max_block_size = 77; SELECT sleep(1.5)', '0') +
      example('SELECT sleep(1.5)', '0').repeat(2) +
      example("SELECT getSetting('max_block_size')", '77'),
  })
  expect((await verify('.', '--timeout', '3', '--budget', '60')).verdicts).toEqual([
    'broken',
    'match',
    'match',
    'match',
    'match',
  ])
})

/** Starts a run whose first example never ends, and waits until it is under way. */
async function stuck() {
  const made = site({ 'a.md': example(`SELECT 1 INTO OUTFILE 'started'; ${ENDLESS}`) + example('SELECT 2', '2') })
  const child = made.start('verify', 'a.md', '--allow', 'files', '--timeout', '100', '--reporter', 'json')
  await expect.poll(() => made.read('started'), PATIENTLY).toContain('\n1\n')
  await new Promise((resolve) => setTimeout(resolve, 300))
  return { ...made, child }
}

test('an engine process that is killed costs one example', async () => {
  const { child, leftovers } = await stuck()
  for (const { pid } of (await leftovers()).processes) process.kill(pid, 'SIGKILL')
  expect(JSON.parse((await child).stdout).examples).toMatchObject([
    { verdict: 'broken', cause: expect.stringContaining('died') },
    { verdict: 'match' },
  ])
  expect(await leftovers()).toEqual(NOTHING_LEFT)
})

test('Ctrl-C ends the run with a partial report, and no verdict on what it cut short', async () => {
  const { child, leftovers } = await stuck()
  child.kill('SIGINT')
  const { exitCode, stdout } = await child
  expect([exitCode, JSON.parse(stdout)]).toMatchObject([130, { partial: true, examples: [] }])
  expect(await leftovers()).toEqual(NOTHING_LEFT)
})

test('a signal ends a command that is too busy to hear it', async () => {
  const { start, file, read } = site({
    'a.md': example('SELECT 1', '1'),
    'busy.cjs': `const fs = require('node:fs')
      const { readFileSync } = fs
      fs.readFileSync = (name, ...rest) => {
        if (!String(name).endsWith('a.md')) return readFileSync(name, ...rest)
        fs.writeFileSync('busy', 'yes')
        for (;;);
      }`,
  })
  vi.stubEnv('NODE_OPTIONS', `--require "${file('busy.cjs')}"`)
  const child = start('verify', 'a.md')
  vi.unstubAllEnvs()
  await expect.poll(() => read('busy'), PATIENTLY).toBe('yes')
  child.kill('SIGTERM')
  expect(await child).toMatchObject({ exitCode: 143, stderr: expect.stringContaining('no report was written') })
})

test('the engine goes when chdoc itself is killed', async () => {
  const { child, leftovers } = await stuck()
  child.kill('SIGKILL')
  await expect.poll(leftovers, PATIENTLY).toEqual(NOTHING_LEFT)
})

test('an example whose set-up timed out is skipped, and fails only where data is required', async () => {
  const setup = `CREATE TABLE t (x UInt64) ENGINE = Memory; INSERT INTO t ${ENDLESS}`
  const { verify } = site({ 'a.md': sql(setup) + example('SELECT count() FROM t', '0') })
  const cause = expect.stringContaining('timed out')
  expect((await verify('a.md', '--timeout', '1')).examples).toMatchObject([
    { verdict: 'skipped', needs: 'data', cause },
  ])
  expect(await verify('a.md', '--timeout', '1', '--require', 'data')).toMatchObject({ code: 1 })
})
