import fc from 'fast-check'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { TYPED_FORMAT } from '../../src/engine/engine.ts'
import { openEngine } from '../../src/engine/open.ts'
import { loadProject } from '../../src/project/project.ts'
import { compare } from '../../src/results/compare/compare.ts'
import { mend } from '../../src/results/mend/index.ts'
import { readRecorded } from '../../src/results/read/recorded.ts'
import { readTyped } from '../../src/results/table.ts'
import { quoteName, quoteString } from '../../src/sql/tokens.ts'
import { fuzz } from '../verifying.ts'

const words = [
  'a',
  'b',
  'Row 1:',
  'x: y',
  '│',
  '|',
  '─',
  '┌',
  '数据',
  'é',
  '😀',
  "'",
  '"',
  '`',
  '```',
  ',',
  '[',
  ')',
  '0',
  '1.50',
  '--',
  'NULL?',
  'Ok.',
  '\\q',
]
const line = fc
  .array(fc.constantFrom(...words), { minLength: 1, maxLength: 3 })
  .chain((parts) => fc.constantFrom(parts.join(''), parts.join(' ')))
const text = fc
  .oneof(
    { weight: 8, arbitrary: line },
    { weight: 1, arbitrary: fc.constant('') },
    { weight: 1, arbitrary: fc.tuple(line, line).map(([a, b]) => `${a}\nz${b}`) },
  )
  .map(quoteString)
const integer = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String)
const list = (item) => fc.array(item, { maxLength: 3 }).map((items) => `[${items}]`)

/** Two different literals of one type are different values, by more than any tolerance. */
const TYPES = {
  Int64: integer,
  Float64: fc.integer({ min: -1e9, max: 1e9 }).map((value) => String(value / 1000)),
  'Decimal(18, 4)': fc.integer().map((value) => `'${value / 100}'`),
  Bool: fc.boolean().map(String),
  Date: fc.nat(40_000).map(String),
  "DateTime64(3, 'UTC')": fc.nat().map(String),
  UUID: fc.uuid().map(quoteString),
  String: text,
  'Nullable(String)': fc.oneof(text, fc.constant('NULL')),
  'Array(Nullable(Int64))': list(fc.oneof(integer, fc.constant('NULL'))),
  'Array(Array(String))': list(list(text)),
  'Tuple(Int64, String)': fc.tuple(integer, text).map((items) => `(${items})`),
  'Tuple(a Int64, b Array(String))': fc.tuple(integer, list(text)).map((items) => `(${items})`),
  'Map(String, Int64)': fc.tuple(text, integer).map((items) => `map(${items})`),
}
const FORMATS = [
  'PrettyCompact',
  'PrettyCompact SETTINGS output_format_pretty_row_numbers = 0, output_format_pretty_multiline_fields = 0',
  'Pretty',
  'Vertical',
  'TSV',
]

const tables = fc
  .tuple(
    fc.array(fc.constantFrom(...Object.keys(TYPES)), { minLength: 1, maxLength: 4 }),
    fc.integer({ min: 1, max: 4 }),
  )
  .chain(([types, height]) =>
    fc.record({
      types: fc.constant(types),
      name: fc.constantFrom('c', '名前', 'a b', 'x: y', 'a rather long name, which the engine is going to cut short '),
      rows: fc.array(fc.tuple(...types.map((type) => TYPES[type])), { minLength: height, maxLength: height }),
      others: fc.tuple(...types.map((type) => TYPES[type])),
      at: fc.tuple(fc.nat(height - 1), fc.nat(types.length - 1)),
      format: fc.constantFrom(...FORMATS),
    }),
  )

const guarantees = { order: { keys: undefined }, volatileColumns: [], volatileRows: false }
let engine: Awaited<ReturnType<typeof openEngine>>
let connection: Awaited<ReturnType<typeof engine.connect>>
beforeAll(async () => {
  engine = await openEngine(loadProject({ env: {} }))
  connection = await engine.connect([])
  await connection.run('SET output_format_pretty_fallback_to_vertical = 0')
})
afterAll(() => engine.close())

async function printed({ types, name }, rows, format) {
  const columns = types.map(
    (type, column) =>
      `[${rows.map((row) => `CAST(${row[column]}, ${quoteString(type)})`)}][number + 1] AS ${quoteName(name + column)}`,
  )
  const outcome = await connection.run(`SELECT ${columns} FROM numbers(${rows.length}) FORMAT ${format}`)
  expect(outcome).toMatchObject({ type: 'output' })
  return outcome.text
}
const outputsOf = async (table, rows) => [
  { guarantees, table: readTyped(await printed(table, rows, TYPED_FORMAT), false) },
]

test('a table that the engine prints reads back to its cells, and never with one value changed', {
  timeout: 3_600_000,
}, async () => {
  await fc.assert(
    fc.asyncProperty(tables, async (table) => {
      const {
        rows,
        others,
        format,
        at: [row, column],
      } = table
      const recorded = (await printed(table, rows, format)).replace(/\n$/, '')
      expect(compare(recorded, await outputsOf(table, rows)).verdict, recorded).toBe('match')

      if (others[column] === rows[row][column]) return
      const changed = await outputsOf(table, rows.with(row, rows[row].with(column, others[column])))
      // Without borders, an empty row at the edge cannot be seen.
      const isBlank = (cells) => cells.every((cell) => cell === "''")
      if (format !== 'TSV' || !(rows.some(isBlank) || others[column] === "''"))
        expect(compare(recorded, changed).verdict, recorded).toBe('wrong')
      const [corrected] = mend(changed, recorded).replacements
      expect(compare(corrected, changed).verdict, corrected).toBe('match')
      expect(mend(changed, corrected).replacements[0]).toBe(corrected)
    }),
    fuzz(150),
  )
})

test('any text can be read as a result, and compared', { timeout: 3_600_000 }, () => {
  const pieces = [
    ...words,
    '\n',
    '\n',
    ' ',
    '\t',
    '┌─a─┬─b─┐',
    '│ 1 │',
    '└─┘',
    '┏━┓',
    '┃',
    '├─┤',
    '+-a-+',
    '...',
    '↴',
    '↳',
    'Totals:',
    'Code: 1.',
    '──────',
    '{"a":',
    '}',
  ]
  const outputs = [{ guarantees, table: readTyped('a\tb\nArray(UInt8)\tString\n[7]\tseven\n[8]\teight\n', false) }]
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 40 }), (parts) => {
      const recorded = parts.join('')
      const read = readRecorded(recorded)
      expect(read.every(({ start, end }, index) => start < end && start >= (read[index - 1]?.end ?? 0))).toBe(true)
      if (!recorded.includes('...')) expect(compare(recorded, outputs).verdict).toBe('wrong')
    }),
    fuzz(500),
  )
})
