// The HTTP side of `serve`: loopback only, and reading only.
import { once } from 'node:events'
import http from 'node:http'
import type { AddressInfo } from 'node:net'
import { ChdocError, messageOf } from '../project/diagnostic.ts'

export type HttpAnswer =
  | { status?: number; type: string; body: string | Buffer }
  | { redirect: string }
  /** Server-sent events. It gives the function that ends them. */
  | { stream(send: (message: string) => void): () => void }

/** `address` is the decoded path, without its first slash. */
export type Answerer = (address: string, query: URLSearchParams) => Promise<HttpAnswer>

export const DEFAULT_PORT = 4680
const PORTS_TRIED = 100
const HOST = '127.0.0.1'
/** Another name in the Host header means that some site has pointed its own name here. A tunnel may change the port. */
const OWN_HOST = /^(?:localhost|127\.0\.0\.1|\[::1\])(?::\d+)?$/i

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.jpg': 'image/jpeg',
}

/** With no `port`, takes the first free one from the default on. */
export async function listen(port: number | undefined, answer: Answerer): Promise<{ url: string; close(): void }> {
  const server = http.createServer((request, response) => {
    answerTo(request, answer)
      .catch((error) => plain(500, messageOf(error)))
      .then((answered) => send(answered, response))
  })
  // After a long piece of work, the timer would close a connection on which a request is already waiting.
  server.keepAliveTimeout = 0
  for (let tried = port ?? DEFAULT_PORT; !server.listening; tried++) {
    await once(server.listen(tried, HOST), 'listening').catch((error: NodeJS.ErrnoException) => {
      const isTaken = error.code === 'EADDRINUSE'
      if (isTaken && port === undefined && tried < DEFAULT_PORT + PORTS_TRIED) return
      const reason = isTaken ? 'is taken' : `cannot be used (${error.code})`
      throw new ChdocError(`Port ${tried} ${reason}. Give another with --port, or --port 0 for any free one.`)
    })
  }
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  }
}

export function decodedPath(pathname: string): string {
  try {
    return decodeURIComponent(pathname.slice(1))
  } catch {
    return pathname.slice(1)
  }
}

async function answerTo({ headers, method, url = '' }: http.IncomingMessage, answer: Answerer): Promise<HttpAnswer> {
  if (!OWN_HOST.test(headers.host ?? '')) return plain(403, `This server answers only to localhost and ${HOST}.`)
  if (method !== 'GET' && method !== 'HEAD') return plain(405, 'This server only reads.')
  const [, pathname = '', query] = /^([^?]*)\??(.*)/s.exec(url) ?? []
  return answer(decodedPath(pathname), new URLSearchParams(query))
}

function plain(status: number, text: string): HttpAnswer {
  return { status, type: '.txt', body: `${text}\n` }
}

function send(answer: HttpAnswer, response: http.ServerResponse): void {
  response.setHeader('Cache-Control', 'no-cache')
  response.setHeader('X-Content-Type-Options', 'nosniff')
  // Or a page of another site could load the search data as a script.
  response.setHeader('Cross-Origin-Resource-Policy', 'same-origin')
  if ('redirect' in answer) response.writeHead(302, { Location: answer.redirect }).end()
  else if ('stream' in answer) {
    if (response.destroyed) return
    response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('retry: 1000\n')
    response.on(
      'close',
      answer.stream((message) => response.write(`data: ${message}\n\n`)),
    )
  } else {
    // An SVG image may hold a script, which would run if the image were opened by itself.
    if (answer.type === '.svg') response.setHeader('Content-Security-Policy', 'sandbox')
    const type = TYPES[answer.type] ?? `image/${answer.type.slice(1)}`
    response.writeHead(answer.status ?? 200, { 'Content-Type': type }).end(answer.body)
  }
}
