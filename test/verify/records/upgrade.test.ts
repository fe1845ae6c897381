// fixtures/project-0.1.0 was written by chdoc 0.1.0, and must never be written again by a later one.
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { fingerprintOf, scriptsOfPage } from '../../../src/examples/script.ts'
import { traceInPage } from '../../../src/verify/records/trace.ts'
import { example, site, sql } from '../../verifying.ts'

const KNOWN = 'snapshots/known-failures.txt'
const ENTITIES = [
  'function/arrayFlatten',
  'function/bitCount',
  'function/isInfinite',
  'data-type/Nested',
  'data-type/IPv4',
]
const ONLY = [...ENTITIES.flatMap((id) => ['--only', id]), '--no-corrections']
const faults = ({ examples, problems }) => [
  ...examples.filter(({ failed }) => failed).map(({ query }) => query),
  ...problems.filter(({ severity }) => severity !== 'warning').map(({ message }) => message),
]

function released() {
  const made = site()
  fs.cpSync(new URL('../../fixtures/project-0.1.0', import.meta.url), made.cwd, { recursive: true })
  return made
}

describe('a project that chdoc 0.1.0 left green', () => {
  test('is still green, and --accept leaves only the real faults, which are then held strictly', async () => {
    const { verify, read, write } = released()
    const before = read(KNOWN)
    expect([faults(await verify('docs', '--strict')), faults(await verify(...ONLY))]).toEqual([[], []])
    expect(read(KNOWN)).toBe(before)

    // A failure that the author adds or changes is not excused by what an old entry leaves over.
    const shapes = read('docs/shapes.md')
    write('docs/shapes.md', `${shapes.replace('│    7 │', '│    8 │')}\n${example('SELECT 70', '71')}`)
    expect(faults(await verify('docs/shapes.md'))).toEqual([expect.stringContaining('pips'), 'SELECT 70'])
    write('docs/shapes.md', shapes)

    const { examples } = await verify('docs', '--accept')
    const failing = examples.filter(({ verdict }) => verdict === 'wrong' || verdict === 'broken').map(({ id }) => id)
    expect(
      read(KNOWN)
        .match(/(?<=^example )docs.*/gm)
        .sort(),
    ).toEqual(failing.sort())
    // The entries for the engine's examples were outside that run, and are as lenient as before.
    expect(read(KNOWN).match(/^format 1$/gm)).toHaveLength(3)
    write('docs/faults.md', read('docs/faults.md').replace('80', '81'))
    expect(faults(await verify('docs'))).toEqual([expect.stringContaining('is out of date')])

    await verify(...ONLY, '--accept')
    expect(await verify(...ONLY)).toMatchObject({ code: 0, problems: [], summary: { corrected: 3 } })
    expect(read(KNOWN) + read('snapshots/function/arrays.snap')).not.toContain('format 1')
  })

  test('keeps its snapshots when the examples of a description are numbered differently', async () => {
    const { verify, read, write } = released()
    const file = 'snapshots/data-type/ipv4.snap'
    const saved = read(file)
    write(file, saved.replace('text-1', 'text-2').replace('text-3', 'text-1'))
    const only = ['--only', 'data-type/IPv4', '--no-corrections']
    expect(await verify(...only, '--accept')).toMatchObject({ code: 0, summary: { corrected: 2, known: 0 } })
    expect(read(file)).toBe(saved.replace('format 1', 'format 2'))
  })

  test('builds and lints, from its configuration, content, accepted findings and exported catalog', async () => {
    const { chdoc, read } = released()
    expect(await chdoc('lint', '--engine', 'catalog.json')).toMatchObject({ code: 0 })
    expect(await chdoc('build', '--engine', 'catalog.json')).toMatchObject({ code: 0 })
    expect(read('reference/sql-reference/functions/bit-functions.md')).toMatch(/Counts the bits.*FROM crop/s)
  })
})

describe('tracing an example to an entry for the same lines, cut differently', () => {
  const exampleOf = (page) => scriptsOfPage(page, 'a.md', 'a.md').scripts[0].steps.findLast(({ id }) => id)
  const entryFor = (query, recorded) => ({
    id: exampleOf(example(query)).id,
    hash: fingerprintOf({ sql: query, recorded, directives: {} }),
    format: '1',
  })
  const BOX = '┌─a─┐\n│ 2 │\n└───┘'

  test.each([
    ['a longer result', sql(`SELECT 1 AS a\n${BOX}\n\n1 row in set.`), 'SELECT 1 AS a', `${BOX}\n\n1 row in set.`],
    ['a shorter query', example('SET x = 1;\nSELECT 1 AS a', BOX), 'SELECT 1 AS a', BOX],
    ['a query cut at a semicolon', example('SELECT 1; SELECT 3 FORMAT Null', '2'), 'SELECT 1', '2'],
    ['a transcript', sql(`:) SELECT\n:-] 1 AS a\n\n${BOX}`), 'SELECT\n1 AS a', BOX],
    ['a later block', `${example('SELECT 1', '2')}\`\`\`\n3\n\`\`\`\n`, 'SELECT 1', '3'],
  ])('finds %s, but not once the result is edited', (_, page, query, recorded) => {
    const [entry, edited] = [entryFor(query, recorded), entryFor(query, `${recorded}0`)]
    expect(traceInPage(exampleOf(page), page, [edited, entry], new Map())).toBe(entry)
    expect(traceInPage(exampleOf(page), page, [edited], new Map())).toBeUndefined()
  })

  test('does not take the entry of a neighbour in the same block', () => {
    const page = sql('SELECT 1;\n2\n\nSELECT 3;\n4')
    expect(traceInPage(exampleOf(page), page, [entryFor('SELECT 1;', '2')], new Map())).toBeUndefined()
  })
})
