import { execFileSync, spawnSync } from 'node:child_process'
import path from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { literal } from '../../src/authoring/cpp.ts'
import { CPP_CATEGORIES, enumeratorOf } from '../../src/authoring/cpp-categories.ts'
import { exportCatalog } from '../../src/authoring/index.ts'
import { authored, catalogOf, ENTITIES, md } from '../catalog/fixture.ts'
import { project } from '../helpers.ts'

const HEADER = path.join(import.meta.dirname, 'fixtures/documentation.h')
const compiler = (skip, ...args) => {
  skip(spawnSync('g++', ['--version']).status !== 0, 'g++ is not installed')
  execFileSync('g++', ['-std=c++17', '-Werror', '-include', HEADER, ...args], { stdio: 'pipe' })
}

test('the C++ of every function of the real engine compiles', async ({ skip }) => {
  const { write, file } = project()
  const { text, catalog } = await exportCatalog({ cwd: path.join(import.meta.dirname, '../..'), format: 'cpp' })
  expect(catalog.entities.length).toBeGreaterThan(1500)
  expect(text.match(/^FunctionDocumentation documentation_/gm)).toHaveLength(catalog.entities.length)
  const categories = CPP_CATEGORIES.map((name) => `FunctionDocumentation::Category::${enumeratorOf(name)}`)
  write('all.cpp', `${text}\nFunctionDocumentation::Category all[] = {${categories}};`)
  compiler(skip, '-fsyntax-only', file('all.cpp'))
})

test('any text comes out of the compiler as it went in', ({ skip }) => {
  const piece = fc.constantFrom(
    ')"',
    ')doc"',
    ')doc1"',
    '\\',
    '\n',
    '\r',
    '\0',
    '\t',
    '"',
    '??/',
    '│',
    '1',
    ' ',
    '\u0085',
  )
  const texts = fc.sample(
    fc.array(piece).map((pieces) => pieces.join('')),
    { seed: 6, numRuns: 200 },
  )
  const { write, file } = project()
  const prints = texts.map((text) => `print(${literal(text)});`).join('\n')
  write(
    'a.cpp',
    `#include <cstdio>\nvoid print(std::string s) { s += '#'; fwrite(s.data(), 1, s.size(), stdout); }\nint main() {\n${prints}\n}`,
  )
  compiler(skip, file('a.cpp'), '-o', file('a'))
  expect(execFileSync(file('a'), { encoding: 'utf8' }).split('#').slice(0, -1)).toEqual(texts)
})

test('a block has one variable a field, and its examples stand alone', async () => {
  const { chdoc } = authored({
    'content/fixtures/t.sql': 'CREATE TABLE t (s String) ENGINE = Memory -- empty\n',
    'content/function/pad.md': md`
---
introduced_in: "24.10"
---
## Examples
### Set-up for example 1
<!-- chdoc: fixture t -->
<!-- chdoc: settings a=1 -->
~~~sql
INSERT INTO t VALUES ('a')
~~~
## See also
- shrink
`,
  })
  expect((await chdoc('export', 'widen', '--format', 'cpp')).stdout).toBe(md`
/// pad
FunctionDocumentation::Description description = R"(
Does a thing.

See also:
- ´shrink´
)";
FunctionDocumentation::Syntax syntax = "pad(s, n)";
FunctionDocumentation::Arguments arguments = {
    {"s", "The text.", {"String"}},
    {"n", "How many.", {"UInt8"}}
};
FunctionDocumentation::Parameters parameters = {};
FunctionDocumentation::ReturnedValue returned_value = {"New text.", {"String"}};
FunctionDocumentation::Examples examples = {
    {
        "Basic",
        R"(
SET a = 1;
CREATE TABLE t (s String) ENGINE = Memory; -- empty
INSERT INTO t VALUES ('a');
SELECT pad(s, 1) FROM t
)",
        R"(
a
)"
    }
};
FunctionDocumentation::IntroducedIn introduced_in = {24, 10};
FunctionDocumentation::Category category = FunctionDocumentation::Category::String;
FunctionDocumentation documentation = {description, syntax, arguments, parameters, returned_value, examples, introduced_in, category};
`)
  expect((await chdoc('export', 'max_width', '--format', 'cpp')).stderr).toContain('Only functions have a C++ form')
})

test('chdoc: links become paths of the site, but not in code', async () => {
  const engine = {
    type: 'article',
    kind: 'table-engine',
    name: 'Log',
    description: '[It](/engines/log-family/log.md#a).',
  }
  const text = md`
[](chdoc:widen), [´top´](chdoc:top), <chdoc:max_width>, [log](chdoc:table-engine/Log#use), [x][1], ´[](chdoc:a)´

[1]: chdoc:shrink
## Arguments
- ´s´ — Like [](chdoc:String).
`
  const { stdout } = await authored({ 'content/function/pad.md': text }, [...ENTITIES, engine]).chdoc(
    'export',
    'pad',
    '--format',
    'cpp',
  )
  expect(stdout.match(/\S*[/:](?:sql-|operations|engines|a\)).*?(?=[, \n])/g)).toEqual([
    '[`widen`](/sql-reference/functions/string-functions#pad)',
    '[`top`](/sql-reference/aggregate-functions/reference/top)',
    '[`max_width`](/operations/settings/settings#max_width)',
    '[log](/engines/log-family/log#use)',
    '`[](chdoc:a)`',
    '/sql-reference/functions/string-functions#shrink',
    '[`String`](/sql-reference/data-types/String)."',
  ])
})

test.each([
  ['---\ncategory: Layout\n---', 'has no category "Layout". Choose one of'],
  ['## Syntax\n`select pad(s, n)`', 'starts with SELECT'],
  ['## Syntax\n`pad(s, n);`', 'ends in ";"'],
  ['[](chdoc:shrnk)', 'leads to no entity. Did you mean "shrink"?'],
])('what ClickHouse would refuse is not exported: %j', async (text, message) => {
  const { code, stdout, stderr } = await authored({ 'content/function/pad.md': text }).chdoc(
    'export',
    '--format',
    'cpp',
  )
  expect([code, stdout.match(/^\/{3} .*/gm)]).toEqual([1, ['/// shrink', '/// top']])
  expect(stderr).toMatch(/^content\/function\/pad.md: pad is not exported/)
  expect(stderr).toContain(message)
})

test("the real engine's catalog stands in for it", async () => {
  const { chdoc, write } = project()
  const direct = await chdoc('export', '--format', 'json')
  write('saved', direct.stdout)
  expect((await chdoc('export', '--engine', 'saved')).stdout === direct.stdout).toBe(true)
  expect((await chdoc('diff', 'saved')).stdout).toContain('No changes.')
  expect((await chdoc('export', 'format')).stderr).toContain('Say which: function/format, table-function/format')
})

test.each([
  [catalogOf().slice(0, 200), 'is not valid JSON'],
  ['null', 'is not a chdoc catalog'],
  ['{"format": 2}', 'has format 2'],
  [catalogOf().replace('"kind": "function"', '"kind": 1'), 'is damaged at entities.5.kind'],
  ['{\n<<<<<<< a\n=======\n>>>>>>> b\n}', 'merge conflict'],
])('a bad catalog is refused by name (%#)', async (text, message) => {
  const { code, stderr } = await project({ 'old.json': text }).chdoc('lint', '--engine', 'old.json')
  expect([code, stderr]).toEqual([2, expect.stringMatching(new RegExp(`old.json.*${message}`))])
})
