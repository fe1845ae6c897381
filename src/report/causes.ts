// Why examples fail, and the one remedy for each cause.
import type { Need } from '../project/config.ts'
import type { ExampleReport } from '../verdict/report.ts'
import { withFlags } from './command.ts'

export interface Remedy {
  text: string
  /** The command to run, or the lines to paste. */
  code?: string
}

export interface Cause {
  name: string
  title: string
  applies(example: ExampleReport): boolean
  remedy(context: RemedyContext): Remedy
}

export interface RemedyContext {
  /** The command that repeats the run. */
  command: string
  /** The tables, functions or settings that the examples lack. */
  subjects: string[]
  /** A directive as the examples' pages must spell it. */
  directive(text: string): string
}

const DEDICATED: Cause['remedy'] = ({ command }) => ({
  text: 'Run them on a server that has it, and that chdoc may change:',
  code: withFlags(command, '--engine URL', '--dedicated'),
})

/** What a skipped example lacks, in words, and the remedy where `--require` makes that a failure. */
export const NEEDS: Record<Need, { what: string; remedy: Cause['remedy'] }> = {
  data: {
    what: 'data',
    remedy: ({ directive }) => ({
      text: 'Fill the tables on the page, or put that SQL in content/fixtures/NAME.sql and add above the query:',
      code: directive('fixture NAME'),
    }),
  },
  function: {
    what: 'a function that this build lacks',
    remedy: ({ command }) => ({
      text: 'Run them on an official build:',
      code: withFlags(command, '--engine PATH/clickhouse'),
    }),
  },
  dialect: {
    what: "another product's engine",
    remedy: () => ({ text: 'ClickHouse cannot check them. Take "dialect" out of --require and verify.require.' }),
  },
  time: {
    what: 'more time',
    remedy: ({ command }) => ({ text: 'Give them more:', code: withFlags(command, '--slow', '--timeout SECONDS') }),
  },
  network: {
    what: 'the network',
    remedy: ({ command }) => ({ text: 'If you trust the pages, allow it:', code: `${command} --allow network` }),
  },
  files: {
    what: 'files',
    remedy: ({ command }) => ({ text: 'If you trust the pages, allow them:', code: `${command} --allow files` }),
  },
  cluster: { what: 'a cluster', remedy: DEDICATED },
  configuration: { what: 'server configuration', remedy: DEDICATED },
  directive: {
    what: 'a directive removed or corrected',
    remedy: () => ({ text: 'Remove the skip directive above the query or its set-up, or in the front matter.' }),
  },
}

const failsAs =
  (names: RegExp): Cause['applies'] =>
  ({ failure }) =>
    names.test(failure ?? '')

const update: Cause['remedy'] = ({ command }) => ({
  text: 'If the engine is right, record its results, then review the diff:',
  code: `${command} --update`,
})

