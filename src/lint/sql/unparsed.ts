// The rule `sql-syntax`.
import type { Engine } from '../../engine/engine.ts'
import { hashOf } from '../../project/hash.ts'
import { EXPLICIT_SELECT, probing } from '../probe.ts'
import type { TextFault } from '../texts.ts'
import { excuseOf } from './excuses.ts'
import { failureOf, normalise, type ParseFailure } from './parse.ts'
import { faultAt, type Written } from './statements.ts'

export async function syntaxFaults(engine: Engine, unparsed: readonly Written[]): Promise<TextFault[]> {
  // Where a page has no semicolons, chdoc guesses the end of each statement, and may have cut one in two.
  const whole = await normalise(
    engine,
    unparsed.flatMap(({ withNext }) => withNext ?? []),
  )
  const unexcused = unparsed.filter((written) => !whole.has(written.withNext ?? '') && !excuseOf(written))
  return probing(engine, [], async (ask) => {
    await ask(`SET ${EXPLICIT_SELECT}`)
    const faults: TextFault[] = []
    for (const written of unexcused) {
      const { sql } = written
      const failure = await failureOf(ask, sql)
      if (!failure || excuseOf(written, failure)) continue
      const subject = hashOf(sql.replace(/\s+/g, ' ').trim()).slice(0, 8)
      faults.push(faultAt(written, failure.offset, { rule: 'sql-syntax', subject, message: explain(sql, failure) }))
    }
    return faults
  })
}

function explain(sql: string, { offset, reason }: ParseFailure): string {
  if (/^INSERT\s+INTO\s+table\s+(?:VALUES|SELECT|FORMAT|\()/i.test(sql))
    return 'This statement does not parse: after INSERT INTO, "table" is a keyword. Quote the name, or choose another.'
  const rest = (sql.slice(offset).split('\n', 1)[0] ?? '').trim().replace(/(?<=^.{40}).+/u, '…')
  const end = (sql.trimEnd().split('\n').at(-1) ?? '').trim().replace(/^.+(?=.{40}$)/u, '…')
  return `This statement does not parse ${rest ? `at "${rest}"` : `at its end, after "${end}"`}.${reason && ` ${reason}.`}`
}
