// Decides which box stands for which table, where a page shows data but never puts it in.

import { distance } from 'fastest-levenshtein'
import { tablesRead } from '../../analysis/tables-read.ts'
import { ELISION } from '../../results/table.ts'
import { splitSql } from '../../sql/split.ts'
import { hasClause, parseStatement } from '../../sql/statement.ts'
import { tokenize } from '../../sql/tokens.ts'
import type { FoundStep } from '../find/find.ts'
import { boxFor, buildTable, type InputBox, inputBoxesIn } from './boxes.ts'

export interface Input {
  table: string
  database?: string
  /** Of the box. */
  line: number | null
  /** The page creates the table, and only leaves it empty. */
  exists: boolean
  /** The page says that the box holds only some of the table's rows. */
  isSample?: boolean
  create: string[]
  drop: string
}

const SHOWS_SAMPLE =
  /\b(?:first|last|top|some|few|several)(?: \w+){0,3} (?:rows|records|lines|entries)\b|\b(?:sample|excerpt|extract|fragment|snippet|part|portion|subset|preview) (?:of|from)\b|\b(?:starts|begins) (?:like|with|as)\b|\b(?:thousands|\w+illions?) (?:of )?(?:rows|records)\b|\b(?:truncated|abridged|shortened)\b|первые|前几行/i
const WHOLE_TABLE = /^\s*SELECT\s+\*\s+FROM\s+[\w.`"]+\s*;?\s*$/i

/** Gives the inputs of each step, by its index. It is to be asked in order. */
export function planInputs(steps: readonly FoundStep[]): (index: number) => Input[] {
  if (!steps.some(({ boxes, sql }) => boxes.length > 0 || WHOLE_TABLE.test(sql))) return () => []
  const empty = new Map<string, Set<string>>()
  const filled = new Set<string>()
  for (const { sql, directives } of steps) {
    const hidden = (directives.setup ?? []).flatMap((setup) => ('sql' in setup ? setup.sql : []))
    for (const statement of [...hidden, sql].flatMap(splitSql).map(parseStatement)) {
      const { verb, object, target, tokens } = statement
      const isBare =
        verb === 'CREATE' && object === 'TABLE' && !hasClause(statement, 'AS') && !hasClause(statement, 'SELECT')
      if (target && isBare) empty.set(target.name, new Set(tokens.map(({ value }) => value)))
      else if (target && /^(CREATE|ATTACH|REPLACE|INSERT)$/.test(verb)) filled.add(target.name)
      // A materialized view fills the table that it is told to.
      for (const [index, { key }] of tokens.entries()) if (key === 'TO') filled.add(tokens[index + 1]?.value ?? '')
    }
  }
  const reads = steps.map(({ sql }) =>
    tablesRead(tokenize(sql)).filter(
      ({ database, name }) => !filled.has(name) && !/^(system|information_schema)$/i.test(database ?? ''),
    ),
  )
  const lastRead = new Map(reads.flatMap((tables, index) => tables.map(({ name }) => [name, index])))
  const shown = new Map<string, InputBox | undefined>()

  return (index) => {
    const { sql, result, boxes } = steps[index] as FoundStep
    const tables = new Map(reads[index]?.map((table) => [table.name, table]))
    return [...tables.values()].flatMap((table) => {
      const { name } = table
      const own = boxFor(name, sql, boxes)
      // A page may show its data as the result of `SELECT * FROM t`, for the queries after it.
      if (!own && result && !shown.has(name) && WHOLE_TABLE.test(sql) && (lastRead.get(name) ?? 0) > index) {
        shown.set(name, inputBoxesIn({ text: result.text, textLine: result.block.textLine + result.from }, '')[0])
      }
      const [box, columns] = [own ?? shown.get(name), empty.get(name)]
      if (!box || (columns && !box.names.every((column) => columns.has(column)))) return []
      const exists = columns !== undefined
      if (!exists && isMistyped(name, [...empty.keys(), ...filled]) && !box.lead.includes(name)) return []
      const isSample = SHOWS_SAMPLE.test(box.lead) || box.rows.some((row) => row.every((cell) => ELISION.test(cell)))
      return [
        {
          table: name,
          database: table.database,
          line: box.line,
          exists,
          ...(isSample && { isSample }),
          ...buildTable(table, box, exists),
        },
      ]
    })
  }
}

/** One letter away from a table that the page does create. Names that differ in a digit or at the end are a series. */
function isMistyped(name: string, made: readonly string[]): boolean {
  const stem = (text: string): string => text.replace(/\d+|_.$/g, '')
  return name.length > 3 && made.some((other) => distance(name, other) === 1 && stem(name) !== stem(other))
}
