import fc from 'fast-check'
import { expect, test } from 'vitest'
import { editCode } from '../../src/markdown/edit.ts'
import { fuzz, site } from '../verifying.ts'

const RESULTS = ['7', '7 -- a remark', '┌─n─┐\n│ 7 │\n└───┘', 'Row 1:\n──────\nn: 7', '7\n# highlight-next-line\n8']
const PROSE = [
  'Text.  ',
  '\tTabbed\u00a0text',
  '# 7',
  '<!-- 7 -->',
  '```sh\necho 7\n```',
  '| a |\n|---|\n| 7 |',
  'É 数据 $& \\',
]

/** Each result stands between these two lines, whatever else is around it. */
const RESULT = /(response\r?\n)[\s\S]*?(^[ >]*(?:`{3}|~{3}))/gm

test('--update changes no byte outside a result block, and a second run changes nothing', {
  timeout: 3_600_000,
}, async () => {
  const example = fc
    .tuple(
      fc.constantFrom(...PROSE),
      fc.constantFrom('number AS n FROM numbers(2)', '1234 AS n, 5 AS m', "'a`b' AS n"),
      fc.constantFrom(...RESULTS),
      fc.constantFrom('```', '~~~', '````'),
      fc.constantFrom('', '> ', '  '),
    )
    .map(([prose, query, result, fence, margin]) => {
      const blocks = `${fence}sql\nSELECT ${query}\n${fence}\n\n${fence}response\n${result}\n${fence}`
      return `${prose}\n\n${blocks.replace(/^/gm, margin)}`
    })
  const page = fc
    .tuple(
      fc.array(example, { minLength: 1, maxLength: 4 }),
      fc.constantFrom('\n', '\r\n'),
      fc.constantFrom('', '\n\n'),
    )
    .map(([examples, eol, end]) => (examples.join('\n\n') + end).replaceAll('\n', eol))
  const pages = Object.fromEntries(fc.sample(page, fuzz(30)).map((text, index) => [`docs/${index}.md`, text]))
  const { verify, read } = site(pages)

  const { examples } = await verify('docs', '--update')
  const updated = Object.keys(pages).map(read)
  expect(updated.map((text) => text.replace(RESULT, '$1$2'))).toEqual(
    Object.values(pages).map((text) => text.replace(RESULT, '$1$2')),
  )
  // Only a highlighted row that is gone holds an update back.
  expect(examples.filter(({ updated, recorded }) => !updated && !recorded.includes('highlight'))).toEqual([])
  expect((await verify('docs', '--update')).summary.updated).toBe(0)
  expect(Object.keys(pages).map(read)).toEqual(updated)
})

test('an edit with a margin stays in its comments', () => {
  const text = 'SELECT 1\n-- 2'
  const block = { text, line: 1, textLine: 2, endLine: 4, fence: '```', prefix: '> ', closed: true }
  expect(
    editCode('> ```\n> SELECT 1\n> -- 2\n> ```', [{ block, from: 1, to: 2, text: '1\n\nOk.', margin: '-- ' }]),
  ).toBe('> ```\n> SELECT 1\n> -- 1\n> --\n> -- Ok.\n> ```')
})
