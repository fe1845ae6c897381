// Pages that the tests of servers and of binaries share.
import { example, sql } from '../verifying.ts'

export const ENDLESS = 'SELECT sum(cityHash64(number)) FROM system.numbers'
export const TABLE = 'CREATE TABLE t (x UInt8) ENGINE = Memory; INSERT INTO t VALUES (7)'
export const dictionary = (source) =>
  `CREATE DICTIONARY d (x UInt64) PRIMARY KEY x SOURCE(CLICKHOUSE(${source})) LAYOUT(FLAT()) LIFETIME(0)`
export const PAGE =
  sql(`${TABLE}; SET max_block_size = 77`) +
  example('SELECT x FROM t', '┌─x─┐\n│ 7 │\n└───┘') +
  example("SELECT value FROM system.settings WHERE name = 'max_block_size'", '77') +
  example('SELECT x + 1 FROM t', '9') +
  example('SELECT intDiv(1, 0)', 'Code: 153. DB::Exception: Division by zero.') +
  example('SELECT x FROM missing', '1') +
  example("SELECT * FROM file('a.csv', CSV, 'x UInt8')") +
  `## Input\n\n\`\`\`\n┌─n─┐\n│ 2 │\n│ 3 │\n└───┘\n\`\`\`\n\n${example('SELECT sum(n) FROM shown', '5')}`
export const VERDICTS = ['match', 'match', 'wrong', 'match', 'broken', 'skipped', 'match']
export const OUTSIDE = example(
  'CREATE DATABASE shed; CREATE TABLE shed.t (x UInt8) ENGINE = Memory; CREATE TABLE default.u (x UInt8) ENGINE = Memory; SELECT 1',
  '1',
)
