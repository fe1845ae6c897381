import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import https from 'node:https'
import { execa } from 'execa'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { freePort } from '../../src/engine/hosts/binary-config.ts'
import { BIN } from '../helpers.ts'
import { example, NOTHING_LEFT, PATIENTLY, site, sql } from '../verifying.ts'
import { BINARY, PASSWORD, startServer } from './clickhouse.ts'

if (!BINARY)
  process.stderr.write('clickhouse-server is not installed, so the tests on a real server and binary are skipped.\n')

const ENDLESS = 'SELECT sum(cityHash64(number)) FROM system.numbers'
const TABLE = 'CREATE TABLE t (x UInt8) ENGINE = Memory; INSERT INTO t VALUES (7)'
const PAGE =
  sql(`${TABLE}; SET max_block_size = 77`) +
  example('SELECT x FROM t', '┌─x─┐\n│ 7 │\n└───┘') +
  example("SELECT value FROM system.settings WHERE name = 'max_block_size'", '77') +
  example('SELECT x + 1 FROM t', '9') +
  example('SELECT intDiv(1, 0)', 'Code: 153. DB::Exception: Division by zero.') +
  example('SELECT x FROM missing', '1') +
  example("SELECT * FROM file('a.csv', CSV, 'x UInt8')") +
  `## Input\n\n\`\`\`\n┌─n─┐\n│ 2 │\n│ 3 │\n└───┘\n\`\`\`\n\n${example('SELECT sum(n) FROM shown', '5')}`
const VERDICTS = ['match', 'match', 'wrong', 'match', 'broken', 'skipped', 'match']
const OUTSIDE = example(
  'CREATE DATABASE shed; CREATE TABLE shed.t (x UInt8) ENGINE = Memory; CREATE TABLE default.u (x UInt8) ENGINE = Memory; SELECT 1',
  '1',
)

