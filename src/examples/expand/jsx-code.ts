// `<CodeBlock language="sql">`, which MDX pages use in place of a fence.

export interface JsxCode {
  /** How many lines of the page it takes, and on which of them, from 0, the code starts. */
  lineCount: number
  offset: number
  indent: string
  /** As a fence would have it. */
  info: string
  /** The code, or the name of the import that holds it. */
  code: string | { name: string }
}

const ELEMENT = /^([ \t]*)<CodeBlock\b((?:[^<>{"']|"[^"]*"|'[^']*'|\{[^{}]*\})*)>(.*)<\/CodeBlock>\s*$/s
const LITERAL = /^\{\s*(?:String\.raw)?([`"'])(.*)\1\s*\}$/s
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '\n': '' }
/** Bounds the search for a closing tag that a page may lack. */
const MOST_LINES = 2000

/** Undefined where its content is computed, or is a fence, which is read like any other. */
export function jsxCodeAt(lines: readonly string[], index: number): JsxCode | undefined {
  if (!/^\s*<CodeBlock\b/.test(lines[index] ?? '')) return undefined
  const near = lines.slice(index, index + MOST_LINES)
  const lineCount = near.findIndex((line) => line.includes('</CodeBlock>')) + 1
  const text = near.slice(0, lineCount).join('\n')
  const [, indent = '', attributes = '', content] = ELEMENT.exec(text) ?? []
  const code = content === undefined ? undefined : codeOf(content.trim(), indent)
  if (code === undefined) return undefined
  const language = /(?:\blanguage=\{?["']|\blanguage-)([\w+-]+)/.exec(attributes)?.[1] ?? ''
  const title = /\btitle="[^"`\n]*"/.exec(attributes)?.[0] ?? ''
  const start = typeof code === 'string' ? text.indexOf(code.trim().split('\n')[0] ?? '', attributes.length) : 0
  const offset = text.slice(0, Math.max(0, start)).split('\n').length - 1
  return { lineCount, offset, indent, info: `${language} ${title}`.trim(), code }
}

function codeOf(content: string, indent: string): JsxCode['code'] | undefined {
  const name = /^\{\s*(\w+)\s*\}$/.exec(content)?.[1]
  if (name) return { name }
  const [, quote, literal] = LITERAL.exec(content) ?? []
  if (literal === undefined) return /^\{|```|~~~/.test(content) ? undefined : content.replace(/^[ \t]+/gm, '')
  if (quote === '`' && /(?<!\\)\$\{/.test(literal)) return undefined
  const code = /^\{\s*String/.test(content)
    ? literal
    : literal.replace(/\\(.)/gs, (_, letter: string) => ESCAPES[letter] ?? letter)
  return code.replaceAll(`\n${indent}`, '\n').replace(/^\s*\n|\s+$/g, '')
}
