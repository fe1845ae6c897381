// An author's slip gets a message at its place, and costs no text.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { example, site, sql } from '../verifying.ts'

test.each([
  ['an include that is missing', `--8<-- "gone.md"\n\n${example('SELECT 1', '2')}`, /does not exist/],
  ['a directive above the result', `${sql('SELECT 1')}<!-- chdoc: skip -->\n\`\`\`response\n2\n\`\`\`\n`, /Move it/],
  ['a misspelt result fence', example('SELECT 1', '2').replace('response', 'respones'), /spell its language/],
  ['a directive without its colon', `<!-- chdoc skip why -->\n${example('SELECT 1', '1')}`, /put a colon/],
])('%s is named, and --update leaves the page', async (_, page, message) => {
  const { verify, read } = site({ 'a.md': page })
  const { problems } = await verify('a.md', '--update')
  expect([read('a.md'), problems[0]]).toMatchObject([page, { file: 'a.md', message: expect.stringMatching(message) }])
})

test('a result above a missing include is still updated', async () => {
  const { verify } = site({ 'a.md': `${example('SELECT 1', '2')}--8<-- "gone.md"\n` })
  expect((await verify('a.md', '--update')).examples).toMatchObject([{ updated: true }])
})

test.each([
  ['settings: { max_blok_size: 1 }', /chdoc.config.yaml: verify.settings throws UNKNOWN_SETTING/],
  ['require: data', /Write it as a list: \[data\]/],
])('the configuration "%s" stops the run', async (line, message) => {
  const { verify } = site({ 'chdoc.config.yaml': `verify: { ${line} }`, 'a.md': example('SELECT 1', '1') })
  expect(await verify('a.md', '--accept')).toMatchObject({ code: 2, stderr: expect.stringMatching(message) })
})

test("a remedy's command names the page, or the folder of one that is gone", async () => {
  const { verify, chdoc, file } = site({
    'docs/a b.md': example('SELECT 1', '2'),
    'docs/c.md': example('SELECT 1', '1'),
  })
  expect((await verify('docs')).examples[0].advice).toContain("chdoc verify 'docs/a b.md' --update")
  await verify('docs', '--accept')
  fs.rmSync(file('docs/a b.md'))
  expect((await chdoc('verify', 'docs')).stdout).toContain('Run chdoc verify docs --accept.')
})
