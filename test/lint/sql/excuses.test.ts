import { afterAll, expect, test } from 'vitest'
import { openEngine } from '../../../src/engine/open.ts'
import { EXPLICIT_SELECT, probing } from '../../../src/lint/probe.ts'
import { EXCUSES, excuseOf, SYNTAX_EXCUSES } from '../../../src/lint/sql/excuses.ts'
import { failureOf } from '../../../src/lint/sql/parse.ts'
import { statementsOf } from '../../../src/lint/sql/statements.ts'
import { readPages } from '../../../src/lint/texts.ts'
import { loadProject } from '../../../src/project/project.ts'
import { project } from '../../helpers.ts'

const sql = (text, info = 'sql') => `\n\n\`\`\`${info}\n${text}\n\`\`\`\n\n`
const BAD = 'SELECT a b c'

/** For each excuse: a page that it excuses, and a like one that nothing does. */
const CASES = {
  'a directive': [`<!-- chdoc: skip -->${sql(BAD)}`, `<!-- chdoc: unordered -->${sql(BAD)}`],
  'the page marks its dialect': [sql(BAD, 'sql title="PostgreSQL"'), sql(BAD, 'sql title="Query"')],
  'its result is an error': [
    sql(BAD) + sql('Code: 62. DB::Exception: Syntax error', 'text'),
    sql(BAD) + sql('1', 'text'),
  ],
  'a comment calls it wrong': [sql(`${BAD} -- wrong`), sql(`${BAD} -- errors by hour`)],
  'the prose calls it wrong': [`This query fails:${sql(BAD)}`, `Count the failed jobs:${sql(BAD)}`],
  'it is not marked as SQL': [sql('Use one of these commands', 'bash'), sql(BAD, '')],
  'the prose calls it syntax': [`Use this syntax:${sql(BAD)}`, `The syntax is short. Try it:${sql(BAD)}`],
  "it is another product's": [
    `# Prepare Aurora\n\nAdd a user.${sql("CREATE USER u PASSWORD 'p'")}`,
    `# Prepare Aurora\n\nAdd a user in ClickHouse.${sql("CREATE USER u PASSWORD 'p'")}`,
  ],
  'a fragment': [sql('SELECT 1;\nWHERE a = 1;'), sql('SELECT 1;\nSELEC a = 1;')],
  'an elision': [sql('SELECT a, ... FROM t'), sql("SELECT '...' b c")],
  'a template engine': [sql('SELECT a FROM {{ name }}'), sql('SELECT {a:UInt8} b c')],
  'a placeholder': [sql('SELECT a FROM <your table>'), sql("SELECT a < b, c > d, '<host>' e f")],
  'a bound value': [sql('SELECT a FROM t WHERE b = ?'), sql('SELECT a ? b : c d e')],
  'optional parts': [sql('CHECK TABLE t [PARTITION p]'), sql('SELECT [1, 2] b c')],
  alternatives: [sql('SYSTEM STOP|START MERGES'), sql('SELECT a || b c d')],
  'a word that stands for a value': [sql('SET max_threads = value'), sql('SET max_threads = many')],
  'a table called table': [sql('INSERT INTO table SELECT f(1), 2'), sql('INSERT INTO t SELECT f(1) b c')],
  'an INSERT whose data comes apart': [sql('INSERT INTO db.t'), sql('INSERT INTO db.t (1, 2) b')],
  'a name in three parts': [sql('DROP TABLE lake.db.t'), sql('DROP TABLE db.t u')],
  'a list of statements': [sql('SET final = 1\nSET final'), sql('SET final = 1 SET final')],
  'output below it': [sql('SELECT toFloat32(4.5)\n4.5') + sql('4.5', 'response'), sql('SELECT 1 4.5')],
  'quotes doubled for another tool': [sql("SET log_comment = ''kiln''"), sql("SET log_comment = ''kiln'")],
  'marks for a reader or a shell': [sql('SELECT a \\\nFROM t'), sql('SELECT a\\_b FROM t')],
}

const engine = await openEngine(loadProject({ env: {} }))
afterAll(() => engine.close())

/** The excuse of each statement that the engine's parser rejects. */
function excusesIn(markdown) {
  const { cwd, file } = project({ 'a.md': markdown })
  const [text] = readPages(loadProject({ cwd }), [file('a.md')], [], () => undefined).texts
  return probing(engine, [], async (ask) => {
    await ask(`SET ${EXPLICIT_SELECT}`)
    const excuses = []
    for (const written of statementsOf(text).flat()) {
      const failure = await failureOf(ask, written.sql)
      if (failure) excuses.push(excuseOf(written, failure))
    }
    return excuses
  })
}

test('every excuse has a case', () => {
  expect(Object.keys(CASES)).toEqual(Object.keys({ ...EXCUSES, ...SYNTAX_EXCUSES }))
})

test.each(Object.entries(CASES))('%s', async (name, [excused, control]) => {
  expect([await excusesIn(excused), await excusesIn(control)]).toEqual([[name], [undefined]])
})
