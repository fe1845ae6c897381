// `chdoc serve` as an author meets it, on the real engine.
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { example, PATIENTLY } from '../verifying.ts'
import { activeContent, CHROMIUM, DESKTOP, HOSTILE, HOSTILE_MARKDOWN, open, texts, topOf } from './browser.ts'
import { serving } from './serving.ts'

const box = (size) => `┌─plant─┬─size─┐\n│ fig   │    ${size} │\n└───────┴──────┘`
const fig = (size) => example("SELECT 'fig' AS plant, 3 AS size", box(size))
const filler = (count) => 'A paragraph.\n\n'.repeat(count)
const shows = (page, selector, expected) => expect.poll(() => texts(page, selector), PATIENTLY).toEqual(expected)
const VERDICTS = '.verdict:not(.outdated) .line b'

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  test('hand-written pages show their verdicts, and follow each save', async () => {
    const trees = (before, size) =>
      `# Trees\n\n${filler(before)}${example('SELECT 1', '1')}## Figs\n\n${fig(size)}${filler(40)}`
    const { url, write, close } = await serving(
      {
        'docs/garden/trees.md': trees(40, 4),
        'docs/shed/tools.mdx': "import Part from '../../parts/_part.md'\n\n<Part />\n",
        'parts/_part.md': example('SELECT nothing', '1'),
      },
      ...['docs', '--port', '0'],
    )
    const page = await open(url, { ...DESKTOP, policy: true })
    await shows(page, '.tally th', ['examples', 'failing', 'match', 'wrong', 'broken'])
    expect(await texts(page, '.tally tbody td')).toEqual([
      ...['garden 1 page', '2', '1', '1', '1', ''],
      ...['shed 1 page', '1', '1', '', '', '1'],
    ])

    await page.getByText('2 failing').click()
    await page.waitForURL(/trees\.md#example-/)
    expect(await texts(page, VERDICTS)).toEqual(['✓ match', '✗ wrong'])
    expect(await texts(page, '.output + .verdict:target mark')).toEqual(['4', '3'])
    expect(await page.locator(':target').textContent()).toMatch(
      /ClickHouse \d+\.\d+.*trees\.md:\d+.*verify \S*trees\.md --update/s,
    )
    await page.getByText('Next failure').click()
    await page.waitForURL(/tools\.mdx#example-/)
    write('parts/_part.md', example('SELECT 1', '1'))
    await shows(page, VERDICTS, ['✓ match'])

    await page.keyboard.press('n')
    await page.waitForURL(/trees\.md#example-/)
    const top = await topOf(page, '#figs')
    write('docs/garden/trees.md', trees(60, 3))
    await shows(page, VERDICTS, ['✓ match', '✓ match'])
    expect(await topOf(page, '#figs')).toBeCloseTo(top, -1)
    expect(await texts(page, '.count:not(.stopped)')).toEqual([])

    write('docs/garden/trees.md', `# Trees\n\n<!-- chdoc: volatil -->\n${fig(3)}`)
    await shows(page, '.mistake pre', ['3<!-- chdoc: volatil -->'])
    write('docs/garden/trees.md', `# Trees\n\n## Quinces\n\n${fig(3)}`)
    await shows(page, '.mistake', [])
    await page.keyboard.press('/')
    await page.keyboard.insertText('quinces')
    await shows(page, '.search b', ['Quinces'])

    expect(await close()).toBe(0)
    await page.getByText('Server stopped').waitFor()
  })

  test('text from pages, results and errors stays text', async () => {
    const { url } = await serving(
      {
        '<i onclick=x>.md': [
          `---\ntitle: '${HOSTILE}'\ndescription: '${HOSTILE}'\n---`,
          HOSTILE_MARKDOWN,
          example(`SELECT '${HOSTILE}' AS \`${HOSTILE}\``, `${HOSTILE}!`),
          example(`SELECT throwIf(1, '${HOSTILE}')`),
          `<!-- chdoc: skip ${HOSTILE} -->\n${example('SELECT 1')}`,
          `<!-- chdoc: ${HOSTILE} -->\n${example('SELECT 2', '2')}`,
        ].join('\n\n'),
      },
      ...['<i onclick=x>.md', '--port', '0'],
    )
    const page = await open(url)
    await shows(page, '.actual mark', [HOSTILE])
    expect([await page.title(), await texts(page, '.is-broken .cause'), await texts(page, '.mistake pre')]).toEqual([
      expect.stringContaining(HOSTILE),
      [expect.stringContaining(HOSTILE)],
      [expect.stringContaining(HOSTILE)],
    ])
    expect(await activeContent(page)).toEqual([])
    await page.goto(url + encodeURIComponent(HOSTILE))
    expect([await texts(page, 'h1'), await activeContent(page)]).toEqual([['No such page'], []])
  })

  test('the reference follows content/ and templates/, and outlives a mistake in either', async () => {
    const FILE = 'content/function/bitNot.md'
    const config = 'build:\n  include: { names: [bitAnd, bitNot, bitOr, bitXor] }\n'
    const content = (size) => `## Examples\n\n### A fig\n\n${fig(size)}`
    const { url, write, file } = await serving({ [FILE]: content(4), 'chdoc.config.yaml': config }, '--port', '0')
    const page = await open(`${url}sql-reference/functions/bit-functions.html#bitNot`)
    const FIG = 'section:has(#bitNot) .output:has-text("fig") + .verdict:not(.outdated) .line b'
    await shows(page, FIG, ['✗ wrong'])
    const top = await topOf(page, '#bitNot')
    write(FILE, content(3))
    await shows(page, FIG, ['✓ match'])

    write('templates/category.liquid', 'Fine.\n{% nonsense %}\n')
    await shows(page, '.mistake.is-error pre', ['2{% nonsense %}'])
    write(FILE, content(5))
    fs.rmSync(file('templates/category.liquid'))
    write(
      'templates/example.liquid',
      "{{ example.query | fence: 'sql' }}\n\n{{ example.result | fence: 'text', 'Gives' }}\n\n",
    )
    await shows(page, 'figure:has-text("│ fig") figcaption', ['Gives'])
    await shows(page, FIG, ['✗ wrong'])
    expect(await topOf(page, '#bitNot')).toBeCloseTo(top, -1)

    write(FILE, `---\nformat: 1\nalises: [a]\n---\n${content(3)}`)
    await shows(page, '.mistake.is-error pre', ['3alises: [a]'])
  })
})
