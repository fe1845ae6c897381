import { expect, test } from 'vitest'
import { catalogOf, fn, md, setting } from '../catalog/fixture.ts'
import { project } from '../helpers.ts'

test('release notes list what changed, and nothing that an engine could not know', async () => {
  const before = [
    fn('gone'),
    fn('grown'),
    fn('old', { syntax: '' }),
    fn('spaced'),
    fn('undocumented', { syntax: '' }),
    setting('a'),
  ]
  const after = [
    { type: 'article', kind: 'format', name: 'CSV' },
    fn('__hidden', { internal: true }),
    fn('fresh', { description: 'Turns <T> into [`a. b`](x.md), e.g. twice. More.' }),
    fn('grown', { syntax: 'grown(s, n)\ns || n' }),
    fn('renamed', { aliases: ['old'] }),
    fn('spaced', { syntax: 'spaced(s,n)' }),
    fn('undocumented'),
    setting('a', { default: '', tier: 'Production' }),
  ]
  const { chdoc } = project({ 'a.json': catalogOf(before, '1.0'), 'b.json': catalogOf(after, '2.0') })
  const table = '| Name | 1.0 | 2.0 |\n|---|---|---|'
  const notes = md`
# Changes from ClickHouse 1.0 to 2.0

1 added, 1 removed, 4 changed.

Not compared, because one of the catalogs has none: format.

## Removed

### Functions

- ´gone´ — Does a thing.

## Renamed, with the old name kept as an alias

${table}
| ´function/renamed´ | ´old´ | ´renamed´ |

## Changed signatures

${table}
| ´function/grown´ | ´grown(s, n)´ | ´grown(s, n)´<br/>´s \\|\\| n´ |

## Changed defaults

${table}
| ´setting/a´ | ´1024´ | (empty) |

## Changed tiers

${table}
| ´setting/a´ | ´Beta´ | ´Production´ |

## Added

### Functions

- ´fresh´ — Turns \\<T> into ´a. b´, e.g. twice.
`
  expect(await chdoc('diff', 'a.json', 'b.json')).toEqual({ code: 0, stdout: notes, stderr: '' })
  expect((await chdoc('diff', 'a.json', '--engine', 'b.json')).stdout).toBe(notes)
  expect(await chdoc('diff', 'c.json')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('c.json: Cannot read'),
  })
})

test('release notes name what else can break a query', async () => {
  const version = (aliases, type, obsolete, columns) =>
    catalogOf([
      fn('f', { aliases, arguments: [{ name: 's', types: [type], description: '' }] }),
      setting('a', { obsolete }),
      { type: 'table', kind: 'system-table', name: 't', columns: columns.map((name) => ({ name, type: 'UInt8' })) },
    ])
  const files = { 'a.json': version(['g'], 'String', false, ['x', 'y']), 'b.json': version([], 'UUID', true, ['x']) }
  const { stdout } = await project(files).chdoc('diff', 'a.json', 'b.json')
  expect(stdout.match(/^\| `.*/gm)).toEqual([
    '| `function/f` | `g` | (empty) |',
    '| `system-table/t` | `y` | (empty) |',
    '| `setting/a` | `Beta` | `Obsolete` |',
    '| `function/f` | `s: String` | `s: UUID` |',
  ])
})

test('a version that the older catalog contradicts is remarked on', async () => {
  const before = [fn('early'), fn('kept')]
  const since = (name, introducedIn) => fn(name, { introducedIn })
  const after = [since('early', '2.0'), since('kept', '1.5.3'), since('late', '1.1'), since('fresh', '1.6'), fn('bare')]
  const { chdoc } = project({ 'a.json': catalogOf(before, '1.5.1'), 'b.json': catalogOf(after, '2.0') })
  expect(await chdoc('diff', 'a.json', 'b.json')).toMatchObject({
    code: 0,
    stderr: md`
warning: function/early is said to be introduced in 2.0, but ClickHouse 1.5.1 already has it. [impossible-version]
warning: function/late is said to be introduced in 1.1, but ClickHouse 1.5.1 lacks it. [impossible-version]
`,
  })
  expect((await chdoc('diff', 'b.json', 'a.json')).stderr).toBe('')
})

test('what a catalog may lack though its engine has it is neither added nor removed', async () => {
  const log = { type: 'table', kind: 'system-table', name: 'query_log' }
  const table = { ...log, name: 'one' }
  const after = [fn('f'), fn('chdb'), fn('date_add', { origin: 'parser' }), table, log, { ...log, name: 'zookeeper' }]
  const { chdoc } = project({ 'a.json': catalogOf([fn('f'), table], '1.0'), 'b.json': catalogOf(after, '2.0') })
  expect((await chdoc('diff', 'a.json', 'b.json')).stdout).toContain('No changes.')
})
