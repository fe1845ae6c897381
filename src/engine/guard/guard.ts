// The guard's second wall: a check on each statement's tokens. The first is in `grants.ts`.

import { lex, partsOf, type Statement } from '../../sql/statement.ts'
import { quoteName, type Token, tokenize } from '../../sql/tokens.ts'
import type { Access, EngineOptions, Refusal } from '../engine.ts'
import { changeOutside, systemDatabaseChanged } from './confine.ts'
import { settingsOf, usesOf, type Vocabulary } from './needs.ts'

export interface GuardOptions extends Pick<EngineOptions, 'allow' | 'memory'> {
  known: Vocabulary
  /** Others use this server, so only the scratch database may change. */
  shared: boolean
  /** Where chdoc configured the engine: all the features of a cluster or server that it has, by lower-case name. */
  provided?: ReadonlySet<string>
}

/** Refuses a statement, or gives the text to send for it. */
export type Guard = (sql: string) => Refusal | { type: 'passed'; sql: string }

/** A guard serves one connection, since `USE` and query parameters change what later statements mean. */
export function createGuard({ allow, memory, known, shared, provided }: GuardOptions): Guard {
  const granted = new Set<Access>(allow)
  if (granted.has('network') && !shared && !provided) granted.add('cluster')
  const parameters = new Map<string, string>()
  let database: string | undefined

  function refusalOf(statement: Statement): Refusal | undefined {
    for (const [all, reason, feature] of usesOf(statement, known)) {
      if (feature && provided?.has(feature.toLowerCase())) continue
      const needs = all.filter((need) => !granted.has(need))
      if (needs.length) return { type: 'refused', needs, reason }
    }
    const outside = shared && changeOutside(statement, database)
    if (outside) return { type: 'refused', needs: ['dedicated'], reason: outside }
    const system = systemDatabaseChanged(statement, database)
    return system ? { type: 'refused', needs: ['server'], reason: `a change to the ${system} database` } : undefined
  }

  return (original) => {
    // Checking the name and then letting the engine fill it in would leave room for the two to differ.
    const sql = /\bIdentifier\b/.test(original) ? withNamesFilledIn(original, parameters) : original
    const { tokens, data, unsure } = lex(sql)
    const parts = partsOf(tokens)
    const edits = new Map<Token, string>()
    for (const part of unsure ? partsOf(tokenize(sql)) : parts) {
      const refusal = refusalOf(part)
      if (refusal) return refusal
      if (part.verb === 'USE') database = part.target?.name ?? ''
    }
    for (const part of parts) {
      // The engine's client has commands of its own, some of which read files. After SELECT they are syntax errors.
      const [first] = part.tokens
      if (!part.verb && first) edits.set(first, `SELECT ${sql.slice(first.start, first.end)}`)
      for (const { name, value } of settingsOf(part)) {
        if (name.startsWith('param_')) parameters.set(name.slice(6), value[0]?.value ?? '')
        const [bytes, cap] = [Number(value.map((token) => token.value).join('')), memory * 1024 * 1024]
        if (name !== 'max_memory_usage' || (bytes > 0 && bytes <= cap)) continue
        for (const token of value) edits.set(token, token === value[0] ? String(cap) : '')
      }
    }
    // After a blank line, the embedded engine would take the rest of the data for SQL.
    return { type: 'passed', sql: rewritten(sql, tokens, edits) + data.replace(/\n\s*\n/g, '\n') }
  }
}

function withNamesFilledIn(sql: string, parameters: Map<string, string>): string {
  const { tokens, data } = lex(sql)
  const edits = new Map<Token, string>()
  tokens.forEach((token, index) => {
    const placeholder = token.key === '{' ? tokens.slice(index, index + 5) : []
    const value = parameters.get(placeholder[1]?.value ?? '')
    if (value === undefined || placeholder[3]?.key !== 'IDENTIFIER' || placeholder[4]?.key !== '}') return
    for (const part of placeholder) edits.set(part, part === token ? quoteName(value) : '')
  })
  return rewritten(sql, tokens, edits) + data
}

/** Comments are left out: the engine obeys test hints in them, which can hide an error. */
function rewritten(sql: string, tokens: readonly Token[], edits: Map<Token, string>): string {
  return tokens
    .map((token, index) => {
      const gap = sql.slice(tokens[index - 1]?.end ?? token.start, token.start)
      return (/\S/.test(gap) ? ' ' : gap) + (edits.get(token) ?? sql.slice(token.start, token.end))
    })
    .join('')
}
