import type { z } from 'zod'
import { parseYaml, type Validated } from '../../project/yaml.ts'

const OPENING = /^---([a-z]*)[ \t]*\n/i
const CLOSING = /^(?:---|\.\.\.)[ \t]*(?:\n|$)/m

export type FrontMatter<T> = Validated<T> & {
  body: string
  /** The line of the file on which `body` starts. */
  bodyLine: number
}

/**
 * Splits off and validates the front matter of text with Unix line ends. gray-matter only writes front matter here:
 * as a reader it evaluates `---js`, gives no lines, and takes an unclosed block for the whole page.
 */
export function readFrontMatter<Schema extends z.ZodType>(
  text: string,
  schema: Schema,
  file: string,
): FrontMatter<z.output<Schema>> {
  const opening = OPENING.exec(text)
  if (!opening) return { ...parseYaml('', schema, file), body: text, bodyLine: 1 }
  const refuse = (message: string): FrontMatter<never> => {
    return { value: undefined, diagnostics: [{ severity: 'error', file, line: 1, message }], body: text, bodyLine: 1 }
  }
  if (!/^(ya?ml)?$/i.test(opening[1] ?? '')) return refuse(`Front matter must be YAML. Remove "${opening[1]}".`)
  const rest = text.slice(opening[0].length)
  const closing = CLOSING.exec(rest)
  if (!closing) {
    // A page may open with a horizontal rule.
    if (!/^\s*[\w-]+:/.test(rest)) return { ...parseYaml('', schema, file), body: text, bodyLine: 1 }
    return refuse('The front matter is never closed. End it with a line of "---".')
  }
  const yaml = rest.slice(0, closing.index)
  const parsed = parseYaml(yaml, schema, file, 2)
  for (const diagnostic of parsed.diagnostics) diagnostic.message = `In the front matter: ${diagnostic.message}`
  return { ...parsed, body: rest.slice(closing.index + closing[0].length), bodyLine: yaml.split('\n').length + 2 }
}
