import type { Access, Fault, Outcome, Refusal } from './engine.ts'

const FAULTS: Record<number, Fault> = { 159: 'timeout', 160: 'timeout', 241: 'memory', 396: 'output' }

/** Reads an exception's text, in the wording of any version. */
export function errorOutcome(text: string, partial = ''): Outcome & { type: 'error' } {
  const message = text
    .replace(/^[\s\S]*?DB::\w*Exception: (?:Code: \d+\. DB::Exception: )*/, '')
    .replace(/, e\.what\(\) = [\s\S]*$|\s*\(version \d[^\n]*\)\s*$/, '')
    .trim()
  const code = Number(/Code: (\d+)/.exec(text)?.[1] ?? 0)
  const name = [...message.matchAll(/\(([A-Z][A-Z0-9_]{3,})\)/g)].at(-1)?.[1] ?? ''
  return { type: 'error', code, name, message, partial }
}

/** The limit that an error reports, if it reports one. */
export function faultOf(code: number): Fault | undefined {
  return FAULTS[code]
}

/** Errors that say what the engine was not given, and nothing about the statement. */
const LACKS: [codes: number[], message: RegExp, need: Access, reason: string][] = [
  [[497], /\b(FILE|SQLITE)\b/i, 'files', 'a file source'],
  [[497], /\b(URL|REMOTE|S3|HDFS|AZURE|MYSQL|POSTGRES|MONGO|REDIS|KAFKA)\b/i, 'network', 'a remote source'],
  [
    [60],
    /identifier '[^']*(?:\/|\.(?:[ct]sv|parquet|jsonl?|ndjson|avro|orc|arrow|gz|zst)')/,
    'files',
    'a path as a table',
  ],
  [[1001], /current.path/, 'files', 'file()'],
  [[225, 139], /keeper/i, 'cluster', 'Keeper'],
  [[56], /engine Shared(\w*MergeTree|Join|Set)\b/, 'server', 'an engine of ClickHouse Cloud'],
  [[701], /no port named/, 'server', 'a listening port'],
  [[1001], /^Poco::InvalidArgumentException: Invalid argument\. \(/, 'cluster', 'a connection to a shard'],
  [[170, 701], /cluster/i, 'cluster', 'a named cluster'],
  [[497, 164, 514, 452], /^/, 'server', 'a privilege'],
  [[139, 156, 478, 479, 562, 669], /^/, 'server', 'a configured feature'],
  [[1001], /SSLException/, 'server', 'a certificate'],
  [
    [60],
    /\bsystem\.`?(\w+_log|zookeeper\w*|distributed_ddl_queue)\b|_log in database system/,
    'server',
    "a server's own system table",
  ],
]

export function refusalIn({ code, message }: { code: number; message: string }): Refusal | undefined {
  const lack = LACKS.find(
    ([codes, pattern]) => codes.includes(code) && pattern.test(message.split(' in scope')[0] ?? ''),
  )
  return lack && { type: 'refused', needs: [lack[2]], reason: lack[3] }
}
