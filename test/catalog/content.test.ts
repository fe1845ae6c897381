import { expect, test } from 'vitest'
import { mergeContent } from '../../src/catalog/content.ts'
import { loadProject } from '../../src/project/project.ts'
import { authored, catalogOf, md } from './fixture.ts'

const PAD = 'content/function/pad.md'
const FULL = md`
---
category: Layout
introduced_in: "24.10"
chdoc:
  settings: { max_width: 3 }
---
# pad

Pads on the right. <!-- not published -->

## Syntax

~~~sql
pad(s, n[, fill])
~~~

## Arguments

- ´n´ — The width. Type: ´UInt16´.
  In bytes.
- ´fill´ (´String´, ´UInt8´) — What to add.

**Returned value**

Type: ´Array(String)´.

## Examples

### Set-up for example 1

~~~sql
CREATE TABLE t (s String) ENGINE = Memory
~~~

### With dots

Dots show the width.

<!-- chdoc: unordered -->
~~~sql
SELECT pad('a', 3, '.')
~~~

Result:

~~~text
a..
~~~

## See also

- ´shrink´
`

test('each section adds to the engine, or overrides one field', async () => {
  expect(await authored({ [PAD]: FULL }).entity('pad')).toMatchObject({
    file: PAD,
    category: 'Layout',
    introducedIn: '24.10',
    description: 'Does a thing.\n\nPads on the right.',
    syntax: 'pad(s, n[, fill])',
    arguments: [
      { name: 's', types: ['String'], description: 'The text.' },
      { name: 'n', types: ['UInt16'], description: 'The width.\nIn bytes.' },
      { name: 'fill', types: ['String', 'UInt8'], description: 'What to add.' },
    ],
    returnedValue: { types: ['Array(String)'], description: 'New text.' },
    seeAlso: ['shrink'],
    examples: [
      { number: 1, file: null, setup: 'CREATE TABLE t (s String) ENGINE = Memory', result: 'a' },
      {
        number: null,
        file: PAD,
        name: 'With dots',
        description: 'Dots show the width.',
        query: "SELECT pad('a', 3, '.')",
        result: 'a..',
        directives: ['settings max_width=3', 'unordered'],
      },
    ],
  })
})

test('sections and examples can be replaced', async () => {
  const text = md`
---
replace: [description, arguments]
---
New.
## Arguments
- ´text´ — It.
## Examples
### Replaces example 1
~~~sql
SET a = 1
~~~
~~~sql
SELECT pad('a', 1)
~~~
~~~
~~~
`
  expect(await authored({ [PAD]: text }).entity('pad')).toMatchObject({
    description: 'New.',
    arguments: [{ name: 'text' }],
    examples: [{ number: 1, name: 'Basic', file: PAD, setup: 'SET a = 1', query: "SELECT pad('a', 1)", result: null }],
  })
})

test('the prose of an example stays Markdown, where it stood', async () => {
  const text = md`
## Examples
### Set-up for example 1
A table:
~~~sql
CREATE TABLE t (s String) ENGINE = Memory
~~~
It is empty.
### Steps
> Mind the *quote*.

~~~xml
<a/>
~~~
~~~sql
SET a = 1
~~~
Then ask:
~~~sql
SELECT 1
~~~
This gives:
~~~response
1
~~~
- Just one.
`
  expect((await authored({ [PAD]: text }).entity('pad')).examples).toMatchObject([
    { description: 'A table:', beforeQuery: 'It is empty.', closing: '', query: 'SELECT pad(s, 1) FROM t' },
    {
      description: '> Mind the *quote*.\n\n```xml\n<a/>\n```',
      setup: 'SET a = 1',
      beforeQuery: 'Then ask:',
      query: 'SELECT 1',
      closing: '- Just one.',
    },
  ])
})

const PORT = 'content/server-setting/tcp_port.md'
const DEFINED = {
  [PORT]: '---\ndefine: true\ntype: UInt16\ndefault: 9000\n---\nThe port.',
  'content/function/grow.md': '---\ndefine: true\n---\nGrows.\n## Syntax\n`grow(s)`\n## Arguments\n- `s` — It.',
}

