import { createProcessor } from '@mdx-js/mdx'
import fc from 'fast-check'
import { toString as textOf } from 'mdast-util-to-string'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'
import remarkParse from 'remark-parse'
import { unified } from 'unified'
import { describe, expect, test } from 'vitest'
import { remarkChunk } from '../../src/markdown/parse/chunks.ts'
import { quickParse } from '../../src/markdown/parse/quick.ts'
import { BuildConfig } from '../../src/project/build-config.ts'
import { loadProject } from '../../src/project/project.ts'
import { TARGETS } from '../../src/render/targets.ts'
import { parseLocale, readLocale } from '../../src/render/write/locale.ts'
import { Reader } from '../../src/render/write/reader.ts'
import { descriptionOf } from '../../src/render/write/summary.ts'
import { closeLinks, PageWriter } from '../../src/render/write/writer.ts'

const RUNS = Number(process.env.FUZZ_RUNS ?? 400)
const check = (arbitrary, holds, scale = 1) =>
  fc.assert(fc.property(arbitrary, holds), { seed: 5, numRuns: RUNS * scale })
const madeOf = (parts, maxLength = 14) =>
  fc.array(fc.constantFrom(...parts), { maxLength, size: 'max' }).map((all) => all.join(''))

const PLAIN = [
  'a',
  'word',
  'x_y',
  '1',
  '2.',
  ' ',
  ' ',
  ' ',
  '\n',
  '\n- ',
  '. ',
  ', ',
  '(',
  ')',
  '`c`',
  '[t](u)',
  '**b**',
]
const MARKS = [...'*_`[]<>{}|&!#-+=:~$@\\"é'].concat(
  'www.',
  'http://a.b',
  '\n\n',
  '  ',
  '&amp;',
  '| a |\n|-|\n|',
  '## ',
)
const DIALECTS = [
  ...['\n:::note\n', '\n:::tip T\n', '\n:::\n', '\n<Note>', '</Note>\n', '\n!!! note\n    ', '\n> [!TIP]\n> ', '\n> '],
  ...[
    '<T>',
    '<b>',
    '</b>',
    '<br>',
    '<sup>',
    '</sup>',
    '<li>',
    '</li>',
    '{n:T}',
    '{#id}',
    '\n$$\n',
    '\nimport ',
    'export ',
  ],
  ...[
    '\n```\n',
    '\n  ```sql\n',
    '<!--',
    '-->',
    '{/*',
    '*/}',
    ' chdoc: skip ',
    '\n<details>',
    '</details>\n',
    '\n1. ',
    '![i](j)',
  ],
]

const locale = parseLocale(readLocale(loadProject({ cwd: import.meta.dirname }), 'en'), 'ClickHouse')
const writerFor = (target) =>
  new PageWriter(
    { entries: [] },
    { config: BuildConfig.parse({}), locale, reader: new Reader(), target: TARGETS[target] },
  )
function translate(markdown, target) {
  const writer = writerFor(target)
  const text = writer.blocks(writer.style.reader.read(markdown), 2)
  return closeLinks(text, (label) => `[${label}](u)`)
}
const mdx = createProcessor({ remarkPlugins: [remarkGfm, remarkMath] })
const PARSERS = { markdown: unified().use(remarkParse).use(remarkGfm).use(remarkMath), mintlify: mdx }
const all = (node) => [node, ...(node.children ?? []).flatMap(all)]

test('the quick parser gives the tree that remark gives', () => {
  let parsed = 0
  const bare = (nodes) => JSON.parse(JSON.stringify(nodes, (key, value) => (key === 'position' ? undefined : value)))
  const holds = (chunk) => {
    const quick = chunk.trim() && !chunk.startsWith('\n') && quickParse(chunk, remarkChunk)
    if (quick) expect(bare(quick)).toEqual(bare(remarkChunk(chunk)))
    if (quick) parsed++
  }
  check(madeOf([...PLAIN, ...PLAIN, ...PLAIN, ...MARKS], 10), holds, 10)
  // In a list or a table, remark reads only the items and rows that are not simple.
  const inner = madeOf([...PLAIN, ...MARKS], 6)
  check(inner, (text) => holds(`- a\n- ${text}\n- b`))
  check(inner, (text) => holds(`|a|b|\n|-|-|\n|${text}|\n|c|d|`))
  expect(parsed).toBeGreaterThan(RUNS)
})

test("a text's opening has the first sentence of the whole text", () => {
  const reader = new Reader()
  expect(reader.readOpening('# Figs\n\nThey ripen late.\n\nMore.')).toHaveLength(2)
  check(madeOf([...PLAIN, ...MARKS, ...DIALECTS], 6), (text) => {
    for (const whole of [`A ${text}.\n\n${text}`, `${text}\n\nA fig.\n\n${text}`])
      expect(descriptionOf(reader.readOpening(whole), 'P')).toBe(descriptionOf(reader.read(whole), 'P'))
  })
})

test('any mix of dialects, however broken, becomes MDX that holds no code', () => {
  check(madeOf([...PLAIN, ...MARKS, ...DIALECTS]), (markdown) => {
    const nodes = all(mdx.parse(translate(markdown, 'mintlify')))
    const code = nodes.filter(({ type, value }) => /Esm|Expression/.test(type) && !value.startsWith('/* chdoc:'))
    expect(code).toEqual([])
    expect(nodes.map(({ name }) => name)).not.toContain('T')
  })
})

