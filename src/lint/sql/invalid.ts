// The rule `sql-invalid`.
import type { Catalog } from '../../catalog/schema.ts'
import type { Engine } from '../../engine/engine.ts'
import { tokenize } from '../../sql/tokens.ts'
import { probing } from '../probe.ts'
import type { TextFault } from '../texts.ts'
import { columnChecker } from './columns.ts'
import { excuseOf, factsOf } from './excuses.ts'
import { mentionsIn } from './mentions.ts'
import { type NameFault, nameChecker, readKnownNames } from './names.ts'
import { faultAt, type Written } from './statements.ts'

/** Names that say "put your own here". */
const STAND_IN =
  /^(?:my|your|some|any|foo|bar|baz|example)(?:_|[A-Z\d]|$)|(?:^|_)(?:name|setting|func|function|engine|format|type|column|col|expr|param|value)_?\d*$|[a-z](?:Type|Name)$|^[a-zA-Z]\d?$/

const USER_FUNCTION = /\bUDFs?\b|user[- ]defined function/i
const FIXTURE = /chdoc:\s*fixture\b/

/** `normal` holds the engine's spelling of each statement that parses. */
export async function invalidNames(
  engine: Engine,
  catalog: Catalog,
  sessions: readonly Written[][],
  normal: ReadonlyMap<string, string>,
): Promise<TextFault[]> {
  const normalOf = ({ sql }: Written): string => normal.get(sql) ?? ''
  const found: [Written, NameFault][] = []
  const known = await readKnownNames(engine)
  await probing(engine, [], async (ask) => {
    const faultOf = nameChecker(ask, known, catalog)
    for (const written of sessions.flat())
      for (const mention of mentionsIn(normalOf(written))) {
        const fault = await faultOf(mention)
        if (fault && !isOwnName(fault, written)) found.push([written, fault])
      }
  })

  const columnFaults = columnChecker(engine, catalog)
  const isReplayed = (written: Written): boolean =>
    normal.has(written.sql) && written.step.directives.skip === undefined
  await Promise.all(
    sessions.map(async (session) => {
      const replayed = session.filter(isReplayed)
      const unread = session.filter((written) => !isReplayed(written) && /^(?:CREATE|ALTER)/i.test(written.sql))
      for (const fault of await columnFaults(replayed.map(normalOf))) {
        const [made, written] = [replayed[fault.since], replayed[fault.index]] as [Written, Written]
        // A page may use one name for other tables in later sections, without making them.
        const isOtherTable = fault.isStrange && hasHeadingBetween(made, written)
        if (!isOtherTable && !unread.some(({ sql }) => sql.includes(fault.name))) found.push([written, fault])
      }
    }),
  )

  return found.flatMap(([written, { name, message, isStrange }], index) => {
    const isRepeat = found.findIndex(([other, fault]) => other === written && fault.name === name) < index
    if (isRepeat || (isStrange && STAND_IN.test(name)) || excuseOf(written)) return []
    const tokens = tokenize(written.sql)
    // The parser's own calls, such as those that stand for operators, are not in the text.
    const token = tokens.find(({ value }) => value === name) ?? tokens.find(({ value }) => value.includes(name))
    return token ? faultAt(written, token.start, { rule: 'sql-invalid', subject: name, message }) : []
  })
}

/** Whether the text defines the name as a function, a view or a lambda, or may do so out of sight. */
function isOwnName({ name, isStrange }: NameFault, written: Written): boolean {
  const { markdown, sessions } = written.text
  const definition = new RegExp(
    `(?:FUNCTION|VIEW|EXISTS|\\bAS|<name>|name:)\\s*(?:\\w+\\.)?["\`']?${name.replace(/\W/g, '.')}\\b(?!\\()`,
    'i',
  )
  const included = sessions.flat().flatMap(({ includedFrom, sql }) => (includedFrom ? sql : []))
  return (
    [markdown, ...included].some((text) => definition.test(text)) ||
    (isStrange && (FIXTURE.test(markdown) || USER_FUNCTION.test(factsOf(written).topic)))
  )
}

function hasHeadingBetween(first: Written, { text, line }: Written): boolean {
  return text.blocks().some((block) => block.type === 'heading' && block.line > first.line && block.line < line)
}
