import { ChdocError } from '../../project/diagnostic.ts'

export interface Address {
  /** Without the login, so it is safe to print. */
  url: string
  pathname?: string
  username: string
  password: string
}

export function addressOf(text: string, env: NodeJS.ProcessEnv): Address {
  if (!URL.canParse(text) || !/^https?:\/\//i.test(text)) {
    throw new ChdocError(
      'The engine is not a valid HTTP or HTTPS URL. Write it as http://HOST:8123. Give the login in CLICKHOUSE_USER ' +
        'and CLICKHOUSE_PASSWORD, or before the host with special characters percent-encoded.',
    )
  }
  const { origin, pathname, username, password, searchParams } = new URL(text)
  const decoded = (part: string): string =>
    part.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
  return {
    url: origin,
    pathname: pathname === '/' ? undefined : pathname,
    username: decoded(username) || searchParams.get('user') || env.CLICKHOUSE_USER || 'default',
    password: decoded(password) || searchParams.get('password') || env.CLICKHOUSE_PASSWORD || '',
  }
}
