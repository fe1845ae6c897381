// Real servers on loopback, for the tests and for scripts/parity.mjs.

import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { execa } from 'execa'
import { freePort } from '../../dist/engine/hosts/binary-config.js'

/** The version of the embedded engine. It needs nothing that `npm ci` does not install. */
export const MODERN = [process.execPath, path.join(import.meta.dirname, 'modern-server.mjs')]

/** The `clickhouse-server` of this machine, if it has one. Debian's is 18.16. */
export const INSTALLED = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin']
  .map((folder) => path.join(folder, 'clickhouse-server'))
  .find(fs.existsSync)

/** A shell script that `--engine` can start as it would the binary of that version. `before` is more shell to run first. */
export const modernBinary = (before = '') =>
  `#!/bin/sh\n${before}\nexec ${MODERN.map((word) => `'${word}'`).join(' ')} "$@"\n`

export const PASSWORD = 'p@ss/w0rd-for-tests'

/**
 * Starts `command`, a program and its first arguments. The user `writer` may do anything. Each of the other `users`
 * has a `profile` in XML, or a list of `grants`. `config` is more XML for the server's configuration.
 */
export async function startServer([program, ...args], { users = {}, config = '' } = {}) {
  const [folder, port] = [fs.mkdtempSync(path.join(os.tmpdir(), 'test-server-')), await freePort()]
  fs.writeFileSync(
    `${folder}/config.xml`,
    `<yandex><logger><level>none</level></logger><listen_host>127.0.0.1</listen_host><http_port>${port}</http_port>
    <path>${folder}/data/</path><users_config>${folder}/users.xml</users_config><timezone>UTC</timezone>
    <mark_cache_size>100000000</mark_cache_size>${config}</yandex>`,
  )
  fs.writeFileSync(`${folder}/users.xml`, usersXml({ default: {}, writer: {}, ...users }))
  const child = execa(program, [...args, `--config-file=${folder}/config.xml`], {
    cwd: folder,
    env: { TZ: 'UTC' },
    stdin: 'ignore',
    reject: false,
    killSignal: 'SIGKILL',
  })
  const origin = `http://127.0.0.1:${port}`
  const urlOf = (user) => `http://${user}:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`

  async function ask(body) {
    const headers = { 'X-ClickHouse-User': 'writer', 'X-ClickHouse-Key': PASSWORD }
    return (await (await fetch(origin, { method: 'POST', body, headers })).text()).trim()
  }

  async function stop() {
    child.kill('SIGKILL')
    await child
    fs.rmSync(folder, { recursive: true, force: true })
  }

  const deadline = Date.now() + 60_000
  while ((await ask('SELECT 1').catch(() => '')) !== '1') {
    const ended = await Promise.race([child, sleep(25)])
    if (!ended && Date.now() < deadline) continue
    await stop()
    throw new Error(`The test server did not start: ${ended?.stderr || ended?.shortMessage || 'it did not answer'}`)
  }
  return { origin, url: urlOf('writer'), urlOf, ask, stop }
}

function usersXml(users) {
  const each = (content) => Object.entries(users).map(([name, user]) => `<${name}>${content(name, user)}</${name}>`)
  const profiles = each((_, { profile = '' }) => profile)
  const logins = each(
    (name, { grants }) =>
      `<password>${PASSWORD}</password><networks><ip>127.0.0.1</ip></networks><profile>${name}</profile>
      <quota>default</quota>${grants ? `<grants>${grants.map((grant) => `<query>${grant}</query>`).join('')}</grants>` : ''}`,
  )
  return `<yandex><profiles>${profiles.join('')}</profiles><quotas><default/></quotas>
    <users>${logins.join('')}</users></yandex>`
}
