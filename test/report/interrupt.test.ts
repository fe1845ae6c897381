import fs from 'node:fs'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { run } from '../../src/cli/run.ts'
import { BIN } from '../helpers.ts'
import { example, site } from '../verifying.ts'

const REPORTERS = ['json=r.json', 'junit=r.xml', 'html=r.html', 'github=r.txt'].flatMap((to) => ['--reporter', to])
const ENDLESS = example('SELECT sum(sipHash64(number)) FROM system.numbers', '1')

test.each([
  ['after one page', /1 of 2/, ['wrong'], '1 example did not finish. So far, 1 example failed.'],
  ['before any', undefined, [], ''],
])('an interrupt %s writes every report as partial, and records nothing', async (_, cue, verdicts, words) => {
  const { cwd, read, file } = site({ 'a.md': example('SELECT 1', '2'), 'b.md': ENDLESS, 'r.json': 'an old report' })
  const interrupt = new AbortController()
  if (!cue) interrupt.abort()
  let printed = ''
  await run(['verify', '.', '--update', '--accept', '--timeout', '60', ...REPORTERS], {
    cwd,
    env: {},
    signal: interrupt.signal,
    stdout: { write: (text) => (printed += text) },
    stderr: { isTTY: true, write: (text) => cue?.test(text) && interrupt.abort() },
  })
  expect(JSON.parse(read('r.json'))).toMatchObject({
    partial: true,
    examples: verdicts.map((verdict) => ({ verdict })),
  })
  for (const text of [printed, read('r.xml'), read('r.html'), read('r.txt')])
    expect(text).toContain('Interrupted, so this report is partial: ')
  expect(printed).toContain(words)
  expect([read('a.md'), fs.existsSync(file('snapshots'))]).toEqual([example('SELECT 1', '2'), false])
})

test('a closed output gives one line', async () => {
  const child = execa(process.execPath, [BIN, '--help'], { reject: false })
  child.stdout.destroy()
  expect(await child).toMatchObject({
    exitCode: 2,
    stderr: 'chdoc: Cannot write to standard output: its reader has closed it.',
  })
})

test.skipIf(!fs.existsSync('/dev/full'))('so does a full disk', async () => {
  const shell = ['-c', '"$0" "$1" --help > /dev/full', process.execPath, BIN]
  expect(await execa('sh', shell, { reject: false })).toMatchObject({
    exitCode: 2,
    stderr: 'chdoc: Cannot write to standard output: the disk is full.',
  })
})
