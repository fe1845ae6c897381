// The child process that holds the embedded engine. It loads nothing else, so that it starts quickly.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import type { Session } from 'chdb'
import { batching } from './batch.ts'
import type { Allowance } from './host.ts'
import { createStopwatch, type Timing } from './stopwatch.ts'

export interface WorkerSetup {
  folder: string
  /** Where relative paths lead. Without it, examples may not use files. */
  cwd: string | undefined
  connectionArgs: string[]
  memoryBytes: number
  resultBytes: number
}

/** A request without `sql` closes its session. */
export interface Request {
  id: number
  session: number
  sql?: string
  format?: string
  allowance?: Allowance
}

export interface Reply extends Partial<Timing> {
  id: number
  text: string
  error?: string
  tooLong?: boolean
  /** The statement was cancelled but still runs. */
  isStuck?: boolean
}

/** The first notice of its resident `bytes` tells that the engine is ready. */
export type Notice = { bytes: number } | { unavailable: string }

/** A statement can take a gigabyte in a second. */
const MEMORY_POLL_MS = 20
const MEMORY_STEP_BYTES = 16 * 1024 * 1024

const setup: WorkerSetup = JSON.parse(process.argv[2] ?? '')
const send = batching<Reply | Notice>((batch) => process.send?.(batch, () => {}))

// A normal exit would wait for the running query, which may never end.
process.on('disconnect', () => {
  try {
    fs.rmSync(setup.folder, { recursive: true, force: true, maxRetries: 3 })
  } finally {
    process.kill(process.pid, 'SIGKILL')
  }
})

try {
  const chdb: typeof import('chdb') = createRequire(import.meta.url)('chdb')
  const open = (): Session => new chdb.Session(`${setup.folder}/data`, { connectionArgs: setup.connectionArgs })
  const own = open()
  // The `default` database that chdb starts with reads any file as a table.
  own.query('DROP DATABASE default; CREATE DATABASE default; USE system')
  enter(setup.cwd)
  process.on('SIGTERM', () => process.disconnect())

  const sessions = new Map<number, Session>()
  const time = createStopwatch(async (sql) => {
    const { text } = await answer(own, sql, 'JSONEachRow')
    return text.split('\n').flatMap((line) => (line ? JSON.parse(line) : []))
  }, setup.memoryBytes)

  const serve = async ({ id, session: key, sql, format, allowance }: Request): Promise<void> => {
    if (sql === undefined) {
      sessions.get(key)?.close()
      sessions.delete(key)
      return
    }
    const session = sessions.get(key) ?? open()
    sessions.set(key, session)
    const stop = allowance && time(sql, allowance, (timing) => send({ id, text: '', isStuck: true, ...timing }))
    send({ id, ...(await answer(session, sql, format)), ...stop?.() })
  }
  process.on('message', (batch: Request[]) => batch.forEach(serve))
  reportMemory()
} catch (error) {
  send({ unavailable: (error as Error).message })
}

/** No grant stops the scalar `file()`. But however it is spelled, it fails in a process whose working folder is gone. */
function enter(cwd: string | undefined): void {
  const folder = cwd ?? fs.mkdtempSync(`${setup.folder}/`)
  process.chdir(folder)
  if (!cwd) fs.rmdirSync(folder)
}

function reportMemory(): void {
  let told = 0
  const tell = (): void => {
    const bytes = process.memoryUsage.rss()
    if (Math.abs(bytes - told) < MEMORY_STEP_BYTES) return
    told = bytes
    send({ bytes })
  }
  tell()
  setInterval(tell, MEMORY_POLL_MS)
}

async function answer(session: Session, sql: string, format?: string): Promise<Omit<Reply, 'id'>> {
  const read = async (query: string): Promise<Omit<Reply, 'id'>> => {
    const bytes = (await session.queryAsync(query, { format })).bytes()
    if (bytes.length > setup.resultBytes) return { text: '', tooLong: true }
    return { text: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString() }
  }
  try {
    return await read(sql)
  } catch (error) {
    // chdb keeps the rows from before an error, and puts them in front of the session's next result.
    const { text } = await read('SELECT 1 FORMAT Null').catch(() => ({ text: '' }))
    return { text, error: (error as Error).message }
  }
}
