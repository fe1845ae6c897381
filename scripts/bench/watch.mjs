// The benchmarks of `--watch`.
import fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { execa } from 'execa'
import { page, pages } from './inputs.mjs'
import { BIN, copyOfProject, folder, median, row } from './measure.mjs'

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

export async function watch() {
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
}
