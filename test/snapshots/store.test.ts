import fs from 'node:fs'
import { execa } from 'execa'
import { expect, onTestFinished, test, vi } from 'vitest'
import { fingerprintOf } from '../../src/examples/script.ts'
import { loadProject } from '../../src/project/project.ts'
import { corrected } from '../../src/snapshots/corrections.ts'
import { matcherOf } from '../../src/snapshots/match.ts'
import { NO_RECORDS, readShipped, readStore, writeStore } from '../../src/snapshots/store.ts'
import { project } from '../helpers.ts'
import { example } from '../verifying.ts'

const entry = (id, path) => [id, { id, path, hash: '0123456789abcdef', failure: 'wrong', text: 'a cause' }]

test('processes that write at once lose no entry, and pass a lock that a killed one left', async () => {
  const { cwd, file } = project({ 'snapshots/.chdoc-killed.lock': '' })
  fs.utimesSync(file('snapshots/.chdoc-killed.lock'), 1, 1)
  const program = `
    import { writeStore } from '${new URL('../../dist/snapshots/store.js', import.meta.url)}'
    const entry = ${entry}
    process.send('ready')
    await new Promise((go) => process.once('message', go))
    for (let n = 0; n < 40; n++) {
      const id = process.pid + '#' + n
      const [snapshots, known] = ['a.snap', 'known-failures.txt'].map((name) => new Map([entry(id, '${cwd}/snapshots/' + name)]))
      writeStore({ root: '${cwd}' }, { snapshots, known })
    }
    process.disconnect()`
  const writers = [1, 2, 3].map(() => execa(process.execPath, ['--input-type=module', '-e', program], { ipc: true }))
  await Promise.all(writers.map((writer) => writer.getOneMessage()))
  await Promise.all(writers.flatMap((writer) => [writer.sendMessage('go'), writer]))
  const { snapshots, known } = readStore(loadProject({ cwd }))
  expect([snapshots.size, known.size]).toEqual([120, 120])
  expect(fs.readdirSync(file('snapshots'))).toEqual(['a.snap', 'known-failures.txt'])
})

test('a disk that fills up gives one line, and leaves every file as it was', () => {
  const { cwd, file, read } = project()
  const [snap, known] = [file('snapshots/a.snap'), file('snapshots/known-failures.txt')]
  const add = (id) =>
    writeStore(loadProject({ cwd }), { snapshots: new Map([entry(id, snap)]), known: new Map([entry(id, known)]) })
  const state = () => fs.readdirSync(file('snapshots')).map((name) => [name, read(`snapshots/${name}`)])
  add('a#1')
  const [before, { writeFileSync }] = [state(), fs]
  const full = vi.spyOn(fs, 'writeFileSync').mockImplementation((name, data) => {
    writeFileSync(name, data.slice(0, 20))
    if (data.startsWith('chdoc known')) throw Object.assign(new Error(), { code: 'ENOSPC' })
  })
  onTestFinished(() => full.mockRestore())
  expect(() => add('a#2')).toThrow(/^snapshots\/known-failures.txt: Cannot write this file: the disk is full\.$/)
  expect(state()).toEqual(before)
})

test('the shipped records are for one version of the embedded engine', () => {
  const { cwd } = project()
  const [version] = fs.readdirSync(new URL('../../corrections', import.meta.url))
  const count = (engine, version) => readShipped(loadProject({ cwd, engine }), version).snapshots.size
  expect(count('embedded', version)).toBeGreaterThan(100)
  expect([count('embedded', '26.5.1.1'), count('http://localhost', version), count('clickhouse', version)]).toEqual([
    0, 0, 0,
  ])
})

test.each([
  ['broken SYNTAX_ERROR', 'failing', 'skip known failure'],
  ['broken UNKNOWN_TABLE', 'failing', 'skip needs data'],
  ['broken timeout', 'recorded', 'skip needs time'],
  ['skipped network', 'recorded', undefined],
])('a known failure that is "%s" is published as %s, and in prose with: %s', (failure, status, directive) => {
  const description = example('SELECT 1', '2')
  const examples = [{ number: 1, query: 'SELECT 1', result: '2', status: 'recorded', directives: [] }]
  const hash = fingerprintOf({ sql: 'SELECT 1', recorded: '2', directives: {} })
  const known = new Map(['function/f#1', 'function/f#text-1'].map((id) => [id, { id, hash, failure }]))
  const entity = { kind: 'function', name: 'f', description, examples }
  const published = corrected(entity, description, matcherOf({ ...NO_RECORDS, known }, NO_RECORDS))
  expect([published.examples[0].status, /chdoc: (.*) -->/.exec(published.description)?.[1]]).toEqual([
    status,
    directive,
  ])
  expect(published.examples[0].lacksTable ?? false).toBe(directive === 'skip needs data')
})