describe.skipIf(!BINARY)('a running server', () => {
  let server: Awaited<ReturnType<typeof startServer>>
  const databases = () => server.ask('SHOW DATABASES')
  const running = () => server.ask("SELECT count() FROM system.processes WHERE query LIKE 'SELECT sum(city%'")
  beforeAll(async () => {
    server = await startServer()
    await server.ask('CREATE TABLE default.kept ENGINE = Log AS SELECT 1 AS x')
  })
  afterAll(() => server.stop())

  test('gives the same verdicts, and is left as it was', async () => {
    const { verify, file } = site({ 'a.md': PAGE, 'b.md': PAGE })
    const { verdicts, engine, stdout } = await verify('.', '--engine', server.url)
    expect(verdicts).toEqual([...VERDICTS, ...VERDICTS])
    expect(engine).toBe(await server.ask('SELECT version()'))
    expect(stdout).not.toContain('chdoc_')
    expect(await databases()).toBe('default\nsystem')
    expect(fs.existsSync(file('.chdoc-cache'))).toBe(false)
  })

  test('changes outside the scratch database are skipped, unless it is dedicated', async () => {
    const { verify } = site({
      'a.md':
        example('DROP TABLE default.kept; SELECT 1', '1') +
        example('USE default; INSERT INTO kept VALUES (2); SELECT 1', '1'),
      'a2.md': example('SELECT count() FROM default.kept', '1'),
      'b.md': OUTSIDE,
      'c.md': OUTSIDE,
    })
    expect((await verify('.', '--engine', server.url)).verdicts).toEqual([
      'skipped',
      'skipped',
      'match',
      'skipped',
      'skipped',
    ])
    expect((await verify('b.md', 'c.md', '--engine', server.url, '--dedicated')).verdicts).toEqual(['match', 'match'])
    expect([await databases(), await server.ask('SHOW TABLES FROM default')]).toEqual(['default\nsystem', 'kept'])
  })

  test('takes the login from the environment, and never shows or stores it', async () => {
    const { verify, chdoc, env, cwd } = site({ 'a.md': PAGE })
    const outputs = [
      await verify('a.md', '--engine', server.url, '--cache', '--accept'),
      await verify('a.md', '--engine', server.url.replace('writer', 'nobody')),
      await chdoc('verify', `--engin=${server.url}`),
      await chdoc('verify', '--engine', server.url.replace('http://', '')),
      await chdoc('verify', '--engine', server.url.replace('http', 'tcp')),
    ]
    expect(outputs.map(({ code }) => code)).toEqual([0, 2, 2, 2, 2])
    expect(outputs[1].stderr).toContain('refused the login')
    const files = fs.readdirSync(cwd, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
    expect(
      JSON.stringify([outputs, files.map((entry) => fs.readFileSync(`${entry.parentPath}/${entry.name}`, 'utf8'))]),
    ).not.toContain('w0rd')

    Object.assign(env, { CLICKHOUSE_USER: 'writer', CLICKHOUSE_PASSWORD: PASSWORD })
    expect((await verify('a.md', '--engine', server.origin, '--cache')).summary).toMatchObject({ cached: 7, known: 2 })
  })

  test('runaway queries are stopped on the server', async () => {
    const { verify } = site({
      'a.md':
        example(`${ENDLESS} SETTINGS max_execution_time = 0`) +
        example('SELECT number FROM system.numbers SETTINGS max_result_bytes = 0') +
        example('SELECT 1', '1'),
    })
    const { examples } = await verify('a.md', '--engine', server.url, '--timeout', '4')
    expect(examples.map(({ cause }) => cause)).toEqual([
      'it timed out',
      expect.stringContaining('output went over'),
      null,
    ])
    expect(await running()).toBe('0')
  })

  test('Ctrl-C stops its query and drops the scratch databases', async () => {
    const child = site({ 'a.md': sql(TABLE) + example(ENDLESS) }).start(
      'verify',
      'a.md',
      '--engine',
      server.url,
      '--timeout',
      '100',
    )
    await expect.poll(running, PATIENTLY).toBe('1')
    child.kill('SIGINT')
    expect((await child).exitCode).toBe(130)
    expect([await databases(), await running()]).toEqual(['default\nsystem', '0'])
  })

  /** Passes requests on to the server. Where `drops` says so, the answer is lost on the way back. */
  async function relay(create, drops = (_) => false) {
    const proxy = create(async (request, response) => {
      const body = Buffer.concat(await request.toArray())
      const forward = http.request(
        server.origin + request.url,
        { method: request.method, headers: request.headers },
        (answer) => {
          if (drops(String(body))) answer.resume().on('end', () => response.destroy())
          else answer.pipe(response.writeHead(answer.statusCode, answer.headers))
        },
      )
      forward.end(body)
    }).listen(0, '127.0.0.1')
    onTestFinished(() => void proxy.close())
    await once(proxy, 'listening')
    return server.url.replace(/\d+$/, proxy.address().port)
  }

  test('a statement whose answer is lost is not sent again', async () => {
    const inserts = []
    const url = await relay(http.createServer, (body) => body.startsWith('INSERT') && inserts.push(body))
    const { code, stdout } = await site({ 'a.md': sql(TABLE) + example('SELECT 1', '1') }).verify(
      'a.md',
      '--engine',
      url,
    )
    expect([code, stdout, inserts.length, await databases()]).toEqual([2, '', 1, 'default\nsystem'])
  })

  test('works over HTTPS, with a certificate that it trusts', async () => {
    const { cwd, read, file, verify } = site({ 'a.md': example('SELECT 1', '1') })
    await execa(
      'openssl',
      'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1'.split(
        ' ',
      ),
      { cwd },
    )
    const url = (
      await relay((handler) => https.createServer({ key: read('key'), cert: read('cert') }, handler))
    ).replace('http', 'https')
    expect(await verify('a.md', '--engine', url)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('certificate'),
    })
    const { stdout } = await execa(process.execPath, [BIN, 'verify', 'a.md', '--engine', url], {
      cwd,
      env: { NODE_EXTRA_CA_CERTS: file('cert') },
    })
    expect(stdout).toContain('1 match')
  })

  test('an old engine gives what it can to every command, and leaves the snapshots of a newer one alone', async () => {
    const snapshot = 'chdoc snapshots, format 1\n\nexample function/abs#1\nhash 0123456789abcdef\n| 1\n\nend\n'
    const { chdoc, read } = site({
      'snapshots/function/a.snap': snapshot,
      'content/guides/a.md': example('SELECT 1', '1'),
    })
    const built = await chdoc('build', '--engine', server.url)
    expect(built).toMatchObject({ code: 0, stderr: expect.stringContaining('lacks') })
    expect(read('site/operations/settings/settings.md')).toContain('max_block_size')
    expect((await chdoc('export', 'plus', '--format', 'json', '--engine', server.url)).stdout).toContain('"plus"')
    expect((await chdoc('verify', '--update', '--engine', server.url)).code).toBe(0)
    expect(read('snapshots/function/a.snap')).toBe(snapshot)
  })

  test('one that drops mid-run is exit 2, with no verdict and nothing recorded', async () => {
    const doomed = await startServer()
    onTestFinished(doomed.stop)
    const page = example('SELECT 1', '2') + example(ENDLESS)
    const { verify, read, file } = site({ 'a.md': page })
    const run = verify('a.md', '--engine', doomed.url, '--update', '--accept', '--timeout', '100')
    await expect.poll(() => doomed.ask('SHOW PROCESSLIST'), PATIENTLY).toContain('cityHash64')
    await doomed.stop()
    expect(await run).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('did not answer') })
    expect([read('a.md'), fs.existsSync(file('snapshots'))]).toEqual([page, false])
  })
})

