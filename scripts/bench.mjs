#!/usr/bin/env node
// Speed and memory, as ratios within one run. The method and the latest figures are in docs/benchmarks.md.
//
//   npm run bench -- [--rounds N] [--baseline FILE] [--before FILE] [serve] [verify] [build] [page] [scale] [watch]
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { execa, execaSync } from 'execa'
import { serve } from './bench/serve.mjs'

const ROOT = path.resolve(import.meta.dirname, '..')
const BIN = path.join(ROOT, 'dist/cli/bin.js')
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    before: { type: 'string' },
    baseline: { type: 'string', default: '../shared/tools/baseline.mjs' },
  },
})
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'))
// The baseline has no guard of its own.
const offline = execaSync('unshare', ['-rn', 'true'], { reject: false }).failed ? [] : ['unshare', '-rn']

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]
const row = (work, figure, target) => console.log(`| ${work} | ${figure} | ${target} |`)
const ratio = (ours, theirs) =>
  `**${(ours / theirs).toFixed(2)}×** (${ours.toFixed(2)} s against ${theirs.toFixed(2)} s)`

function folder(name, files = {}) {
  const cwd = path.join(scratch, name)
  fs.mkdirSync(cwd, { recursive: true })
  for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, file), text)
  return cwd
}

/** A copy of this project's records and content, so that the checkout is not written to. */
function copyOfProject(name, parts) {
  for (const part of parts) fs.cpSync(path.join(ROOT, part), path.join(scratch, name, part), { recursive: true })
  return folder(name)
}

function started(cwd, [command, ...args]) {
  return execa(command, args, { cwd, reject: false, maxBuffer: 2 ** 30, env: { TMPDIR: scratch } })
}

async function seconds(cwd, command) {
  const { exitCode, durationMs, stderr } = await started(cwd, command)
  if (exitCode !== 0 && exitCode !== 1) throw new Error(`${command.join(' ')} failed: ${stderr}`)
  return durationMs / 1000
}

const chdoc = (cwd, ...args) => seconds(cwd, [process.execPath, BIN, ...args])
const baseline = (mode) => seconds(ROOT, [...offline, process.execPath, path.resolve(values.baseline), mode])

/** Runs the jobs in turn, round after round, so that a slow spell of the machine hits them alike. */
async function medians(...jobs) {
  const times = jobs.map(() => [])
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const [index, job] of jobs.entries()) times[index].push(await job())
  }
  return times.map(median)
}

/** The highest sum of resident memory over chdoc and its engine processes, in MB. */
async function peakMemory(cwd, ...args) {
  const child = started(cwd, [process.execPath, BIN, ...args])
  let peak = 0
  while (child.exitCode === null) {
    const { stdout } = await execa('ps', ['-e', '-o', 'pid=,ppid=,rss='])
    const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number))
    peak = Math.max(
      peak,
      rows
        .filter(([pid, parent]) => pid === child.pid || parent === child.pid)
        .reduce((sum, [, , rss]) => sum + rss, 0),
    )
    await sleep(100)
  }
  return Math.round(peak / 1024)
}

