// Sessions over ClickHouse's HTTP interface, for servers and binaries alike.

import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { ClickHouseError, ClickHouseLogLevel, createClient, type DataFormat } from '@clickhouse/client'
import { messageOf } from '../../project/diagnostic.ts'
import { LIMITS } from '../../project/limits.ts'
import { parseStatement } from '../../sql/statement.ts'
import { quoteString } from '../../sql/tokens.ts'
import { type EngineOptions, type Fault, sessionSettings } from '../engine.ts'
import { errorOutcome } from '../errors.ts'
import type { Address } from './address.ts'
import { type Answer, type Death, namesOf, rowsOf, type Session } from './host.ts'

/** The server could not be reached, or did not answer as ClickHouse does. */
export class Unreachable extends Error {}

type Asker = Pick<Session, 'ask'>

export interface Http extends Asker {
  /** A session with chdoc's settings, as far as this server knows them. */
  session(database: string): Promise<Asker>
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
    // A server may close an idle socket just as a statement goes out on it, and then none could tell if it had run.
    keep_alive: { enabled: false },
    log: { level: ClickHouseLogLevel.OFF },
  })
  const running = new Map<string, (fault: Fault) => Promise<void>>()
  let knownSettings: Promise<string[]> | undefined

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
      const { stream } = await client.exec({ query, query_id, clickhouse_settings, abort_signal: abort.signal })
      abort.signal.addEventListener('abort', () => stream.destroy())
      const chunks: Buffer[] = []
      let bytes = 0
      for await (const chunk of stream) {
        bytes += chunk.length
        if (bytes > LIMITS.resultBytes) await stop('output')
        else chunks.push(chunk)
      }
      return stopping ?? { text: Buffer.concat(chunks).toString() }
    } catch (error) {
      if (stopping) return stopping
      const message = messageOf(error) || String((error as NodeJS.ErrnoException).code)
      if (error instanceof ClickHouseError)
        return { text: '', error: `Code: ${error.code}. DB::Exception: ${message.trim()} (${error.type})` }
      if (/Code: \d+/.test(message)) return { text: '', error: message }
      throw new Unreachable(message.trim().split('\n')[0]?.slice(0, 200))
    } finally {
      clearTimeout(timer)
      running.delete(query_id)
    }
  }

  async function session(home: string): Promise<Asker> {
    const params = { session_id: randomUUID(), database: home }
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
    knownSettings ??= namesOf({ ask: send }, 'system.settings')
    const known = await knownSettings
    const settings = Object.entries({ ...sessionSettings(options), session_timezone: 'UTC' })
      .filter(([name]) => known.includes(name))
      .map(([name, value]) => `${name} = ${typeof value === 'string' ? quoteString(value) : value}`)
    // A server's profile may forbid some of them.
    await rowsOf({ ask }, `SET ${settings.join(', ')}`).catch(async () => {
      for (const setting of settings) await ask(`SET ${setting}`, 'Null', options.timeout)
    })
    return { ask }
  }

  return {
    ask: send,
    session,
    cancel: async () => void (await Promise.all([...running.values()].map((stop) => stop('crash')))),
    close: () => client.close(),
  }
}
