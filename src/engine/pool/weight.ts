// What the text of a statement tells of the time that it will take.
import { generatesMany } from '../../sql/size.ts'
import { lex, type Scope } from '../../sql/statement.ts'
import { ofQueries } from '../../sql/tokens.ts'
import type { Demand } from './leases.ts'

const SLEEP = /\bsleep(?:EachRow)?\s*\(/

const ROW_SOURCE = /^(?:NUMBERS|ZEROS)(?:_MT)?$/
/** Keywords, functions and settings with which a scan can end before its last row, or change its pace. */
const ENDS_EARLY = /^(?:LIMIT|TOP|FETCH|EXISTS|JOIN|THROWIF|MAX_\w+|MIN_EXECUTION_\w+|\w+_OVERFLOW_MODE|PROFILE)$/

/** A wrong guess changes only the order in which pages run. */
export function demandOf(statements: readonly string[], scope: Scope): Demand {
  const isHeavy = statements.some((sql) => generatesMany(lex(sql).tokens))
  const sleeps = statements.some((sql) => SLEEP.test(sql))
  // After a change to the server, its host may have to be started again.
  if (scope !== 'session') return isHeavy || sleeps || scope === 'server' ? 'loads' : 'writes'
  return isHeavy ? 'scans' : sleeps ? 'sleeps' : 'reads'
}

/** Whether a statement reads all the rows of one `numbers()` or `zeros()`, and no other table. */
export function isSteadyScan(sql: string): boolean {
  if (!/numbers|zeros/i.test(sql)) return false
  const { tokens } = lex(sql)
  const [from = -1, ...others] = ofQueries(tokens, 'FROM')
  const isGenerated = from >= 0 && ROW_SOURCE.test(tokens[from + 1]?.key ?? '') && tokens[from + 2]?.key === '('
  return isGenerated && others.length === 0 && !mayEndEarly(sql)
}

/** Whether this statement can end early or, if it is a `SET`, can make later statements do so. */
export function mayEndEarly(sql: string): boolean {
  return lex(sql).tokens.some(({ key }) => ENDS_EARLY.test(key))
}
