// Which tables are not as the page meant them to be, because their set-up was skipped or threw.

import { tablesRead } from '../../analysis/tables-read.ts'
import type { Outcome } from '../../engine/engine.ts'
import { refusalIn } from '../../engine/errors.ts'
import type { Statement } from '../../sql/statement.ts'

export type Failure = Exclude<Outcome, { type: 'output' }>

export interface Damage {
  /** The step that should have made or filled it. */
  label: string
  failure: Failure | { type: 'skipped'; reason: string }
  table?: string
}

export interface Damages {
  /** Notes that a statement had no effect. */
  add(statement: Statement, damage: Damage): void
  /** Notes that a table was made afresh. */
  repair(table: string): void
  affecting(statement: Statement): Damage | undefined
}

const FILLS = /^(?:CREATE|ATTACH|REPLACE|INSERT|ALTER|UPDATE|DELETE)$/
const DESCRIBES = /^(?:SHOW|DESC|DESCRIBE|EXISTS|CHECK)$/
const TAKES_NAME = /^(?:dict[A-Z]|joinGet|dictionary$)/

export function trackDamage(): Damages {
  const damaged = new Map<string, Damage>()
  return {
    add({ verb, target }, damage) {
      if (target && FILLS.test(verb)) damaged.set(target.name, { ...damage, table: target.name })
    },
    repair: (table) => void damaged.delete(table),
    affecting: (statement) =>
      damaged.size
        ? namesUsed(statement)
            .map((name) => damaged.get(name ?? ''))
            .find(Boolean)
        : undefined,
  }
}

/** It was withheld, which is no fault of the page. */
export function isWithheld({ failure }: Pick<Damage, 'failure'>): boolean {
  return failure.type === 'error' ? refusalIn(failure) !== undefined : failure.type !== 'fault'
}

/** The tables, dictionaries and databases that a statement needs. */
function namesUsed({ verb, target, tokens }: Statement): (string | undefined)[] {
  if (DESCRIBES.test(verb)) return tokens.map(({ value }) => value)
  if (verb === 'DROP' && tokens.some(({ key }) => key === 'EXISTS')) return []
  const named = tokens.map(({ value }, index) =>
    TAKES_NAME.test(value) ? tokens[index + 2]?.value.replace(/.*\./, '') : undefined,
  )
  const read = tablesRead(tokens).flatMap(({ name, database }) => [name, database])
  return [verb === 'CREATE' ? undefined : target?.name, target?.database, ...read, ...named]
}
