// The types that a function's calls have in its own examples. The engine's query tree gives the type of each call.
import fs from 'node:fs'
import path from 'node:path'
import { callsFunction } from '../../catalog/calls.ts'
import type { Example, FunctionEntity } from '../../catalog/schema.ts'
import type { Engine } from '../../engine/engine.ts'
import { addDirective, type Directives } from '../../examples/directives.ts'
import { readText } from '../../project/files.ts'
import { splitSql } from '../../sql/split.ts'
import { givesOutput, parseStatement } from '../../sql/statement.ts'
import { unescapeSql } from '../../sql/tokens.ts'
import { type Ask, probing, queryIn, withoutRows } from '../probe.ts'
import { normalise } from '../sql/parse.ts'

export interface CallType {
  example: Example
  type: string
}

interface Question {
  example: Example
  sql: string
  isSetUp: boolean
}

const CALL = /\bFUNCTION id: \d+, (?:alias: .*?, )?function_name: (\w+), .*?result_type: (.+)/g

export async function callTypes(
  engine: Engine,
  functions: readonly FunctionEntity[],
  root: string,
): Promise<Map<FunctionEntity, CallType[]>> {
  const written = functions.map((entity) =>
    entity.examples.flatMap((example) => statementsOf(example, root).map((sql) => ({ example, sql }))),
  )
  const normal = await normalise(
    engine,
    written.flat().map(({ sql }) => sql),
  )
  const work = functions.map((entity, index) => {
    const questions = (written[index] ?? []).flatMap(({ example, sql }): Question[] => {
      const text = normal.get(sql) ?? ''
      const isSetUp = !givesOutput(text)
      const sent = isSetUp ? withoutRows(text) : callsFunction(sql, entity) && queryIn(text)
      return sent ? [{ example, isSetUp, sql: isSetUp ? sent : `EXPLAIN QUERY TREE passes = 1 ${sent}` }] : []
    })
    return { entity, questions: questions.slice(0, questions.findLastIndex(({ isSetUp }) => !isSetUp) + 1) }
  })

  const types = new Map<FunctionEntity, CallType[]>()
  const answer = async (ask: Ask, { entity, questions }: (typeof work)[number]): Promise<void> => {
    const names = [entity.name, ...entity.aliases]
    const found: CallType[] = []
    for (const { example, sql } of questions) {
      const outcome = await ask(sql)
      for (const [, name = '', type = ''] of outcome.type === 'output' ? outcome.text.matchAll(CALL) : [])
        if (names.includes(name)) found.push({ example, type: unescapeSql(type) })
    }
    types.set(entity, found)
  }
  const needsOwn = ({ questions }: (typeof work)[number]): boolean => questions.some(({ isSetUp }) => isSetUp)
  await Promise.all([
    probing(engine, [], async (ask) => {
      for (const item of work) if (!needsOwn(item)) await answer(ask, item)
    }),
    ...work.filter(needsOwn).map((item) =>
      probing(
        engine,
        item.questions.map(({ sql }) => sql),
        (ask) => answer(ask, item),
      ),
    ),
  ])
  return types
}

/** With its set-up and its settings, and without the statements that only fill a table. */
function statementsOf({ setup, query, directives: texts }: Example, root: string): string[] {
  let directives: Directives = {}
  for (const text of texts) {
    const read = addDirective(directives, text)
    if (typeof read === 'string' || read.skip || read.error !== undefined) return []
    directives = read
  }
  const hidden = (directives.setup ?? []).map((item) => {
    if ('sql' in item) return item.sql
    const file = path.join(root, 'content', 'fixtures', item.fixture.replace(/(?:\.sql)?$/i, '.sql'))
    return fs.existsSync(file) ? readText(file).text : ''
  })
  const settings = Object.entries(directives.settings ?? {}).map(([name, value]) => `SET ${name} = ${value}`)
  return [...settings, ...hidden, setup, query].flatMap(splitSql).filter((sql) => parseStatement(sql).verb !== 'INSERT')
}
