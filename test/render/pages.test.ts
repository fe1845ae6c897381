import matter from 'gray-matter'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { ARRAYS, article, contents, fn, setting, site, TARGETS, table } from './fixture.ts'

const FULL = fn('zip', {
  introducedIn: '20.1',
  description: 'Pairs things up. Then stops.',
  syntax: 'zip(a)',
  aliases: ['pair'],
  arguments: [{ name: 'a|b', types: ['Array(T)'], description: 'One of:\n- x\n- y' }],
  parameters: [{ name: 'p', description: 'A level. Such as:\n\n```text\n1\n```' }],
  returnedValue: { types: ['String'], description: 'The pairs.' },
  examples: [
    {
      name: 'Use',
      description: 'Try it.',
      closing: 'Done.',
      setup: 'SET a = 1',
      directives: ['unordered'],
      query: 'SELECT 1',
      result: '1',
    },
  ],
  seeAlso: ['bare'],
})
const inOrder = (text, parts) =>
  parts.reduce((rest, part) => {
    expect(rest).toContain(part)
    return rest.slice(rest.indexOf(part) + part.length)
  }, text)

test('a category has its introduction, a summary table and its entries in order', async () => {
  const { built, read } = site([FULL, fn('bare'), article('data-type', 'Array')], {
    'content/categories/array-functions.md': 'All about arrays.',
  })
  await built()
  inOrder(read(ARRAYS), [
    '# Array functions\n\nAll about arrays.\n\n| Function |',
    '| [`zip`](#zip) | Pairs things up. |',
    '## bare\n\n<a id="zip"></a>\n\n## zip\n\nIntroduced in version 20.1.\n\nPairs things up. Then stops.',
    '**Syntax**\n\n```sql\nzip(a)\n```\n\n**Aliases**: `pair`\n\n**Parameters**',
    '- `p` — A level. Such as:\n\n  ```text\n  1\n  ```\n\n**Arguments**',
    '- `a|b` ([`Array(T)`](../data-types/Array.md)) — One of:\n\n  - x\n  - y',
    '**Returned value**\n\nThe pairs.\n\nType: `String`\n\n**Examples**\n\n*Use*\n\nTry it.',
    '```sql\nSET a = 1\n```\n\nQuery:\n\n<!-- chdoc: unordered -->\n\n```sql\nSELECT 1\n```\n\nResult:\n\n```response\n1\n```\n\nDone.',
    '- [`bare`](#bare)',
  ])
  expect(read('site/all-names.md')).toContain('[`pair`](./sql-reference/functions/array-functions.md#zip) → `zip`')
})

test('a known failure has a note and a directive, and no result', async () => {
  const { built, read } = site([fn('f', { examples: [{ query: 'SELECT x', result: 'oops', status: 'failing' }] })])
  await built('--target', 'docusaurus')
  inOrder(read(ARRAYS), ['known to fail', '{/* chdoc: skip known failure */}\n\n```sql title="Query"'])
  expect(read(ARRAYS)).not.toContain('oops')
})

test('an example that only lacks its table says so', async () => {
  const examples = [{ query: 'SELECT x FROM t', result: 'oops', status: 'failing', lacksTable: true }]
  const { built, read } = site([fn('f', { examples })])
  await built()
  inOrder(read(ARRAYS), ['needs a table that it does not create', 'chdoc: skip', 'SELECT x FROM t'])
  expect(read(ARRAYS)).not.toMatch(/oops|known to fail/)
})

test('a known failure in a description has a note that readers see', async () => {
  const description = 'Text.\n\n<!-- chdoc: skip known failure -->\n\n```sql\nSELECT x\n```'
  const { built, read } = site([fn('f', { description })])
  await built()
  inOrder(read(ARRAYS), ['do not rely on its result.', '<!-- chdoc: skip known failure -->\n\n```sql\nSELECT x'])
})