describe.each(['markdown', 'mintlify'])('for %s', (target) => {
  test('text stays text, in a paragraph and in a cell', () => {
    check(madeOf([...PLAIN, ...MARKS, ...DIALECTS]), (raw) => {
      const value = raw.replace(/\s+/g, ' ').trim()
      const writer = writerFor(target)
      const text = [{ type: 'text', value }]
      const paragraph = PARSERS[target].parse(writer.phrase(text))
      expect(textOf(paragraph)).toBe(value)
      for (const { type } of all(paragraph)) expect(['root', 'paragraph', 'text', 'link']).toContain(type)
      const [table] = PARSERS[target].parse(`| ${writer.cell(text)} | b |\n| - | - |`).children
      expect(table.children[0].children.map((cell) => textOf(cell))).toEqual([value, 'b'])
    })
  })

  test('code stays byte for byte, inside a callout too', () => {
    check(madeOf([...PLAIN, ...MARKS, ...DIALECTS, '\t', '````']), (value) => {
      const code = { type: 'code', lang: 'text', value }
      const text = writerFor(target).blocks([code, { type: 'callout', kind: 'note', title: [], children: [code] }], 2)
      const blocks = all(PARSERS[target].parse(text)).filter(({ type }) => type === 'code')
      expect(blocks.map((block) => block.value)).toEqual([value, value])
    })
  })
})

describe.each([
  ':::warning\nMind **this**.\n:::',
  '<Warning>\n  Mind **this**.\n</Warning>',
  '<Warning>Mind **this**.</Warning>',
  '!!! warning\n\n    Mind **this**.',
  '> [!WARNING]\n> Mind **this**.',
])('the callout %j', (callout) => {
  test.each([
    ['markdown', '> [!WARNING]\n> Mind **this**.'],
    ['docusaurus', ':::warning\n\nMind **this**.\n\n:::'],
    ['mintlify', '<Warning>\n\nMind **this**.\n\n</Warning>'],
    ['mkdocs', '!!! warning\n\n    Mind **this**.'],
  ])('is translated for %s', (target, expected) => {
    expect(translate(`Before.\n\n${callout}\n\nAfter.`, target)).toBe(`Before.\n\n${expected}\n\nAfter.`)
  })
})

test.each([
  ['docusaurus', ':::note A\n:::tip\nx\n:::\n:::', '::::note[A]\n\n:::tip\n\nx\n\n:::\n\n::::'],
  ['markdown', ':::note\n- a\n  :::\n\nb', '> [!NOTE]\n> - a\n\nb'],
  ['mkdocs', '- a\n\n  :::note\n  b\n  :::', '-   a\n\n    !!! note\n\n        b'],
  ['mkdocs', 'Values:\n- a\n  - b', 'Values:\n\n-   a\n    -   b'],
  ['mkdocs', 'Array<T> costs $1, $2', 'Array&#60;T> costs &#36;1, &#36;2'],
  ['mkdocs', '| a |\n|-|\n| `x\\|y` |', '| a |\n| - |\n| `x|y` |'],
  ['markdown', '| a |\n|-|\n| `x\\|y` |', '| a |\n| - |\n| `x\\|y` |'],
  ['docusaurus', '# Title\n\n### A {#b}\n\nx\n\n### A {#B}\n\ny', '## A \\{#b}\n\nx\n\n## A \\{#B-1}\n\ny'],
  ['mintlify', '## A {#b}\n\nx', '<a id="b"></a>\n\n## A\n\nx'],
  ['mintlify', 'Mean $\\bar{x}$.\n$$\n{a}\n$$', 'Mean $\\bar{x}$.\n\n$$\n{a}\n$$'],
  ['mintlify', "import B from '@theme/B';\n\n<BetaBadge/>\n<B />\n\nx", '<Badge color="blue">Beta</Badge>\n\nx'],
  ['mintlify', '<Tabs>\n<Tab title="One">\n\nx\n\n</Tab>\n</Tabs>', '**One**\n\nx'],
  [
    'mintlify',
    '<details markdown="1">\n<summary>{A}</summary>\nx\n</details>',
    '<Accordion title="&#123;A&#125;">\n\nx\n\n</Accordion>',
  ],
  ['mintlify', '<br>\nimport a', '<br />\n&#105;mport a'],
  ['mintlify', 'a <!-- b', 'a \\<!-- b'],
  ['docusaurus', ':::note a [b]\nc\n:::', ':::note[a \\[b\\]]\n\nc\n\n:::'],
  ['mkdocs', '1. a\n   ```\n   b\n   ```\n2. \\_c', '1.  a\n\n    ```\n    b\n    ```\n\n2.  &#95;c'],
  ['mintlify', '2<sup>8</sup><br>a <b> b', '2<sup>8</sup><br />a \\<b> b'],
  [
    'mintlify',
    '<!-- note -->\n<!-- chdoc: volatile -->\n```sql\n<T>\n```',
    '{/* chdoc: volatile */}\n\n```sql\n<T>\n```',
  ],
  ['mintlify', "<!-- chdoc: setup\nSELECT /* a */ '*/'\n-->", "{/* chdoc: setup\nSELECT   '*\\/'\n*/}"],
  ['markdown', '{/* chdoc: skip no */}\n`<!-- kept -->`', '<!-- chdoc: skip no -->\n\n`<!-- kept -->`'],
  [
    'markdown',
    'See [a][b] and c[^1].\n\nMore.\n\n[b]: /x\n[^1]: Note.',
    'See [a](u) and c[^1].\n\nMore.\n\n[^1]: Note.',
  ],
])('for %s, %j is translated', (target, markdown, expected) => {
  expect(translate(markdown, target)).toBe(expected)
})
