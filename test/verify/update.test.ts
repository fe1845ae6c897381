import fs from 'node:fs'
import { expect, test } from 'vitest'
import { example, PATIENTLY, site, sql } from '../verifying.ts'

const QUERY = "SELECT number AS n, 'ёж' AS s FROM numbers(2)"
const BOX = '┌─n─┬─s──┐\n│ 0 │ ёж │\n│ 1 │ ёж │\n└───┴────┘'

test.each([
  ['a box', QUERY, '┌─n─┐\n│ 5 │\n└───┘', BOX],
  ['an empty block', QUERY, '', BOX],
  ['an empty block for Vertical', 'SELECT 1 AS a\\G', '', 'Row 1:\n──────\na: 1'],
  ['Vertical', 'SELECT 1 AS a, 2 AS long', 'Row 1:\n──────\na: 7', 'Row 1:\n──────\na:    1\nlong: 2'],
  ['bare values', QUERY, '5', '0\tёж\n1\tёж'],
  ['a stale result', 'SELECT [1, 2]', '[1, 2]', '[1,2]'],
  ['row numbers', 'SELECT 1 AS n', '   ┌─n─┐\n1. │ 2 │\n   └───┘', '   ┌─n─┐\n1. │ 1 │\n   └───┘'],
  ['an indented box', 'SELECT 1 AS n', '  ┌─n─┐\n  │ 2 │\n  └───┘', '  ┌─n─┐\n  │ 1 │\n  └───┘'],
  [
    'an elision',
    'SELECT number AS n FROM numbers(9)',
    '┌─n─┐\n│ 1 │\n…\n│ 9 │\n└───┘',
    '┌─n─┐\n│ 0 │\n…\n│ 8 │\n└───┘',
  ],
  [
    'a result before an error',
    'SELECT 1; SELECT intDiv(1, 0)',
    '2\n\nCode: 153. Its own words.',
    '1\n\nCode: 153. Its own words.',
  ],
  ['a header line', 'SELECT 1 AS a, 2 AS b', 'a\tb\n1\t3', 'a\tb\n1\t2'],
  [
    'a box with remarks',
    'SELECT number AS n FROM numbers(2)',
    '-- two rows\n┌─n─┐\n│ 0 │ <- first\n│ 5 │ <- second\n└───┘\n\n-- the end',
    '-- two rows\n┌─n─┐\n│ 0 │ <- first\n│ 1 │ <- second\n└───┘\n\n-- the end',
  ],
  ['a result after an error', 'SELECT intDiv(1, 0); SELECT 1', 'Code: 153.\n\n2', 'Code: 153.\n\n1'],
  [
    'a value that reads as a prompt',
    "SELECT ':) SELECT 1' AS s",
    'x',
    '┌─s───────────┐\n│ :) SELECT 1 │\n└─────────────┘',
  ],
  ['no rows', 'SELECT 1 WHERE 0', '1', '0 rows in set.'],
  ['a value that bare lines cannot show', "SELECT '' AS s", 'x', '┌─s─┐\n│   │\n└───┘'],
  ['another format', 'SELECT 1 AS a FORMAT JSONEachRow', '{"a":2}', '{"a":1}'],
])('--update rewrites %s in its style, and a second run changes nothing', async (_, query, before, after) => {
  const { verify, read } = site({ 'a.md': `Before.  \n\n${example(query, before)}After` })
  expect(await verify('a.md', '--update')).toMatchObject({ code: 0, summary: { updated: 1 } })
  expect(read('a.md')).toBe(`Before.  \n\n${example(query, after)}After`)
  expect(await verify('a.md', '--update', '--strict')).toMatchObject({
    code: 0,
    verdicts: ['match'],
    summary: { updated: 0 },
  })
})

test('what matches, is volatile or is broken stays as it was', async () => {
  const page =
    example('SELECT 1 AS n', '┌─n─┐\n│   1 │\n└─┘') +
    example('SELECT now()', '2001-01-01 00:00:00') +
    example('SELECT nope', '1')
  const { verify, read } = site({ 'a.md': page })
  expect(await verify('a.md', '--update')).toMatchObject({ code: 1, verdicts: ['match', 'volatile', 'broken'] })
  expect(read('a.md')).toBe(page)
})

test('a value that would read as SQL in its place is drawn as a box', async () => {
  const { verify, read } = site({ 'a.md': sql("SELECT 'USE x' AS s;\n5") })
  await verify('a.md', '--update')
  expect(read('a.md')).toBe(sql("SELECT 'USE x' AS s;\n┌─s─────┐\n│ USE x │\n└───────┘"))
})

