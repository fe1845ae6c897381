import fs from 'node:fs'
import path from 'node:path'
import { chromium } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'

export const CHROMIUM = (process.env.PATH ?? '')
  .split(path.delimiter)
  .map((folder) => path.join(folder, 'chromium'))
  .find(fs.existsSync)
export const DESKTOP = { viewport: { width: 1280, height: 720 } }
export const PHONE = { viewport: { width: 360, height: 720 }, isMobile: true, hasTouch: true }

/**
 * A tab at this address. The test fails if a script throws, or if the tab asks for anything from another origin.
 * The page's own content security policy is off unless `policy` is set, so that escaping is tested without its help.
 */
export async function open(url, { policy = false, ...device } = DESKTOP) {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] })
  const page = await browser.newPage({ ...device, bypassCSP: !policy })
  const faults = []
  page.setDefaultTimeout(60_000)
  page.on('pageerror', (error) => faults.push(error.message))
  page.on('request', (request) => new URL(request.url()).origin === new URL(url).origin || faults.push(request.url()))
  onTestFinished(async () => {
    await browser.close()
    expect(faults).toEqual([])
  })
  await page.goto(url)
  return page
}

export const texts = (page, selector) => page.locator(selector).allTextContents()
export const topOf = (page, selector) => page.locator(selector).evaluate((node) => node.getBoundingClientRect().top)

/** Each line would set `window.ran` if it were taken for HTML. */
export const HOSTILE = [
  '<script>window.ran=1</script>',
  '<img src=x onerror=window.ran=1>',
  '"><svg onload=window.ran=1>',
  '</title></pre></code><b onclick=window.ran=1>b</b>',
].join(' ')
export const HOSTILE_MARKDOWN = [
  HOSTILE,
  `## Heading ${HOSTILE} {#"onclick="window.ran=1}`,
  '[one](javascript:window.ran=1) [two](<JaVa&#9;Script:window.ran=1>) <javascript:window.ran=1> [three][r]',
  '[r]: data:text/html,x',
  '<a href="javascript:window.ran=1">four</a> <iframe srcdoc="<script>parent.ran=1</script>"></iframe>',
  '$\\href{javascript:window.ran=1}{five}$ $\\text{<img src=x onerror=window.ran=1>}$',
  `:::note ${HOSTILE}\nText.\n:::`,
  `\`\`\`html title='${HOSTILE}'\n${HOSTILE}\n\`\`\``,
].join('\n\n')

/** What in the page has run a script, or could. */
export const activeContent = (page) =>
  page.evaluate(() => [
    ...(window.ran ? ['a script ran'] : []),
    ...[...document.querySelectorAll('*')]
      .filter(
        (node) =>
          node.matches('script:not([src]), iframe, svg:not(button svg)') ||
          node.getAttributeNames().some((name) => name.startsWith('on')) ||
          (node.matches('[href]:not(link)') && !/^(?:https?|file):/.test(node.href)),
      )
      .map((node) => node.outerHTML),
  ])
