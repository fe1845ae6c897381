import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import https from 'node:https'
import { execa } from 'execa'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { freePort } from '../../src/engine/hosts/binary-config.ts'
import { server as serverKind } from '../../src/engine/hosts/server.ts'
import { BIN } from '../helpers.ts'
import { example, PATIENTLY, site, sql } from '../verifying.ts'
import { INSTALLED, MODERN, PASSWORD, startServer } from './clickhouse.mjs'
import { ENDLESS, OUTSIDE, PAGE, TABLE, VERDICTS } from './pages.ts'

if (!INSTALLED)
  process.stderr.write('clickhouse-server is not installed, so the tests on an old version are skipped.\n')

let server: Awaited<ReturnType<typeof startServer>>
const databases = () =>
  server.ask("SELECT name FROM system.databases WHERE lower(name) != 'information_schema' ORDER BY name")
const running = () => server.ask("SELECT count() FROM system.processes WHERE query LIKE 'SELECT sum(city%'")

/** Starts the server of one `describe`, with the tests that every version must pass. */
function onAnyVersion(command) {
  beforeAll(async () => {
    server = await startServer(command)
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

  test('Ctrl-C stops its query and drops the scratch databases', async () => {
    const child = site({ 'a.md': sql(TABLE) + example(ENDLESS) + example('SELECT x FROM t', '7') }).start(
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
}

describe.skipIf(!INSTALLED)('an old server', () => {
  onAnyVersion([INSTALLED])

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
})

describe('a modern server', () => {
  onAnyVersion(MODERN)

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
        example("SELECT repeat('x', 100) FROM system.numbers SETTINGS max_result_bytes = 0") +
        example('SELECT 1', '1'),
    })
    const { examples } = await verify('a.md', '--engine', server.url, '--timeout', '2')
    expect(examples.map(({ cause }) => cause)).toEqual([
      'it timed out',
      expect.stringContaining('output went over'),
      null,
    ])
    expect(await running()).toBe('0')
  })

  test.each([0, 1])('errors are read whole, with http_write_exception_in_output_format = %i', async (inFormat) => {
    const ending = `SETTINGS http_write_exception_in_output_format = ${inFormat} FORMAT JSON`
    const { examples } = await site({
      'a.md':
        example(`SELECT toString(UUID) ${ending}`) +
        example(`SELECT throwIf(number = 1, 'a "(WORD)" and more') FROM numbers(2) ${ending}`) +
        example('SELECT showCertificate()'),
    }).verify('a.md', '--engine', server.url)
    expect(examples).toMatchObject([
      { verdict: 'broken', cause: expect.stringContaining('UNKNOWN_IDENTIFIER (47)') },
      { verdict: 'broken', cause: expect.stringContaining('NON_ZERO (395): a "(WORD)" and more') },
      { verdict: 'skipped', cause: expect.stringContaining('a certificate') },
    ])
  })

  /** Passes requests on to the server. `drops` loses an answer on its way back; `holds` delays a request. */
  async function relay(create, { drops = (_) => false, holds = async (_) => {} } = {}) {
    const proxy = create(async (request, response) => {
      const body = Buffer.concat(await request.toArray())
      await holds(response)
      if (response.writableEnded) return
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
    const url = await relay(http.createServer, { drops: (body) => body.startsWith('INSERT') && inserts.push(body) })
    const { code, stdout } = await site({ 'a.md': sql(TABLE) + example('SELECT x FROM t', '7') }).verify(
      'a.md',
      '--engine',
      url,
    )
    expect([code, stdout, inserts.length, await databases()]).toEqual([2, '', 1, 'default\nsystem'])
  })

  test('a service that is waking is waited for, whether its gateway says so or stays silent', async () => {
    const statuses = [503, 502]
    let isAsleep = true
    const url = await relay(http.createServer, {
      async holds(response) {
        if (statuses.length) return void response.writeHead(statuses.pop()).end('<html>Starting</html>')
        if (isAsleep) vi.advanceTimersByTime(60_000)
        isAsleep = false
      },
    })
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true })
    onTestFinished(() => void vi.useRealTimers())
    const host = serverKind(url, { timeout: 10, memory: 2048, allow: [], dedicated: false }, {}).start()
    expect(await (await host.open()).ask('SELECT 7', 'TSV', 10)).toEqual({ text: '7\n' })
    await host.stop()
  })

  test('something else at the address is exit 2 at once, with its status', async () => {
    const url = await relay(http.createServer, { holds: async (response) => void response.writeHead(404).end('No') })
    expect(await site({ 'a.md': PAGE }).verify('a.md', '--engine', url)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('HTTP 404 No'),
    })
  })

  test('HTTPS to its plain port is exit 2, and says so', async () => {
    expect(await site({ 'a.md': PAGE }).verify('a.md', '--engine', server.url.replace('http', 'https'))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('does not speak HTTPS'),
    })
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

  test('one that drops mid-run is exit 2, with no verdict and nothing recorded', async () => {
    const doomed = await startServer(MODERN)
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
