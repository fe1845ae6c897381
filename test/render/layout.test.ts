import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { ARRAYS, article, fn, setting, site } from './fixture.ts'

const configured = (entities, build, files = {}) => site(entities, { 'chdoc.config.yaml': `build: ${build}`, ...files })

describe('build.paths', () => {
  test('places each kind of page, and links follow', async () => {
    const description =
      'See [CSV](../../interfaces/formats/CSV.md) and [g](/sql-reference/functions/array-functions#g).'
    const { built, read, has } = configured(
      [fn('f', { description }), fn('g'), article('format', 'CSV', { description: 'Commas.' })],
      "{ paths: { function: 'fn/{name}', format: '/ref/io/{lower}', names: a-z, guide: 'learn/{name}' } }",
      { 'content/guides/start.md': '[](chdoc:CSV)' },
    )
    await built()
    expect(read('site/fn/array-functions.md')).toContain('See [CSV](../ref/io/csv.md) and [g](#g).')
    expect(read('site/ref/io/index.md')).toContain('[CSV](./csv.md)')
    expect(read('site/index.md')).toMatch(/\(\.\/ref\/io\/index\.md\).*\(\.\/a-z\.md\).*\(\.\/learn\/start\.md\)/s)
    expect([has('site/sql-reference'), has('site/interfaces')]).toEqual([false, false])
  })

  const settings = [
    setting('max_rows', { description: 'See [it](#min_rows) and [it](/operations/settings/settings#max_bytes).' }),
    ...['max_bytes', 'min_rows', 'index_size'].map((name) => setting(name)),
  ]
  const split = "paths: { setting: 'operations/settings/settings/{prefix}' }"

  test('splits settings by their first word, and the old page keeps every anchor', async () => {
    const { built, read } = configured(settings, `{ ${split} }`)
    await built()
    const max = read('site/operations/settings/settings/max.md')
    expect(max).toContain('<a id="max_rows"></a>\n\n## max_rows')
    expect(max).toContain('See [it](./min.md#min_rows) and [it](#max_bytes).')
    expect(read('site/operations/settings/settings.md')).toContain(
      '- <a id="index_size"></a>[`index_size`](./settings/index-1.md#index_size)',
    )
    expect(read('site/index.md')).not.toContain('max')
  })

  test('splits by the given prefixes only', async () => {
    const { built, read } = configured(settings, `{ ${split}, prefixes: [max_, max_b] }`)
    await built()
    const headings = (page) => read(`site/operations/settings/settings/${page}.md`).match(/(?<=^## ).*/gm)
    expect(['max', 'max_b', 'other'].map(headings)).toEqual([['max_rows'], ['max_bytes'], ['index_size', 'min_rows']])
  })

  test.each([
    ["{ formats: 'a/{name}' }", 'no kind of page has this name. Did you mean "format"?'],
    ['{ format: a }', 'as in "a/{name}"'],
    ["{ setting: 'a/{name}' }", '{name} means nothing here. Use {prefix}.'],
    ["{ format: '../{name}' }", 'chdoc.config.yaml:1: build.paths.format'],
    ["{ format: '{name}' }", 'The page index is taken'],
  ])('%s is refused', async (paths, message) => {
    const { build, has } = configured([article('format', 'CSV')], `{ paths: ${paths} }`)
    expect((await build()).stderr).toContain(message)
    expect(has('site')).toBe(false)
  })
})

test('a long list has families in the navigation and the overview, and a short one stays flat', async () => {
  const names = ['CSV', 'Odd', ...Array.from({ length: 30 }, (_, index) => `JSON${index}`)]
  const { built, read } = site([...names.map((name) => article('format', name)), article('data-type', 'Int8')])
  await built('--target', 'mkdocs')
  const { Formats, 'Data types': types } = Object.assign({}, ...parse(read('site/mkdocs.yml')).nav)
  expect([Formats, types].map((items) => items.flatMap(Object.keys))).toEqual([
    ['Formats', 'CSV', 'JSON', 'Other'],
    ['Data types', 'Int8'],
  ])
  expect(read('site/interfaces/formats/index.md')).toMatch(/## Other .*\n\n.*\n.*\n\| \[Odd\]/)
})

test.each([
  ['SELECT 1', 'SELECT 2', false],
  ['CREATE TABLE t (x UInt8) ENGINE = Memory', 'SELECT 2 FROM u', false],
  ['CREATE TABLE t (x UInt8) ENGINE = Memory', 'CREATE TABLE t (y String) ENGINE = Memory', true],
  ['CREATE TABLE t (x UInt8) ENGINE = Memory', 'SELECT count() FROM system.tables', true],
  ['SET max_threads = 2', 'SELECT 2', true],
  ['CREATE FUNCTION twice AS x -> 2 * x', 'SELECT 2', true],
  ["SELECT 'SET a = 1'", 'SELECT 2', false],
])('after %s, %s needs a reset: %s', async (first, second, needed) => {
  const [a, b] = [first, second].map((query) => ({ examples: [{ query }] }))
  const { built, read } = site([fn('a', a), fn('aa', { syntax: 'aa(t)' }), fn('b', b)])
  await built()
  expect(
    read(ARRAYS)
      .split('## b\n')
      .map((part) => part.includes('chdoc: reset')),
  ).toEqual([false, needed])
})

test('Mintlify gets badges, the home page the version, and no page is blank or misnamed', async () => {
  const { built, read } = site([
    setting('a', { tier: 'Beta', description: 'Only has an effect in ClickHouse Cloud.' }),
    setting('b', { description: 'Not only in ClickHouse Cloud.', valueType: '' }),
    article('format', 'MySQLWire', { description: '## Description\n\n## Usage' }),
    article('data-type', 'Int32', { description: '[`UInt8`](./int-uint.md), [integers](./int-uint.md)' }),
    article('data-type', 'UInt8', { description: 'This type:\n\n- Holds a byte.\n- Is small.' }),
  ])
  await built('--target', 'mintlify')
  expect(read('site/llms.txt')).toContain('UInt8.mdx): This type: Holds a byte.\n')
  expect(read('site/operations/settings/settings.mdx')).toMatch(
    /## a\n\n<Badge color="blue">Beta<\/Badge>\n\n<Badge color="purple">Only in ClickHouse Cloud<\/Badge>\n\n\*\*Type.*''`\n[^<]*<a id="b"><\/a>\n\n## b\n\nNot only/,
  )
  for (const file of ['index.mdx', 'llms.txt']) expect(read(`site/${file}`)).toContain('ClickHouse 1.2,')
  // Mintlify prints the description under the title, so the text must not repeat it.
  expect(read('site/operations/settings/settings.mdx').match(/Settings for a query/g)).toHaveLength(1)
  expect(read('site/interfaces/formats/MySQLWire.mdx')).toContain('\nThe output format in which')
  expect(read('site/sql-reference/data-types/Int32.mdx')).toMatch(
    /title: .Integer types.*\(\/sql-reference\/data-types\/UInt8\), integers/s,
  )
})

test.each([
  ['export default {}', '`x^{2}`'],
  ["import math from 'remark-math'", '$x^{2}$'],
])('in a Docusaurus site configured with %j, a formula is %s', async (config, written) => {
  const { built, read } = site([fn('f', { description: 'Is $x^{2}$.' })], { 'docusaurus.config.ts': config })
  await built('--target', 'docusaurus')
  expect(read(ARRAYS)).toContain(`\nIs ${written}.`)
})
