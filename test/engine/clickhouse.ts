// A real server for the tests: the `clickhouse-server` of this machine, on loopback.

import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { execa } from 'execa'
import { vi } from 'vitest'
import { freePort } from '../../src/engine/hosts/binary-config.ts'
import { PATIENTLY } from '../verifying.ts'

export const BINARY = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin']
  .map((folder) => path.join(folder, 'clickhouse-server'))
  .find(fs.existsSync)
export const PASSWORD = 'p@ss/w0rd-for-tests'

export async function startServer() {
  const [folder, port] = [fs.mkdtempSync(path.join(os.tmpdir(), 'test-server-')), await freePort()]
  fs.writeFileSync(
    `${folder}/config.xml`,
    `<yandex><logger><level>none</level></logger><listen_host>127.0.0.1</listen_host><http_port>${port}</http_port>
    <path>${folder}/</path><users_config>users.xml</users_config><mark_cache_size>100000000</mark_cache_size>
    <timezone>UTC</timezone></yandex>`,
  )
  fs.writeFileSync(
    `${folder}/users.xml`,
    `<yandex><profiles><default/></profiles><quotas><default/></quotas><users><writer><password>${PASSWORD}</password>
    <networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota></writer></users></yandex>`,
  )
  const child = execa(BINARY, [`--config-file=${folder}/config.xml`], { cwd: folder, stdio: 'ignore', reject: false })
  const origin = `http://127.0.0.1:${port}`
  const ask = async (body) => {
    const response = await fetch(origin, {
      method: 'POST',
      body,
      headers: { 'X-ClickHouse-User': 'writer', 'X-ClickHouse-Key': PASSWORD },
    })
    return (await response.text()).trim()
  }
  await vi.waitFor(() => ask('SELECT 1'), PATIENTLY)
  async function stop() {
    child.kill('SIGKILL')
    await child
    fs.rmSync(folder, { recursive: true, force: true })
  }
  return { port, origin, url: `http://writer:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`, ask, stop }
}