test('each kind has its place, an unknown one too', async () => {
  const { built, read } = site([
    fn('f', { category: 'Deep Space' }),
    fn('sum', { kind: 'aggregate-function' }),
    setting('query_one', { tier: 'Beta', default: '1', history: [{ version: '24.1', previous: '0', value: '1' }] }),
    setting('format_one', { isFormat: true, tier: 'Experimental', default: '\t\x02', description: '## Empty' }),
    setting('tree_one', { kind: 'mergetree-setting', obsolete: true }),
    setting('a.b', { kind: 'server-setting', default: 'x<y' }),
    table('one', { columns: [{ name: 'a|b', type: 'UInt8', description: 'One of:\n- x\n- y' }] }),
    article('table-function', 'numbers', { description: 'Counts.' }),
    article('warp-drive', 'Mk2'),
  ])
  await built()
  const expected = {
    'sql-reference/functions/deep-space-functions': '# Deep Space functions',
    'sql-reference/aggregate-functions/reference/sum': '# sum',
    'sql-reference/table-functions/index': '| [numbers](./numbers.md) | Counts. |',
    'operations/settings/settings':
      '**Default**: `1` · **Beta**\n\n| Version | Default | Change |\n| :- | :- | :- |\n| 24.1 | `0` → `1` |',
    'operations/settings/formats': "## format_one\n\n**Type**: `Bool` · **Default**: `'\\t\\x02'` · **Experimental**\n",
    'operations/settings/merge-tree-settings': '**Obsolete**',
    'operations/settings/beta-and-experimental': '[`format_one`](./formats.md#format_one)',
    'operations/server-configuration-parameters/settings': '    <a>\n        <b>x&lt;y</b>\n    </a>',
    'operations/system-tables/one': '| `a\\|b` | `UInt8` | One of:<br />• x<br />• y |',
    'reference/warp-drive': '## Mk2',
  }
  for (const [page, text] of Object.entries(expected)) expect(read(`site/${page}.md`)).toContain(text)
})

describe.each(TARGETS)('for %s', (target) => {
  const page = `sql-reference/table-functions/t${target === 'mintlify' ? '.mdx' : '.md'}`

  test('front matter keeps any text, and every page is in the navigation and in llms.txt', async () => {
    const description = `It's "odd": a # b --- {c}.`
    const { built, read } = site([article('table-function', 't', { description })])
    await built('--target', target)
    const own = {
      docusaurus: { slug: '/sql-reference/table-functions/t', sidebar_label: 't', sidebar_position: 2 },
      mintlify: { sidebarTitle: 't' },
    }
    expect(matter(read(`site/${page}`)).data).toEqual({ title: 't', description, ...own[target] })
    expect(read('site/llms.txt')).toContain(`- [t](${page}): ${description}`)
    const navigation = {
      markdown: () => read('site/SUMMARY.md'),
      docusaurus: () => JSON.parse(read('site/sidebars.js').split('export default')[1]).reference,
      mintlify: () => JSON.parse(read('site/docs.json')).navigation,
      mkdocs: () => parse(read('site/mkdocs.yml')).nav,
    }
    expect(JSON.stringify(navigation[target]())).toContain('sql-reference/table-functions/t')
  })
})

