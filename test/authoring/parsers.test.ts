import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatFile } from '../../src/authoring/import/format.ts'
import { familiesOf, readPage } from '../../src/authoring/import/page.ts'
import { readWriteup } from '../../src/authoring/import/writeup.ts'
import { readEntityFile } from '../../src/catalog/entity-file.ts'
import { callsIn } from '../../src/catalog/signature.ts'
import { catalogOf } from '../catalog/fixture.ts'

const PLACE = { path: 'page.md', root: '.', folders: [] }
const check = (...args) => fc.assert(fc.property(...args), { seed: 6, numRuns: 300 })
const joined = (items, gap, minLength = 1) => fc.array(items, { minLength, maxLength: 6 }).map((list) => list.join(gap))
const name = fc.stringMatching(/^[a-z]\w{0,5}$/)
const sentence = joined(
  fc.constantFrom('word', '`code`', '[a](b.md)', 'слово', 'x — y', '<T>', 'the type', '1.'),
  ' ',
).map((text) => `It ${text} ends.`)
const text = joined(sentence, '\n').chain((first) => fc.constantFrom(first, `${first}\n\n${first}`))
const types = fc.array(fc.constantFrom('String', '(U)Int*', 'Tuple(a T, b T)', 'Lambda function'), { maxLength: 3 })
const list = fc.uniqueArray(fc.record({ name, types, description: text }), {
  selector: (item) => item.name,
  maxLength: 3,
})
const code = joined(fc.constantFrom('x', '```', '## Syntax', '<!-- a -->', '│ 1 │', '~~~'), '\n')

test('what import writes reads back field for field', () => {
  const example = fc.record({
    name: sentence,
    query: code.map((rest) => `SELECT\n  '${rest.replaceAll('\n', ' ')}'`),
    result: fc.option(code),
  })
  const fields = fc.record({
    description: text,
    arguments: list,
    parameters: list,
    returnedValue: fc.record({ types, description: text }),
    examples: fc.array(example, { maxLength: 3 }),
  })
  check(fields, code, (given, unplaced) => {
    const examples = given.examples.map((item) => ({ ...item, notes: [], setup: [], beforeQuery: [], closing: [] }))
    const file = formatFile(
      { ...given, examples, introducedIn: '1.10', syntax: 'f(x)', seeAlso: ['a'], unplaced: [unplaced] },
      false,
    )
    expect(readEntityFile(file, 'f.md').value).toMatchObject({ ...given, syntax: 'f(x)', seeAlso: ['a'] })
  })
})

const LINES = [
  ...[
    '',
    '',
    '## pad',
    '### shrink(s, n)',
    '# Title',
    '## gone(x)',
    '**Syntax**',
    '*Arguments*',
    'Example:',
    '## Examples',
  ],
  ...[
    '**Returned value**',
    'Type: `String`.',
    'Alias: `widen`.',
    '- `s` — Text.',
    '    indented',
    '```',
    '``` sql',
    'Text:',
  ],
  ...['SELECT 1', '┌─a─┐', '└───┘', '<!--', '-->', '> quote', '### Replaces example 1', 'pad(s)', '====='],
]
const noise = fc.array(fc.constantFrom(...LINES), { maxLength: 30 }).map((lines) => lines.join('\n'))

test('any entity file gives a value, or mistakes at its own lines', () => {
  check(noise, (file) => {
    const { value, diagnostics } = readEntityFile(file, 'f.md')
    expect(value === undefined).toBe(diagnostics.length > 0)
    for (const { line } of diagnostics) expect(file.split('\n')[line - 1]).toBeDefined()
  })
})

const families = familiesOf(JSON.parse(catalogOf()))

test('every line of a page is in one of its sections', () => {
  check(noise, (page) => {
    const kept = readPage(page, 'p.md', PLACE, families).sections.map(({ raw }) => raw)
    expect(kept.join('').replace(/\s/g, '')).toBe(page.replace(/\s/g, ''))
  })
})

test('every sentence under a heading ends up in a field', () => {
  const line = fc.constantFrom(
    ...LINES.filter((item) => !/^#|==|```|<!--/.test(item)),
    'MARK',
    'MARK',
    'MARK:',
    '- MARK',
    '```sql\nSELECT MARK\n```',
    '```\nMARK\n```',
  )
  check(fc.array(line, { maxLength: 20 }), (lines) => {
    let count = 0
    const body = lines.join('\n').replace(/MARK/g, () => `mark${count++}x`)
    const [section] = readPage(`## pad\n\n${body}`, 'p.md', PLACE, families).sections
    const writeup = JSON.stringify(readWriteup(section, () => false).writeup)
    for (let index = 0; index < count; index++) expect(writeup).toContain(`mark${index}x`)
  })
})

test('a syntax line gives its names, whichever are optional', () => {
  const spell = (names, required) =>
    names.map((item, index) => (index < required ? `${index ? ', ' : ''}${item}` : `[, ${item} = 1]`)).join('')
  check(fc.array(name), fc.array(name), fc.nat(3), (parameters, rest, required) => {
    expect(callsIn(`F(${spell(parameters, required)})(${spell(rest, required)})`, ['f'])).toEqual([
      { parameters, arguments: rest },
    ])
  })
})
