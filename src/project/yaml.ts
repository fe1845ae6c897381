import { isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml'
import type { z } from 'zod'
import { type Diagnostic, didYouMean } from './diagnostic.ts'

export type Validated<T> = { value: T; diagnostics: [] } | { value: undefined; diagnostics: Diagnostic[] }

/** Parses YAML and validates it. Each mistake is given at its line; `firstLine` is where `text` starts in `file`. */
export function parseYaml<Schema extends z.ZodType>(
  text: string,
  schema: Schema,
  file: string,
  firstLine = 1,
): Validated<z.output<Schema>> {
  const lineCounter = new LineCounter()
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'error' })
  const at = (offset: number, message: string): Diagnostic => {
    return { severity: 'error', file, line: lineCounter.linePos(offset).line + firstLine - 1, message }
  }
  const invalid = (offset: number, reason: string): Validated<never> => {
    return {
      value: undefined,
      diagnostics: [at(offset, `This is not valid YAML: ${reason}. Check its quotes and indents.`)],
    }
  }
  const [error] = document.errors
  if (error) return invalid(Math.min(error.pos[0], text.trimEnd().length), error.message)
  let data: unknown
  try {
    data = document.toJS() ?? {}
  } catch (cause) {
    return invalid(0, (cause as Error).message)
  }
  let result = schema.safeParse(data, { reportInput: true })
  // A section whose keys are all commented out is null to YAML.
  if (!result.success && Object.values(data as object).includes(null)) {
    const filled = Object.entries(data as object).filter(
      ([key, value]) => value !== null || !keysAt(schema, [key]).length,
    )
    result = schema.safeParse(Object.fromEntries(filled), { reportInput: true })
  }
  if (result.success) return { value: result.data, diagnostics: [] }

  const offsetOf = (keys: PropertyKey[]): number => {
    if (keys.length === 0) return 0
    const parent = document.getIn(keys.slice(0, -1), true)
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === keys.at(-1))?.key
      : document.getIn(keys, true)
    return (isNode(node) ? node.range?.[0] : undefined) ?? offsetOf(keys.slice(0, -1))
  }
  const diagnostics = result.error.issues.flatMap((issue) => {
    if (issue.code === 'unrecognized_keys') {
      const known = keysAt(schema, issue.path)
      return issue.keys.map((key) => {
        const advice = didYouMean(key, known) || (known.length ? ` The keys here are: ${known.join(', ')}.` : '')
        return at(offsetOf([...issue.path, key]), `Unknown key "${[...issue.path, key].join('.')}".${advice}`)
      })
    }
    const advice = issue.code === 'invalid_value' ? didYouMean(String(issue.input), issue.values.map(String)) : ''
    const isLone = issue.code === 'invalid_type' && issue.expected === 'array' && typeof issue.input === 'string'
    const remedy = isLone ? ` Write it as a list: [${issue.input}].` : advice
    return at(offsetOf(issue.path), `${issue.path.join('.') || 'The top level'}: ${issue.message}.${remedy}`)
  })
  return { value: undefined, diagnostics }
}

/** The keys that the object at `keys` may have. */
function keysAt(schema: z.ZodType | undefined, keys: PropertyKey[]): string[] {
  if (!schema) return []
  const def = schema.def as Partial<Record<'innerType' | 'in' | 'element' | 'valueType', z.ZodType>> & {
    shape?: Record<PropertyKey, z.ZodType>
  }
  const wrapped = def.innerType ?? def.in
  if (wrapped) return keysAt(wrapped, keys)
  const [key, ...rest] = keys
  if (key === undefined) return Object.keys(def.shape ?? {})
  return keysAt(def.shape?.[key] ?? def.element ?? def.valueType, rest)
}
