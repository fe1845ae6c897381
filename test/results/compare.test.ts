import stringWidth from 'string-width'
import { expect, test } from 'vitest'
import { compare } from '../../src/results/compare/compare.ts'
import { draw } from '../../src/results/draw/draw.ts'
import { widthOf } from '../../src/results/width.ts'
import { numbers, output, texts } from './outputs.ts'

const box = (value, name = 'n') => `┌─${name}─┐\n│ ${value} │\n└───┘`
const pair = output('a UInt8; b String; c UInt8', [[1, 'x', 3]])
const tied = output('s String', ['b', 'a', 'c', 'a'], { order: { keys: undefined, ties: [0, 0, 1, 1] } })
const partly = (type, value, items) => output(`t ${type}`, [value], { volatileColumns: [true], volatileItems: [items] })

// Each row has a block that is read leniently, and controls that must stay wrong.
test.each([
  [
    'a timing line that wraps',
    [numbers(4)],
    ['match', `${box(4)}\n\n1 row in set. Elapsed: 0.1 sec. Processed 9 rows, 7 B\n(3.10 thousand rows/s., 2 KB/s.)`],
    '4\n(3, 2)',
  ],
  [
    'a timing line that wraps twice',
    [numbers(4)],
    ['match', '4\n\nElapsed: 0.1 sec.\nProcessed 2.5 million rows,\n70.45 MB (3 million rows/s.,\n3.17 GB/s.)'],
    '4\n70.45 MB',
  ],
  [
    'a server log',
    [numbers(4)],
    ['match', '[ship] 2020.01.02 03:04:05.6 [ 7 ] {a-1} <Debug> Read\n4'],
    '2020.01.02\n4',
  ],
  ['a remark after a number', [numbers(4)], ['match', '4 -- all four'], '5 -- all four', '4 - 1', '4 all four'],
  ['a remark after a text', [texts('bay')], ['match', 'bay  # the last'], 'bay # 4', "'bay # no'", 'bay#end'],
  ['a remark after a value like one', [texts('a # bc')], ['match', 'a # bc # whole'], 'a # whole'],
  ['a line of comment', [numbers(4, 5)], ['match', '-- the first\n4\n-- the second\n5'], '4\n-- 5'],
  ['a value like a comment', [texts('# a')], ['match', '# a'], '# a\n# b'],
  ['a remark in a Vertical row', [numbers(4)], ['match', 'Row 1:\n──────\nn: 4 <- here'], 'Row 1:\nn: 5 <- here'],
  ['a remark that holds a bar', [numbers(4)], ['match', '┌─n─┐\n│ 4 │   │ a group\n└───┘'], '┌─n─┐\n│ 4 │ 5 │\n└───┘'],
  [
    'highlight comments',
    [numbers(4, 5)],
    ['match', '{/* highlight-start */}\n4\n<!-- highlight-end -->\n#highlight-next-line\n5'],
    '4\n// highlight-next-line\n6',
  ],
  [
    'a sentence under a box',
    [numbers(4)],
    ['match', `${box(4)}\nThat is all.\n(1 row)`],
    `${box(4)}\ntrue`,
    `${box(4)}\nHello World`,
    `${box(4)}\n(1,2)`,
    `${box(4)}\n('a b')`,
    `${box(4)}\ntext`,
  ],
  ['one result for like queries', [numbers(4), output('m UInt8', [4])], ['match', box(4, 'm')], box(5), '4\n4\n4'],
  ['a result for each of unlike queries', [numbers(4), numbers(5)], ['match', '4\n5'], box(4), box(5), '4'],
  [
    'a result for each, where one is volatile',
    [numbers(4), output('n UInt8', [4], { volatileColumns: [true] })],
    ['volatile', '4\n7'],
    '4',
  ],
  [
    'a value on one line',
    [texts('Tuple(\n    a Int8,\n    b Int8)')],
    ['stale', 'Tuple(a Int8, b Int8)'],
    'Tuple(a Int8, b Int16)',
    'Tuple(aInt8, b Int8)',
  ],
  ['a value that its author wrapped', [texts('f(a, b) c')], ['stale', 'f(\n  a,\n  b\n) c'], 'f(a, b)\nc'],
  ['bytes that a terminal hides', [texts('\x01ok\0\0')], ['stale', box('ok', 's')], 'o', '\\x02ok', 'o k'],
  ['ties in a hidden sort column', [tied], ['stale', 'a\nb\na\nc'], 'a\na\nb\nc', 'c\nb\na\na'],
  ['ties beside an elision', [tied], ['stale', 'a\nb\n...'], 'c\nb\n...'],
  [
    'a volatile item',
    [partly('Tuple(UInt64, Array(UInt8))', '(9,[1,2])', [true, [false, true]])],
    ['volatile', '(17, [1, 7])'],
    '(17,[3,7])',
    "('x',[1,7])",
    '(17,[1])',
  ],
  [
    'a volatile value in a map',
    [partly('Map(String, UInt8)', "{'a':1}", [false, true])],
    ['volatile', "{'a':5}"],
    "{'b':1}",
  ],
  [
    'a box that is cut off at a border',
    [pair],
    ['match', '┌─a─┬─b─┬\n│ 1 │ x │\n└───┴───┴'],
    '┌─a─┬─b─┬\n│ 1 │ y │\n└───┴───┴',
    '┌─a─┬─b─┐\n│ 1 │ x │\n└───┴───┘',
    '┌─a─┬─d─┬\n│ 1 │ x │\n└───┴───┴',
  ],
  ['rows without their box', [pair], ['match', '│ 1 │ x │  3 │'], '│ 1 │ x │ 4 │', '│ 1 │ x │'],
  ['elided fields', [pair], ['match', 'Row 1:\na: 1\n...\nc: 3'], 'Row 1:\na: 1\n...\nc: 4', 'Row 1:\na: 1\nc: 3'],
  [
    'a row of dots with typed bars',
    [
      output('a UInt8; b UInt8', [
        [1, 2],
        [3, 4],
        [5, 6],
      ]),
    ],
    ['match', '┌─a─┬─b─┐\n│ 1 │ 2 │\n│ … | … |\n└───┴───┘'],
    '┌─a─┬─b─┐\n│ 1 │ 3 │\n│ … | … |\n└───┴───┘',
  ],
  [
    'a value of several lines with no last bar',
    [texts('a\nb')],
    ['match', '┌─s─┐\n│ a\nb\n└───┘'],
    '┌─s─┐\n│ a\nc\n└───┘',
  ],
  ['Ok and a time on one line', [], ['match', 'Ok. Elapsed: 0.002 sec.'], 'Ok. Or not.'],
  ['an echo that is commented out', [], ['match', '-- DROP TABLE t\n\n-- Ok.'], '-- 42', '-- Ok.\n42'],
])('%s', (_, outputs, [verdict, recorded], ...controls) => {
  expect(compare(recorded, outputs).verdict).toBe(verdict)
  for (const control of controls) expect(compare(control, outputs).verdict, control).toBe('wrong')
})

