import { expect, test } from 'vitest'
import { lint } from '../../src/lint/index.ts'
import { authored, catalogOf, ENTITIES, fn } from '../catalog/fixture.ts'
import { project } from '../helpers.ts'

const ACCEPTED = 'snapshots/lint.yaml'
const args = (...names) => names.map((name) => ({ name, types: ['String'] }))
const typed = (type) => ({ returnedValue: { types: [type] } })
const query = (sql) => ({ examples: [{ number: 1, query: sql, result: '1' }] })
const findings = async (name, fields) => {
  const { cwd, env } = authored({}, [...ENTITIES, fn(name, fields)])
  return (await lint({ cwd, env })).findings.map(({ rule, message }) => `${rule} ${message}`)
}

test.each([
  [{ description: '' }, /^missing-description/],
  [{ syntax: '' }, /^missing-syntax/],
  [{ returnedValue: {} }, /^missing-returned-value/],
  [{ examples: [] }, /^missing-example/],
  [{ category: '' }, /^missing-category/],
  [{ syntax: 'f(s, size)' }, /^argument-mismatch .*syntax lacks "n", and the arguments lack "size"/],
  [{ syntax: 'g(s, n)' }, /^argument-mismatch .*calls g, not f/],
  [{ syntax: 'f(s)', arguments: [{ name: 's' }] }, /^untyped-argument .*"s"/],
  [typed('Array(Strng)'), /^unknown-type .*Did you mean "String"/],
  [typed('UInt8/17'), /^unknown-type .*UInt17/],
  [query("SELECT 'f(1)', f, ff(1) -- f(1)"), /^example-without-call/],
  [{ description: '[x](#nowhere)' }, /^dead-link/],
  [{ description: '[x]()' }, /^dead-link/],
  [{ description: '[](chdoc:shrnk)' }, /^dead-link .*Did you mean "shrink"/],
  [{ description: '[`max_widht`](/operations/settings/settings#max_widht)' }, /^dead-link .*Did you mean "max_width"/],
  [{ description: '[text](../functions/strng-functions.md)' }, /^dead-link .*Did you mean "string-functions"/],
  [{ seeAlso: ['padd'] }, /^dead-link .*Did you mean "pad"/],
])('finds %j', async (fields, finding) => {
  expect(await findings('f', fields)).toEqual([expect.stringMatching(finding)])
})

test.each([
  ['f', { syntax: 'f(arr1[, arr2, ..., arrN])', arguments: args('arr') }],
  ['f', { syntax: "f('mode', Tuple(key, value)[, x = y])", arguments: args('key', 'value', 'x') }],
  ['f', { syntax: 'f(x AS T)', arguments: args('x', 'T') }],
  ['f', { syntax: 'f(s)', arguments: [{ name: 's', description: 'A [string](/sql-reference/data-types/string).' }] }],
  ['f', { syntax: '', description: 'Text.\n\n**Syntax**\n\n`f(s)`' }],
  ['f', typed('const Array(UInt8/16, Float*, name T)')],
  ['f', { description: '[a](#widen) [b](#own) `[c](#code)` [d](https://example.com/#x) [e](/guides/x#y)\n\n### Own' }],
  ['plus', query('SELECT 1 + 2')],
  ['f', { aliases: ['eff'], ...query('SELECT EFF(1)') }],
  ['f', { kind: 'aggregate-function', ...query('SELECT fIfState(1)') }],
  ['f', { kind: 'aggregate-function', ...query("SELECT arrayReduce('f', [1])") }],
  ['f', { internal: true, description: '' }],
])('finds nothing in %s with %j', async (name, fields) => {
  expect(await findings(name, fields)).toEqual([])
})

test('a finding in an entity file has its line, and coverage comes last', async () => {
  const { code, stdout } = await authored({ 'content/function/pad.md': '## Returned value\n\nType: `Strng`.' }).chdoc(
    'lint',
  )
  expect(code).toBe(1)
  expect(stdout).toMatch(/^content\/function\/pad.md:3: function\/pad: There is no type "Strng".*\[unknown-type\]/)
  expect(stdout).toMatch(/\nString +2 +100% +100% +100% +100% +100%\n/)
})

const FAULTY = [...ENTITIES, fn('f', { description: '' })]

test.each([
  ['rules: { missing-description: off }', 0, '0 findings'],
  ['rules: { missing-description: warning }', 0, 'warning: function/f'],
  ['ignore: ["*f"]', 0, '0 findings'],
  ['rules: { missing-descripton: off }', 2, 'Did you mean "missing-description"?'],
])('lint: { %s }', async (config, code, text) => {
  const result = await authored({ 'chdoc.config.yaml': `lint: { ${config} }` }, FAULTY).chdoc('lint')
  expect([result.code, result.stdout + result.stderr]).toEqual([code, expect.stringContaining(text)])
})

test('after --accept only new findings fail', async () => {
  const { chdoc, write, read } = authored({}, FAULTY)
  expect((await chdoc('lint', '--accept')).code).toBe(0)
  expect(read(ACCEPTED)).toContain('format: 1\naccepted:\n  function/f:\n    - missing-description\n')
  expect((await chdoc('lint')).code).toBe(0)
  write('catalog.json', catalogOf([...ENTITIES, fn('f', { category: '' })]))
  expect(await chdoc('lint')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/1 missing-category.\n1 accepted before/),
  })
})

test('a mistake in a translation is found, and cannot be accepted', async () => {
  const result = await authored({ 'content/ru/function/padd.md': '' }).chdoc('lint', '--accept')
  expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('Nothing was recorded') })
})

test.each([
  ['format: 2\nother: 1', 'has format 2'],
  ['', 'is damaged'],
  ['format: 1\naccepted: [', 'is damaged'],
  ['format: 1\n<<<<<<< a\n=======\n>>>>>>> b\n', 'merge conflict'],
])('the accepted file %j is refused and left alone', async (text, message) => {
  const { chdoc, read } = authored({ [ACCEPTED]: text })
  const { code, stderr } = await chdoc('lint', '--accept')
  expect([code, read(ACCEPTED)]).toEqual([2, text])
  expect(stderr).toMatch(new RegExp(`${ACCEPTED}.*${message}`))
})

test("the real engine's findings can all be accepted", async () => {
  const asksEngine = ['sql-syntax', 'sql-invalid', 'returned-type', 'argument-count']
  const { chdoc } = project({ 'chdoc.config.yaml': `lint: { rules: { ${asksEngine.map((rule) => `${rule}: off`)} } }` })
  expect((await chdoc('lint', '--accept')).stdout).toMatch(/\n[1-9]\d+ accepted/)
  expect(await chdoc('lint')).toMatchObject({ code: 0, stdout: expect.stringMatching(/^0 new findings/) })
})