describe.skipIf(!BINARY)('a binary', () => {
  test('runs as a throwaway server, on which each page starts afresh', async () => {
    const { start, leftovers } = site({ 'a.md': PAGE, 'b.md': OUTSIDE, 'c.md': OUTSIDE + PAGE })
    const { examples } = JSON.parse((await start('verify', '.', '--engine', BINARY, '--reporter', 'json')).stdout)
    expect(examples.map(({ verdict }) => verdict)).toEqual([...VERDICTS, 'match', 'match', ...VERDICTS])
    expect(await leftovers()).toEqual(NOTHING_LEFT)
  })

  async function stuck() {
    const made = site({
      'a.md':
        sql(`${TABLE}; CREATE TABLE started (x UInt8) ENGINE = Log`) +
        example(ENDLESS) +
        example('SELECT x FROM t', '7'),
    })
    const child = made.start('verify', 'a.md', '--engine', BINARY, '--timeout', '100', '--reporter', 'json')
    await expect
      .poll(() => String(fs.readdirSync(made.file('.tmp'), { recursive: true })), PATIENTLY)
      .toMatch(/started\.sql(,|$)/)
    await new Promise((resolve) => setTimeout(resolve, 500))
    return { ...made, child }
  }

  test('is started again after it dies', async () => {
    const { child, leftovers } = await stuck()
    process.kill((await leftovers()).processes.find(({ line }) => !line.includes('keeper')).pid, 'SIGKILL')
    expect(JSON.parse((await child).stdout).examples).toMatchObject([
      { verdict: 'broken', cause: expect.stringContaining('died') },
      { verdict: 'match' },
    ])
    expect(await leftovers()).toEqual(NOTHING_LEFT)
  })

  test.each(['SIGINT', 'SIGKILL'])('is stopped when chdoc gets %s', async (signal) => {
    const { child, leftovers } = await stuck()
    child.kill(signal)
    await expect.poll(leftovers, PATIENTLY).toEqual(NOTHING_LEFT)
  })
})

test('an engine that cannot be used is exit 2, with the cause', async () => {
  const { verify, write, file } = site({ 'a.md': example('SELECT 1', '1') })
  write('other', '#!/bin/sh\necho "no such option" >&2\nexit 1\n')
  fs.chmodSync(file('other'), 0o755)
  for (const [engine, cause] of [
    [`http://127.0.0.1:${await freePort()}`, 'did not answer'],
    ['./missing', 'does not exist'],
    ['./other', 'no such option'],
    ['catalog.json', 'cannot run examples'],
  ]) {
    expect(await verify('a.md', '--engine', engine)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    })
  }
})
