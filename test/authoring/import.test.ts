import fs from 'node:fs'
import { expect, test } from 'vitest'
import { importPages } from '../../src/authoring/index.ts'
import { authored, catalogOf, fn, md } from '../catalog/fixture.ts'
import { project } from '../helpers.ts'

const read = async (page, entities) => {
  const { cwd, env } = authored({ 'page.md': page }, entities)
  return importPages({ cwd, env, paths: ['page.md'], dryRun: true })
}

const entry = (labels) => md`
## pad {#string-pad}

Makes it wider.

${labels[0]}

~~~ sql
pad(s, n);
~~~

${labels[1]}: ´widen´.

${labels[2]}

-   ´s´ — Text. [String](../string.md) ${labels[3]} [Array](a.md)([UInt8](u.md)).
-   ´n´ – Width. ${labels[4]}: ´UInt8´.

${labels[5]}

-   Wide text.

${labels[4]}: [String](../string.md).

${labels[6]}

${labels[7]}

~~~ sql
SELECT pad('a', 2)
~~~

~~~ text
a
~~~
`

test.each([
  [['**Syntax**', 'Alias', '**Arguments**', 'or', 'Type', '**Returned value(s)**', '**Example**', 'Query:']],
  [['', 'Aliases', '*Parameters*', 'or', 'Type', '_Return value_', 'Examples:', '']],
  [['### Syntax', '**Alias**', '### Arguments {#a}', 'or', '**Type**', '**Returned Value:**', '### Usage example', '']],
  [['**Синтаксис**', 'Синоним', '**Аргументы**', 'или', 'Тип', '**Возвращаемое значение**', '**Пример**', 'Запрос:']],
  [['**语法**', '别名', '**参数：**', '或', '类型', '**返回值**', '**示例**', '查询:']],
])('reads the labels %j', async (labels) => {
  expect((await read(entry(labels))).sections.map(({ entry }) => entry)).toEqual([
    {
      description: 'Makes it wider.',
      closing: '',
      syntax: 'pad(s, n)',
      aliases: ['widen'],
      arguments: [
        { name: 's', description: 'Text.', types: ['String', 'Array(UInt8)'] },
        { name: 'n', description: 'Width.', types: ['UInt8'] },
      ],
      returnedValue: { description: 'Wide text.', types: ['String'] },
      examples: [
        { name: '', notes: [], setup: [], beforeQuery: [], closing: [], query: "SELECT pad('a', 2)", result: 'a' },
      ],
      seeAlso: [],
      introducedIn: '',
      default: '',
    },
  ])
})

test.each([
  ['pad(s\\[, n\\]) {#pads-n}', ['pad'], 'pad(s[, n])'],
  ['pad(a, b), a / b operator', ['pad'], 'pad(a, b)'],
  ['`pad`, shrink', ['pad', 'shrink'], ''],
  ['toInt(8|16)OrZero', ['toInt8OrZero', 'toInt16OrZero'], ''],
  ['PAD function', ['pad'], ''],
  ['填充（字符串） {#pads-n}', ['pad'], ''],
  ['shrnk\n\n    shrink(s)', ['shrink'], 'shrink(s)'],
])('the heading %j names %j', async (heading, names, syntax) => {
  const entities = ['pad', 'shrink', 'toInt8OrZero', 'toInt16OrZero'].map((name) => fn(name))
  expect((await read(`## ${heading}\n\nText.`, entities)).sections).toMatchObject([
    { ids: names.map((name) => `function/${name}`), entry: { syntax } },
  ])
})

const PAGE = md`
# Text functions

All of these count bytes.

## pad

Pads a string with spaces on the right, up to a width.

Alias: ´stretch´.

**Arguments**

- ´text´ — Text.
- ´width´ — The width that the result has at least. ´UInt16´.

**Examples**

~~~sql
select pad(s, 1)  FROM t;

┌─x─┐
│ b │
└───┘

SELECT pad('', 0)

┌─y─┐
└───┘
~~~

## top

Does it.

**Arguments**

- ´k´ — How many to keep.

## vanish(x)

Gone from the engine.
`

