// The benchmarks of `verify` and `build` on the engine's own reference, and of `verify` on ordinary pages.
import fs from 'node:fs'
import path from 'node:path'
import { page, pages } from './inputs.mjs'
import {
  BIN,
  chdoc,
  copyOfProject,
  folder,
  median,
  medians,
  node,
  ratio,
  row,
  seconds,
  withMemory,
} from './measure.mjs'

// The engine runs queries on libuv's threads, of which Node has only four unless it is started with more.
const baseline = (cwd, ...args) =>
  seconds(cwd, [
    'env',
    'UV_THREADPOOL_SIZE=8',
    'TZ=UTC',
    'AWS_EC2_METADATA_DISABLED=true',
    ...node(path.join(import.meta.dirname, 'baseline.mjs'), ...args),
  ])

export async function verify() {
  const cwd = folder('structured')
  const structured = ['verify', '--only', '*#[0-9]*']
  await chdoc(cwd, ...structured, '--reporter', 'json=report.json')
  const [theirs, cold, cached] = await medians(
    () => baseline(cwd, 'verify', 'report.json'),
    () => chdoc(cwd, ...structured, '--no-cache'),
    () => chdoc(cwd, ...structured),
  )
  row('The structured examples, no cache', ratio(cold, theirs), '0.6× of the verbatim baseline')
  row('The same, nothing changed', ratio(cached, theirs), '0.12×')
  const all = await withMemory(copyOfProject('whole', ['snapshots', 'content']), node(BIN, 'verify', '--no-cache'))
  row(
    'With the hand-written ones and `content/`, no cache',
    `${ratio(all.seconds, theirs)}, ${all.megabytes} MB`,
    'under 1.5 GB',
  )
}

export async function build() {
  const cwd = copyOfProject('build', ['snapshots', 'content'])
  const cold = () => {
    for (const made of ['site', '.chdoc-cache']) fs.rmSync(path.join(cwd, made), { recursive: true, force: true })
    return chdoc(cwd, 'build', '--target', 'docusaurus')
  }
  const [theirs, ours] = await medians(() => baseline(cwd, 'parse'), cold)
  row('The `docusaurus` build, cold', ratio(ours, theirs), '0.8× of the parse baseline')
}

export async function onePage() {
  const cwd = folder('page', pages(1))
  // It is short and has no baseline beside it, so it takes more runs to see past a slow spell.
  const times = await medians(...Array(3).fill(() => chdoc(cwd, 'verify', '0.md', '--no-cache')))
  row('One page of 20 examples, no cache', `**${median(times).toFixed(2)} s**`, 'under 1 s')
}

export async function scale() {
  for (const [work, ...inputs] of [
    ['Ten times the pages (20 to 200)', pages(20), pages(200)],
    ['A page ten times as long (0.1 to 1 MB)', { 'a.md': page(200) }, { 'a.md': page(2000) }],
  ]) {
    const runs = []
    for (const [index, files] of inputs.entries())
      runs.push(await withMemory(folder(`${work.length}-${index}`, files), node(BIN, 'verify', '.', '--no-cache')))
    const [short, long] = runs
    row(work, `${ratio(long.seconds, short.seconds)}, ${long.megabytes} MB`, '11×, under 1.5 GB')
  }
}
