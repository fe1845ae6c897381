// The child process that holds the embedded engine. It loads nothing else, so that it starts quickly.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import type { Session } from 'chdb'

export interface WorkerSetup {
  folder: string
  /** Where relative paths lead. Without it, examples may not use files. */
  cwd: string | undefined
  connectionArgs: string[]
  memoryBytes: number
  resultBytes: number
}

/** Without `sql`, closes the session. */
export interface Request {
  id: number
  session: number
  sql?: string
  format?: string
}

export interface Reply {
  id: number
  text: string
  error?: string
  tooLong?: boolean
}

export type Notice = { ready: true } | { outOfMemory: true } | { unavailable: string }

const setup: WorkerSetup = JSON.parse(process.argv[2] ?? '')
const send = (message: Reply | Notice): void => void process.send?.(message, () => {})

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
  const sessions = new Map([[0, open()]])
  // The `default` that it comes with reads any file as a table.
  sessions.get(0)?.query('DROP DATABASE default; CREATE DATABASE default')
  enter(setup.cwd)
  process.on('SIGTERM', () => process.disconnect())

  process.on('message', async ({ id, session: key, sql, format }: Request) => {
    if (sql === undefined) {
      sessions.get(key)?.close()
      sessions.delete(key)
      return
    }
    const session = sessions.get(key) ?? open()
    sessions.set(key, session)
    send({ id, ...(await answer(session, sql, format)) })
  })

  // A query can lift the engine's own limit, and output that piles up is not counted in it.
  const ceiling = process.memoryUsage.rss() + setup.memoryBytes + 256 * 1024 * 1024
  setInterval(() => process.memoryUsage.rss() > ceiling && send({ outOfMemory: true }), 50)
  send({ ready: true })
} catch (error) {
  send({ unavailable: (error as Error).message })
}

/** No grant stops the scalar `file()`. But however it is spelled, it fails in a process whose working folder is gone. */
function enter(cwd: string | undefined): void {
  const folder = cwd ?? fs.mkdtempSync(`${setup.folder}/`)
  process.chdir(folder)
  if (!cwd) fs.rmdirSync(folder)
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
    // The rows from before the error come out in front of the next result.
    const { text } = await read('SELECT 1 FORMAT Null').catch(() => ({ text: '' }))
    return { text, error: (error as Error).message }
  }
}
