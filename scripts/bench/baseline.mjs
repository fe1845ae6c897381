// The plainest programs that do a like job, for chdoc to be compared with.
//
//   baseline.mjs verify REPORT   Runs the structured examples that chdoc ran for this JSON report, by the verbatim rule,
//                                and counts chdoc's verdicts on those that it passes and on those that it flags.
//   baseline.mjs parse           Parses all of the engine's documentation once, with remark and GFM.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { ENGINES_NEED_GRANTS, grantsXml } from '../../dist/engine/guard/grants.js'
import { splitSql } from '../../dist/sql/split.js'

const AT_ONCE = 8
const FENCED = /^```(sql title=Query|response title=Response)\n(.*?)\n```/gms

const [mode, report] = process.argv.slice(2)
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'baseline-'))
const user = `<default><password/><profile>default</profile>${grantsXml([])}</default>`
const files = {
  'users.xml': `<profiles><default/></profiles><users>${user}</users>`,
  'config.xml': `<users_config>${folder}/users.xml</users_config>${ENGINES_NEED_GRANTS}`,
}
for (const [name, xml] of Object.entries(files))
  fs.writeFileSync(`${folder}/${name}`, `<clickhouse>${xml}</clickhouse>`)

const { Session } = await import('chdb')
const connectionArgs = [
  `--config-file=${folder}/config.xml`,
  '--max_execution_time=10',
  '--output_format_pretty_row_numbers=0',
  '--output_format_pretty_color=0',
]
const connect = () => new Session(`${folder}/data`, { connectionArgs })
const first = connect()
const texts = JSON.parse(first.query('SELECT description FROM system.documentation', 'JSONCompactColumns'))[0]

function examplesIn(text) {
  const blocks = [...text.matchAll(FENCED)].map(([, info, body]) => ({ isQuery: info[0] === 's', body: body.trim() }))
  return blocks.flatMap(({ isQuery, body }, index) =>
    isQuery ? { query: body, recorded: blocks[index + 1]?.isQuery ? '' : (blocks[index + 1]?.body ?? '') } : [],
  )
}

async function passes(session, { query, recorded }) {
  const format = recorded.startsWith('┌') ? 'PrettyCompact' : 'TSV'
  let output = ''
  try {
    for (const sql of splitSql(query)) output += (await session.queryAsync(sql, { format })).text()
    return output.trim() === recorded
  } catch {
    // The rows from before the error would come out in front of the next result.
    await session.queryAsync('SELECT 1')
    return false
  }
}

/** ClickHouse's own rule: each entity gets a database, and the output must equal the recorded text. */
async function verify() {
  // The baseline has no guard beyond the grants, so it runs only what chdoc's guard has passed.
  const ran = JSON.parse(fs.readFileSync(report, 'utf8')).examples.filter(({ verdict }) => verdict !== 'skipped')
  const wanted = new Set(ran.map(({ query }) => query.trim()))
  const entities = texts.map((text) => examplesIn(text).filter(({ query }) => wanted.has(query)))
  const queue = entities.filter((examples) => examples.length).entries()
  const results = []
  async function work() {
    for (const [index, examples] of queue) {
      const session = connect()
      for (const sql of [`CREATE DATABASE e${index}`, `USE e${index}`]) await session.queryAsync(sql)
      for (const example of examples) results.push({ ...example, isPassed: await passes(session, example) })
      for (const sql of ['USE default', `DROP DATABASE e${index} SYNC`]) await session.queryAsync(sql)
      session.close()
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work))
  const keyOf = ({ query, recorded }) => `${query.trim()}\n${recorded?.trim() ?? ''}`
  const verdicts = new Map(ran.map((example) => [keyOf(example), example.verdict]))
  const counts = { passes: {}, flags: {} }
  for (const example of results.filter(({ recorded }) => recorded)) {
    const [row, verdict] = [counts[example.isPassed ? 'passes' : 'flags'], verdicts.get(keyOf(example)) ?? 'other']
    row[verdict] = (row[verdict] ?? 0) + 1
  }
  console.log(counts)
  if (Math.abs(results.length / ran.length - 1) > 0.02) throw new Error('The baseline and chdoc ran other examples.')
}

async function parse() {
  const [{ unified }, remark, gfm] = await Promise.all(
    ['unified', 'remark-parse', 'remark-gfm'].map((name) => import(name)),
  )
  const parser = unified().use(remark.default).use(gfm.default)
  for (const text of texts) parser.parse(text)
}

try {
  await { verify, parse }[mode]()
} finally {
  first.close()
  fs.rmSync(folder, { recursive: true, force: true })
}
