// The site that `build --target html` writes, opened from disk.
import { describe, expect, test } from 'vitest'
import { fn, setting, site } from '../render/fixture.ts'
import { PATIENTLY } from '../verifying.ts'
import { activeContent, CHROMIUM, DESKTOP, HOSTILE, HOSTILE_MARKDOWN, open, PHONE, texts, topOf } from './browser.ts'

const ARRAYS = 'sql-reference/functions/array-functions.html'
const BOX = ['┌─name───┬─n─┐', '│ 日本語 │ 1 │', '│ é🌲abc │ 2 │', '│ plain  │ 3 │', '└────────┴───┘'].join('\n')
const QUERY = `SELECT plant('a\\'b', 2) AS ${'long_'.repeat(30)}name`
const ENTITIES = [
  fn('plant', {
    description: `Puts a seedling in the soil, at a depth of $\\frac{a}{b}$.\n\n| Soil | Note |\n|-|-|\n| clay | ${'x'.repeat(200)} |`,
    examples: [{ number: 1, name: '', query: QUERY, result: BOX }],
  }),
  fn('plantAll', { description: 'Calls plant for each plant, and gives the last plant.', aliases: ['sow'] }),
  fn('plantEveryOtherRowOfTheOrchardByHand', { description: 'Takes long.' }),
  fn('Plant', { description: 'Differs only in case.' }),
  ...Array.from({ length: 150 }, (_, n) => setting(`water_level_${n}`, { description: `Level ${n}.\n\nMore text.` })),
]

async function built(entities) {
  const made = site(entities)
  await made.built('--target', 'html')
  return (file) => `file://${made.file(`site/${file}`)}`
}

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  test('search finds a name, an alias or words, and lands on the heading', async () => {
    const page = await open((await built(ENTITIES))('index.html'), { ...DESKTOP, policy: true })
    const finds = async (words, first) => {
      await page.getByRole('combobox').fill(words)
      await expect.poll(async () => (await texts(page, '.search b')).slice(0, first.length), PATIENTLY).toEqual(first)
    }
    await page.keyboard.press('/')
    await finds('plant', ['plant', 'Plant', 'plantAll'])
    await finds('Plant', ['Plant', 'plant'])
    await finds('sow', ['sow → plantAll'])
    await finds('soil seedling', ['plant'])
    await finds('water level 12', ['water_level_12', 'water_level_120'])
    await page.keyboard.press('ArrowDown')
    await page.keyboard.press('Enter')
    await page.waitForURL(/settings\.html#water_level_120$/)
    const bar = await page.locator('.bar').boundingBox()
    await expect.poll(() => topOf(page, 'h2:target'), PATIENTLY).toBeLessThan(bar.height + 40)
    expect(await topOf(page, 'h2:target')).toBeGreaterThanOrEqual(bar.height)
    await expect.poll(() => texts(page, '.contents .current'), PATIENTLY).toEqual(['water_level_120'])

    // Enter may come before the search data has loaded.
    await page.keyboard.press('Control+k')
    await page.keyboard.insertText('Plant')
    await page.keyboard.press('Enter')
    await page.waitForURL(/array-functions/)
    expect(await texts(page, 'h2:target + p')).toEqual(['Differs only in case.'])
  })

  test('on a phone, a page fits, boxes line up, and the menu, theme and copy buttons work', async () => {
    const url = await built(ENTITIES)
    const page = await open(url(ARRAYS), { ...PHONE, policy: true, permissions: ['clipboard-read', 'clipboard-write'] })
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width)
    expect(await page.locator('.table').evaluateAll((all) => all.map((it) => it.scrollWidth - it.clientWidth))).toEqual(
      [0, 0],
    )
    expect(await texts(page, 'p math mfrac mi')).toEqual(['a', 'b'])
    expect(await texts(page, '.hljs-string')).toEqual(["'a\\'b'"])
    const edges = await page.locator('.output code').evaluate((code) =>
      [...code.childNodes].flatMap((node) =>
        [...(node.data ?? '').matchAll(/[┐┘]|│$/gm)].map(({ index }) => {
          const range = new Range()
          range.setStart(node, index)
          range.setEnd(node, index + 1)
          return range.getBoundingClientRect().left
        }),
      ),
    )
    expect(edges).toHaveLength(5)
    expect(Math.max(...edges) - Math.min(...edges)).toBeLessThan(1)

    await page.locator('.copy').first().tap()
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText()), PATIENTLY).toBe(QUERY)
    await page.locator('.theme-button').tap()
    await page.locator('.menu-button').tap()
    await page.locator('.menu').getByText('Settings').tap()
    await page.waitForURL(/settings/)
    await page.locator('.menu [aria-current]').waitFor()
    expect(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme)).toBe('dark')
  })

  test('text from metadata stays text, in pages and in search', async () => {
    const hostile = fn('trap', {
      description: HOSTILE_MARKDOWN,
      syntax: HOSTILE,
      aliases: [HOSTILE],
      arguments: [{ name: HOSTILE, description: HOSTILE, types: [HOSTILE] }],
      examples: [{ number: 1, name: HOSTILE, query: `SELECT '${HOSTILE}'`, result: `│ ${HOSTILE} │` }],
    })
    const page = await open((await built([hostile]))(ARRAYS))
    await page.keyboard.press('/')
    await page.keyboard.insertText('<script>')
    expect(await page.locator('.search b').textContent()).toBe(`${HOSTILE} → trap`)
    expect(await texts(page, '.output code')).toEqual([`│ ${HOSTILE} │`])
    expect(await activeContent(page)).toEqual([])
  })
})