test('a file can define what the engine lacks, also over an export that holds it', async () => {
  const { chdoc, entity, write } = authored(DEFINED)
  expect(await entity('tcp_port')).toMatchObject({
    origin: 'content',
    valueType: 'UInt16',
    default: '9000',
    file: PORT,
  })
  expect(await entity('grow')).toMatchObject({ category: 'Other', syntax: 'grow(s)', arguments: [{ name: 's' }] })
  write('catalog.json', (await chdoc('export')).stdout)
  write(PORT, '---\ndefine: true\n---\nReworded.')
  expect(await entity('tcp_port')).toMatchObject({ description: 'Reworded.', default: '' })
})

test.each([
  [PAD, '---\ndefine: true\n---\nMine.', /pad.md:2: warning: This engine has pad/],
  [PORT, '---\ndefine: true\n---\n', /warning: tcp_port is not published until/],
  ['content/system-table/query_log.md', 'More.', /^$/],
])('%s changes nothing: %j', async (file, text, message) => {
  const result = await authored({ [file]: text }).chdoc('export')
  expect(result).toEqual({ code: 0, stdout: catalogOf(), stderr: expect.stringMatching(message) })
})

test('new --define scaffolds a definition, and then its translation', async () => {
  const { chdoc, entity, read, write } = authored()
  expect((await chdoc('new', 'tcp_port')).stderr).toContain('add --define')
  expect((await chdoc('new', 'tcp_port', '--define')).stderr).toContain('Say what "tcp_port" is')
  expect((await chdoc('new', 'function/widen', '--define')).stderr).toContain('Leave out --define')
  expect((await chdoc('new', 'settings/a', '--define')).stderr).toContain('Did you mean "setting"?')
  expect((await chdoc('new', 'setting/../a', '--define')).stderr).toContain('is no name')
  expect((await chdoc('new', 'BLAKE3', '--define')).stdout).toContain('content/function/BLAKE3.md')
  await chdoc('new', 'server-setting/tcp_port', '--define')
  write(PORT, read(PORT).replace('# type', 'type').replace('## Description', '$&\nThe port.'))
  expect(await entity('tcp_port')).toMatchObject({ description: 'The port.', valueType: 'UInt64', examples: [] })
  expect((await chdoc('new', 'tcp_port', '--locale', 'ru')).code).toBe(0)
})

test('merging an exported catalog again changes nothing', async () => {
  const { chdoc, write } = authored({ [PAD]: FULL })
  const once = await chdoc('export')
  write('merged.json', once.stdout)
  expect(await chdoc('export', '--engine', 'merged.json')).toEqual(once)
})

test('a translation goes on top of the English file', () => {
  const { cwd } = authored({
    [PAD]: FULL,
    'content/ru/function/pad.md': 'Дополняет.\n\n## Аргументы\n\n- `s` — Текст.',
  })
  const pad = (locale) =>
    mergeContent(JSON.parse(catalogOf()), loadProject({ cwd }), locale).catalog.entities.find(
      ({ name }) => name === 'pad',
    )
  expect(pad('ru')).toMatchObject({ description: 'Дополняет.', category: 'Layout' })
  expect(pad('ru').arguments[0]).toEqual({ name: 's', types: ['String'], description: 'Текст.' })
  expect(pad('zh')).toEqual(pad())
})

test.each([
  ['CRLF', FULL.replaceAll('\n', '\r\n')],
  ['UTF-16', Buffer.from(`\uFEFF${FULL}`, 'utf16le')],
  ['trailing spaces', FULL.replaceAll('\n', '  \n')],
])('a file saved with %s reads the same', async (_, data) => {
  expect(await authored({ [PAD]: data }).entity('pad')).toEqual(await authored({ [PAD]: FULL }).entity('pad'))
})

const example = (heading, result = '~~~\n~~~') => md`## Examples\n### ${heading}\n~~~sql\nSELECT 1\n~~~\n${result}`

