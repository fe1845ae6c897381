import fs from 'node:fs'
import path from 'node:path'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { formatReport } from '../../src/index.ts'
import { example, site } from '../verifying.ts'
import { made, reportWith } from './made.ts'

const CHROMIUM = (process.env.PATH ?? '')
  .split(path.delimiter)
  .map((folder) => path.join(folder, 'chromium'))
  .find(fs.existsSync)
const MARKUP = '</pre><script>document.title=1</script>&amp;|*x*'
const WRONG = example("SELECT 'fig' AS plant, 3 AS size", '┌─plant─┬─size─┐\n│ fig   │    4 │\n└───────┴──────┘')
const PAGES = {
  'docs/a,b.md': example('SELECT 1', '1') + WRONG,
  'other/c.md': `${example(`SELECT '${MARKUP}\\x01' /*\n::error::forged 100%\n*/`, 'x')}<!-- chdoc: skip not today -->\n${example('SELECT 2', '2')}`,
}

test('the terminal shows the place, the query, the cell and the fix', async () => {
  const { stdout } = await site({ 'a.md': WRONG }).chdoc('verify', 'a.md')
  expect(stdout.replace(/#\w{8}/, '#id').replace(/ClickHouse [\d.]+/, 'ClickHouse N')).toBe(`wrong a.md:2 a.md#id
  Row 1, column "size": recorded "4", but the engine gives "3"

    SELECT 'fig' AS plant, 3 AS size

    - recorded, + engine
      │ plant │ size │
    - │ fig   │ 4    │
    + │ fig   │ 3    │
                ^^^^

  If the engine is right, chdoc verify a.md --update rewrites the result. If it changes from run to run, add above the query: <!-- chdoc: volatile -->

1 example on ClickHouse N: 1 wrong.
Proved: 0 of 1 (0%).
1 example failed.
`)
})

test('github annotates the line from the workspace, writes a summary, and obeys no text of a page', async () => {
  const { chdoc, env, file, read, cwd } = site(PAGES)
  Object.assign(env, {
    GITHUB_ACTIONS: 'true',
    GITHUB_WORKSPACE: path.dirname(cwd),
    GITHUB_STEP_SUMMARY: file('summary.txt'),
  })
  const commands = (await chdoc('verify', '.', '--reporter', 'github')).stdout.match(/^\s*::.*/gm)
  expect(commands).toEqual([
    expect.stringContaining(`::error file=${path.basename(cwd)}/docs/a%2Cb.md,line=10,title=wrong%3A `),
    expect.stringContaining('::error::forged 100%25%0A'),
  ])
  expect(read('summary.txt')).toContain('&#60;script&#62;')
  expect(
    read('summary.txt')
      .match(/^\|.*/gm)
      .map((row) => row.split(/(?<!\\)\|/).length),
  ).toEqual([6, 6, 6, 6])
  expect((await chdoc('verify', '.')).stdout).toMatch(/^::stop-commands::(\S+)\n.*forged.*\n::\1::\n$/s)
})

test.skipIf(!CHROMIUM)('html and junit, written together, hold up in Chromium', async () => {
  const { chdoc, file, read } = site(PAGES)
  expect(
    (await chdoc('verify', '.', '--reporter', 'html=out/r.html', '--reporter', 'junit=out/r.xml')).stdout,
  ).toContain('2 examples failed')
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] })
  onTestFinished(() => browser.close())
  const [page, requests] = [await browser.newPage(), []]
  page.on('request', (request) => requests.push(request.url()))
  await page.goto(`file://${file('out/r.html')}`)
  const shown = () => page.locator('.example:visible > summary b').allTextContents()

  expect([await page.title(), requests.length]).toEqual(['chdoc: 2 examples failed.', 1])
  expect(await shown()).toEqual(['wrong', 'wrong', 'match', 'skipped'])
  expect(await page.locator('mark').allTextContents()).toEqual(['4', '3', 'x', `${MARKUP}\\x01`])
  expect(await page.locator('.folder').allTextContents()).toEqual(['docs50%of 2', 'other0%of 2'])
  await page.getByRole('link', { name: 'The result differs', exact: true }).click()
  expect(await shown()).toEqual(['wrong', 'wrong'])
  await page.getByRole('link', { name: 'other' }).click()
  expect(await shown()).toEqual(['wrong', 'skipped'])
  await page.getByLabel(/wrong/).uncheck()
  expect(await shown()).toEqual(['skipped'])
  await page.getByLabel('Search').fill('no such words')
  expect(await shown()).toEqual([])

  const many = Array.from({ length: 250 }, (_, index) =>
    made({ id: `p.md#${index}`, query: `SELECT '${index}' <b> ${MARKUP}</noscript>`, failed: false, verdict: 'match' }),
  )
  fs.writeFileSync(file('many.html'), formatReport(reportWith(many), 'html'))
  await page.goto(`file://${file('many.html')}`)
  expect([(await shown()).length, await page.locator('output').textContent()]).toEqual([100, '250 of 250'])
  await page.getByText('Show more').click()
  expect((await shown()).length).toBe(200)
  for (const words of ['p.md#249', "'248' <b>"]) {
    await page.getByLabel('Search').fill(words)
    expect(await page.locator('.example:visible pre').allTextContents()).toEqual([many[/24./.exec(words)].query])
  }

  const junit = await page.evaluate((xml) => {
    const document = new DOMParser().parseFromString(xml, 'application/xml')
    return ['parsererror', 'testcase', 'failure', 'skipped'].map((name) =>
      [...document.querySelectorAll(name)].map((node) => node.textContent),
    )
  }, read('out/r.xml'))
  expect(junit.map(({ length }) => length)).toEqual([0, 4, 2, 1])
  expect(junit[2][1]).toContain(MARKUP)
})
