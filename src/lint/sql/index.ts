// The rules `sql-syntax` and `sql-invalid`.
import type { Catalog } from '../../catalog/schema.ts'
import type { Engine } from '../../engine/engine.ts'
import { hashOf } from '../../project/hash.ts'
import { nextToken, tokenize } from '../../sql/tokens.ts'
import { probing } from '../probe.ts'
import type { Text, TextFault } from '../texts.ts'
import { columnChecker } from './columns.ts'
import { excuseOf } from './excuses.ts'
import { mentionsIn } from './mentions.ts'
import { type NameFault, nameChecker, readKnownNames } from './names.ts'
import { failureOf, LONGEST_PARSED, normalise, type ParseFailure } from './parse.ts'
import { statementsOf, type Written } from './statements.ts'

/** Names that say "put your own here". */
const STAND_IN =
  /^(?:my|your|some|any|foo|bar|baz|example)(?:_|[A-Z\d]|$)|(?:^|_)(?:name|setting|func|function|engine|format|type|column|col|expr|param|value)_?\d*$|[a-z](?:Type|Name)$|^[a-zA-Z]\d?$/

export async function sqlFaults(
  engine: Engine,
  catalog: Catalog,
  texts: readonly Text[],
  rules: { syntax?: boolean; invalid?: boolean },
): Promise<TextFault[]> {
  const sessions = texts.flatMap(statementsOf)
  const all = sessions.flat().filter(({ sql }) => sql.length <= LONGEST_PARSED)
  const normal = await normalise(
    engine,
    all.map(({ sql }) => sql),
  )
  const unparsed = all.filter(({ sql }) => !normal.has(sql))
  const parsed = sessions.map((session) => session.filter(({ sql }) => normal.has(sql))).filter(({ length }) => length)
  return [
    ...(rules.syntax ? await syntaxFaults(engine, unparsed) : []),
    ...(rules.invalid && parsed.length ? await invalidNames(engine, catalog, parsed, normal) : []),
  ]
}

async function syntaxFaults(engine: Engine, unparsed: readonly Written[]): Promise<TextFault[]> {
  // Where a page has no semicolons, chdoc guesses the end of each statement, and may have cut one in two.
  const whole = await normalise(
    engine,
    unparsed.flatMap(({ withNext }) => withNext ?? []),
  )
  const unexcused = unparsed.filter((written) => !whole.has(written.withNext ?? '') && !excuseOf(written))
  return probing(engine, [], async (ask) => {
    const faults: TextFault[] = []
    for (const written of unexcused) {
      const { sql, text } = written
      const failure = await failureOf(ask, sql)
      if (!failure || excuseOf(written, failure)) continue
      const subject = hashOf(sql.replace(/\s+/g, ' ').trim()).slice(0, 8)
      faults.push({
        text,
        rule: 'sql-syntax',
        subject,
        line: lineAt(written, failure.offset),
        message: explain(sql, failure),
      })
    }
    return faults
  })
}

function explain(sql: string, { offset, reason }: ParseFailure): string {
  const rest = (sql.slice(offset).split('\n', 1)[0] ?? '').trim().replace(/(?<=^.{40}).+/u, '…')
  const end = (sql.trimEnd().split('\n').at(-1) ?? '').trim().replace(/^.+(?=.{40}$)/u, '…')
  return `This statement does not parse ${rest ? `at "${rest}"` : `at its end, after "${end}"`}.${reason && ` ${reason}.`}`
}

async function invalidNames(
  engine: Engine,
  catalog: Catalog,
  sessions: readonly Written[][],
  normal: Map<string, string>,
): Promise<TextFault[]> {
  const normalOf = ({ sql }: Written): string => normal.get(sql) ?? ''
  const found = new Map<Written, NameFault[]>()
  const add = (written: Written, fault: NameFault | undefined): void => {
    const faults = found.get(written) ?? []
    if (fault && !faults.some(({ name }) => name === fault.name)) found.set(written, [...faults, fault])
  }
  const known = await readKnownNames(engine)
  await probing(engine, [], async (ask) => {
    const faultOf = nameChecker(ask, known, catalog)
    for (const written of sessions.flat())
      for (const mention of mentionsIn(normalOf(written))) {
        const fault = await faultOf(mention)
        if (fault && !isOwnName(fault, written.text)) add(written, fault)
      }
  })
  const columnFaults = columnChecker(engine, catalog)
  await Promise.all(
    sessions.map(async (all) => {
      const session = all.filter(({ step }) => step.directives.skip === undefined)
      for (const [index, fault] of await columnFaults(session.map(normalOf))) {
        const [made, written] = [session[fault.since], session[index]] as [Written, Written]
        // A page may use one name for other tables in later sections, without making them.
        if (!fault.isStrange || !hasHeadingBetween(made, written)) add(written, fault)
      }
    }),
  )
  return [...found].flatMap(([written, faults]) => {
    if (excuseOf(written)) return []
    const tokens = tokenize(written.sql)
    return faults.flatMap(({ name, message, isStrange }): TextFault[] => {
      const token = tokens.find(({ value }) => value === name) ?? tokens.find(({ value }) => value.includes(name))
      if (!token || (isStrange && STAND_IN.test(name))) return []
      return [{ text: written.text, rule: 'sql-invalid', subject: name, line: lineAt(written, token.start), message }]
    })
  })
}

/** Whether the text defines the name, as a function, a view or a lambda, or speaks of functions that its reader defines. */
function isOwnName({ name, isStrange }: NameFault, { markdown }: Text): boolean {
  const word = name.replace(/\W/g, '.')
  const definition = `(?:FUNCTION|VIEW|EXISTS|\\bAS|<name>|name:)\\s*(?:\\w+\\.)?["\`']?${word}\\b(?!\\()`
  return (
    new RegExp(definition, 'i').test(markdown) || (isStrange && /\bUDFs?\b|user[- ]defined function/i.test(markdown))
  )
}

function hasHeadingBetween(first: Written, { text, line }: Written): boolean {
  return text.blocks().some((block) => block.type === 'heading' && block.line > first.line && block.line < line)
}

function lineAt({ sql, line }: Written, offset: number): number {
  const upTo = nextToken(sql, offset) ? sql.slice(0, offset) : sql.trimEnd()
  return line + upTo.split('\n').length - 1
}