test.each([
  ['content/function/padd.md', '', 1, /padd.md:1: .* has no function "padd". Did you mean "pad"\? .*"define: true"/],
  ['content/function/widen.md', '---\ndefine: true\n---\nA.', 1, /alias of pad/],
  ['content/setting/max_width.md', '---\ndefault: 1\n---', 1, /:2: Only a setting with "define: true"/],
  [PORT, '---\ndefine: true\ndefault: 0.50\n---', 1, /:3: .*in quotes/],
  ['content/function/widen.md', '', 1, /alias of pad. Move this file to content\/function\/pad.md/],
  ['content/function/top.md', '', 1, /Move this file to content\/aggregate-function\/top.md/],
  ['content/functions/x.md', '', 1, /no kind "functions". Did you mean "function"\?/],
  [PAD, '---\ncatgory: A\n---', 1, /:2: .*Did you mean "category"\?/],
  [PAD, '---\ncategory: Strings\n---', 1, /:2: .*Did you mean "String"\?/],
  [PAD, '---\nintroduced_in: 24.10\n---', 1, /:2: .*in quotes/],
  [PAD, 'Text.\n\n## Argumnts', 1, /:3: Unknown section .*Did you mean "Arguments"\?/],
  [PAD, '## See also\n- a\n## See also\n- b', 1, /:3: .*above already/],
  [PAD, '## Arguments\n\n- `nn` — Text.', 1, /:3: "nn" is not in the syntax. Did you mean "n"\?/],
  [PAD, '## Arguments\n\n- `n` — Text.\n\nMore.', 1, /:5: This belongs to no argument/],
  [PAD, '## Syntax\n\nCall it.', 1, /:3: Syntax holds only a code block/],
  [PAD, '## Examples\n### A\n```sql\nSELECT 1\n\n## See also', 1, /:3: This code block is never closed/],
  [PAD, example('Replaces example 2'), 1, /:2: There is no example 2: pad has 1 example/],
  [PAD, example('Replaces example 1', ''), 1, /:2: Without a result block/],
  [PAD, example('Set-up for example 1'), 1, /:2: Set-up has no result/],
  [PAD, example('Replace the first example'), 1, /:2: To change an example of the engine/],
  ['content/setting/max_width.md', '## Syntax\n`a`', 1, /:1: Only a function has "Syntax"/],
  [PAD, '---\nformat: 2\nnew: key\n---', 2, /pad.md: This file has format 2/],
  [PAD, 'a\n<<<<<<< ours\nb\n=======\nc\n>>>>>>> theirs\n', 2, /pad.md:2: .*merge conflict/],
])('a mistake in %s is reported, and the other files still count: %j', async (file, text, code, message) => {
  const result = await authored({ [file]: text, 'content/function/shrink.md': 'More.' }).chdoc('export')
  expect(result.stderr).toMatch(message)
  expect(result.code).toBe(code)
  expect(JSON.parse(result.stdout).entities.flatMap(({ file }) => file ?? [])).toEqual(['content/function/shrink.md'])
})

test('guides, introductions and fixtures are not entity files', async () => {
  const names = ['guides/a.md', 'categories/b.md', 'ru/guides/c.md', 'fixtures/d.md', 'README.md']
  const { chdoc } = authored(Object.fromEntries(names.map((name) => [`content/${name}`, '## Any'])))
  expect(await chdoc('export')).toEqual({ code: 0, stdout: catalogOf(), stderr: '' })
})

test.each(['widen', 'top', 'setting/max_width'])(
  'the scaffold of %s changes nothing until it is filled',
  async (name) => {
    const { chdoc, entity } = authored()
    const before = await entity(name)
    expect((await chdoc('new', name)).code).toBe(0)
    expect(await entity(name)).toEqual({ ...before, file: `content/${before.kind}/${before.name}.md` })
  },
)

test('new never overwrites, and suggests a name', async () => {
  const { chdoc, read } = authored({ 'content/function/pad.mdx': 'Mine.' })
  expect(await chdoc('new', 'pad')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('pad.mdx: This file exists'),
  })
  expect(read('content/function/pad.mdx')).toBe('Mine.')
  expect((await chdoc('new', 'shrnk')).stderr).toContain('Did you mean "shrink"?')
  expect((await chdoc('new', 'pad', '--locale', '../x')).stderr).toContain('is not a locale')
})
