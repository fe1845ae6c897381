// The embedded engine's configuration: what examples commonly assume of a server, as far as it works in one process.

import fs from 'node:fs'
import type { Permission } from '../../project/config.ts'
import { ENGINES_NEED_GRANTS, grantsXml } from '../guard/grants.ts'
import { escapeXml } from './scratch.ts'

/** Nothing listens on it. The engine runs a shard's query in its own process when the shard has its `tcp_port`. */
const PORT = 9000

/**
 * An example can ask for a connection to a shard with `prefer_localhost_replica = 0`, which would reach any real
 * ClickHouse on this machine. An IPv6 socket cannot connect to an IPv4 address, so `bind_host` makes that fail.
 */
const SHARD = `<shard><replica><host>127.0.0.1</host><port>${PORT}</port><bind_host>::1</bind_host></replica></shard>`

/** The clusters of ClickHouse's stock configuration, old and new, with the number of shards in each. */
const CLUSTERS = { default: 1, test_shard_localhost: 1, test_cluster_two_shards_localhost: 2 }
const MACROS = { cluster: 'default', shard: '01', replica: '01' }

const element = (name: string, content: string): string => `<${name}>${content}</${name}>`

/** Elements of a server's configuration. `testkeeper` is a Keeper in memory. */
const COMMON_FEATURES = [
  element('tcp_port', String(PORT)),
  element(
    'remote_servers',
    Object.entries(CLUSTERS).reduce((xml, [name, shards]) => xml + element(name, SHARD.repeat(shards)), ''),
  ),
  element(
    'macros',
    Object.entries(MACROS).reduce((xml, [name, value]) => xml + element(name, value), ''),
  ),
  element('zookeeper', element('implementation', 'testkeeper')),
  element('keeper_map_path_prefix', '/keeper_map'),
  element('allow_experimental_transactions', '1'),
].join('')

/** A named collection only holds arguments. The source that takes them still needs its own grant. */
const FEATURE_GRANTS = [
  'TABLE ENGINE ON Distributed, TABLE ENGINE ON KeeperMap',
  'CREATE NAMED COLLECTION, ALTER NAMED COLLECTION, DROP NAMED COLLECTION, NAMED COLLECTION ON *',
]

/** The engines, functions and statements that this configuration keeps inside the process, so the guard may pass them. */
export function providedFeatures(allow: readonly Permission[]): ReadonlySet<string> {
  // The engine runs these two only under the grant that also opens remote().
  const clusterFunctions = allow.includes('network') ? ['cluster', 'clusterallreplicas'] : []
  return new Set(['distributed', 'keepermap', 'generateserialid', 'begin', 'commit', 'rollback', ...clusterFunctions])
}

/** Gives the path of the file to start the engine with. */
export function writeEmbeddedConfig(folder: string, allow: readonly Permission[]): string {
  const write = (name: string, xml: string): void => fs.writeFileSync(`${folder}/${name}`, element('clickhouse', xml))
  const user = `<default><password/><profile>default</profile>${grantsXml(allow, FEATURE_GRANTS)}</default>`
  write('users.xml', `<profiles><default/></profiles><users>${user}</users>`)
  write('config.xml', element('users_config', `${escapeXml(folder)}/users.xml`) + ENGINES_NEED_GRANTS + COMMON_FEATURES)
  return `${folder}/config.xml`
}
