import { expect, test } from 'vitest'
import { gradeCell } from '../../src/results/compare/values.ts'
import { parseLiteral } from '../../src/results/read/literal.ts'
import { parseType } from '../../src/results/type.ts'

test.each([
  ['NULL', null, 'Nullable(UInt8)', 'same'],
  ['ᴺᵁᴸᴸ', 'NULL', 'String', 'differs'],
  ['\\N', '', 'String', 'differs'],
  ['', null, 'Nullable(String)', 'differs'],
  ["it\\'s", "it's", 'String', 'same'],
  [' a ', '  a', 'String', 'differs'],
  ["'a'", 'a', 'String', 'quotes'],
  ["'1'", '1', 'UInt8', 'differs'],
  ['[1]', "['1']", 'Array(String)', 'differs'],
  ["['NULL']", '[NULL]', 'Array(Nullable(String))', 'differs'],
  ['["a"]', "['a']", 'Array(String)', 'quotes'],
  ["{'a': (1, 2)}", "{'a':(1,2)}", 'Map(String, Tuple(UInt8, UInt8))', 'spaces'],
  ["['a b']", "['a  b']", 'Array(String)', 'differs'],
  ['[1,2,...]', '[1,2,3,4]', 'Array(UInt8)', 'same'],
  ['[1,...,5]', '[1,2,3,4]', 'Array(UInt8)', 'differs'],
  ['{"a": 1}', '(1)', 'Tuple(a UInt8)', 'same'],
  ['{"b": 1}', '(1)', 'Tuple(a UInt8)', 'differs'],
  ['10.0', '10', 'UInt8', 'zeros'],
  ['10', '1', 'Decimal(9, 2)', 'differs'],
  ['1.50', '1.5', 'String', 'differs'],
  ['1.50', '1.5', 'Dynamic', 'differs'],
  ['2020-01-01 00:00:00', '2020-01-01 00:00:00.000', 'DateTime64(3)', 'zeros'],
  ['0.1000000000000000001', '0.1', 'Decimal(38, 20)', 'differs'],
  ['9007199254740993', '9007199254740992', 'UInt64', 'differs'],
  ['0.3', '0.30000000000000004', 'Float64', 'digits'],
  ['0.3', '0.30000001', 'Float64', 'differs'],
  ['0.3', '0.30000001', 'Float32', 'digits'],
  ['(0.3,1)', '(0.30000001,1)', 'Point', 'differs'],
  ['inf', '1e308', 'Float64', 'differs'],
  ['nan', '0', 'Float64', 'differs'],
  ['1', 'true', 'Bool', 'differs'],
])('%j for %j of type %s: %s', (recorded, actual, type, grade) => {
  expect(gradeCell(recorded, actual, parseType(type))).toBe(grade)
})

test('brackets nested past the limit are not followed', () => {
  expect(parseLiteral(`${'['.repeat(50)}${']'.repeat(50)}`)).toBeDefined()
  expect(parseLiteral(`${'['.repeat(100_000)}${']'.repeat(100_000)}`)).toBeUndefined()
})
