// What chdoc makes of a login that a server holds back.
import fs from 'node:fs'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { LOGIN_GRANTS } from '../../src/engine/hosts/privileges.ts'
import { example, site, sql } from '../verifying.ts'
import { MODERN, startServer } from './clickhouse.mjs'
import { dictionary, PAGE, TABLE, VERDICTS } from './pages.ts'

const manual = fs.readFileSync(new URL('../../docs/safety.md', import.meta.url), 'utf8')
const DOCUMENTED = manual.match(/^GRANT .*(?= TO chdoc;$)/gm)
const locked = (name, value) => `<${name}>${value}</${name}><constraints><${name}><readonly/></${name}></constraints>`

let server: Awaited<ReturnType<typeof startServer>>
beforeAll(async () => {
  server = await startServer(MODERN, {
    config: `<access_control_improvements><table_engines_require_grant>true</table_engines_require_grant>
      <select_from_system_db_requires_grant>true</select_from_system_db_requires_grant></access_control_improvements>`,
    users: {
      documented: { grants: DOCUMENTED },
      blind: { grants: DOCUMENTED.filter((grant) => !grant.includes('system.')) },
      homeless: { grants: DOCUMENTED.filter((grant) => !grant.includes('chdoc_')) },
      engineless: { grants: DOCUMENTED.filter((grant) => !grant.includes('ENGINE')) },
      reader: { profile: '<readonly>1</readonly>' },
      tokyo: { profile: locked('session_timezone', 'Asia/Tokyo') },
    },
  })
})
afterAll(() => server.stop())

const as = (user) => ['--engine', server.urlOf(user)]

test('the grants that the manual lists are enough', async () => {
  expect(DOCUMENTED).toEqual(LOGIN_GRANTS.map((grant) => `GRANT ${grant}`))
  expect(await site({ 'a.md': PAGE }).verify('a.md', ...as('documented'))).toMatchObject({
    verdicts: VERDICTS,
    problems: [],
  })
})

test.each([
  ['blind', 'export plus', 'GRANT SELECT ON system.* TO blind;'],
  ['blind', 'verify a.md', 'GRANT SELECT ON system.* TO blind;'],
  ['homeless', 'verify a.md', ' ON chdoc_*.* TO homeless;'],
  ['reader', 'verify a.md', 'a login without the readonly setting'],
])('as %s, `%s` is exit 2 and says what to change', async (user, command, fix) => {
  expect(await site({ 'a.md': PAGE }).chdoc(...command.split(' '), ...as(user))).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(fix),
  })
})

test('an example that lacks a privilege is skipped, and a warning gives the GRANT', async () => {
  const page = sql('CREATE TABLE t (x UInt8) ENGINE = Memory') + example('SELECT count() FROM t', '0')
  expect(await site({ 'a.md': page }).verify('a.md', ...as('engineless'))).toMatchObject({
    examples: [{ verdict: 'skipped', cause: expect.stringContaining('TABLE ENGINE ON Memory') }],
    problems: [{ message: expect.stringMatching(/:\n {2}GRANT TABLE ENGINE .* TO engineless;$/) }],
  })
})

test('a dictionary whose source cannot log in is skipped, and the run goes on', async () => {
  const page = example(`${TABLE}; ${dictionary("TABLE 't' USER 'writer'")}; SELECT dictHas('d', 7)`, '1')
  const { examples } = await site({ 'a.md': page + example('SELECT 1', '1') }).verify('a.md', ...as('writer'))
  expect(examples).toMatchObject([
    { verdict: 'skipped', cause: expect.stringContaining('a login') },
    { verdict: 'match' },
  ])
})

test('a locked time zone is named, and decides no verdict', async () => {
  const page =
    example('SELECT toDateTime(0)', '1970-01-01 00:00:00') +
    sql('CREATE TABLE t (at DateTime) ENGINE = Memory; INSERT INTO t VALUES (0)') +
    example('SELECT toHour(at) FROM t', '0') +
    example("SELECT toDateTime(0, 'UTC')", '1970-01-01 00:00:00')
  const made = site({ 'a.md': page, 'b.md': example('SELECT 1', '2') })
  const skipped = { verdict: 'skipped', cause: expect.stringContaining('session_timezone') }
  expect(await made.verify('.', ...as('tokyo'))).toMatchObject({
    examples: [skipped, skipped, { verdict: 'match' }, { verdict: 'wrong' }],
    problems: [{ message: expect.stringContaining('session_timezone = UTC, so examples run with Asia/Tokyo') }],
  })
  await made.verify('a.md', '--update', ...as('tokyo'))
  expect(made.read('a.md')).toBe(page)
})
