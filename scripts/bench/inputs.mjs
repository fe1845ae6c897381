// The pages that the benchmarks run. They are the same on every run.

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const prose = (lines) =>
  `${'Some prose, with `code`, **stress** and a [link](a.md) to another page.\n'.repeat(lines)}\n`
const sql = (query) => `\`\`\`sql\n${query}\n\`\`\`\n\n`
const example = (query, value) => `${sql(query)}Result:\n\n\`\`\`text\n┌─n─┐\n│ ${value} │\n└───┘\n\`\`\`\n\n`
const section = (n, body, lines = 5) => `## Part ${n}\n\n${prose(lines)}${body}`

const TABLE = sql('CREATE TABLE t (x UInt64) ENGINE = MergeTree ORDER BY x;\nINSERT INTO t VALUES (1), (2);')
const onTable = (n) => example(`SELECT sum(x) + ${n} AS n FROM t`, n + 3)
const onNothing = (n) => example(`SELECT arraySum(x -> x * 2, [${n}, 1]) AS n`, n * 2 + 2)

/** A page as people write them: prose, a table, and a query with its box in each section. */
export const page = (sections, seed = 0) =>
  TABLE + times(sections, (n) => section(seed + n, onTable(seed + n))).join('')
export const pages = (count) => Object.fromEntries(times(count, (index) => [`${index}.md`, page(20, index)]))

export const ONE_QUERY = onNothing(1)

const COUNTERS = sql('CREATE TABLE counters (n UInt64) ENGINE = SummingMergeTree ORDER BY tuple()')
/** It has no end that the engine could foresee, so it runs until the time limit. */
const ENDLESS_INSERT = sql('INSERT INTO counters SELECT sum(cityHash64(number)) FROM system.numbers')

/** Pages that could cost far more than their verdicts need. `timeouts` is how many each has to sit through. */
export const SLOW_PAGES = [
  {
    name: 'a cell of 100 KB',
    text: example("SELECT concat('é', repeat('long ', 20000)) AS n", 'short'),
    timeouts: 0,
  },
  {
    name: '5,000 unordered rows, half of them elided',
    text: `${sql('SELECT number AS n FROM numbers(5000) GROUP BY n')}\`\`\`response\n┌────n─┐\n${times(2500, (n) => `│ ${String(n * 2).padStart(4)} │\n...\n`).join('')}└──────┘\n\`\`\`\n`,
    timeouts: 0,
  },
  { name: 'an endless insert that no example reads', text: COUNTERS + ENDLESS_INSERT + ONE_QUERY, timeouts: 0 },
  {
    name: 'five endless inserts that examples read',
    text: COUNTERS + times(5, (n) => ENDLESS_INSERT + example('SELECT count() AS n FROM counters', n + 1)).join(''),
    timeouts: 1,
  },
]

/** Two of these at once would pass 1.5 GB. Every other one writes, and so gets a process to itself. */
export function hungryPages(count) {
  const query = (rows) => example(`SELECT uniqExact(number) AS n FROM numbers(${rows})`, rows)
  return Object.fromEntries(times(count, (n) => [`${n}.md`, (n % 2 ? TABLE + onTable(0) : '') + query(10_000_000 + n)]))
}

/** 2,000 pages of 10 KB in 40 folders, with about 4,000 examples. Most pages have none, and six are heavy. */
export function site() {
  const bodyOf = (index) => {
    if (index % 10 === 0) return TABLE + times(8, (n) => section(n, onTable(index + n), 14)).join('')
    if (index % 10 === 1) return times(12, (n) => section(n, onNothing(index + n), 10)).join('')
    const code = index % 2 ? sql('SELECT name, total FROM orders WHERE total > 10') : '```bash\nls -l\n```\n\n'
    return times(5, (n) => section(n, code, 26)).join('')
  }
  const ordinary = times(1994, (index) => [
    `part-${index % 40}/${index}.md`,
    `---\ntitle: Page ${index}\nkeywords: [one, two]\n---\n\n${bodyOf(index)}`,
  ])
  const load = (rows) =>
    sql(
      `CREATE TABLE big (x UInt64) ENGINE = MergeTree ORDER BY x;\nINSERT INTO big SELECT number FROM numbers(${rows});`,
    )
  const heavy = [
    ...[1e7, 2e7].map((rows) => load(rows) + example('SELECT max(x) AS n FROM big', rows - 1)),
    load(1e8) + ONE_QUERY,
    example('SELECT countIf(number % 7 = 0) AS n FROM numbers(700000000)', 1e8),
    example('SELECT countIf(sipHash64(number) = 0) AS n FROM numbers(100000000000)', 0),
    COUNTERS + ENDLESS_INSERT + ONE_QUERY,
  ]
  return Object.fromEntries([...ordinary, ...heavy.map((text, index) => [`heavy/${index}.md`, text])])
}
