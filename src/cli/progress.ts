// Shows how far `verify` has come: a bar on a terminal, and a line now and then in a log.
import type { VerifyOptions } from '../verify/options.ts'
import type { Io } from './command.ts'

type Show = NonNullable<VerifyOptions['onProgress']>

export interface Progress {
  show: Show
  /** Ends one run: takes the bar off the screen. */
  clear(): void
}

const REDRAW_MS = 100
const LOG_MS = 10_000
const BAR_WIDTH = 20
const ERASE_LINE = '\r\x1b[K'

export function progressOn({ stderr, env }: Pick<Io, 'stderr' | 'env'>, now = () => performance.now()): Progress {
  const isTerminal = Boolean(stderr.isTTY) && env.TERM !== 'dumb' && !env.CI
  const pause = isTerminal ? REDRAW_MS : LOG_MS
  let due: number | undefined
  let isDrawn = false
  return {
    show(...state) {
      // A short run leaves no line in a log, while a bar is worth showing at once.
      due ??= now() + (isTerminal ? 0 : pause)
      if (now() < due) return
      due = now() + pause
      isDrawn = isTerminal
      stderr.write(isTerminal ? ERASE_LINE + barOf(stderr.columns || 80, ...state) : lineOf(...state))
    },
    clear() {
      if (isDrawn) stderr.write(ERASE_LINE)
      isDrawn = false
      due = undefined
    },
  }
}

function lineOf(...[done, total, longest]: Parameters<Show>): string {
  const page = longest ? ` Running longest: ${safe(longest.id)} (${Math.round(longest.seconds)} s).` : ''
  return `Verified ${countOf(done, total)} examples.${page}\n`
}

/** It must fit on one line, as only the last line of a wrapped one can be erased. */
function barOf(columns: number, ...[done, total, longest]: Parameters<Show>): string {
  const filled = Math.floor((done / (total || 1)) * BAR_WIDTH)
  const bar = `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${countOf(done, total)}`
  const time = ` (${Math.round(longest?.seconds ?? 0)} s)`
  const room = columns - bar.length - time.length - 3
  return longest && room > 8 ? `${bar}  ${endOf(safe(longest.id), room)}${time}` : bar.slice(0, columns - 1)
}

/** Keeps the end of a path, which names the page. Any character beyond ASCII is allowed two columns. */
function endOf(text: string, room: number): string {
  const chars = [...text]
  const width = (): number => chars.reduce((sum, char) => sum + (char > '~' ? 2 : 1), 0)
  if (width() <= room) return text
  while (width() >= room) chars.shift()
  return `…${chars.join('')}`
}

function countOf(done: number, total: number): string {
  return `${done.toLocaleString('en-US')} of ${total.toLocaleString('en-US')}`
}

function safe(text: string): string {
  return text.replace(/\p{Cc}/gu, '?')
}
