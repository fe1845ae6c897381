// The benchmarks of whole sites and of the pages that slow them: time, memory, and how soon a signal ends a run.
import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { site as generatedSite, hungryPages, ONE_QUERY, page, SLOW_PAGES } from './inputs.mjs'
import { BIN, chdoc, folder, medians, node, options, ratio, releaseBin, row, start, withMemory } from './measure.mjs'

const TIMEOUT = 2

/** The generated site, or a copy of the folder that `--pages` names. */
function siteIn(name) {
  if (!options.pages) return folder(name, generatedSite())
  const filter = (file) => !/^(?:\.git|\.chdoc-cache|node_modules)$/.test(path.basename(file))
  fs.cpSync(options.pages, folder(name), { recursive: true, filter })
  return folder(name)
}

export async function site() {
  const cwd = siteIn('site')
  const reports = folder('reports')
  const verify = (report) => ['verify', '.', '--reporter', `json=${reports}/${report}`]
  const verdictsIn = (report) =>
    new Map(
      JSON.parse(fs.readFileSync(`${reports}/${report}`, 'utf8')).examples.map(({ id, verdict }) => [id, verdict]),
    )
  const changes = (from, to) => {
    const [before, after] = [verdictsIn(from), verdictsIn(to)]
    return `${[...after].filter(([id, verdict]) => before.get(id) !== verdict).length} of ${after.size} verdicts differ`
  }

  const release = await releaseBin()
  const old = release && (await withMemory(cwd, node(release, ...verify('release'), '--no-cache')))
  const cold = await withMemory(cwd, node(BIN, ...verify('cold')))
  const [cached] = await medians(() => chdoc(cwd, ...verify('cached')))
  const name = options.pages ? 'The given pages' : 'A generated site of 2,000 pages'
  const figure = old
    ? `${ratio(cold.seconds, old.seconds)}, ${changes('release', 'cold')}`
    : `${cold.seconds.toFixed(2)} s; this clone lacks commit ${options.release}`
  row(`${name}, cold`, figure, `0.3× of \`${options.release}\``)
  row('The same, nothing changed', `${ratio(cached, cold.seconds)}, ${changes('cold', 'cached')}`, '0.1× of cold')
  row('Its memory, cold', `**${cold.megabytes} MB**${old ? ` against ${old.megabytes} MB` : ''}`, 'under 1.5 GB')
}

export async function slow() {
  const texts = [ONE_QUERY, ...SLOW_PAGES.map(({ text }) => text)]
  const cwd = folder('slow', Object.fromEntries(texts.map((text, index) => [`${index}.md`, text])))
  const [small, ...times] = await medians(
    ...texts.map((_, index) => () => chdoc(cwd, 'verify', `${index}.md`, '--no-cache', '--timeout', `${TIMEOUT}`)),
  )
  for (const [index, { name, timeouts }] of SLOW_PAGES.entries()) {
    const less = timeouts ? `, less one timeout of ${TIMEOUT} s` : ''
    row(`A page with ${name}${less}`, ratio(times[index] - timeouts * TIMEOUT, small), '2× of a one-query page')
  }
}

export async function memory() {
  const peakOf = async (count) =>
    (await withMemory(folder(`hungry-${count}`, hungryPages(count)), node(BIN, 'verify', '.', '--no-cache'))).megabytes
  const [one, many] = [await peakOf(1), await peakOf(8)]
  row('Memory on 8 pages that each need much of it', `**${many} MB** against ${one} MB for one`, 'under 1.5 GB')
}

export async function signal() {
  const runs = [
    [folder('signalled-site', generatedSite()), [0.3, 1.5, 7]],
    [folder('signalled-page', { 'a.md': page(25_000) }), [1]],
  ]
  const delays = []
  for (const [cwd, moments] of runs) {
    for (const moment of moments) {
      fs.rmSync(path.join(cwd, '.chdoc-cache'), { recursive: true, force: true })
      const child = start(cwd, node(BIN, 'verify', '.'))
      await sleep(moment * 1000)
      const sent = performance.now()
      if (!child.kill('SIGTERM')) continue
      await child
      delays.push(Math.round(performance.now() - sent))
    }
  }
  row(
    'From SIGTERM to the end, the slowest of these',
    `**${Math.max(...delays)} ms** (${delays.join(', ')})`,
    'under 1 s',
  )
}
