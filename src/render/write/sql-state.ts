// `chdoc verify` runs a page's examples in one session. This tracks what they leave in it, so that an entry gets a
// `chdoc: reset` only where it could meet the tables or settings of an earlier one.
import type { Block } from '../../markdown/scan/blocks.ts'
import { splitSql } from '../../sql/split.ts'
import { parseStatement, READING_VERBS, TABLE_OBJECTS } from '../../sql/statement.ts'

/** Only a text with one of these words is worth splitting into statements. */
const MAY_LEAVE_STATE =
  /\b(?:CREATE|ATTACH|DETACH|INSERT|ALTER|DROP|RENAME|EXCHANGE|SET|USE|SYSTEM|GRANT|REVOKE|BEGIN|RESTORE)\s/i
const MAY_RUN = /\b(?:SELECT|SHOW|DESC|DESCRIBE|EXPLAIN|EXISTS|CHECK|OPTIMIZE|TRUNCATE|DELETE|UPDATE)\b/i
/** SQL that sees tables without naming them. */
const SEES_ALL_TABLES = /\b(?:system|information_schema)\s*\.|\bSHOW\s|\bmerge\s*\(/i

/** Stands for the SQL of a fixture, which may make and read anything. */
export const UNKNOWN_SQL = 'SET unknown = 1; SHOW TABLES'

export class SqlState {
  /** Tables, dictionaries and databases that have been written to, in lower case. */
  readonly #names = new Set<string>()
  /** A setting, a user or the like has changed, which any query may notice. */
  #isChanged = false

  /** Whether these blocks of SQL could act otherwise than in a new session. */
  disturbs(blocks: string[]): boolean {
    if (!this.#isChanged && !this.#names.size) return false
    const sql = blocks.filter((block) => MAY_RUN.test(block) || MAY_LEAVE_STATE.test(block)).join('\n')
    if (!sql) return false
    const words = sql.toLowerCase().match(/\w+/g) ?? []
    return this.#isChanged || SEES_ALL_TABLES.test(sql) || words.some((word) => this.#names.has(word))
  }

  run(block: string): void {
    if (!MAY_LEAVE_STATE.test(block)) return
    for (const { verb, object, target } of splitSql(block).map(parseStatement)) {
      if (!verb || READING_VERBS.has(verb)) continue
      const isNamed = verb !== 'USE' && (TABLE_OBJECTS.has(object) || object === 'DATABASE')
      const names = isNamed && target ? `${target.database ?? ''} ${target.name}`.toLowerCase().match(/\w+/g) : null
      if (!names || /^(?:RENAME|EXCHANGE)$/.test(verb)) this.#isChanged = true
      for (const name of names ?? []) this.#names.add(name)
    }
  }

  /** The SQL among the blocks of hand-written text. */
  runAll(blocks: Block[]): void {
    for (const block of blocks) if (block.type === 'code' && /^sql/i.test(block.info)) this.run(block.text)
  }

  reset(): void {
    this.#names.clear()
    this.#isChanged = false
  }
}
