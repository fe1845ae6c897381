import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compare } from '../../src/results/compare/compare.ts'
import { mend } from '../../src/results/mend/index.ts'
import { fuzz } from '../verifying.ts'
import { numbers, output, texts } from './outputs.ts'

const two = (...rows) => output('n UInt8; s String', rows)
const counting = (length) => numbers(...Array(length).keys())

test.each([
  ['a heavy box', [numbers(512)], '┏━━━┓\n┃ n ┃\n┡━━━┩\n│ 6 │\n└───┘', '┏━━━━━┓\n┃   n ┃\n┡━━━━━┩\n│ 512 │\n└─────┘'],
  [
    'a box with rules between its rows',
    [numbers(1, 2, 3)],
    '╔═══╗\n║ n ║\n╠═══╣\n║ 1 ║\n╟───╢\n║ 2 ║\n╚═══╝',
    '╔═══╗\n║ n ║\n╠═══╣\n║ 1 ║\n╟───╢\n║ 2 ║\n╟───╢\n║ 3 ║\n╚═══╝',
  ],
  ['an ASCII box', [numbers(10)], '+---+\n| n |\n+===+\n| 1 |\n+---+', '+----+\n|  n |\n+====+\n| 10 |\n+----+'],
  ['a Markdown table', [two([1, 'abc'])], '| n | s |\n|--:|:--|\n| 1 | a |', '| n | s   |\n|--:|:----|\n| 1 | abc |'],
  ['a column with room', [numbers(7)], '┌─n────┐\n│ 66   │\n└──────┘', '┌─n────┐\n│ 7    │\n└──────┘'],
  ['a tight column', [numbers(7)], '┌───n─┐\n│ 666 │\n└─────┘', '┌─n─┐\n│ 7 │\n└───┘'],
  ['a name', [numbers(7)], '┌─old─┐\n│   7 │\n└─────┘', '┌─n─┐\n│ 7 │\n└───┘'],
  [
    'true cells in their own spelling',
    [output('a Nullable(UInt8); b UInt8', [[null, 2]])],
    '┌─a────┬─b─┐\n│ NULL │ 1 │ -- why\n└──────┴───┘',
    '┌─a────┬─b─┐\n│ NULL │ 2 │ -- why\n└──────┴───┘',
  ],
  [
    'remarks on rows that move',
    [two([0, 'z'], [1, 'a'], [2, 'c'])],
    '┌─n─┬─s─┐\n│ 1 │ a │ <- one\n-- highlight-next-line\n│ 2 │ b │ <- two\n└───┴───┘',
    '┌─n─┬─s─┐\n│ 0 │ z │\n│ 1 │ a │ <- one\n-- highlight-next-line\n│ 2 │ c │ <- two\n└───┴───┘',
  ],
  [
    'a number tip',
    [numbers(2500000)],
    '┌───────n─┐\n│ 1000000 │ -- 1.00 million\n└─────────┘',
    '┌───────n─┐\n│ 2500000 │ -- 2.50 million\n└─────────┘',
  ],
  [
    'a box for each block of rows',
    [numbers(1, 3)],
    '┌─n─┐\n│ 1 │\n└───┘\n┌─n─┐\n│ 2 │\n└───┘',
    '┌─n─┐\n│ 1 │\n└───┘\n┌─n─┐\n│ 3 │\n└───┘',
  ],
  [
    'boxes, of which one is left empty',
    [numbers(2, 1)],
    '┌─n─┐\n│ 1 │\n└───┘\n┌─n─┐\n│ 2 │\n└───┘',
    '┌─n─┐\n│ 2 │\n│ 1 │\n└───┘',
  ],
  [
    'a remark on one line of a value',
    [texts('z\na\nc')],
    '┌─s─┐\n│ a↴│ <- here\n│↳b │\n└───┘',
    '┌─s─┐\n│ z↴│\n│↳a↴│ <- here\n│↳c │\n└───┘',
  ],
  ['a box that is cut off', [two([2, 'a'])], '┌─n─┬\n│ 1 │\n└───┴', '┌─n─┬\n│ 2 │\n└───┴'],
  ['elided items', [output('a Array(UInt8)', ['[1,2,3,4,5,6]'])], '[1,3,…,7]', '[1,2,…,6]'],
  ['elided rows', [counting(9)], '1\n...\n4 -- the middle\n...\n9', '0\n...\n4 -- the middle\n...\n8'],
  [
    'volatile cells and items',
    [
      output('a UInt8; t Tuple(UInt8, UInt8)', [[1, '(2,3)']], {
        volatileColumns: [true, true],
        volatileItems: [undefined, [true, false]],
      }),
    ],
    '7\t(8,9)',
    '7\t(8,3)',
  ],
  ['rows in a free order', [output('n UInt8', [1, 2, 3], { order: 'free' })], '3\n9\n1', '3\n2\n1'],
  ['plain lines parted by spaces', [two([1, 'b'])], '# the row\n1   a  // as typed', '# the row\n1   b  // as typed'],
  [
    'chatter, whose count of rows is made true',
    [numbers(1, 2)],
    'Query id: 1-a\n\n┌─n─┐\n│ 1 │\n└───┘\n\n1 row in set. Elapsed: 0.1 sec.',
    'Query id: 1-a\n\n┌─n─┐\n│ 1 │\n│ 2 │\n└───┘\n\n2 rows in set. Elapsed: 0.1 sec.',
  ],
  [
    'only chatter',
    [numbers(1)],
    '0 rows in set. Elapsed: 1 sec.',
    '┌─n─┐\n│ 1 │\n└───┘\n\n1 row in set. Elapsed: 1 sec.',
  ],
  [
    'Vertical rows',
    [two([1, 'b'], [2, 'c'])],
    'Row 1:\n------\nn:   1 -- stays\n# highlight-next-line\ns:   a',
    'Row 1:\n------\nn:   1 -- stays\n# highlight-next-line\ns:   b\n\nRow 2:\n──────\nn: 2\ns: c',
  ],
  ['Vertical fields without a title', [two([1, 'b'])], 'n: 1\ns: a', 'n: 1\ns: b'],
  ['a value on several lines', [texts('a\nb\nc')], 'a\nx\nc', 'a\nb\nc'],
  ['one result for like queries', [numbers(4), numbers(4)], '5', '4'],
  ['a result that is missing', [numbers(4), numbers(5)], '4', '4\n5'],
  [
    'an earlier result that is missing',
    [texts('a'), numbers(5)],
    '┌─n─┐\n│ 4 │ <- why\n└───┘\n\n1 row in set.',
    '┌─s─┐\n│ a │\n└───┘\n\n┌─n─┐\n│ 5 │ <- why\n└───┘\n\n1 row in set.',
  ],
])('mends %s', (_, outputs, recorded, mended) => {
  expect(mend(outputs, recorded).replacements[0]).toBe(mended)
})

