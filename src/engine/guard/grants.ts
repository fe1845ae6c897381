import type { Permission } from '../../project/config.ts'
import { escapeXml } from '../hosts/scratch.ts'
import { ENGINES } from './allowed.ts'

const SOURCES: Record<Permission, string[]> = {
  files: ['FILE', 'SQLITE'],
  network: ['URL', 'REMOTE', 'S3', 'HDFS', 'AZURE', 'MYSQL', 'POSTGRES', 'MONGO', 'REDIS', 'KAFKA'],
}

/** The sources that every version with `<grants>` knows. */
const OLDEST_SOURCES = /^(FILE|SQLITE|URL|REMOTE|S3|HDFS|MYSQL|POSTGRES|MONGO)$/

const ON_TABLES = 'SHOW, SELECT, INSERT, ALTER, CREATE, DROP, TRUNCATE, OPTIMIZE, dictGet, INTROSPECTION'
const ON_SYSTEM = 'SYSTEM MERGES, SYSTEM TTL MERGES, SYSTEM RELOAD DICTIONARY'

/** A server's configuration element. Without it, a table engine needs no grant unless it reads a source. */
export const ENGINES_NEED_GRANTS =
  '<access_control_improvements><table_engines_require_grant>true</table_engines_require_grant></access_control_improvements>'

/** The guard's first wall: a `<grants>` element under which the engine itself refuses most ways out. */
export function grantsXml(allow: readonly Permission[], more: readonly string[] = []): string {
  // Only ClickHouse Cloud has the Shared engines, and a binary may refuse to start on a grant for an engine that it lacks.
  const engines = Object.keys(ENGINES).filter((name) => ENGINES[name]?.length === 0 && !name.startsWith('Shared'))
  return toXml([
    `${ON_TABLES}, UNDROP TABLE, CHECK, ${ON_SYSTEM}, SYSTEM VIEWS ON *.*`,
    ...engines.map((name) => `TABLE ENGINE ON ${name}`),
    ...allow.map((permission) => `${SOURCES[permission].join(', ')} ON *.*`),
    ...(allowsAll(allow) ? ['SOURCES ON *.*', 'TABLE ENGINE ON *'] : []),
    ...more,
  ])
}

/** The same wall for a version that does not know the newer privileges. It grants nothing that `grantsXml` does not. */
export function oldestGrantsXml(allow: readonly Permission[]): string {
  const sources = allow.flatMap((permission) => SOURCES[permission]).filter((name) => OLDEST_SOURCES.test(name))
  return toXml([`${[ON_TABLES, ON_SYSTEM, ...(allowsAll(allow) ? ['SOURCES'] : sources)].join(', ')} ON *.*`])
}

export function allowsAll(allow: readonly Permission[]): boolean {
  return allow.includes('files') && allow.includes('network')
}

function toXml(grants: readonly string[]): string {
  return `<grants>${grants.map((grant) => `<query>GRANT ${escapeXml(grant)}</query>`).join('')}</grants>`
}
