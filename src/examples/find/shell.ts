// Shell commands. chdoc runs none, but must know which tables they would fill.
import { opensStatement } from '../../sql/split.ts'

const PROMPT = /^\s*(?:[\w.-]+@[\w.-]+:\S*)?\$ +\S/
const COMMAND =
  /^\s*(?:(?:\.\/)?(?:clickhouse[- ](?:client|local)|curl|wget|echo|z?cat|sudo|docker) +[-'"\w./$]|[a-z]\w* [^|'"]*\| *clickhouse[- ])/
const SENDS_SQL = /clickhouse|\bcurl\b/i
const GAP = '(?:\\s|%20|\\+|\\\\\\n)+'
const INSERT = new RegExp(
  `INSERT${GAP}INTO${GAP}(?:TABLE${GAP})?((?!FUNCTION\\b)(?:\\\\?[\`"])?\\w[\\w.\`\\\\]*)`,
  'gi',
)

/** The start of each INSERT that these commands send. */
export function shellInserts(text: string): string[] {
  const tables = SENDS_SQL.test(text)
    ? [...text.matchAll(INSERT)].map(([, table = '']) => table.replace(/[\\`"]/g, ''))
    : []
  return [...new Set(tables)].map((table) => `INSERT INTO ${table}`)
}

/** Cuts the lines of a SQL block where shell commands stand among its statements. A command's part holds its output. */
export function splitAtShell(lines: readonly string[]): { from: number; to: number; isShell: boolean }[] {
  const parts = [{ from: 0, to: lines.length, isShell: false }]
  const cut = (at: number, isShell: boolean): void => {
    Object.assign(parts.at(-1) ?? {}, { to: at })
    parts.push({ from: at, to: lines.length, isShell })
  }
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? ''
    const standsApart = PROMPT.test(line) || /^\s*$|^\s*--|;\s*$|┘$/.test(lines[index - 1] ?? '')
    if (
      !(PROMPT.test(line) || COMMAND.test(line)) ||
      !standsApart ||
      (!line.includes('$ ') && /^\s|[,)]\s*$/.test(line))
    )
      continue
    cut(index, true)
    let command = line
    while (index + 1 < lines.length && isUnfinished(command)) command += `\n${lines[++index]}`
    while (index + 1 < lines.length && !startsCode(lines, index + 1)) index++
    cut(index + 1, false)
  }
  return parts.filter(({ from, to }) => to > from)
}

function isUnfinished(command: string): boolean {
  const tag = /<<-?\s*['"]?(\w+)/.exec(command)?.[1]
  if (tag) return command.split('\n').at(-1)?.trim() !== tag
  return /[\\|]\s*$|['"]/.test(command.replace(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"/gs, '_'))
}

function startsCode(lines: readonly string[], index: number): boolean {
  const line = lines[index] ?? ''
  return line.trim() !== '' && (line.includes(':) ') || opensStatement(lines.slice(index, index + 4).join('\n')))
}
