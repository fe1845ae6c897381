import type { Access, Fault, Outcome, Refusal } from './engine.ts'

const FAULTS: Record<number, Fault> = { 159: 'timeout', 160: 'timeout', 241: 'memory', 396: 'output' }

/** Over HTTP, a library's exception is not wrapped as one of the engine's. These give it the embedded engine's wording. */
const FOREIGN_EXCEPTIONS: [RegExp, string][] = [
  [/^Poco::Exception\. (Code: \d+), e\.code\(\) = -?\d+, (.*)/s, '$1. DB::Exception: $2. (POCO_EXCEPTION)'],
  [/^std::exception\. (Code: \d+), type: (.*?), e\.what\(\) = (.*)/s, '$1. DB::Exception: $2: $3. (STD_EXCEPTION)'],
]

/** Reads an exception's text, in the wording of any version. */
export function errorOutcome(raw: string, partial = ''): Outcome & { type: 'error' } {
  const text = FOREIGN_EXCEPTIONS.reduce(
    (wording, [pattern, wrapped]) => wording.replace(pattern, wrapped),
    raw.replace(/\(version \d[^\n]*\)\s*$/, '').trim(),
  )
  const message = text
    .replace(/^[\s\S]*?DB::\w*Exception: (?:Code: \d+\. DB::Exception: )*/, '')
    .replace(/, e\.what\(\) = [\s\S]*$/, '')
    .trim()
  const code = Number(/Code: (\d+)/.exec(text)?.[1] ?? 0)
  // The name stands apart, after the message. A word in a call's brackets is part of the query that the message quotes.
  const name = [...message.matchAll(/(?<=^|\s)\(([A-Z][A-Z0-9_]{3,})\)/g)].at(-1)?.[1] ?? ''
  return { type: 'error', code, name, message, partial }
}

/** The privilege that an error asks for, as GRANT takes it. */
export function missingGrantIn({ code, message }: { code: number; message: string }): string | undefined {
  if (code !== 497) return undefined
  const grant = /necessary to have (?:the )?grant (.+? ON \S+?)\.?(?:[:\s]|$)/.exec(message)?.[1]
  return grant?.replace(' for at least one column', '')
}

/** The limit that an error reports, if it reports one. */
export function faultOf(code: number): Fault | undefined {
  return FAULTS[code]
}

/** Errors that say what the engine was not given, and nothing about the statement. `$1` in a reason is from the message. */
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
  [[36, 450], /no cache by name|No such (?:volume|disk)/, 'server', 'a configured disk or cache'],
  [[701], /no port named/, 'server', 'a listening port'],
  [[1001], /^Poco::InvalidArgumentException: Invalid argument\. \(/, 'cluster', 'a connection to a shard'],
  [[170, 701], /cluster/i, 'cluster', 'a named cluster'],
  [[497], /grant (TABLE ENGINE ON \w+|[A-Zd][A-Za-z ]*?(?= ON | for at|\(|,))/, 'server', 'the privilege $1'],
  [
    [164, 452],
    /(?:Setting |Cannot modify ')(\w+)/,
    'server',
    'the setting $1, which the server does not let it change',
  ],
  // chdoc's own login is checked apart, so this one is a dictionary's or a remote table's.
  [[192, 193, 194, 195, 516], /^/, 'server', 'a login that its source can use'],
  [[497, 164, 514, 452], /^/, 'server', 'a privilege'],
  [[139], /\bmacro\b/i, 'server', 'a macro'],
  [[139, 156, 478, 479, 562, 669], /^/, 'server', 'a configured feature'],
  [[1000, 1001], /SSL ?Exception/, 'server', 'a certificate'],
  [
    [60],
    /\bsystem\.`?(\w+_log|zookeeper\w*|distributed_ddl_queue)\b|_log in database system/,
    'server',
    "a server's own system table",
  ],
]

export function refusalIn({ code, message }: { code: number; message: string }): Refusal | undefined {
  const [gist = ''] = message.split(' in scope')
  for (const [codes, pattern, need, reason] of LACKS) {
    const found = codes.includes(code) ? pattern.exec(gist) : null
    if (found) return { type: 'refused', needs: [need], reason: reason.replace('$1', () => found[1] ?? '') }
  }
  return undefined
}