test('writes only what is fuller than the engine, under the names that the engine uses', async () => {
  const { chdoc, entity, read } = authored({ 'page.md': PAGE })
  expect((await chdoc('import', 'page.md')).code).toBe(0)
  expect(await entity('pad')).toMatchObject({
    description: 'Pads a string with spaces on the right, up to a width.',
    arguments: [
      { name: 's', description: 'The text.' },
      { name: 'n', description: 'The width that the result has at least.', types: ['UInt8'] },
    ],
    examples: [{ number: 1 }, { number: null, query: "SELECT pad('', 0)", result: '┌─y─┐\n└───┘' }],
  })
  expect(read('content/aggregate-function/top.md')).toBe(
    '---\nformat: 1\n---\n\n## Parameters\n\n- `k` — How many to keep.\n',
  )
})

test('keeps and flags what it cannot place, and never overwrites', async () => {
  const { chdoc, read, file } = authored({ 'page.md': PAGE, 'content/aggregate-function/top.md': 'Mine.' })
  const { stderr } = await chdoc('import', 'page.md')
  expect(stderr).toMatch(/page.md:1: .*\n.*page.md:5: .*\n.*top.md exists.*\n.*The engine has no vanish/)
  expect(read('content/aggregate-function/top.md')).toBe('Mine.')
  expect(read('content/function/pad.md')).toMatch(/## Unplaced[\s\S]*stretch/)
  const [kept] = fs.readdirSync(file('content/unplaced'))
  expect(read(`content/unplaced/${kept}`)).toMatch(/count bytes[\s\S]*How many to keep[\s\S]*Gone from the engine/)
  expect((await chdoc('lint')).stdout).toContain('2 unplaced-text')
  expect((await chdoc('import', 'page.md')).stdout).toContain('Wrote 0 files.')
})

test('a dry run reports the drift and writes nothing', async () => {
  const { chdoc, file } = authored({ 'page.md': PAGE })
  const { stdout } = await chdoc('import', 'page.md', '--dry-run')
  expect(stdout).toMatch(
    /Only on the page \(1\)\n {2}page.md:\d+: vanish\n\nOnly in the engine \(1\)\n {2}function\/shrink\n/,
  )
  expect(stdout).toContain('function/pad, type of width\n    page:   UInt16\n    engine: UInt8')
  expect(stdout).toContain('function/pad, result of example 1')
  expect(fs.existsSync(file('content'))).toBe(false)
})

test('functions under one heading get their own syntax, arguments and examples', async () => {
  const page = md`
## pad, shrink
~~~sql
pad(s, n, fill)
shrink(s, n)
~~~
**Arguments**
- ´fill´ — What to add.

**Example**
~~~sql
SELECT shrink('ab', 1)
~~~
`
  const { chdoc, entity } = authored({ 'page.md': page })
  await chdoc('import', 'page.md')
  expect(await entity('pad')).toMatchObject({
    syntax: 'pad(s, n, fill)',
    arguments: [{}, {}, { name: 'fill' }],
    examples: [{}],
  })
  expect(await entity('shrink')).toMatchObject({
    arguments: [{ description: 'The text.' }, {}],
    examples: [{}, { number: null }],
  })
})

test.each([
  ['ru', 'Дополняет.'],
  ['zh', '填充字符串。'],
])('a page in %s goes to its own folder, however short', async (locale, text) => {
  expect((await read(`## pad\n\n${text}`)).written).toEqual([
    { file: `content/${locale}/function/pad.md`, fields: ['description'] },
  ])
})

test.each([
  ['Default value: 1,024.', false],
  ['**Default value**: `1 KiB`', false],
  ['**Default value**\n\n1024 (a kilobyte)', false],
  ['Default: `0`.', true],
  ['**Type**: `UInt8` · **Default**: `1024`', false],
])('a settings page is held against the default: %j', async (line, drifts) => {
  const report = await read(
    `## max_width {#w}\n\nA limit.\n\nPossible values:\n\n- Any.\n\n${line}\n\n## max_gone\n\nText.`,
  )
  const [width, gone] = report.sections
  expect(width.entry.description).toBe('A limit.\n\nPossible values:\n\n- Any.')
  expect(width.disagreements.some(({ field }) => field === 'default')).toBe(drifts)
  expect([gone.onlyOnPage, report.onlyInEngine]).toEqual([['max_gone'], ['setting/max_depth']])
})

test('reads a version line, and a table of arguments', async () => {
  const page = md`
## pad

Introduced in: v21.8

**Arguments**

| Name | Description | Type |
|---|---|---|
| ´s´ | The text, such as ´a \\| b´. | String |
`
  const { chdoc, entity } = authored({ 'page.md': page })
  await chdoc('import', 'page.md')
  expect(await entity('pad')).toMatchObject({
    introducedIn: '21.8',
    arguments: [{ name: 's', description: 'The text, such as `a | b`.' }, {}],
  })
})

test('a page that cannot be read is named, and the others go on', async () => {
  const { chdoc } = authored({ 'docs/a.md': Buffer.from([0x23, 0x20, 0xcf, 0xf0]), 'docs/b.md': PAGE })
  expect(await chdoc('import', 'docs')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('docs/a.md:1: This is not UTF-8'),
    stdout: expect.stringContaining('Wrote content/function/pad.md'),
  })
  expect((await chdoc('import', 'nowhere')).code).toBe(2)
  expect((await authored({ 'a.md': '# Notes' }).chdoc('import', 'a.md')).stderr).toContain('No heading')
})

