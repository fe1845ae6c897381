import { once } from 'node:events'
import fs from 'node:fs'
import net from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { project } from '../helpers.ts'
import { example, PATIENTLY } from '../verifying.ts'
import { serving } from './serving.ts'

test('the server only reads, and only the site, and only for its own host', async () => {
  const outside = project({ 'private.png': 'private' })
  const { get, url, file, write } = await serving(
    {
      'docs/a.md': '---\nslug: /first\n---\n![](seen.svg) ![](link.png) ![](../notes.txt)\n',
      'docs/seen.svg': '<svg/>',
      'docs/unseen.png': 'private',
      'notes.txt': 'private',
      'other.md': 'private',
    },
    ...['docs', '--port', '0'],
  )
  write('docs/b.md', `![](${outside.file('private.png')}) ![](../../${outside.cwd.split('/').pop()}/private.png)`)
  fs.symlinkSync(outside.file('private.png'), file('docs/link.png'))
  expect(new URL(url).hostname).toBe('127.0.0.1')
  await expect.poll(async () => (await get('/docs/b.md')).status, PATIENTLY).toBe(200)

  const pages = (await get('/docs/a.md')).body + (await get('/docs/b.md')).body
  const images = await Promise.all([...pages.matchAll(/<img src="(.*?)"/g)].map(([, address]) => get(address)))
  expect(images).toMatchObject([{ body: '<svg/>', headers: { 'content-security-policy': 'sandbox' } }])
  for (const path of [
    '/notes.txt',
    '/other.md',
    '/docs/../notes.txt',
    '/docs/%2e%2e%2fother.md',
    '/docs/unseen.png',
    '/%',
  ])
    expect(await get(path), path).toMatchObject({ status: 404, body: expect.not.stringContaining('private') })
  for (const path of ['/docs/a', '/a', '/first']) expect((await get(path)).headers.location, path).toBe('/docs/a.md')

  const statusFor = async (host) => (await get('/docs/a.md', { headers: { host } })).status
  const hosts = ['localhost:9', '127.0.0.1', 'docs.test', 'localhost.docs.test', '127.0.0.1.docs.test:80']
  expect(await Promise.all(hosts.map(statusFor))).toEqual([200, 200, 403, 403, 403])
  expect((await get('/?query=SELECT+1', { method: 'POST' })).status).toBe(405)
})

test('a folder outside the project keeps its includes, and the verdicts follow the configuration', async () => {
  const docs = project({
    'a/page.md': '{{#include ../b/part.txt}}\n',
    'b/part.txt': example('SELECT sum(number) FROM numbers(0)', '0'),
  })
  const { get, write } = await serving({}, docs.cwd, '--port', '0')
  const address = (await get('/a/page')).headers.location
  const shows = (text) => expect.poll(async () => (await get(address)).body, PATIENTLY).toContain(text)
  await shows('class="verdict is-match"')
  write('chdoc.config.yaml', 'verify:\n  timeot: 1\n')
  await shows('chdoc.config.yaml:2')
  write('chdoc.config.yaml', 'verify:\n  settings: { aggregate_functions_null_for_empty: 1 }\n')
  await shows('class="verdict is-wrong failed"')
  expect((await get(address)).body).not.toContain('timeot')
})

test('a page that cannot be read, or is gone for a while, spoils nothing else', async () => {
  const text = example('SELECT 1', '1')
  const { get, file, write } = await serving(
    { 'a.md': text, 'b.md': `${'> '.repeat(200)}x` },
    'a.md',
    'b.md',
    '--port',
    '0',
  )
  const page = (name) => expect.poll(async () => (await get(name)).body, PATIENTLY)
  await page('/b.md').toContain('b.md:1: Quotes and lists nest')
  expect((await get('/search.js')).body).toContain('"name":"a.md"')
  for (const name of ['a.md', 'b.md']) fs.rmSync(file(name))
  await page('/b.md').toMatch(/no such (?:file|page)/i)
  write('a.md', text + example('SELECT 2', '3'))
  await page('/a.md').toContain('verdict is-wrong')
  expect((await get('/a.md')).body).not.toContain('is-error')
})

test('a taken port gives the next free one, or an error if it was asked for', async () => {
  const first = await serving({ 'a.md': '' }, 'a.md')
  const second = await serving({ 'a.md': '' }, 'a.md')
  expect(Number(new URL(second.url).port)).toBeGreaterThan(Number(new URL(first.url).port))

  const taken = net.createServer().listen(0, '127.0.0.1')
  onTestFinished(() => void taken.close())
  await once(taken, 'listening')
  const { port } = taken.address()
  expect(await first.chdoc('serve', 'a.md', '--port', `${port}`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`Port ${port} is taken. Give another with --port`),
  })
})

test.each([
  [['nowhere'], 'nowhere: There is no such file or folder.'],
  [['empty'], 'There is no Markdown file in this folder.'],
  [['a.md', '--locale', 'ru'], '--locale is for the reference.'],
  [['--port', '70000'], 'Give a number from 0 to 65535.'],
])('serve %j says what is wrong', async (args, message) => {
  const { chdoc } = project({ 'a.md': '', 'empty/a.txt': '' })
  expect(await chdoc('serve', '--port', '0', ...args)).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  })
})
