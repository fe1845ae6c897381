import type { Permission } from '../../project/config.ts'
import { escapeXml } from '../hosts/scratch.ts'
import { ENGINES } from './allowed.ts'

const SOURCES: Record<Permission, string[]> = {
  files: ['FILE', 'SQLITE'],
  network: ['URL', 'REMOTE', 'S3', 'HDFS', 'AZURE', 'MYSQL', 'POSTGRES', 'MONGO', 'REDIS', 'KAFKA'],
}

/** Without this, the engine lets anyone use any table engine. */
export const ENGINES_NEED_GRANTS =
  '<access_control_improvements><table_engines_require_grant>true</table_engines_require_grant></access_control_improvements>'

/** The guard's first wall: a `<grants>` element under which the engine itself refuses most ways out. */
export function grantsXml(allow: readonly Permission[], more: readonly string[] = []): string {
  // Only ClickHouse Cloud has the Shared engines, and a binary may refuse to start on a grant for an engine that it lacks.
  const engines = Object.keys(ENGINES).filter((name) => ENGINES[name]?.length === 0 && !name.startsWith('Shared'))
  const grants = [
    'SHOW, SELECT, INSERT, ALTER, CREATE, DROP, UNDROP TABLE, TRUNCATE, OPTIMIZE, CHECK, dictGet, INTROSPECTION ON *.*',
    'SYSTEM MERGES, SYSTEM TTL MERGES, SYSTEM RELOAD DICTIONARY, SYSTEM VIEWS ON *.*',
    ...engines.map((name) => `TABLE ENGINE ON ${name}`),
    ...allow.map((permission) => `${SOURCES[permission].join(', ')} ON *.*`),
    ...(allow.includes('files') && allow.includes('network') ? ['SOURCES ON *.*', 'TABLE ENGINE ON *'] : []),
    ...more,
  ]
  return `<grants>${grants.map((grant) => `<query>GRANT ${escapeXml(grant)}</query>`).join('')}</grants>`
}
