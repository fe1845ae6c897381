// Writing text, code and comments so that no site takes them for markup.
import type { Target } from '../targets.ts'

type Syntax = Target['syntax']

export function asEntities(text: string, characters = /[&<>"{}*_`[\]\\$~]/g): string {
  return text.replace(characters, (character) => `&#${character.charCodeAt(0)};`)
}

/** Python-Markdown prints the backslash of an escape that it does not know, and garbles the rest in its contents list. */
export function withPythonEscapes(escaped: string): string {
  return escaped.replace(/\\([!-/:-@[-`{-~])/g, (_, mark: string) => asEntities(mark, /./))
}

function ticksAround(code: string, least: number): string {
  return '`'.repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least))
}

export function codeSpan(value: string, syntax: Syntax, inTable: boolean): string {
  if (/^[\w()]+$/.test(value)) return `\`${value}\``
  const line = value.replace(/\s*[\r\n]\s*/g, ' ')
  // GFM splits a row before it looks for code, and so has no way to write a backslash before a pipe.
  const code =
    inTable && syntax !== 'python' ? line.replace(/(\\?)\|/g, (_, slash) => (slash ? '\\\u200B\\|' : '\\|')) : line
  const [ticks, space] = [ticksAround(code, 1), /^`|`$|^ .*\S.* $/.test(code) ? ' ' : '']
  return code && ticks + space + code + space + ticks
}

/** Of the words after the language, only the title means the same on every site. */
export function codeBlock(code: string, language: string, title = ''): string {
  const fence = ticksAround(code, 3)
  const name = /^[\w#+.-]+/.exec(language)?.[0].toLowerCase() ?? ''
  const info = title ? `${name || 'text'} title="${title.replace(/["`\\{}]/g, '').trim()}"` : name
  return `${fence}${info}\n${code}${code && '\n'}${fence}`
}

export function comment(text: string, syntax: Syntax): string {
  const space = text.includes('\n') ? '\n' : ' '
  // Hidden set-up is SQL. There, what would end the comment has another spelling.
  if (syntax !== 'mdx') return `<!-- ${text.replaceAll('-->', '--\\x3e')}${space}-->`
  const safe = text.replace(/'(?:[^'\\\n]|\\.)*'|\/\*[\s\S]*?\*\//g, (found) => (found[0] === "'" ? found : ' '))
  return `{/* ${safe.replaceAll('*/', '*\\/')}${space}*/}`
}
