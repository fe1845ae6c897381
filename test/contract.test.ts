// What programs written against a release rely on. Add to these lists; never take from them.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import * as library from '../src/index.ts'
import { example, site } from './verifying.ts'

test('the library exports', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'Catalog ChdocError Config Entity ExitCode VERDICTS build diffCatalogs exportCatalog formatDiagnostic formatReport importPages init lint readReference releaseNotes scaffold serve verify watchBuild watchVerify',
  )
  expect(library.ExitCode).toEqual({ ok: 0, documentationAtFault: 1, couldNotRun: 2 })
})

test('the fields of the JSON report', async () => {
  const { chdoc } = site({ 'a.md': example('SELECT 1', '1') })
  const report = JSON.parse((await chdoc('verify', 'a.md', 'b.md', '--reporter', 'json')).stdout)
  expect(
    [report, report.examples[0], report.problems[0], report.summary].map((part) => Object.keys(part).join(' ')),
  ).toEqual([
    'engine examples problems summary exitCode partial pages',
    'id file line source category verdict cause advice notes query recorded snapshot actual diff failed known corrected updated needs rule subject blame failure updatable',
    'file line severity message',
    'examples match stale wrong broken volatile ran skipped failed known corrected updated cached unfinished',
  ])
  expect(report.examples[0].id).toBe('a.md#a1879c30')
})

test.each([
  ['build', 'out target locale check watch'],
  [
    'verify',
    'only update accept strict slow shard reporter allow dedicated timeout cache no-cache watch require budget no-corrections verbose',
  ],
  ['serve', 'port locale strict no-cache'],
  ['init', 'workflow'],
  ['lint', 'accept reporter'],
  ['new', 'locale'],
  ['import', 'dry-run locale'],
  ['export', 'format'],
  ['diff', ''],
])('%s has its flags, and an example in its help', async (command, flags) => {
  const { code, stdout } = await site().chdoc(command, '--help')
  expect([code, stdout]).toEqual([0, expect.stringContaining(`Examples:\n  chdoc ${command}`)])
  expect(stdout.match(/(?<=^ {2}--)[\w-]+/gm)).toEqual(
    expect.arrayContaining(`engine config ${flags}`.trim().split(' ')),
  )
})

test('records of format 1 still apply', async () => {
  const { verify, cwd } = site()
  fs.cpSync(`${import.meta.dirname}/fixtures/format-1`, cwd, { recursive: true })
  expect(await verify('page.md')).toMatchObject({ code: 0, problems: [], summary: { known: 2 } })
  expect(await verify('--only', 'function/arrayFlatten')).toMatchObject({
    code: 0,
    problems: [],
    summary: { corrected: 1 },
  })
})