test('a result that cannot be put in safely is left, with the reason', async () => {
  const page = `${sql('SELECT 1')}\`\`\`response\n2\n\nProse (keep).\n\n${sql("SELECT 'USE x' FORMAT RawBLOB")}\`\`\`text\n5\n\`\`\`\n`
  const { verify, read } = site({ 'a.md': page })
  const { code, problems } = await verify('a.md', '--update')
  expect([code, read('a.md')]).toEqual([1, page])
  expect(problems.filter(({ severity }) => severity === 'error')).toMatchObject([
    { line: 5, message: expect.stringContaining('Close the fence') },
    { line: 14, message: expect.stringContaining('would not read as a result') },
  ])
})

test('output that holds backticks gets a longer fence', async () => {
  const query = "SELECT repeat('`', 3)"
  const { verify, read } = site({ 'a.md': example(query, 'x') + example('SELECT 1', '1') })
  await verify('a.md', '--update')
  expect(read('a.md')).toBe(`${sql(query)}\`\`\`\`response\n\`\`\`\n\`\`\`\`\n\n${example('SELECT 1', '1')}`)
  expect((await verify('a.md')).verdicts).toEqual(['match', 'match'])
})

const SAVED = {
  'crlf.md': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'with a mark.MD': (text) => Buffer.from(`\uFEFF${text}`),
  'little.markdown': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big.mdx': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'quoted.md': (text) => Buffer.from(text.replace(/^(?=.)/gm, '> ').replace(/^$/gm, '>')),
}

test('files keep their encoding, line ends and quote marks', async () => {
  const { verify, file } = site(
    Object.fromEntries(Object.entries(SAVED).map(([name, save]) => [name, save(example(QUERY, '┌─n─┐\n└───┘'))])),
  )
  expect((await verify('.', '--update')).summary.updated).toBe(5)
  for (const [name, save] of Object.entries(SAVED))
    expect(fs.readFileSync(file(name)), name).toEqual(save(example(QUERY, BOX)))
})

test('a file that cannot be read is a problem, and the others are still checked', async () => {
  const { verify, file } = site({
    'docs/a.md': Buffer.from('Text.\ncaf\xe9\n', 'latin1'),
    'docs/b.md': `---\ntitle: [\n---\n${example('SELECT 1', '1')}`,
    'docs/c.md': '---js\n{ a: process.exit(3) }\n---\n',
    'docs/d.md': '---\nchdoc: { skipp: true }\n---\n',
    'docs/e.md': example('SELECT 1', '1').replaceAll('\n', '  \n'),
    'docs/huge.md': '',
    'docs/.gitignore': 'built/\n',
    'docs/built/f.md': example('SELECT 1', '2'),
    'docs/node_modules/g.md': example('SELECT 1', '2'),
  })
  fs.truncateSync(file('docs/huge.md'), 17 * 2 ** 20)
  fs.symlinkSync('..', file('docs/loop'))
  const { code, verdicts, problems } = await verify('docs')
  expect([code, verdicts]).toEqual([2, ['match', 'match']])
  expect(problems.map(({ file, line, message }) => `${file}:${line} ${message}`)).toEqual(
    [
      /a.md:2 .*legacy code page/,
      /b.md:2 .*not valid YAML/,
      /c.md:1 .*must be YAML/,
      /d.md:2 .*Did you mean "skip"/,
      /huge.md.*limit of 16 MB/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
})

test('a page that is edited during the run is not overwritten', async () => {
  const { verify, read, write } = site({ 'a.md': example("SELECT 1 INTO OUTFILE 'started'; SELECT sleep(2)", '7') })
  const run = verify('a.md', '--update', '--allow', 'files')
  await expect.poll(() => read('started'), PATIENTLY).toBeTruthy()
  write('a.md', 'Rewritten by its author.')
  expect(await run).toMatchObject({
    code: 2,
    problems: [{ file: 'a.md', message: expect.stringContaining('edited during the run') }],
  })
  expect(read('a.md')).toBe('Rewritten by its author.')
})

test('a kill in the middle of --update leaves each page whole', async () => {
  const [before, after] = ['2', '1'].map((result) => example('SELECT 1', result) + 'Prose.\n\n'.repeat(2000))
  const names = Array.from({ length: 200 }, (_, index) => `docs/${index}.md`)
  const { start, read, file } = site(Object.fromEntries(names.map((name) => [name, before])))
  const child = start('verify', 'docs', '--update')
  const watcher = fs.watch(file('docs'), (_, name) => name.endsWith('.md') && child.kill('SIGKILL'))
  await child
  watcher.close()
  expect(names.map(read)).toContain(after)
  expect(names.filter((name) => ![before, after].includes(read(name)))).toEqual([])
})
