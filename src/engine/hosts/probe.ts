// Finds out whether a server answers, as ClickHouse, to this login.

import { setTimeout as sleep } from 'node:timers/promises'
import { errorOutcome } from '../errors.ts'
import type { Session } from './host.ts'
import { Unreachable } from './http.ts'

export const LOGIN_REFUSED = new Set([192, 193, 194, 195, 516])
/** How long a server that has already answered in this run may be silent. */
export const AWAKE_SECONDS = 15

/** What a gateway answers while the service behind it starts. */
const WAKING_STATUS = new Set([502, 503, 504])

/** How long the first answer may take. A service that sleeps when idle is woken by this request. */
export function wakingSeconds(url: string): number {
  return new URL(url).hostname.endsWith('.clickhouse.cloud') ? 300 : 90
}

/** What to tell of a request that got no answer from ClickHouse, as the end of a sentence about the server. */
export function silenceOf({ message }: Unreachable): string {
  if (/wrong version number|packet length too long/.test(message))
    return 'does not speak HTTPS. Write http://, or give its HTTPS port, which is usually 8443.'
  if (/certificate/i.test(message))
    return `has a certificate that is not trusted: ${message}. To trust a private one, set NODE_EXTRA_CA_CERTS.`
  return `did not answer: ${message}. Check that it runs, and that this is its HTTP port.`
}

/** Gives what is wrong, as the end of a sentence about the server. Nothing if it is usable. */
export async function probe(server: Pick<Session, 'ask'>, seconds: number): Promise<string | undefined> {
  const deadline = Date.now() + seconds * 1000
  for (let pause = 100; ; pause = Math.min(pause * 2, 5000)) {
    try {
      const reply = await server.ask('SELECT 1', 'JSONEachRow', (deadline - Date.now()) / 1000)
      if ('fault' in reply) return `did not answer in ${seconds} s.`
      const { code, message } = errorOutcome(reply.error ?? '')
      if (LOGIN_REFUSED.has(code))
        return 'refused the login. Check the URL, or CLICKHOUSE_USER and CLICKHOUSE_PASSWORD.'
      if (reply.text.trim() === '{"1":1}') return undefined
      return message ? `refused a query: ${message}` : 'does not answer as ClickHouse does.'
    } catch (error) {
      const isWaking = error instanceof Unreachable && WAKING_STATUS.has(error.status ?? 0)
      if (!isWaking || Date.now() + pause >= deadline) throw error
      await sleep(pause)
    }
  }
}
