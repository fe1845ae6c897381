import { once } from 'node:events'
import fs from 'node:fs'
import net from 'node:net'
import type { Permission } from '../../project/config.ts'
import { ENGINES_NEED_GRANTS, grantsXml, oldestGrantsXml } from '../guard/grants.ts'
import { escapeXml } from './scratch.ts'

export interface ServerConfig {
  port: number
  password: string
  /** Which privileges the grants may name: today's, or only those that every version knows. */
  grants: 'newest' | 'oldest'
  allow: readonly Permission[]
  /** Where relative paths lead when examples may use files. */
  cwd: string
}

export async function freePort(): Promise<number> {
  const probe = net.createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as net.AddressInfo
  await once(probe.close(), 'close')
  return port
}

export function writeConfig(folder: string, { port, password, grants, allow, cwd }: ServerConfig): void {
  const home = escapeXml(folder)
  // Old versions want the root element to be <yandex>, and new ones still take it.
  const write = (name: string, xml: string): void => fs.writeFileSync(`${folder}/${name}`, `<yandex>${xml}</yandex>`)
  write(
    'config.xml',
    `<logger><level>error</level><errorlog>${home}/error.log</errorlog></logger>
    <listen_host>127.0.0.1</listen_host><http_port>${port}</http_port>
    <path>${home}/data/</path><tmp_path>${home}/tmp/</tmp_path>
    <user_files_path>${allow.includes('files') ? escapeXml(cwd) : `${home}/files`}/</user_files_path>
    <users_config>${home}/users.xml</users_config><default_profile>default</default_profile>
    <timezone>UTC</timezone><mark_cache_size>268435456</mark_cache_size><mlock_executable>false</mlock_executable>
    ${grants === 'newest' ? ENGINES_NEED_GRANTS : ''}`,
  )
  write(
    'users.xml',
    `<profiles><default/></profiles><quotas><default/></quotas>
    <users><default><password>${password}</password><networks><ip>127.0.0.1</ip></networks>
    <profile>default</profile><quota>default</quota>${(grants === 'newest' ? grantsXml : oldestGrantsXml)(allow)}</default></users>`,
  )
}
