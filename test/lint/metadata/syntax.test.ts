import fc from 'fast-check'
import { expect, test } from 'vitest'
import { promisedCalls, unbalancedIn } from '../../../src/lint/metadata/syntax.ts'
import { covers } from '../../../src/lint/metadata/type-cover.ts'

const counts = (syntax) => promisedCalls({ name: 'f', syntax }).map((call) => call.arguments)

test.each([
  ['f()', [0]],
  ['f(a[, b[, c]])', [1, 2, 3]],
  ['f(a[, b, c])', [1, 3]],
  ['f([func,] a)', [1, 2]],
  ['f(a[, b, ...])', [1]],
  ['f(a, [b1, b2, ..., bN])', [2]],
  ['f((x, y), [(a, b), (c, d) ...], ...)', [2]],
  ['f([level])(a, b)', [2]],
  ['f(a)\n-- or\nf(a,\n  b) -- f(a, b, c)', [1, 2]],
  ['f(x AS T)', []],
  ['g(a)', []],
])('%j promises calls with %j arguments', (syntax, expected) => {
  expect(counts(syntax)).toEqual(expected)
})

test.each([
  ['f(a, b])', ']'],
  ['f(a[, b)', '['],
  ['f(a', '('],
  ["f(a')", "'"],
  ["f(a[, ')']) -- :)", undefined],
])('in %j the mark without a partner is %j', (syntax, mark) => {
  expect(unbalancedIn(syntax)?.mark).toBe(mark)
})

test('nested optional arguments allow each count, and the loss of any bracket is found', () => {
  const check = (required, optional, lost) => {
    const syntax = `f(a${', b'.repeat(required)}${'[, c'.repeat(optional)}${']'.repeat(optional)})`
    expect(counts(syntax)).toEqual(Array.from({ length: optional + 1 }, (_, index) => required + 1 + index))
    const brackets = [...syntax.matchAll(/[()[\]]/g)]
    const { index } = brackets[lost % brackets.length]
    expect(unbalancedIn(syntax.slice(0, index) + syntax.slice(index + 1))).toBeDefined()
  }
  fc.assert(fc.property(fc.nat(3), fc.nat(5), fc.nat(), check), { seed: 1 })
})

const KNOWN = new Set('Array Bool Date DateTime Float64 Int8 Map Point String Tuple UInt8 UInt64'.split(' '))

test.each([
  ['String', 'LowCardinality(Nullable(String))', 'FixedString(2)'],
  ['Nullable(UInt8)', 'Bool', 'UInt16'],
  ['(U)Int*', 'Int128', 'IntervalDay'],
  ['(U)Int8/16', 'UInt16', 'UInt32'],
  ['Float32/Float64', 'Float64', 'Decimal(9, 2)'],
  ['Decimal64(S)', 'Decimal(18, 2)', 'Float64'],
  ['DateTime', "DateTime('UTC')", 'DateTime64(3)'],
  ['Array(T)', 'Array(Array(Date))', 'Date'],
  ['Array(UInt*)', 'Array(Nothing)', 'Array(Int8)'],
  ['Map(String, UInt64)', 'Map(String, UInt64)', 'Map(UInt64, String)'],
  ['Tuple(String)', 'Tuple(a String, b String)', 'Tuple(String, UInt8)'],
  ['Point', 'Tuple(Float64, Float64)', 'String'],
])('%s covers %s, and not %s', (documented, covered, other) => {
  expect([covers(documented, covered, KNOWN), covers(documented, other, KNOWN)]).toEqual([true, false])
})