test('imports against the real engine', async () => {
  const page = "## lcase(s)\n\n**Example**\n\n```sql\nSELECT lower('ZY')\n```\n\n```text\nzy\n```\n"
  const { chdoc, read } = project({ 'page.md': page })
  expect((await chdoc('import', 'page.md')).stdout).toContain('Wrote content/function/lower.md (examples)')
  expect(read('content/function/lower.md')).toContain("SELECT lower('ZY')")
})

test('remarks beside a known example, and another overload, are kept and flagged', async () => {
  const engine = fn('pad', {
    description: 'Makes a text wider by adding spaces on its right until it has the wanted width.',
    syntax: 'pad(s)',
    arguments: [{ name: 's', types: ['String'], description: '' }],
    examples: [{ number: 1, query: 'SELECT pad(1)', result: '1' }],
  })
  const page = md`
## pad

Fills a list up with zeros.

**Syntax**

~~~sql
pad(list)
~~~

**Arguments**

- ´list´ — What to fill, as ´list´ says. Type: ´UInt8´.

**Example**

Numbers come back just as they were:

~~~sql
SELECT pad(1)
~~~
`
  const { chdoc, read } = authored({ 'page.md': page }, [engine])
  expect((await chdoc('import', 'page.md')).stderr).toContain('no place in pad')
  expect(read('content/function/pad.md')).toMatch(/as `s` says.*## Unplaced.*with zeros.*just as they were/s)
})

test.each([
  ['## pad <Badge intent="info" className="v">v21.3+</Badge> \n\nText.', 'page.md', ['function/pad'], '21.3'],
  ['## pad <Beta title="a > b"/> {#pad}\n\nText.', 'page.md', ['function/pad'], ''],
  ['---\ntitle: top\n---\nText.\n\n## Syntax\n\n`top(s)`', 'page.md', ['aggregate-function/top'], ''],
  ['---\ntitle: pad\n---\nText.', 'table-functions/pad.md', undefined, undefined],
])('an MDX page names its entity: %j in %s', async (text, page, ids, introducedIn) => {
  const { cwd, env } = authored({ [page]: text })
  const { sections } = await importPages({ cwd, env, paths: [page], dryRun: true })
  expect(sections).toMatchObject(ids ? [{ ids, entry: { description: 'Text.', introducedIn } }] : [])
})

test.each([
  '<ParamField path="UInt8" default="7">\n</ParamField>\n\n<BetaBadge/>',
  '<SettingsInfoBlock type="UInt8" default_value="7" />\n<VersionHistory rows={[{"id": "a>b"}]}/>',
  '| Type | Default value |\n|---|---|\n| UInt8 | 7 |\n\n<details>\n<summary>Version History</summary>\n\nOld.\n</details>',
])("a setting's box gives its type and default, and no text: %j", async (box) => {
  expect((await read(`## max_width\n\n${box}\n\nA limit.`)).sections[0].entry).toMatchObject({
    description: 'A limit.',
    returnedValue: { types: ['UInt8'] },
    default: '`7`',
  })
})

test('fields are arguments, snippets are filled in, and prose that starts with "import" stays', async () => {
  const page = md`
import Width from './_width.md'
import { Chart } from '/components/Chart.jsx'

## pad

<Width />

import your rows from 'a.csv'

<Chart of="width" />

**Arguments**

<ParamField path="n" type="UInt8">
  How many there are at the end.
</ParamField>

## vanish(x)

Gone.
`
  const { chdoc, entity, read } = authored({ 'page.md': page, '_width.md': 'Widths count bytes.' })
  expect((await chdoc('import', 'page.md')).stderr).toContain('page.md:18: warning: The engine has no vanish')
  expect(await entity('pad')).toMatchObject({
    description: "Widths count bytes.\n\nimport your rows from 'a.csv'",
    arguments: [{}, { description: 'How many there are at the end.' }],
  })
  expect(read('content/function/pad.md')).toMatch(/## Unplaced.*<Chart of/s)
})

test("generated text never replaces the engine's, and what only adds to it is kept aside", async () => {
  const page = md`
{/* <!--AUTOGENERATED_START--> */}
## pad
An older and much longer account of it.
## shrink
Does a thing. Withdrawn since.
{/* <!--AUTOGENERATED_END--> */}
A closing word.
## top
Written by hand, and at some length.
`
  const { chdoc, entity, read, file } = authored({ 'page.md': page })
  expect((await chdoc('import', 'page.md')).stdout).toContain('An earlier engine generated 2 of them')
  const described = await Promise.all(['pad', 'shrink', 'top'].map(async (name) => (await entity(name)).description))
  expect(described).toEqual(['Does a thing.', 'Does a thing.', 'Written by hand, and at some length.'])
  expect(read('content/function/shrink.md')).toMatch(/## Unplaced\n\n```markdown\nDoes a thing. Withdrawn since.\n```/)
  expect(read(`content/unplaced/${fs.readdirSync(file('content/unplaced'))}`)).toContain('A closing word.')
})

test('--define writes the settings that the engine lacks', async () => {
  const page = md`
## tcp_port
The port.

Type: ´UInt16´

Default value: ´9000´.
## logger
Where logs go.

**Parameters**

- ´level´ — How much.

**Default value**

~~~xml
<logger/>
~~~
## pool
Threads.

Default: one for each core.
`
  const { chdoc, entity } = authored({ 'server-settings.md': page })
  expect((await chdoc('import', 'server-settings.md', '--dry-run')).stderr).toContain('import with --define')
  expect(await chdoc('import', 'server-settings.md', '--define')).toMatchObject({ code: 0, stderr: '' })
  expect(await Promise.all(['tcp_port', 'logger', 'pool'].map(entity))).toMatchObject([
    { kind: 'server-setting', origin: 'content', description: 'The port.', valueType: 'UInt16', default: '9000' },
    { description: expect.stringMatching(/^Where.*Parameters:.*level.*Default value:.*<logger/s), default: '' },
    { description: 'Threads.\n\nDefault value: one for each core.', default: '' },
  ])
})

test('--define writes functions, but no topic, and nothing that ClickHouse has removed', async () => {
  const call = (name) => `## ${name}\n\nDoes it.\n\n\`\`\`sql\n${name}(x)\n\`\`\`\n\nAlias: \`${name}2\`\n`
  const region = `<!-- AUTOGENERATED_START -->\n${call('generateULID')}${call('removed')}<!-- AUTOGENERATED_END -->`
  const { chdoc, entity, file } = authored({
    'catalog.json': JSON.stringify({ ...JSON.parse(catalogOf()), embedded: true }),
    'ulid-functions.md': `## ULIDFormat\n\nA topic.\n${call('mine')}${region}`,
  })
  expect((await chdoc('import', 'ulid-functions.md', '--define')).stderr).toMatch(
    /has no ULIDFormat.*\n.*has no mine. Unless it is your own.*\n.*has no removed/,
  )
  expect(fs.readdirSync(file('content/function')).sort()).toEqual(['generateULID.md', 'mine.md'])
  expect(await entity('mine')).toMatchObject({ category: 'ULID', syntax: 'mine(x)', aliases: ['mine2'] })
})

test('the prose of an example stays where it stood, and out of the description', async () => {
  const page = md`
## pad

**Example**

Padding needs a table to work on. This one has a single row, with a short word in its only column, which is enough.

Query:

~~~sql
CREATE TABLE words ENGINE = Memory AS SELECT 'a' AS s
~~~

Now pad it.

Query:

~~~sql
SELECT pad(s, 3) FROM words
~~~

Result:

~~~response
a
~~~

The result above ends in two spaces.

**Notes**

Widths count bytes, not letters.
`
  const { chdoc, entity } = authored({ 'page.md': page })
  await chdoc('import', 'page.md')
  const { description, examples } = await entity('pad')
  expect(description).toBe('**Notes**\n\nWidths count bytes, not letters.')
  expect(examples[1]).toMatchObject({
    description: expect.stringMatching(/^Padding needs.*enough\.$/),
    beforeQuery: 'Now pad it.',
    query: 'SELECT pad(s, 3) FROM words',
    closing: 'The result above ends in two spaces.',
  })
})

test.each([
  ['The width. Supported data types: `UInt8`.', 'The width.'],
  ['The width. Data type: `UInt8`.', 'The width.'],
  ['The width Type: `UInt8`.', 'The width'],
  ['All must have the same type: `UInt8`.', 'All must have the same type: `UInt8`.'],
])('taking the types off %j leaves no half sentence', async (text, description) => {
  const { sections } = await read(`## pad\n\n**Arguments**\n\n- \`n\` — ${text}`)
  expect(sections[0].entry.arguments).toEqual([{ name: 'n', types: ['UInt8'], description }])
})

test("a function's own page wins over its alias's, in either order; alone, the alias's is imported", async () => {
  const pages = {
    'a.md': '## widen\n\nAnother name for the padding function.',
    'b.md': '## pad\n\nAdds spaces on the right.',
  }
  const both = authored(pages)
  expect((await both.chdoc('import', 'a.md', 'b.md')).stderr).toMatch(/a.md:1: .*an alias of pad.*unplaced/)
  expect((await both.entity('pad')).description).toBe('Adds spaces on the right.')
  const alone = authored(pages)
  await alone.chdoc('import', 'a.md')
  expect((await alone.entity('pad')).description).toMatch(/^Another name/)
})

test('a generated copy of a hand-written section raises no warning, and a hyphen makes no text fuller', async () => {
  const section = '## pad\n\nDoes a thing. Then does some more.\n'
  const { chdoc } = authored({
    'a.md': `${section}\n## shrink\n\nDoes a th-ing.`,
    'b.md': `<!--AUTOGENERATED_START-->\n${section}<!--AUTOGENERATED_END-->`,
  })
  expect(await chdoc('import', 'a.md', 'b.md')).toMatchObject({
    stderr: '',
    stdout: expect.stringContaining('1 file.'),
  })
})
