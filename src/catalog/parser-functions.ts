// The functions that ClickHouse rewrites while it reads a query. No system table lists them, so their text is chdoc's.
import type * as z from 'zod'
import type { FunctionEntity } from './schema.ts'

type Draft = z.input<typeof FunctionEntity>

const DATES = ['Date', 'Date32', 'DateTime', 'DateTime64']
const COMMON = { type: 'function', kind: 'function', origin: 'parser' } as const

function dateShift(verb: 'add' | 'sub', description: string, result: string): Draft {
  const name = `date_${verb}`
  const camel = verb.replace(/^./, (letter) => letter.toUpperCase())
  return {
    ...COMMON,
    name,
    aliases: [
      name.toUpperCase(),
      `date${camel}`,
      `TIMESTAMP_${verb.toUpperCase()}`,
      `timestamp_${verb}`,
      `timestamp${camel}`,
    ],
    caseInsensitive: true,
    category: 'Dates and Times',
    description,
    syntax: `${name}(unit, count, date)\n${name}(date, interval)`,
    arguments: [
      { name: 'unit', types: ['Expression'], description: 'A keyword from `NANOSECOND` to `YEAR`, without quotes.' },
      { name: 'count', types: ['(U)Int*'], description: 'The number of units.' },
      { name: 'date', types: DATES, description: 'The date or time to start from.' },
      { name: 'interval', types: ['Interval'], description: 'The count and unit together, as in `INTERVAL 3 DAY`.' },
    ],
    returnedValue: { types: DATES, description: 'The shifted date or time.' },
    examples: [{ query: `SELECT ${name}(DAY, 3, toDate('2024-02-27')) AS day`, result }],
  }
}

export const PARSER_FUNCTIONS: readonly Draft[] = [
  dateShift('add', 'Moves a date or time forward. The parser rewrites the call as `date + interval`.', '2024-03-01'),
  dateShift('sub', 'Moves a date or time back. The parser rewrites the call as `date - interval`.', '2024-02-24'),
  {
    ...COMMON,
    name: 'grouping',
    aliases: ['GROUPING'],
    caseInsensitive: true,
    category: 'Other',
    description:
      'In a query with `ROLLUP`, `CUBE` or `GROUPING SETS`, tells the rows of subtotals from those of ordinary groups.',
    syntax: 'grouping(key[, ...])',
    arguments: [{ name: 'key', types: ['Any'], description: 'An expression from the `GROUP BY` clause.' }],
    returnedValue: {
      types: ['UInt64'],
      description: 'A bit for each key, the last key lowest. It is 1 where the row is not grouped by that key.',
    },
    examples: [
      {
        query:
          'SELECT grouping(a, b) AS mask FROM (SELECT 1 AS a, 2 AS b) GROUP BY ROLLUP(a, b) ORDER BY mask DESC LIMIT 1',
        result: '3',
      },
    ],
  },
  {
    ...COMMON,
    name: 'untuple',
    category: 'Tuple',
    description: 'Spreads a tuple into one expression for each element, as if they had been written out in its place.',
    syntax: 'untuple(tuple)',
    arguments: [{ name: 'tuple', types: ['Tuple'], description: 'The tuple to spread.' }],
    returnedValue: { types: ['Any'], description: 'A column, or an argument, for each element.' },
    examples: [{ query: 'SELECT plus(untuple((40, 2))) AS total', result: '42' }],
  },
]
