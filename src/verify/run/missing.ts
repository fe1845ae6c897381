// What the page tells about a table that the engine says is not there.
import { distance } from 'fastest-levenshtein'
import type { TableName } from '../../analysis/tables-read.ts'
import type { Statement } from '../../sql/statement.ts'
import type { Failure, Lack } from './lack.ts'
import { writtenAs } from './page-tables.ts'
import type { Supply } from './supply.ts'
import type { Survey } from './survey.ts'

export interface Missing extends TableName {
  /** As the statement writes it. */
  written: string
  /** One of the page's own tables that was likely meant: its name is one slip away, or only its database differs. */
  meant?: { written: string; lack?: Lack }
  wasDropped: boolean
  isMadeLater: boolean
  /** It is in a database in which the page makes nothing. */
  isForeign: boolean
}

/** Unknown table, database and dictionary, and the unknown name that `x IN table` gives. */
const MISSING_CODES = new Set([60, 81, 390, 36, 47])
const SAYS_MISSING =
  /not found|does(?:n't| not) exist|Unknown (?:table|database)|not find table|table expression identifier/i

export function missingIn(
  failure: Failure,
  statement: Statement,
  index: number,
  { supply, survey }: { supply: Supply; survey: Survey },
): Missing | undefined {
  if (failure.type !== 'error' || !MISSING_CODES.has(failure.code)) return undefined
  const [gist = ''] = failure.message.split(/ in scope|Maybe you meant/i)
  if (!SAYS_MISSING.test(gist)) return undefined
  const isNamed = (name: string): boolean => new RegExp(`(?<!\\w)${name.replace(/\W/g, '\\$&')}(?!\\w)`).test(gist)
  const table = supply
    .usedBy(statement)
    .find((used) => !supply.find(used) && isNamed(failure.code === 81 ? (used.database ?? used.name) : used.name))
  if (!table) return undefined
  const { name, database = supply.database() } = table
  const made = supply.tables()
  const namesake = made.find((other) => other.name === name)
  const near = survey.tables.has(name) ? undefined : [...survey.tables].find((other) => isSlip(name, other))
  return {
    name,
    database,
    written: writtenAs(table),
    meant: namesake
      ? { written: writtenAs(namesake), lack: supply.lackOfTable(namesake) }
      : near
        ? { written: near }
        : undefined,
    wasDropped: supply.wasDropped(table),
    isMadeLater: survey.isMadeAfter(name, index),
    isForeign:
      database !== 'default' && !survey.databases.has(database) && !made.some((other) => other.database === database),
  }
}

/** One letter changed, or two swapped. Names that differ in a digit or in a one-letter ending are a series. */
function isSlip(name: string, other: string): boolean {
  const stem = (text: string): string => text.replace(/\d+|_.$/g, '')
  if (name.length <= 3 || stem(name) === stem(other)) return false
  const edits = distance(name.toLowerCase(), other.toLowerCase())
  return edits <= 1 || (edits === 2 && String([...name].sort()) === String([...other].sort()))
}
