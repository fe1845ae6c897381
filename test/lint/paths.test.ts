import fs from 'node:fs'
import { expect, test } from 'vitest'
import { authored, ENTITIES, fn } from '../catalog/fixture.ts'

const ACCEPTED = 'snapshots/lint.yaml'
const WRONG = '## max_width\n\nDefault value: 5.\n'
const UNBALANCED = [...ENTITIES, fn('f', { syntax: 'f(s, n])', source: 'f.cpp' })]

test('paths are checked alone', async () => {
  const files = { 'docs/a.md': WRONG, 'b.md': WRONG, 'content/function/padd.md': '' }
  const { code, stdout, stderr } = await authored(files, [...ENTITIES, fn('f', { description: '' })]).chdoc(
    'lint',
    'docs',
  )
  expect([code, stdout]).toEqual([
    1,
    'docs/a.md:3: The default of max_width is 1024, not 5. [stated-default]\n1 finding: 1 stated-default.\n',
  ])
  expect(stderr).toMatch(/^warning: Not checked, because an exported catalog cannot read SQL: sql-syntax, .*\n$/)
})

test('a path that is not there fails the run, and the others are checked', async () => {
  const result = await authored({ 'a.md': WRONG }).chdoc('lint', 'a.md', 'b.md', '--accept')
  expect(result).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/^a.md:3.*Nothing was recorded/s),
    stderr: expect.stringContaining('b.md: There is no such file or folder.'),
  })
})

test.each([
  ['{}', 0, 'f.cpp: warning: function/f: The ] in'],
  ['{ rules: { unbalanced-syntax: error } }', 1, 'f.cpp: function/f'],
  ['{ rules: { unbalanced-syntax: off } }', 0, '0 findings'],
])("the engine's text under lint: %s", async (config, code, text) => {
  const result = await authored({ 'chdoc.config.yaml': `lint: ${config}` }, UNBALANCED).chdoc('lint')
  expect(result).toMatchObject({ code, stdout: expect.stringContaining(text) })
})

test.each(['rules: { stated-default: warning }', 'ignore: ["docs/old/**"]'])(
  'a page passes under %s',
  async (config) => {
    const { chdoc } = authored({ 'chdoc.config.yaml': `lint: { ${config} }`, 'docs/old/a.md': WRONG })
    expect((await chdoc('lint', 'docs')).code).toBe(0)
  },
)

test('--accept keeps what other runs accepted, and drops what is fixed or deleted', async () => {
  const { chdoc, read, write, file } = authored({ 'docs/a.md': WRONG, 'docs/b.md': WRONG, 'c.md': WRONG }, UNBALANCED)
  const accepted = () => read(ACCEPTED).match(/(?<=^ {2})\S+(?=:)/gm)
  for (const paths of [['docs'], [], ['c.md']]) await chdoc('lint', ...paths, '--accept')
  expect(accepted()).toEqual(['c.md', 'docs/a.md', 'docs/b.md', 'function/f'])

  write('docs/a.md', `Moved down.\n\n${WRONG}`)
  fs.rmSync(file('docs/b.md'))
  expect(await chdoc('lint', 'docs')).toMatchObject({ code: 0, stdout: expect.stringContaining('1 accepted before') })
  await chdoc('lint', 'docs', '--accept')
  expect(accepted()).toEqual(['c.md', 'docs/a.md', 'function/f'])
})

test('a missing include is a warning, and findings can still be accepted', async () => {
  const { chdoc, read } = authored({ 'a.md': `${WRONG}\n--8<-- "gone.md"\n` })
  expect(await chdoc('lint', 'a.md', '--accept')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/a.md:5: warning: .*gone.md/),
  })
  expect(read(ACCEPTED)).toContain('stated-default max_width')
})

test('an accepted finding stays where the engine cannot look for it', async () => {
  const stored = 'format: 1\naccepted:\n  a.md:\n    - sql-invalid lowerr\n'
  const { chdoc, read } = authored({ 'a.md': '', [ACCEPTED]: stored })
  await chdoc('lint', 'a.md', '--accept')
  expect(read(ACCEPTED)).toContain(stored)
})

test('the json and github reporters', async () => {
  const { chdoc, read, env, cwd } = authored({ 'a.md': WRONG })
  env.GITHUB_WORKSPACE = `${cwd}/..`
  const { code, stdout } = await chdoc('lint', 'a.md', '--reporter', 'github', '--reporter', 'json=out.json')
  expect(code).toBe(1)
  expect(stdout).toMatch(/^::error file=test-\w+\/a.md,line=3,title=stated-default::The default of max_width/m)
  expect(JSON.parse(read('out.json'))).toMatchObject({
    exitCode: 1,
    findings: [{ rule: 'stated-default', severity: 'error', file: 'a.md', line: 3, id: 'a.md', subject: 'max_width' }],
  })
  expect(await chdoc('lint', '--reporter', 'junit')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('terminal, json, github'),
  })
})
