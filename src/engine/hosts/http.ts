// Sessions over ClickHouse's HTTP interface, for servers and binaries alike.

import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { ClickHouseLogLevel, createClient, type DataFormat } from '@clickhouse/client'
import { messageOf } from '../../project/diagnostic.ts'
import { LIMITS } from '../../project/limits.ts'
import { parseStatement } from '../../sql/statement.ts'
import type { EngineOptions, Fault } from '../engine.ts'
import { errorOutcome } from '../errors.ts'
import type { Address } from './address.ts'
import { type Answer, type Death, rowsOf, type Session } from './host.ts'
import { type SessionSetUp, settingWarnings, trySettings } from './session-settings.ts'

/** The server could not be reached, or did not answer as ClickHouse does. */
export class Unreachable extends Error {
  /** The HTTP status, if something answered in the server's place. */
  readonly status: number | undefined

  constructor(message: string, status?: number) {
    super(message.trim().split('\n')[0]?.slice(0, 200))
    this.status = status
  }
}

type Asker = Pick<Session, 'ask'>

export interface Http extends Asker {
  /** A session with chdoc's settings, as far as this server takes them. */
  session(database: string): Promise<Pick<Session, 'ask' | 'refused'>>
  /** Names the settings that the server does not take. */
  warnings(): Promise<string[]>
  /** Stops the statements that are still running. */
  cancel(): Promise<void>
  close(): Promise<void>
}

const SESSION_IS_LOCKED = 373

export function connectHttp(address: Address, options: EngineOptions): Http {
  const client = createClient({
    ...address,
    application: 'chdoc',
    request_timeout: 2 ** 31 - 1,
    max_open_connections: 32,
    // A server may close an idle socket just as a statement goes out on it, and chdoc could not tell whether it had run.
    keep_alive: { enabled: false },
    log: { level: ClickHouseLogLevel.OFF },
  })
  const running = new Map<string, (fault: Fault) => Promise<void>>()
  let setUp: Promise<SessionSetUp> | undefined

  async function send(query: string, format: string, seconds: number, params = {}): Promise<Answer | Death> {
    const [query_id, abort] = [randomUUID(), new AbortController()]
    let stopping: Promise<Death> | undefined
    const stop = async (fault: Fault): Promise<void> => {
      const kill = `KILL QUERY WHERE query_id = '${query_id}' SYNC`
      stopping ??= client
        .command({ query: kill, abort_signal: AbortSignal.timeout(5000) })
        .catch(() => {})
        .then(() => ({ fault, shared: false }))
      abort.abort()
      await stopping
    }
    const timer = setTimeout(stop, seconds * 1000, 'timeout')
    running.set(query_id, stop)
    try {
      // With all of a result held back, an error comes as a status, and never in the middle of the rows.
      const clickhouse_settings = {
        default_format: format as DataFormat,
        buffer_size: String(LIMITS.resultBytes + 2 ** 20),
        ...params,
      }
      // The client's own reading of an error cuts it off at the first capitals in brackets, such as `toString(UUID)`.
      const request = { query, query_id, clickhouse_settings, abort_signal: abort.signal, ignore_error_response: true }
      const { stream, http_status_code: status = 200, response_headers } = await client.exec(request)
      abort.signal.addEventListener('abort', () => stream.destroy())
      const chunks: Buffer[] = []
      let bytes = 0
      for await (const chunk of stream) {
        bytes += chunk.length
        if (bytes > LIMITS.resultBytes) await stop('output')
        else chunks.push(chunk)
      }
      const text = Buffer.concat(chunks).toString()
      const failed = status >= 300 || 'x-clickhouse-exception-code' in response_headers
      return stopping ?? (failed ? { text: '', error: exceptionIn(text, status) } : { text })
    } catch (error) {
      if (stopping) return stopping
      if (error instanceof Unreachable) throw error
      throw new Unreachable(messageOf(error) || String((error as NodeJS.ErrnoException).code))
    } finally {
      clearTimeout(timer)
      running.delete(query_id)
    }
  }

  function plainSession(database?: string): Asker {
    const params = { session_id: randomUUID(), database }
    async function ask(sql: string, format: string, seconds: number): Promise<Answer | Death> {
      for (let wait = 5; ; wait *= 2) {
        const reply = await send(sql, format, seconds, params)
        if ('fault' in reply) return reply
        // The only error to try again after: a locked session has not begun the statement.
        if (reply.error && errorOutcome(reply.error).code === SESSION_IS_LOCKED && wait < 5000) await sleep(wait)
        else {
          const { verb, target } = parseStatement(sql)
          if (verb === 'USE' && target && !reply.error) params.database = target.name
          return reply
        }
      }
    }
    return { ask }
  }

  const settings = (): Promise<SessionSetUp> => (setUp ??= trySettings(plainSession(), options))

  return {
    ask: send,
    async session(database) {
      const [session, { statement, refused }] = [plainSession(database), await settings()]
      if (statement) await rowsOf(session, statement)
      return { ...session, refused }
    },
    warnings: async () => settingWarnings((await settings()).refused),
    cancel: async () => void (await Promise.all([...running.values()].map((stop) => stop('crash')))),
    close: () => client.close(),
  }
}

/** The exception in the body of a failed request. Some versions write it as the last field of a JSON result. */
function exceptionIn(body: string, status: number): string {
  const field = /"exception": ?("(?:[^"\\]|\\.)*")\s*[}\]]\s*$/.exec(body)?.[1]
  const text: string = field ? JSON.parse(field) : body
  if (/Code: \d+/.test(text)) return text
  throw new Unreachable(`HTTP ${status} ${text.trim().startsWith('<') ? '' : text}`, status)
}