/** A page as people write them: prose, a table, and a query with its box in each section. */
function page(sections, seed = 0) {
  const setup =
    '```sql\nCREATE TABLE t (x UInt64) ENGINE = MergeTree ORDER BY x;\nINSERT INTO t VALUES (1), (2);\n```\n\n'
  const section = (n) =>
    `## Part ${n}\n\n${'Some prose, with `code` and a [link](a.md).\n'.repeat(5)}\n\`\`\`sql\nSELECT sum(x) + ${n} AS n FROM t\n\`\`\`\n\nResult:\n\n\`\`\`text\n┌─n─┐\n│ ${n + 3} │\n└───┘\n\`\`\`\n\n`
  return setup + Array.from({ length: sections }, (_, index) => section(seed + index)).join('')
}
const pages = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}.md`, page(20, index)]))

/** Milliseconds from a save to the answer. */
async function latency(cwd, args, save) {
  const child = execa(process.execPath, [BIN, ...args, '--watch'], { cwd, all: true, reject: false })
  const lines = child.iterable({ from: 'all' })
  const answered = async () => {
    while (!(await lines.next()).value.includes('Watching')) {}
  }
  await answered()
  const times = []
  for (let round = 1; round <= 7; round++) {
    await sleep(500)
    const start = performance.now()
    save(round)
    await answered()
    times.push(performance.now() - start)
  }
  child.kill('SIGINT')
  await lines.return()
  return `**${Math.round(median(times))} ms**`
}

const BENCHMARKS = {
  async verify() {
    // Only the known failures, for their timeouts. Without content/, these are the baseline's own examples.
    const cwd = copyOfProject('structured', ['snapshots/known-failures.txt'])
    const whole = copyOfProject('whole', ['snapshots', 'content'])
    const structured = ['verify', '--only', '*#[0-9]*']
    await chdoc(cwd, ...structured)
    const [theirs, cold, cached, all] = await medians(
      () => baseline('verify'),
      () => chdoc(cwd, ...structured, '--no-cache'),
      () => chdoc(cwd, ...structured),
      () => chdoc(whole, 'verify', '--no-cache'),
    )
    row('The structured examples, no cache', ratio(cold, theirs), '0.6× of `baseline.mjs verify`')
    row('The same, nothing changed', ratio(cached, theirs), '0.12×')
    row(
      'With the hand-written ones and `content/`, no cache',
      `${ratio(all, theirs)}, ${await peakMemory(whole, 'verify', '--no-cache')} MB`,
      'under 1.5 GB',
    )
  },
  async build() {
    const cwd = copyOfProject('build', ['snapshots', 'content'])
    const cold = () => {
      for (const made of ['site', '.chdoc-cache']) fs.rmSync(path.join(cwd, made), { recursive: true, force: true })
      return chdoc(cwd, 'build', '--target', 'docusaurus')
    }
    const [theirs, ours] = await medians(() => baseline('parse'), cold)
    row('The `docusaurus` build, cold', ratio(ours, theirs), '0.8× of `baseline.mjs parse`')
  },
  async page() {
    const cwd = folder('page', pages(1))
    // It is short and has no baseline beside it, so it takes more runs to see past a slow spell.
    const times = await medians(...Array(7).fill(() => chdoc(cwd, 'verify', '0.md', '--no-cache')))
    row('One page of 20 examples, no cache', `**${median(times).toFixed(2)} s**`, 'under 1 s')
  },
  async scale() {
    for (const [work, small, large] of [
      ['Ten times the pages (30 to 300)', pages(30), pages(300)],
      ['A page ten times as long (0.1 to 1 MB)', { 'a.md': page(300) }, { 'a.md': page(3000) }],
    ]) {
      const [one, ten] = [small, large].map((files, index) => folder(`${work.length}-${index}`, files))
      const [short, long] = await medians(...[one, ten].map((cwd) => () => chdoc(cwd, 'verify', '.', '--no-cache')))
      row(work, `${ratio(long, short)}, ${await peakMemory(ten, 'verify', '.', '--no-cache')} MB`, '11×, under 1.5 GB')
    }
  },
  async watch() {
    const cwd = folder('watch', pages(30))
    row(
      '`verify PATH --watch`, one of 30 pages saved',
      await latency(cwd, ['verify', '.'], (round) => fs.writeFileSync(`${cwd}/0.md`, page(20, 1000 * round))),
      'under 300 ms',
    )
    const project = copyOfProject('watched', ['snapshots', 'content'])
    const edit = (round) =>
      fs.appendFileSync(
        `${project}/content/function/bar.md`,
        `\n### Round ${round}\n\n\`\`\`sql\nSELECT bar(${round}, 0, 0) = ''\n\`\`\`\n\n\`\`\`response\n0\n\`\`\`\n`,
      )
    row('`verify --watch`, a `content/` file saved', await latency(project, ['verify'], edit), 'under 300 ms')
    row(
      '`build --watch`, a `content/` file saved',
      await latency(project, ['build'], (round) => edit(round + 10)),
      'under 300 ms',
    )
  },
  serve: () =>
    serve({ BIN, before: values.before, copyOfProject, folder, median, medians, pages, ratio, row, seconds }),
}

try {
  console.log(
    `${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}, median of ${values.rounds}\n`,
  )
  row('Work', 'Measured', 'Target')
  row('---', '---', '---')
  for (const name of positionals.length ? positionals : Object.keys(BENCHMARKS)) {
    if (/verify|build/.test(name) && !fs.existsSync(values.baseline))
      row(name, 'not run: give the baseline script with --baseline FILE', '')
    else await BENCHMARKS[name]()
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true })
}
