import fc from 'fast-check'
import { expect, test } from 'vitest'
import { splitSql } from '../../src/sql/split.ts'
import { quoteName, quoteString, tokenize } from '../../src/sql/tokens.ts'
import { fuzz } from '../verifying.ts'

const STATEMENTS = [
  "SELECT 'a;b', 'it''s', 'c\\';', `d;`, \"e;\"",
  'SELECT $tag$;\nSELECT 1 $tag$',
  'SELECT 1 -- ; no end\n, 2 /* ; /* ; */ ; */ + 3',
  'SELECT 1\nUNION ALL\nSELECT 2',
  'SELECT x FROM t\nGROUP BY x\nWITH TOTALS\nORDER BY x\nDESC',
  'SELECT x FROM t ORDER BY x\nDESC\nLIMIT 1',
  'SELECT x FROM t ORDER BY x DESC',
  'SELECT * FROM\n(\nSELECT 1\n)',
  'WITH [1] AS values, (SELECT 2) AS y\nSELECT values',
  'WITH c AS\n(\nSELECT 1\n)\nSELECT * FROM c',
  'CREATE TABLE t (x UInt8) ENGINE = Memory',
  'CREATE VIEW v AS\nWITH 1 AS x\nSELECT x',
  'INSERT INTO t\nSELECT 1',
  'INSERT INTO t (x)\nWITH 1 AS y\nSELECT y',
  "INSERT INTO t VALUES (';'),\n(2)",
  "INSERT INTO t FORMAT CSV\n1,it's\n2,a;b",
  'INSERT INTO t FORMAT JSONEachRow {"x": "it\'s"}\n\n{"x": 2}',
  'ALTER TABLE t\nDROP COLUMN x',
  'ALTER TABLE t\nUPDATE x = 1 WHERE 1',
  'UPDATE t\nSET x = 1 WHERE 1',
  'EXPLAIN SYNTAX\nSELECT 1',
  'SHOW\nCREATE TABLE t',
  'DESCRIBE TABLE t',
  'DESC t',
  'set max_threads = 1',
  'DROP TABLE t',
]

test('statements come back as they were written, with or without semicolons', { timeout: 3_600_000 }, () => {
  const gap = fc.constantFrom(';\n', '\n\n', ';\n\n-- a remark; SELECT\n', '\n\n# another\n', ';\n;\n')
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(...STATEMENTS), gap), { maxLength: 6 }), (parts) => {
      expect(splitSql(parts.flat().join(''))).toEqual(parts.map(([statement]) => statement))
    }),
    fuzz(1000),
  )
})

test('\\G asks for Vertical', () => {
  expect(splitSql('SELECT 1\\G SELECT 2 \\G;')).toEqual(['SELECT 1 FORMAT Vertical', 'SELECT 2 FORMAT Vertical'])
})

test('any text splits into parts of itself, in order', { timeout: 3_600_000 }, () => {
  const pieces = [
    'SELECT ',
    'INSERT INTO t ',
    'FORMAT CSV',
    'WITH ',
    ';',
    '\n',
    '\n\n',
    ' ',
    "'",
    '"',
    '`',
    '\\',
    '$$',
    '/*',
    '*/',
    '--',
    '(',
    ')',
    'x',
    '‘',
    '😀',
  ]
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 30 }), (parts) => {
      const text = parts.join('')
      let from = 0
      for (const statement of splitSql(text)) {
        expect(statement).not.toBe('')
        expect(text.indexOf(statement, from)).toBeGreaterThanOrEqual(from)
        from = text.indexOf(statement, from) + statement.length
      }
    }),
    fuzz(1000),
  )
})

test('a quoted string or name is one token that holds it', { timeout: 3_600_000 }, () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom("'", '`', '\\', 'n', 'x41', '\n', ';', '--') }), (value) => {
      expect(tokenize(`${quoteString(value)} ${quoteName(value)}`).map((token) => token.value)).toEqual([value, value])
    }),
    fuzz(),
  )
})
