// The benchmarks of `chdoc serve` and the html target. The saves need `chromium` on the PATH.
import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { execa } from 'execa'
import { chromium } from 'playwright-core'
import { pages } from './inputs.mjs'
import { BIN, copyOfProject, folder, median, medians, options, ratio, releaseBin, row, seconds } from './measure.mjs'

const CHROMIUM = process.env.PATH.split(path.delimiter)
  .map((folder) => path.join(folder, 'chromium'))
  .find(fs.existsSync)
const SAVES = 7
const example = (n) =>
  `\n### Round ${n}\n\n\`\`\`sql\nSELECT 'round ${n}'\n\`\`\`\n\n\`\`\`response\nround ${n}\n\`\`\`\n`

export async function serve() {
  const before = await releaseBin()
  const project = copyOfProject('served', ['snapshots', 'content'])
  const written = folder('served-pages', pages(30))
  const coldly = (cwd, work) => () => {
    for (const made of ['site', '.chdoc-cache']) fs.rmSync(path.join(cwd, made), { recursive: true, force: true })
    return work()
  }

  /** Gives `work` the address of a running server. */
  async function serving(cwd, paths, work) {
    const child = execa(process.execPath, [BIN, 'serve', ...paths, '--port', '0'], { cwd })
    const ended = child.catch((error) => error)
    try {
      const { value } = await child.iterable().next()
      if (!value) throw await ended
      return await work(/http\S+/.exec(value)[0])
    } finally {
      child.kill('SIGINT')
      await ended
    }
  }

  const firstPage = (cwd, paths, address) =>
    coldly(cwd, () => {
      const start = performance.now()
      return serving(cwd, paths, async (url) => {
        const response = await fetch(url + address)
        if (!response.ok) throw new Error(`${response.url} gave ${response.status}.`)
        await response.text()
        return (performance.now() - start) / 1000
      })
    })
  const [front, page] = await medians(firstPage(project, [], ''), firstPage(written, ['.'], '0.md'))
  row('`serve`, from the command to the front page, no cache', `**${front.toFixed(2)} s**`, 'under 3 s')
  row('`serve PATH`, the same for one of 30 pages', `**${page.toFixed(2)} s**`, 'under 3 s')

  for (const [work, cwd, paths, file, address] of [
    ['`serve`, a `content/` file', project, [], 'content/function/bar.md', 'sql-reference/functions/other-functions'],
    ['`serve PATH`, one of 30 pages', written, ['.'], '0.md', '0.md'],
  ]) {
    const times = CHROMIUM && (await serving(cwd, paths, (url) => saves(url + address, path.join(cwd, file))))
    const figure = times ? `**${Math.round(median(times))} ms**` : 'not run: there is no `chromium`'
    row(`${work} saved, until the browser shows the new verdict`, figure, 'under 500 ms')
  }

  const build = (target) =>
    coldly(project, () => seconds(project, [process.execPath, BIN, 'build', '--target', target]))
  row('The `html` build, cold', ratio(...(await medians(build('html'), build('docusaurus')))), '1.5× of `docusaurus`')

  const small = folder('start', { 'a.md': example(1) })
  const start = (bin) => () => seconds(small, [process.execPath, path.resolve(bin), 'verify', 'a.md', '--no-cache'])
  // It is short, so it takes more runs to see past a slow spell.
  const times = before && (await medians(...Array(5).fill([BIN, before].map(start)).flat()))
  const sides = times && [0, 1].map((side) => median(times.filter((_, index) => index % 2 === side)))
  const figure = sides ? ratio(...sides) : `not run: this clone lacks commit ${options.release}`
  row('`verify` of one example, no cache', figure, '1× of the release before')
}

/** For each save of a new example, the milliseconds until its verdict is on the screen. */
async function saves(url, file) {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu'] })
  try {
    const page = await browser.newPage()
    page.setDefaultTimeout(600_000)
    await page.goto(url)
    await page.locator('.state', { hasText: 'examples' }).waitFor()
    const times = []
    for (let round = 1; round <= SAVES; round++) {
      const shown = page.evaluate(paintedAt, `round ${round}`)
      await sleep(500)
      const start = Date.now()
      fs.appendFileSync(file, example(round))
      times.push((await shown) - start)
    }
    return times
  } finally {
    await browser.close()
  }
}

/** Runs in the page. Gives the time after the first frame in which this result has its verdict. */
function paintedAt(result) {
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      const verdicts = [...document.querySelectorAll('.is-match:not(.outdated)')]
      if (!verdicts.some((verdict) => verdict.previousElementSibling?.textContent.includes(result))) return
      observer.disconnect()
      requestAnimationFrame(() => setTimeout(() => resolve(Date.now())))
    })
    observer.observe(document.querySelector('main'), { childList: true, subtree: true })
  })
}
