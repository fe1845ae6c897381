// What the benchmarks share: their options, scratch folders, and ways to time a command and print the result.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { execa, execaSync } from 'execa'

export const ROOT = path.resolve(import.meta.dirname, '../..')
export const BIN = path.join(ROOT, 'dist/cli/bin.js')
export const { values: options, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    release: { type: 'string', default: '4cfdf25' },
    pages: { type: 'string' },
  },
})

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'))
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }))
process.on('SIGINT', () => process.exit(130))

/** Examples are untrusted, so they run without a network where the system allows that. */
const OFFLINE = execaSync('unshare', ['-rn', 'true'], { reject: false }).failed ? [] : ['unshare', '-rn']

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]
export const row = (work, figure, target) => console.log(`| ${work} | ${figure} | ${target} |`)
export const ratio = (ours, theirs) =>
  `**${(ours / theirs).toFixed(2)}×** (${ours.toFixed(2)} s against ${theirs.toFixed(2)} s)`

export function folder(name, files = {}) {
  const cwd = path.join(scratch, name)
  fs.mkdirSync(cwd, { recursive: true })
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true })
    fs.writeFileSync(path.join(cwd, file), text)
  }
  return cwd
}

/** A copy of this project's records and content, so that the checkout is not written to. */
export function copyOfProject(name, parts) {
  for (const part of parts) fs.cpSync(path.join(ROOT, part), path.join(scratch, name, part), { recursive: true })
  return folder(name)
}

export const node = (script, ...args) => [...OFFLINE, process.execPath, script, ...args]

export function start(cwd, [command, ...args]) {
  return execa(command, args, { cwd, reject: false, stdout: 'ignore', env: { TMPDIR: scratch } })
}

/** A page that cannot be read gives exit code 2 as well, so a run has failed only if it says so. */
async function secondsOf(child) {
  const { exitCode, durationMs, stderr, message } = await child
  if (![0, 1, 2].includes(exitCode) || /^chdoc: |^error: |^\s+at /m.test(stderr)) throw new Error(message ?? stderr)
  return durationMs / 1000
}

export const seconds = (cwd, command) => secondsOf(start(cwd, command))
export const chdoc = (cwd, ...args) => seconds(cwd, node(BIN, ...args))

/** Runs the jobs in turn, round after round, so that a slow spell of the machine hits them alike. */
export async function medians(...jobs) {
  const times = jobs.map(() => [])
  for (let round = 0; round < Number(options.rounds); round++) {
    for (const [index, job] of jobs.entries()) times[index].push(await job())
  }
  return times.map(median)
}

/** The time of a command, and the highest sum of resident memory over it and its child processes. */
export async function withMemory(cwd, command) {
  const child = start(cwd, command)
  let kilobytes = 0
  while (child.exitCode === null && child.signalCode === null) {
    kilobytes = Math.max(kilobytes, await residentKilobytes(child.pid))
    await sleep(50)
  }
  return { seconds: await secondsOf(child), megabytes: Math.round(kilobytes / 1024) }
}

async function residentKilobytes(root) {
  // `ps` takes enough processor time to slow the command, so it serves only where there is no /proc.
  if (process.platform !== 'linux') {
    const { stdout } = await execa('ps', ['-e', '-o', 'pid=,ppid=,rss='])
    const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number))
    return rows.reduce((sum, [pid, parent, rss]) => sum + (pid === root || parent === root ? rss : 0), 0)
  }
  const unlessGone = (read) => {
    try {
      return read()
    } catch {
      return ''
    }
  }
  const read = (file) => unlessGone(() => fs.readFileSync(`/proc/${file}`, 'latin1'))
  const children = [...unlessGone(() => fs.readdirSync('/proc'))].filter(
    (pid) => Number(pid) > 0 && Number(/\) \S (\d+)/.exec(read(`${pid}/stat`))?.[1]) === root,
  )
  return [root, ...children].reduce(
    (sum, pid) => sum + Number(/VmRSS:\s*(\d+)/.exec(read(`${pid}/status`))?.[1] ?? 0),
    0,
  )
}

let release

/** The `bin.js` of the release to compare with, built from this repository's history. Undefined if that lacks it. */
export function releaseBin() {
  release ??= (async () => {
    const cwd = folder('release')
    const archive = path.join(cwd, 'source.tar')
    const { failed } = await execa('git', ['archive', '-o', archive, options.release], { cwd: ROOT, reject: false })
    if (failed) return undefined
    await execa('tar', ['-xf', archive], { cwd })
    fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(cwd, 'node_modules'))
    await execa('npm', ['run', 'build'], { cwd })
    return path.join(cwd, 'dist/cli/bin.js')
  })()
  return release
}
