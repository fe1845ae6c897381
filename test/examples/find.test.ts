import fc from 'fast-check'
import { expect, test } from 'vitest'
import { scriptsOfPage } from '../../src/examples/script.ts'
import { editCode } from '../../src/markdown/edit.ts'
import { example, fuzz } from '../verifying.ts'

const read = (text) => scriptsOfPage(text, 'page.md', 'page.md')
const examplesIn = (text) => read(text).scripts.flatMap(({ steps }) => steps.filter(({ id }) => id))
const box = (value) => `┌─n─┐\n│ ${value} │\n└───┘`
const prefixed = (text, prefix) => text.replace(/^/gm, prefix)

const LAYOUTS = [
  (query, result, fence) => `${fence}sql\n${query}\n${fence}\n${fence}\n${result}\n${fence}`,
  (query, result, fence) =>
    `Запрос:\n\n${fence} SQL\n${query}\n${fence}\n\nЭто даёт:\n\n${fence} text\n${result}\n${fence}`,
  (query, result, fence) => `${fence}\n${query};\n\n${result}\n${fence}`,
  (query, result, fence) =>
    `${fence}text\nhost :) ${query}\n\nSELECT 0\n\nQuery id: 1\n\n${result}\n\n1 row in set.\n${fence}`,
]
const CONTAINERS = [
  (text) => text,
  (text) => prefixed(text, '> '),
  (text) => `1. Item:\n\n${prefixed(text, '   ')}`,
  (text) => `- One\n  - Two\n\n${prefixed(text, '    ')}`,
  (text) => `> - Item\n>\n${prefixed(text, '>   ')}`,
  (text) => `!!! note\n\n${prefixed(text, '    ')}`,
  (text) => `:::tip\n${text}\n:::`,
  (text) => `<Tabs>\n  <Tab>\n${prefixed(text, '    ')}\n  </Tab>\n</Tabs>`,
  (text) => `<details><summary>More</summary>\n${text}\n</details>`,
]
const NOISE = [
  '',
  '## Heading',
  'Some *prose*, with `code`.',
  `<!--\n${example('SELECT 0', box(0))}-->`,
  `\`\`\`\`markdown\n${example('SELECT 0', box(0))}\`\`\`\``,
  '```xml\n<a/>\n```',
]
const sections = fc.array(
  fc.tuple(
    fc.constantFrom(...LAYOUTS),
    fc.constantFrom(...CONTAINERS),
    fc.constantFrom('```', '~~~', '````'),
    fc.constantFrom(...NOISE),
  ),
  { minLength: 1, maxLength: 5 },
)
const pageOf = (parts) =>
  parts
    .map(
      ([layout, container, fence, noise], index) =>
        `${noise}\n\n${container(layout(`SELECT ${index + 1} AS n`, box(index + 1), fence))}\n\n`,
    )
    .join('')

test('each example is found once, at its line, in any layout and container', { timeout: 3_600_000 }, () => {
  fc.assert(
    fc.property(sections, (parts) => {
      const page = pageOf(parts)
      const found = examplesIn(page)
      expect(found.map(({ sql, recorded }) => [sql.replace(';', ''), recorded])).toEqual(
        parts.map((_, index) => [`SELECT ${index + 1} AS n`, box(index + 1)]),
      )
      for (const { line, sql } of found) expect(page.split('\n')[line - 1]).toContain(sql)
    }),
    fuzz(),
  )
})

test('a rewritten result reads back, whatever fences it holds, and ids stay', { timeout: 3_600_000 }, () => {
  fc.assert(
    fc.property(sections, fc.constantFrom(box('x'), '┌─n─┐\n│ a\n```\n~~~~\nb │\n└───┘'), (parts, text) => {
      const page = pageOf(parts)
      const before = examplesIn(page)
      const after = examplesIn(
        editCode(
          page,
          before.map(({ place }) => ({ ...place, text })),
        ),
      )
      expect(after.map(({ id, recorded }) => [id, recorded])).toEqual(before.map(({ id }) => [id, text]))
    }),
    fuzz(),
  )
})

test('in any text, a result stands where it is said to', { timeout: 3_600_000 }, () => {
  const lines = [
    '```',
    '```sql',
    '~~~',
    '    ```',
    '> ```',
    '> SELECT 1',
    '- a',
    '',
    '',
    'SELECT 1;',
    "SELECT '",
    ':) SELECT 2',
    '    SELECT 3',
    '┌─n─┐',
    '│ 1 │',
    '└───┘',
    '1',
    'Row 1:',
    'Result:',
    'Ok.',
    'OR',
    'Code: 1. x',
    '# H',
    '===',
    '<!--',
    '-->',
    '<!-- chdoc: skip -->',
    '<Tab>',
    '!!! a',
    '\t',
    '/*',
    ';',
    '---',
  ]
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...lines), { maxLength: 30 }), (page) => {
      const found = examplesIn(page.join('\n'))
      expect(new Set(found.map(({ id }) => id)).size).toBe(found.length)
      for (const { block, from, text } of found.map(({ place }) => place)) {
        for (const [index, line] of text.split('\n').entries())
          expect(page[block.textLine - 1 + from + index] ?? '').toContain(line.trim())
      }
    }),
    fuzz(1000),
  )
})

test.each([
  ['<!-- chdoc: volatil -->', 'Did you mean "volatile"?'],
  ['<!-- chdoc: settings max_threads -->', 'Write them as in'],
  ['{/* chdoc: error not a name */}', 'one error code or name'],
  ['<!-- chdoc: fixture ../secret -->', 'under content/fixtures/'],
  ['<!-- chdoc: skip -->\n\n## Next', 'No query follows'],
])('%s is an error at its line', (directive, message) => {
  expect(read(`Text.\n\n${directive}\n\n${example('SELECT 1', '1')}`).diagnostics).toEqual([
    { severity: 'error', file: 'page.md', line: 3, message: expect.stringContaining(message) },
  ])
})

test('a directive is used up by the next block, and never leaks to a later example', () => {
  const [found] = examplesIn(`<!-- chdoc: skip -->\n\`\`\`bash\nls\n\`\`\`\n\n${example('SELECT 1', '1')}`)
  expect(found.directives.skip).toBeUndefined()
})

test('a fence left open is a warning, and costs no example', () => {
  const page = `\`\`\`sql\nSELECT 1 AS n\n\`\`\`\n\n\`\`\`text\n${box(1)}\n\n## Next\n\n${example('SELECT 2', '2')}`
  expect(read(page).diagnostics).toMatchObject([{ severity: 'warning', line: 5 }])
  expect(examplesIn(page).map(({ recorded }) => recorded)).toEqual([box(1), '2'])
})

test('nesting past the limit is refused by line', () => {
  expect(read(`Text.\n\n${'> '.repeat(5000)}deep`).diagnostics).toMatchObject([{ severity: 'fatal', line: 3 }])
})
