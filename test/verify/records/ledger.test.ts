import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { readReference, verify as verifyProject } from '../../../src/index.ts'
import { example, site } from '../../verifying.ts'

const KNOWN = 'snapshots/known-failures.txt'
const [WRONG, BROKEN] = [example('SELECT 1', '2'), example('SELECT nope', '1')]
const messages = ({ problems }) => problems.map(({ message }) => message)

describe('known failures', () => {
  async function accepted() {
    const made = site({ 'docs/a.md': WRONG + BROKEN, 'docs/b.md': WRONG })
    expect((await made.verify('docs')).code).toBe(1)
    expect((await made.verify('docs', '--accept')).code).toBe(0)
    return made
  }

  test('pass, through edits elsewhere in the page', async () => {
    const { verify, write, read } = await accepted()
    expect(read(KNOWN)).toMatch(
      /^chdoc known failures, format 2\n\nexample docs\/a.md#\w{8}\npage docs\/a.md\nhash \w{16}\nfailure /,
    )
    write('docs/a.md', `# New\n\n${example('SELECT 5', '5')}${BROKEN}${WRONG}`.replaceAll('\n', '\r\n'))
    expect(await verify('docs')).toMatchObject({ code: 0, summary: { known: 3, failed: 0 } })
  })

  test.each([
    ['a new failure', WRONG + BROKEN + example('SELECT 3', '4'), []],
    ['another result', example('SELECT 1', '3') + BROKEN, ['was edited']],
    ['an example that is gone', WRONG, ['is gone']],
  ])('fail the run on %s, until it is accepted', async (_, page, expected) => {
    const { verify, write } = await accepted()
    write('docs/a.md', page)
    const report = await verify('docs')
    expect([report.code, messages(report)]).toEqual([1, expected.map((text) => expect.stringContaining(text))])
    await verify('docs', '--accept')
    expect((await verify('docs')).code).toBe(0)
  })

  test('fail the run when one passes, or breaks in another way', async () => {
    const reads = example('SELECT x FROM t', '1')
    const { verify, write } = site({ 'a.md': reads })
    await verify('a.md', '--accept')
    write('a.md', `\`\`\`sql\nCREATE TABLE t ENGINE = Memory AS SELECT 1 AS x\n\`\`\`\n\n${reads}`)
    expect(await verify('a.md')).toMatchObject({
      code: 1,
      problems: [{ file: KNOWN, line: 3, message: expect.stringContaining('now passes') }],
    })
    write('a.md', `\`\`\`sql\nCREATE TABLE t ENGINE = Memory AS SELECT 1 AS y\n\`\`\`\n\n${reads}`)
    expect(await verify('a.md')).toMatchObject({ code: 1, summary: { failed: 1 } })
  })

  test('outside a partial run are left alone', async () => {
    const { verify, read, file } = await accepted()
    const before = read(KNOWN)
    for (const part of [
      ['docs/b.md'],
      ['docs', '--only', '*b.md#*'],
      ['docs', '--shard', '1/2'],
      ['docs', '--shard', '2/2'],
    ]) {
      expect((await verify(...part, '--accept')).code).toBe(0)
      expect(read(KNOWN)).toBe(before)
    }
    fs.rmSync(file('docs/b.md'))
    expect((await verify('docs/a.md')).code).toBe(0)
    const shards = [await verify('docs', '--shard', '1/2'), await verify('docs', '--shard', '2/2')]
    expect(shards.flatMap(messages)).toEqual([expect.stringContaining('is gone')])
  })

  test('go when --update mends their example', async () => {
    const { verify } = await accepted()
    await verify('docs', '--update')
    expect(await verify('docs')).toMatchObject({ code: 0, summary: { known: 1 } })
  })

  test('that time out run again only with --slow', async () => {
    const { verify } = site({ 'a.md': example('SELECT sum(cityHash64(number)) FROM system.numbers', '1') })
    await verify('a.md', '--timeout', '1', '--accept')
    expect(await verify('a.md')).toMatchObject({
      code: 0,
      examples: [{ verdict: 'skipped', needs: 'time', known: true }],
    })
    expect(await verify('a.md', '--timeout', '1', '--slow')).toMatchObject({
      code: 0,
      examples: [{ verdict: 'broken', known: true }],
    })
  })

  test('take in a skip whose need is required', async () => {
    const { verify, read, cwd } = site({
      'a.md': `<!-- chdoc: skip -->\n${WRONG}`,
      'chdoc.config.yaml': 'verify: { require: [data] }',
    })
    const requiring = (options) => verifyProject({ cwd, env: {}, paths: ['a.md'], require: ['directive'], ...options })
    expect((await verify('a.md')).code).toBe(0)
    expect(await requiring()).toMatchObject({ exitCode: 1, examples: [{ verdict: 'skipped', failed: true }] })
    await requiring({ accept: true })
    expect(read(KNOWN)).toContain('failure skipped directive')
    expect(await requiring()).toMatchObject({ exitCode: 0, examples: [{ known: true }] })
  })

  test('are not recorded by an interrupted run, even if its last page had finished', async () => {
    const { cwd, file } = site({ 'a.md': WRONG })
    const interrupt = new AbortController()
    const onProgress = (done, total) => done === total && interrupt.abort()
    const options = { cwd, env: {}, paths: ['a.md'], accept: true, partial: true, onProgress, signal: interrupt.signal }
    expect((await verifyProject(options)).examples).toMatchObject([{ failed: true, known: false }])
    expect(fs.existsSync(file('snapshots'))).toBe(false)
  })

  test.each([
    [
      'conflict markers',
      (text) => text.replace('hash', '<<<<<<< ours\n=======\n>>>>>>> theirs\nhash'),
      'merge conflict',
    ],
    ['a newer format', (text) => text.replace('format 2', 'format 3'), 'Upgrade chdoc'],
    ['its end cut off', (text) => text.slice(0, -20), 'cut short'],
    ['a stray line', (text) => text.replace('page', 'what\npage'), 'belongs to no entry'],
    ['a line missing', (text) => text.replace(/hash.*\n/, ''), 'is missing'],
    ['nothing in it', () => '', 'damaged'],
  ])('in a file with %s are refused by name, and left alone', async (_, damage, cause) => {
    const { verify, read, write } = await accepted()
    const text = damage(read(KNOWN))
    write(KNOWN, text)
    const { code, stderr } = await verify('docs', '--accept', '--update')
    expect([code, stderr, read(KNOWN), read('docs/b.md')]).toEqual([
      2,
      expect.stringMatching(new RegExp(`${KNOWN}.*${cause}`)),
      text,
      WRONG,
    ])
  })
})

