import http from 'node:http'
import { onTestFinished } from 'vitest'
import { run } from '../../src/cli/run.ts'
import { project } from '../helpers.ts'

/** A project with `chdoc serve` running in it until the test ends. */
export async function serving(files, ...args) {
  const made = project(files)
  const stop = new AbortController()
  let ended = null
  const url = await new Promise((resolve, reject) => {
    const stdout = { write: (text) => resolve(/http\S+/.exec(text)[0]) }
    ended = run(['serve', ...args], { cwd: made.cwd, env: {}, stdout, stderr: { write: reject }, signal: stop.signal })
  })
  const close = () => {
    stop.abort()
    return ended
  }
  onTestFinished(close)

  /** Unlike `fetch`, this sends the path and the headers as they are given. */
  const get = (path, options = {}) =>
    new Promise((resolve, reject) => {
      const answered = async (response) => {
        const body = Buffer.concat(await response.toArray()).toString()
        resolve({ status: response.statusCode, headers: response.headers, body })
      }
      http
        .request(url, { path, ...options }, answered)
        .on('error', reject)
        .end()
    })
  return { ...made, url, get, close }
}