/** The first row that applies is an example's cause. The last takes any example. */
export const CAUSES: readonly Cause[] = [
  ...Object.entries(NEEDS).map(
    ([need, { what, remedy }]): Cause => ({
      name: `needs-${need}`,
      title: `Required, but skipped for want of ${what}`,
      applies: ({ needs }) => needs === need,
      remedy,
    }),
  ),
  {
    name: 'setting',
    title: 'A setting is off',
    applies: ({ rule, subject }) => rule === 'setting' && Boolean(subject),
    remedy: ({ subjects }) => ({
      text: 'Show the SET on each page. If your readers have these on already, add to chdoc.config.yaml:',
      code: ['verify:', '  settings:', ...subjects.map((name) => `    ${yamlOf(name)}: 1`)].join('\n'),
    }),
  },
  {
    name: 'timeout',
    title: 'A statement takes too long',
    applies: failsAs(/^timeout$/),
    remedy: ({ command }) => ({
      text: 'Make it smaller, or give it more time:',
      code: withFlags(command, '--timeout SECONDS'),
    }),
  },
  {
    name: 'memory',
    title: 'A statement takes too much memory',
    applies: failsAs(/^memory$/),
    remedy: () => ({
      text: 'Make it smaller, or raise the limit in chdoc.config.yaml:',
      code: 'verify:\n  memory: MEGABYTES',
    }),
  },
  {
    name: 'output',
    title: 'A result is too large',
    applies: failsAs(/^output$/),
    remedy: () => ({ text: 'Add a LIMIT to the query.' }),
  },
  {
    name: 'crash',
    title: "The engine's process died",
    applies: failsAs(/^crash$/),
    remedy: ({ command }) => ({
      text: 'Run it again. If it dies again, that is a fault in ClickHouse:',
      code: command,
    }),
  },
  {
    name: 'engine-example',
    title: "One of the engine's own examples is broken",
    applies: ({ file, verdict }) => file === null && verdict === 'broken',
    remedy: ({ command }) => ({
      text: "Fix it in the engine's source, or replace it in content/. Until then, record it as known:",
      code: `${command} --accept`,
    }),
  },
  {
    name: 'set-up',
    title: 'An earlier statement fails',
    applies: ({ blame }) => Boolean(blame),
    remedy: () => ({ text: 'Fix that statement, and the examples after it can be checked.' }),
  },
  {
    name: 'missing-table',
    title: 'A table is never created',
    applies: (example) => isMissingTable(example) && Boolean(example.subject),
    remedy: ({ subjects }) => ({
      text: 'Create it on the page. For those that live elsewhere, add to chdoc.config.yaml:',
      code: `verify:\n${wrapped(`  external: [`, subjects.map(yamlOf))}]`,
    }),
  },
  {
    name: 'unknown-name',
    title: 'A name is unknown',
    applies: (example) => isMissingTable(example) || /^UNKNOWN_/.test(example.failure ?? ''),
    remedy: () => ({ text: 'Correct it in the query: it is mistyped or renamed, or the page never defines it.' }),
  },
  {
    name: 'syntax',
    title: 'The query does not parse',
    applies: failsAs(/^SYNTAX_ERROR$/),
    remedy: ({ directive }) => ({
      text: 'Correct the query. If it is only a sketch, add above it:',
      code: directive('skip a sketch'),
    }),
  },
  {
    name: 'no-error',
    title: 'A documented error is not thrown',
    applies: failsAs(/^no error$/),
    remedy: () => ({ text: 'Make the query throw, or show its result instead.' }),
  },
  {
    name: 'throws',
    title: 'The query throws',
    applies: ({ verdict }) => verdict === 'broken',
    remedy: ({ directive }) => ({
      text: 'Correct the query. If it is meant to throw, add above it:',
      code: directive('error ERROR_NAME'),
    }),
  },
  {
    name: 'stale',
    title: 'The result is spelled another way',
    applies: ({ verdict, updatable }) => verdict === 'stale' && updatable,
    remedy: update,
  },
  { name: 'differs', title: 'The result differs', applies: ({ updatable }) => updatable, remedy: update },
  {
    name: 'by-hand',
    title: 'The result differs, and --update cannot safely rewrite it',
    applies: () => true,
    remedy: () => ({ text: 'Correct the result by hand, from the output shown with each.' }),
  },
]

const isMissingTable = failsAs(/^UNKNOWN_(?:TABLE|DATABASE)$/)

function yamlOf(name: string): string {
  return /^(?!(?:true|false|null)$)[a-z_][\w.*]*$/i.test(name) ? name : JSON.stringify(name)
}

/** The items of a YAML list in brackets, on lines that fit a terminal. */
function wrapped(start: string, items: readonly string[]): string {
  const lines = [start]
  for (const [index, item] of items.entries()) {
    const line = lines.pop() ?? ''
    if (index === 0) lines.push(line + item)
    else lines.push(...(line.length + item.length < 72 ? [`${line}, ${item}`] : [`${line},`, `    ${item}`]))
  }
  return lines.join('\n')
}
