import fs from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { readPage } from '../../src/examples/page.ts'
import { verify as verifyPages, watchVerify } from '../../src/index.ts'
import { notingAccidents } from '../../src/verify/run/cache.ts'
import { example, PATIENTLY, site, sql } from '../verifying.ts'

const INCLUDING = {
  'docs/a.md': `${sql('{{#include ../queries/one.txt}}')}\`\`\`response\n1\n\`\`\`\n`,
  'queries/one.txt': 'SELECT 1',
}

test('a timeout is cached', async () => {
  const { verify } = site({ 'a.md': example('SELECT sum(sipHash64(number)) FROM numbers(1e15)', '0') })
  const run = () => verify('a.md').then(({ examples, summary }) => [examples[0].cause, summary.cached])
  const cause = expect.stringContaining('timed out')
  expect([await run(), await run()]).toEqual([
    [cause, 0],
    [cause, 1],
  ])
})

test.each([
  ['a timeout', { type: 'fault', fault: 'timeout' }, false, true],
  ['a timeout on a busy machine', { type: 'fault', fault: 'timeout', starved: true }, false, false],
  ['a timeout on a server', { type: 'error', code: 159, message: '' }, true, false],
  ['a crash', { type: 'fault', fault: 'crash' }, false, false],
  ["a statement's memory limit", { type: 'error', code: 241, message: 'Query memory limit exceeded' }, false, true],
  ['a full machine', { type: 'error', code: 241, message: '(total) memory limit exceeded' }, false, false],
])('whether a page with %s may be cached', async (_, outcome, isServer, mayBe) => {
  const noted = notingAccidents({ isServer, connect: async () => ({ run: async () => outcome }) })
  await (await noted.engine.connect([])).run('')
  expect(noted.isRepeatable()).toBe(mayBe)
})

test('an interrupted run keeps the pages that it finished', async () => {
  const { cwd, verify } = site({
    'a.md': example('SELECT 1', '1'),
    'b.md': example('SELECT sum(cityHash64(number)) FROM system.numbers'),
  })
  const stop = new AbortController()
  const onProgress = (done) => done && stop.abort()
  await expect(verifyPages({ cwd, env: {}, paths: ['.'], signal: stop.signal, onProgress })).rejects.toThrow()
  expect((await verify('a.md')).summary.cached).toBe(1)
})

test('what a page holds survives being stored as JSON', () => {
  const root = path.resolve('test/fixtures/pages')
  for (const file of fs.readdirSync(root).filter((name) => /\.mdx?$/.test(name))) {
    // A pairing rule holds the function that chose it, which nothing calls afterwards.
    const found = readPage({ root }, path.join(root, file), [root]).scripts.flatMap(({ steps, ...script }) =>
      steps.map((step) => ({ ...script, ...step, place: { ...step.place, pairing: step.place?.pairing?.name } })),
    )
    expect(JSON.parse(JSON.stringify(found)), file).toEqual(found)
  }
})

test('a cached page is read again when a file that it includes changes', async () => {
  const { verify, write } = site(INCLUDING)
  expect((await verify('docs')).verdicts).toEqual(['match'])
  write('queries/one.txt', 'SELECT 2')
  expect((await verify('docs')).verdicts).toEqual(['wrong'])
})

test('watching follows a file that a page includes from another folder', async () => {
  const { cwd, write } = site(INCLUDING)
  const stop = new AbortController()
  onTestFinished(() => stop.abort())
  let verdict = ''
  const watching = watchVerify({ cwd, env: {}, paths: ['docs'], signal: stop.signal }, ({ examples }) => {
    verdict = examples[0].verdict
  })
  await expect.poll(() => verdict, PATIENTLY).toBe('match')
  // The folder is watched a moment after the first report, so the save is repeated.
  const afterSave = () => {
    write('queries/one.txt', 'SELECT 2')
    return verdict
  }
  await expect.poll(afterSave, { ...PATIENTLY, interval: 200 }).toBe('wrong')
  stop.abort()
  await watching
})
