import { createRequire } from 'node:module'
import type { z } from 'zod'
import { parseYaml, type Validated } from '../../project/yaml.ts'

const OPENING = /^---([a-z]*)[ \t]*\n/i
const CLOSING = /^(?:---|\.\.\.)[ \t]*(?:\n|$)/m

export type FrontMatter<T> = Validated<T> & {
  /** The front matter's own text. */
  source: string
  body: string
  /** The line of the file on which `body` starts. */
  bodyLine: number
}

/**
 * Splits off and validates the front matter of text with Unix line ends. gray-matter is only the second reader:
 * left to itself it evaluates `---js`, gives no lines, and takes an unclosed block for the whole page.
 */
export function readFrontMatter<Schema extends z.ZodType>(
  text: string,
  schema: Schema,
  file: string,
): FrontMatter<z.output<Schema>> {
  const opening = OPENING.exec(text)
  const rest = text.slice(opening?.[0].length)
  const closing = CLOSING.exec(rest)
  // A page may open with a horizontal rule.
  if (!opening || (!closing && !opening[1] && !/^\s*[\w-]+:/.test(rest)))
    return { ...parseYaml('', schema, file), source: '', body: text, bodyLine: 1 }
  const refused = (message: string): Validated<never> => {
    return { value: undefined, diagnostics: [{ severity: 'error', file, line: 1, message }] }
  }
  if (!closing) {
    const refusal = refused('The front matter is never closed. End it with a line of "---".')
    return { ...refusal, source: rest.split('\n\n')[0] ?? '', body: text, bodyLine: 1 }
  }
  const source = rest.slice(0, closing.index)
  const parts = { source, body: rest.slice(closing.index + closing[0].length), bodyLine: source.split('\n').length + 2 }
  if (!/^(?:ya?ml|json)?$/i.test(opening[1] ?? ''))
    return { ...refused(`Front matter must be YAML. Remove "${opening[1]}".`), ...parts }
  const parsed = parseYaml(source, schema, file, 2)
  const lenient = parsed.value === undefined ? schema.safeParse(asSitesReadIt(source)) : undefined
  if (lenient?.success) return { value: lenient.data, diagnostics: [], ...parts }
  for (const diagnostic of parsed.diagnostics) diagnostic.message = `In the front matter: ${diagnostic.message}`
  return { ...parsed, ...parts }
}

/** Site generators read front matter with gray-matter, whose YAML is laxer: a quoted value may wrap with no indent. */
function asSitesReadIt(yaml: string): unknown {
  const matter: typeof import('gray-matter') = createRequire(import.meta.url)('gray-matter')
  try {
    return matter(`---\n${yaml}---\n`, { language: 'yaml' }).data
  } catch {
    return undefined
  }
}