test("snapshots correct the engine's examples, for verify and for the pages", async () => {
  const { verify, read, write, cwd } = site()
  const only = ['wkt', 'arrayFlatten', 'abs', 'uptime', 'isInfinite'].flatMap((name) => [
    '--only',
    `function/${name}#1`,
  ])
  only.push('--only', 'data-type/IPv4#text-*', '--no-corrections')
  const verdictsOf = ({ examples }) =>
    Object.fromEntries(
      examples.filter(({ id }) => id.startsWith('function')).map(({ id, verdict }) => [id.slice(9, -2), verdict]),
    )
  const first = await verify(...only)
  expect(verdictsOf(first)).toEqual({
    abs: 'match',
    arrayFlatten: 'stale',
    isInfinite: 'broken',
    uptime: 'volatile',
    wkt: 'wrong',
  })
  expect(first.examples.find(({ id }) => id === 'function/wkt#1')).toMatchObject({
    file: null,
    line: null,
    source: expect.stringMatching(/\.cpp$/),
  })

  expect((await verify(...only, '--update', '--accept')).code).toBe(0)
  expect(fs.readdirSync(`${cwd}/snapshots/function`)).toHaveLength(2)
  const second = await verify(...only, '--strict')
  expect([second.code, verdictsOf(second)]).toEqual([0, { ...verdictsOf(first), arrayFlatten: 'match', wkt: 'match' }])

  const { entities } = (await readReference({ cwd, env: {} })).catalog
  const entity = (name) => entities.find((candidate) => candidate.name === name)
  expect(entity('arrayFlatten').examples[0]).toMatchObject({ result: '[1,2,3]', status: 'corrected' })
  expect(entity('isInfinite').examples[0].status).toBe('failing')
  expect(entity('IPv4').description).toContain(
    second.examples.find(({ id, corrected }) => corrected && id.includes('IPv4')).snapshot,
  )

  const [file, saved] = ['snapshots/function/arrays.snap', read('snapshots/function/arrays.snap')]
  for (const changed of [
    saved.replace('[1,2,3]', '[1,2,4]'),
    saved.replace('[1,2,3]', '[1, 2, 3]'),
    saved.replace(/hash \w{4}/, 'hash 0000'),
    saved.replace('Flatten#1', 'Flatten#9'),
  ]) {
    write(file, changed)
    expect((await verify('--only', 'function/arrayFlatten', '--no-corrections')).code, changed).toBe(1)
    await verify('--only', 'function/arrayFlatten', '--no-corrections', '--update')
    expect(read(file)).toBe(saved)
  }
})

test('the shipped records hold for a new project, until its content/ mends an example', async () => {
  const { verify, write, file } = site()
  const only = ['--only', 'function/wkt#1', '--only', 'aggregate-function/studentTTestOneSample']
  expect(await verify(...only, '--update', '--accept')).toMatchObject({
    code: 0,
    problems: [],
    summary: { corrected: 1, known: 2, updated: 0 },
  })
  expect(fs.existsSync(file('snapshots'))).toBe(false)

  // The set-up for the first example mends the second too, whose text is still the one that was shipped as failing.
  const mended = 'content/aggregate-function/studentTTestOneSample.md'
  write(mended, fs.readFileSync(new URL(`../../../${mended}`, import.meta.url)))
  expect(await verify(...only)).toMatchObject({ code: 0, problems: [], summary: { known: 0 } })
})