describe('configuration', () => {
  const entities = [fn('a'), fn('b', { category: 'Bit' }), fn('__c', { internal: true }), setting('s'), table('t')]
  const names = async (build) => {
    const { built, read } = site(entities, { 'chdoc.config.yaml': `build: ${build}` })
    await built()
    return [...read('site/all-names.md').matchAll(/^- \[`(\w+)/gm)].map(([, name]) => name).join(' ')
  }

  test.each([
    ['{}', 'a b s t'],
    ['{ internal: true }', '__c a b s t'],
    ['{ include: { kinds: [function, "sys*"] } }', 'a b t'],
    ['{ include: { kinds: [function], categories: [Bit] } }', 'b'],
    ['{ exclude: { categories: [Bit], names: ["[st]"] } }', 'a'],
  ])('%s publishes %s', async (build, expected) => {
    expect(await names(build)).toBe(expected)
  })

  test.each([
    ['{ include: { categories: [Array] } }', '"Array" matches nothing. Did you mean "Arrays"?'],
    ['{ exclude: { names: ["*"] } }', 'nothing to publish'],
    ['{ locale: xx }', 'no locale "xx"'],
    ['{ out: content/guides }', 'cannot be inside content/'],
    ['{ categories: { Bit: { page: ../../../x } } }', 'chdoc.config.yaml:1: build.categories.Bit.page'],
  ])('%s is refused', async (build, message) => {
    const made = site(entities, { 'chdoc.config.yaml': `build: ${build}` })
    expect(await made.build()).toMatchObject({ code: 2, stderr: expect.stringContaining(message) })
    expect(made.has('site')).toBe(false)
  })

  test('moves and retitles a category, renames the product, and shows maths as code', async () => {
    const description = 'ClickHouse, not `ClickHouse` or https://github.com/ClickHouse/ClickHouse, has $x$.'
    const { built, read } = site([fn('a', { description })], {
      'chdoc.config.yaml':
        'build: { product: Acme<DB>, math: false, categories: { Arrays: { page: lists, title: Lists } } }',
    })
    await built()
    inOrder(read('site/sql-reference/functions/lists.md'), [
      'Lists in Acme<DB>,',
      '# Lists',
      '\nAcme\\<DB>, not `ClickHouse` or [',
      '(https://github.com/ClickHouse/ClickHouse), has `x`.',
    ])
  })
})

describe('locales', () => {
  test('give the labels, and content/<locale>/ the text, with English for the rest', async () => {
    const { built, read } = site([FULL, fn('bare', { description: 'Untranslated.' })], {
      'content/categories/arrays.md': 'English introduction.',
      'content/ru/categories/arrays.md': 'Введение.',
      'content/ru/function/zip.md': 'Составляет пары.',
      'content/guides/a.md': '---\nslug: /start\n---\nEnglish guide.',
      'content/ru/guides/a.md': 'Руководство.',
      'content/guides/b.md': 'Only English.',
      'locales/ru.yaml': 'labels: { syntax: Форма }',
    })
    await built('--locale', 'ru')
    inOrder(read(ARRAYS), [
      '# Функции для массивов\n\nВведение.',
      'Untranslated.',
      'Составляет пары.',
      '**Форма**',
      '**Аргументы**',
    ])
    expect([read('site/start.md'), read('site/guides/b.md')].join()).toMatch(/Руководство.*Only English/s)
  })

  test.each(['ru', 'zh'])('%s has every key, with the same gaps', (locale) => {
    const files = contents(`${import.meta.dirname}/../../locales`)
    const keys = (name) =>
      Object.entries(parse(files[`${name}.yaml`])).flatMap(([part, texts]) =>
        Object.entries(texts).map(([key, text]) => `${part}.${key} ${text.match(/\{\w+\}/g)?.sort()}`),
      )
    expect(keys(locale)).toEqual(expect.arrayContaining(keys('en')))
  })

  test('a misspelt label is named', async () => {
    const { stderr } = await site([FULL], { 'locales/en.yaml': 'labels:\n  sintax: Form' }).build()
    expect(stderr).toContain('locales/en.yaml:2: Unknown key "labels.sintax". Did you mean "syntax"?')
  })
})

describe('templates', () => {
  test('are overridden one by one, and may add their own parts', async () => {
    const { built, read } = site([FULL], {
      'templates/example.liquid': "{% render 'parts/try', sql: example.query %}",
      'templates/parts/try.liquid': '\uFEFFTry {{ sql | code }}.\r\n\r\n',
    })
    await built()
    inOrder(read(ARRAYS), ['**Syntax**', 'Try `SELECT 1`.\n\n**See also**'])
  })

  test.each([
    ['\n{{ example.query | fense }}', /^chdoc: templates\/example.liquid:2: .*Did you mean "fence"/],
    ['\n\n{{ example.qery }}', /^chdoc: templates\/example.liquid:3: .*example.qery/],
    ['{% if %', /^chdoc: templates\/example.liquid:1: /],
    ["{% render 'absent' %}", /^chdoc: templates\/example.liquid:1: .*absent/],
    ["{% render 'example', example: example %}", /^chdoc: templates\/example.liquid:1: /],
  ])('the fault in %j is given at its line', async (template, message) => {
    const { build } = site([FULL], { 'templates/example.liquid': template })
    expect(await build()).toMatchObject({ code: 2, stderr: expect.stringMatching(message) })
  })

  test('a misnamed one gets a warning', async () => {
    const { stderr } = await site([FULL], { 'templates/functoin.liquid': '' }).build()
    expect(stderr).toContain('No page uses this template. Did you mean "function"?')
  })
})

test('a guide keeps its task list, and is told of a file that is not copied', async () => {
  const guide = '[](chdoc:f) helps. [Data](a.csv).\n\n- [ ] one\n- [x] two\n\n!!! note "Note"\n    Once.\n'
  const { build, read } = site([fn('f')], { 'content/guides/g.md': guide })
  expect(await build()).toMatchObject({ code: 0, stderr: expect.stringMatching(/g.md:1: warning: Only images.*a.csv/) })
  inOrder(read('site/guides/g.md'), ['description: f helps.', '- [ ] one\n- [x] two', '> [!NOTE]\n> Once.'])
})

test('a misspelt category and an alias in a filter are named', async () => {
  const config = 'build: { categories: { Arays: { page: x } }, exclude: { names: [g] } }'
  const { stderr } = await site([fn('f', { aliases: ['g'] })], { 'chdoc.config.yaml': config }).build()
  expect(stderr).toMatch(/alias of "f".*no category "Arays". Did you mean "Arrays"/s)
})

test('a setting of an engine that tells no types has no empty label', async () => {
  const { built, read } = site([setting('s', { valueType: '', default: '1' })])
  await built()
  expect(read('site/operations/settings/settings.md')).toContain('## s\n\n**Default**: `1`')
})