test('thousands of rows in another order and spelling are all found', () => {
  const values = Array.from({ length: 3000 }, (_, index) => index)
  const arrays = output(
    'a Array(UInt16)',
    values.map((value) => `[${value},1]`),
    { order: 'unspecified' },
  )
  const recorded = values.map((value) => `[${value}, 1]`).reverse()
  expect(compare(recorded.join('\n'), [arrays])).toMatchObject({ verdict: 'stale', spellings: ['spaces', 'order'] })
  expect(compare(recorded.join('\n...\n'), [arrays]).verdict).toBe('stale')
  expect(compare(recorded.with(9, '[0, 2]').join('\n...\n'), [arrays]).verdict).toBe('wrong')
})

test('a drawing of a huge output ends with an elision', () => {
  const rows = draw([
    output(
      'n UInt64',
      Array.from({ length: 50_000 }, (_, index) => index),
    ),
  ]).split('\n')
  expect([rows.length < 1100, rows.at(-2)]).toEqual([true, '...'])
  expect(draw([texts('x'.repeat(1e6))], 'y')).toBe(`${'x'.repeat(10_001)}…`)
})

test.each(['é数据😀', 'e\u0301 👩‍👩‍👧 1️⃣🇳🇱', '한글ｶﾞกิ', '👩‍👩‍👧'])(
  'a long text of %s is as wide as its pieces',
  (piece) => {
    expect(widthOf(piece.repeat(100))).toBe(100 * stringWidth(piece))
  },
)

test('the cause names the result that a block leaves out', () => {
  const outputs = [texts('a'), numbers(4)]
  expect([box(4), 'a'].map((recorded) => compare(recorded, outputs).cause)).toEqual([
    'the statements give 2 results, and the block leaves out number 1',
    'the statements give 2 results, and the block leaves out number 2',
  ])
})
