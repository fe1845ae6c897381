import { describe, expect, test } from 'vitest'
import { ARRAYS, article, contents, fn, setting, site, table } from './fixture.ts'

const ENTITIES = [
  fn('arrayMap', { aliases: ['transformAll'] }),
  fn('timezone', { category: 'Other' }),
  fn('timeZone', { category: 'Other' }),
  fn('file', { category: 'Other' }),
  fn('uniqExact', { kind: 'aggregate-function' }),
  article('table-function', 'file'),
  article('data-type', 'UInt8', { aliases: ['SET'] }),
  article('data-type', 'Int32'),
  article('table-engine', 'MergeTree', { description: '## Time to live {#ttl}\n\nText.' }),
  setting('max_threads', { aliases: ['threads'] }),
  setting('format_csv_delimiter', { isFormat: true }),
  table('parts'),
]
const BASE = 'https://example.com/docs'
const CONFIG = { 'chdoc.config.yaml': `build: { baseUrl: "${BASE}/", exclude: { names: [parts] } }` }

test("the engine's links lead to our pages where we have them, and to the base URL otherwise", async () => {
  const links = {
    '[x](/sql-reference/functions/array-functions#arraymap)': '#arrayMap',
    '[x](#transformAll)': '#arrayMap',
    '[x](../../sql-reference/functions/moved-away.md/#timezone)': './other-functions.md#timezone-1',
    '[x](other-functions.md#timeZone)': './other-functions.md#timeZone',
    '[x](/sql-reference/aggregate-functions/reference/uniqexact#agg_function-uniqexact)':
      '../aggregate-functions/reference/uniqExact.md',
    '[x](/reference/functions/table-functions/file)': '../table-functions/file.md',
    '[x](https://clickhouse.com/docs/en/sql-reference/data-types/int-uint)': '../data-types/Int32.md',
    '[x](../../../engines/table-engines/mergetree-family/mergetree.md#ttl)':
      '../../engines/table-engines/MergeTree.md#ttl',
    '[x](/engines/table-engines/mergetree-family/mergetree#gone)': '../../engines/table-engines/MergeTree.md',
    '[x](/reference/settings/session-settings#threads)': '../../operations/settings/settings.md#max_threads',
    '[x](/operations/settings/settings#format_csv_delimiter)':
      '../../operations/settings/formats.md#format_csv_delimiter',
    '[x](/operations/settings/settings#by_hand)': `${BASE}/operations/settings/settings#by_hand`,
    '[x](/operations/system-tables/parts)': `${BASE}/operations/system-tables/parts`,
    '[x](../statements/select/index.md#final)': `${BASE}/sql-reference/statements/select#final`,
    '[x](https://en.wikipedia.org/wiki/Set_(mathematics))': 'https://en.wikipedia.org/wiki/Set_%28mathematics%29',
    '[x](/sql-reference/data-types/set)': `${BASE}/sql-reference/data-types/set`,
    '[x](#nowhere)': undefined,
    '[x](javascript:alert)': undefined,
  }
  const description = `Links.\n\n${Object.keys(links)
    .map((link) => `- ${link}`)
    .join('\n')}`
  const { built, read } = site([...ENTITIES, fn('linker', { description })], CONFIG)
  await built()
  expect(read(ARRAYS).match(/(?<=^- ).*/gm)).toEqual(Object.values(links).map((url) => (url ? `[x](${url})` : 'x')))
})

test('names that differ only in case get files of their own', async () => {
  const { built, file } = site(['Abc', 'abc', 'index'].map((name) => article('format', name)))
  await built()
  expect(Object.keys(contents(file('site/interfaces/formats')))).toEqual([
    'Abc.md',
    'abc-1.md',
    'index-1.md',
    'index.md',
  ])
})

describe('a guide', () => {
  test('links to entities, aliases, other guides and images', async () => {
    const { built, read, file } = site(ENTITIES, {
      ...CONFIG,
      'content/guides/a.md': [
        '---\nchdoc: { timezone: Asia/Tokyo }\n---\n# First',
        '[](chdoc:transformAll) [t](chdoc:table-engine/MergeTree#ttl) [](chdoc:parts) [b](operations/b.md#part)',
        '[![i](dot.svg)](chdoc:UInt8)',
      ].join('\n\n'),
      'content/guides/dot.svg': '<svg/>',
      'content/guides/operations/b.md': '---\nslug: /second\n---\n## Part\n\n    indented <code>',
    })
    await built('--target', 'mintlify')
    const page = read('site/guides/a.mdx')
    expect(page).toMatch(/^---\ntitle: First\n.*chdoc:\n {2}timezone: Asia\/Tokyo\n---/s)
    expect(page).toContain(
      '[`transformAll`](/sql-reference/functions/array-functions#arrayMap) [t](/engines/table-engines/MergeTree#ttl) ' +
        `[\`parts\`](${BASE}/operations/system-tables/parts) [b](/second#part)`,
    )
    const [image] = Object.keys(contents(file('site/assets')))
    expect(page).toContain(`[![i](/assets/${image})](/sql-reference/data-types/UInt8)`)
    expect(read('site/second.mdx')).toContain('```\nindented <code>\n```')
  })

  test.each([
    ['[x](chdoc:arrayMop)', 'a.md:3: There is no entity "arrayMop". Did you mean "arrayMap"?'],
    ['[x](chdoc:format/file)', 'a.md:3: There is no entity "format/file".'],
    ['[x](chdoc:MergeTree#tll)', 'a.md:3: engines/table-engines/MergeTree has no heading "#tll". Did you mean "ttl"?'],
    ['[x](./b.md)', 'a.md:3: There is no guide "./b.md".'],
    ['[x](#absent)', 'a.md:3: guides/a has no heading "#absent".'],
    ['![x](absent.png)', 'a.md:3: There is no image "absent.png"'],
  ])('with %s fails the build, which writes nothing', async (link, message) => {
    const { build, has } = site(ENTITIES, { 'content/guides/a.md': `Text.\n\n${link}` })
    expect(await build()).toMatchObject({ code: 1, stderr: expect.stringContaining(`content/guides/${message}`) })
    expect(has('site')).toBe(false)
  })

  test.each([':::note\n'.repeat(20_000), `${'> '.repeat(200)}a`])(
    'that nests without end is refused by name %#',
    async (text) => {
      const stderr = expect.stringMatching(/^chdoc: content\/guides\/a.md: .*nest too deep/)
      expect(await site(ENTITIES, { 'content/guides/a.md': text }).build()).toMatchObject({ code: 2, stderr })
    },
  )

  test('is warned of a name that several kinds have', async () => {
    const { build } = site(ENTITIES, { 'content/guides/a.md': '[](chdoc:file)' })
    const stderr = expect.stringContaining('Write chdoc:function/file or chdoc:table-function/file.')
    expect(await build()).toMatchObject({ code: 0, stderr })
  })

  test('cannot take the place of another page', async () => {
    const { build } = site(ENTITIES, { 'content/guides/a.md': '---\nslug: operations/settings/Settings\n---\n' })
    expect(await build()).toMatchObject({ code: 1, stderr: expect.stringContaining('is taken by "Query settings"') })
  })
})
