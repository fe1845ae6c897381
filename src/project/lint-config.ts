import * as z from 'zod'

const Level = z.enum(['error', 'warning', 'off'])
const level = (finds: string) => Level.default('error').describe(finds)
/** The rules that check a claim have no one default, so that a new engine's text cannot turn a project red. */
const levelByOwner = (finds: string) =>
  Level.optional().describe(`${finds} Unless set: an error in your files, and a warning on the engine's text.`)

const Rules = z.strictObject({
  'missing-description': level('An entity has no description.'),
  'missing-syntax': level('A function has no syntax line.'),
  'missing-returned-value': level('A function does not say what it returns.'),
  'missing-example': level('A function has no example.'),
  'missing-category': level('A function has no category.'),
  'argument-mismatch': level('The arguments and the syntax line name different things.'),
  'untyped-argument': level('An argument or parameter has no type.'),
  'unknown-type': level('A type is not one that the engine has.'),
  'example-without-call': level('An example never calls its function.'),
  'dead-link': level('A link leads to no entity of the reference.'),
  'unplaced-text': level('Imported text still waits to be placed.'),
  'sql-syntax': levelByOwner('A statement that is meant to run does not parse.'),
  'sql-invalid': levelByOwner('A statement names what does not exist, or passes a wrong number of arguments.'),
  'stated-default': levelByOwner("A setting's section states another default than ClickHouse's."),
  'unbalanced-syntax': levelByOwner('The brackets of a syntax line do not pair up.'),
  'returned-type': levelByOwner('A call in an example has a type that the documented ones do not cover.'),
  'argument-count': levelByOwner('A syntax line promises a number of arguments that the engine refuses.'),
  'unknown-alias': levelByOwner('An alias is not one that the engine resolves.'),
  'impossible-version': levelByOwner("An entity is said to be introduced after the engine's own version."),
})
export type Rule = keyof z.infer<typeof Rules>

export const LintConfig = z.strictObject({
  rules: Rules.prefault({}).describe('How each rule counts. Only an error fails the run.'),
  ignore: z
    .array(z.string().min(1))
    .default([])
    .describe('Ids of entities and paths of pages to leave out, or globs of them.'),
  types: z.array(z.string().min(1)).default([]).describe("Names to allow as types, beside the engine's."),
})
export type LintConfig = z.infer<typeof LintConfig>