test.each([
  [/remark "<- gone"/, [numbers(1)], '┌─n─┐\n│ 1 │\n│ 2 │ <- gone\n└───┘'],
  [/remark "-- the second"/, [numbers(1)], '1\n-- the second\n2'],
  [/highlight comment/, [numbers(1)], '1\n// highlight-next-line\n2'],
  [/shortened by hand/, [texts('a long text indeed')], 'a short...'],
  [/more than its statements give, from "word"/, [numbers(1)], '┌─n─┐\n│ 2 │\n└───┘\nword'],
  [/none of the query's columns/, [numbers(1)], '┌─a─┬─b─┐\n│ 2 │ 3 │\n└───┴───┘'],
  [/give no result/, [], '1'],
  [/written as JSON/, [numbers(1)], '{"n": 2}'],
  [/grow to 20,000 characters/, [texts('x'.repeat(20_000))], 'short'],
  [/grow to/, [counting(5000)], ''],
  [/500 rows/, [counting(500)], '0\n1'],
])('gives no replacement, but the reason %s', (reason, outputs, recorded) => {
  expect(mend(outputs, recorded)).toEqual({ replacements: [], reason: expect.stringMatching(reason) })
})

const STYLES = [
  (rows) => ['┌─n─┬─s─┐', ...rows('│ ', ' │ ', ' │'), '└───┴───┘'],
  (rows) => ['┏━━━┳━━━┓', '┃ n ┃ s ┃', '┡━━━╇━━━┩', ...rows('│ ', ' │ ', ' │'), '└───┴───┘'],
  (rows) => ['   ┌─n─┬─s─┐', ...rows('1. │ ', ' │ ', ' │'), '   └───┴───┘'],
  (rows) => ['+---+---+', '| n | s |', '+---+---+', ...rows('| ', ' | ', ' |'), '+---+---+'],
  (rows) => rows('Row 2:\n──────\nn: ', '\ns: ', ''),
  (rows) => rows('', '\t', ''),
]

test('a mended block passes, keeps every remark and highlight, and needs no second mending', {
  timeout: 3_600_000,
}, () => {
  const row = fc.tuple(fc.nat(12), fc.constantFrom('a', 'b', 'long one', '数据'))
  const old = fc.array(fc.tuple(row, fc.nat(7)), { minLength: 1, maxLength: 4 })
  const order = fc.constantFrom('free', 'unspecified', { keys: [0] })
  const inputs = fc.tuple(fc.constantFrom(...STYLES), old, fc.array(row, { maxLength: 11 }), order)
  fc.assert(
    fc.property(inputs, ([style, recordedRows, rows, order]) => {
      const recorded = style((left, middle, right) =>
        recordedRows.map(([cells, extra], index) => {
          const line = left + cells.join(middle) + right
          return [`${line} -- remark ${index}`, `# highlight-next-line\n${line}`, `${line}\n...`][extra] ?? line
        }),
      ).join('\n')
      const outputs = [output('n UInt8; s String', rows, { order })]
      const { replacements, reason } = mend(outputs, recorded)
      const asides = (text) => (text.match(/-- remark \d|# highlight-next-line|\.{3}/g) ?? []).sort()
      if (asides(recorded).length === 0) expect(reason, recorded).toBeUndefined()
      for (const text of replacements) {
        expect(compare(text, outputs).verdict, text).toBe('match')
        expect(asides(text), text).toEqual(asides(recorded))
        expect(mend(outputs, text).replacements[0]).toBe(text)
      }
    }),
    fuzz(400),
  )
})
