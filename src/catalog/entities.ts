import type { z } from 'zod'
import { groupBy } from '../project/group.ts'
import { parseArguments, parseArticle, parseExamples, parseReturnedValue, tidy } from './fields.ts'
import { formatSettingsAmong } from './format-settings.ts'
import { isRetiredLogTable } from './log-names.ts'
import { PARSER_FUNCTIONS } from './parser-functions.ts'
import type { Rows } from './rows.ts'
import {
  compareEntities,
  compareNames,
  type Entity,
  FUNCTION_KINDS,
  idOf,
  SETTING_KINDS,
  type SettingEntity,
} from './schema.ts'

type Draft = z.input<typeof Entity>

const SAYS_INTERNAL = /^\s*Internal (?:aggregate )?function\b/
const ALIAS = /^Alias of `([^`]+)`\.?\s*$/
const KINDS_WITH_OWN_TABLE: readonly string[] = [...FUNCTION_KINDS, ...SETTING_KINDS, 'system-table']

/** Joins the rows of all system tables into entities, which are yet to be validated. */
export function draftEntities(rows: Rows): Draft[] {
  const documented = rows.documentation.map((row) => ({ ...row, kind: row.type.toLowerCase().replace(/\W+/g, '-') }))
  const sources = new Map(documented.map((row) => [idOf(row), row.source]))
  const drafts = [
    ...functions(rows.functions),
    ...parserFunctions(rows.functions),
    ...settings(
      'setting',
      rows.settings,
      rows.settings_changes.filter(({ type }) => type !== 'MergeTree'),
    ),
    ...settings(
      'mergetree-setting',
      rows.merge_tree_settings,
      rows.settings_changes.filter(({ type }) => type === 'MergeTree'),
    ),
    ...settings('server-setting', rows.server_settings, []),
    ...tables(rows),
    ...articles(documented.filter(({ kind }) => !KINDS_WITH_OWN_TABLE.includes(kind))),
  ]
  const aliases = groupBy(documented, ({ kind, description }) => `${kind}/${ALIAS.exec(description)?.[1]}`)
  const byId = new Map(drafts.map((draft) => [idOf(draft), draft]))
  for (const [id, draft] of byId) {
    const named = aliases.get(id)?.map(({ name }) => name) ?? []
    draft.aliases = [...new Set([...(draft.aliases ?? []), ...named])].sort(compareNames)
    draft.source = sources.get(id) || null
    for (const name of named) byId.delete(idOf({ kind: draft.kind, name }))
  }
  return [...byId.values()].sort(compareEntities)
}

function functions(rows: Rows['functions']): Draft[] {
  const aliases = groupBy(rows, (row) => row.alias_to)
  return rows
    .filter((row) => !row.alias_to && row.origin === 'System')
    .map((row) => ({
      type: 'function',
      kind: row.is_aggregate ? 'aggregate-function' : 'function',
      name: row.name,
      description: tidy(row.description),
      aliases: aliases.get(row.name)?.map(({ name }) => name),
      introducedIn: row.introduced_in,
      category: row.categories,
      syntax: row.syntax.trim(),
      arguments: parseArguments(row.arguments, row.syntax),
      parameters: parseArguments(row.parameters, row.syntax),
      returnedValue: parseReturnedValue(row.returned_value),
      examples: parseExamples(row.examples),
      caseInsensitive: row.case_insensitive,
      internal: row.categories === 'Internal' || row.name.startsWith('__') || SAYS_INTERNAL.test(row.description),
    }))
}

function parserFunctions(rows: Rows['functions']): Draft[] {
  // An engine that documents its functions is newer than all of these. An older one may not parse them.
  if (!rows.some(({ name, syntax }) => name === 'dateDiff' && syntax)) return []
  const listed = new Set(rows.map(({ name }) => name.toLowerCase()))
  return PARSER_FUNCTIONS.filter(({ name }) => !listed.has(name)).map((draft) => ({ ...draft }))
}

function settings(kind: SettingEntity['kind'], rows: Rows['settings'], releases: Rows['settings_changes']): Draft[] {
  const aliases = groupBy(rows, (row) => row.alias_for)
  const formats = formatSettingsAmong(rows.map(({ name }) => name))
  const changes = groupBy(
    releases.flatMap(({ version, changes }) => changes.map((change) => ({ version, ...change }))),
    ({ name }) => name,
  )
  return rows
    .filter((row) => !row.alias_for)
    .map((row) => {
      const names = aliases.get(row.name)?.map(({ name }) => name) ?? []
      const history = [row.name, ...names]
        .flatMap((name) => changes.get(name) ?? [])
        .map(({ version, previous_value, new_value, reason }) => {
          return { version, previous: withoutCores(previous_value), value: withoutCores(new_value), reason }
        })
        .sort((a, b) => b.version.localeCompare(a.version, 'en', { numeric: true }))
      return {
        type: 'setting',
        kind,
        name: row.name,
        description: tidy(row.description),
        aliases: names,
        isFormat: kind === 'setting' && formats.has(row.name),
        valueType: row.type,
        default: withoutCores(row.default ?? row.value),
        tier: row.tier,
        obsolete: row.is_obsolete,
        changeableWithoutRestart: row.changeable_without_restart,
        history,
      }
    })
}

/** `auto(N)` holds this machine's core count, which is no fact about the setting. */
function withoutCores(value: string): string {
  return value.replace(/^'?auto\(\d+\)'?$/, 'auto')
}

function tables(rows: Rows): Draft[] {
  const columns = groupBy(rows.columns, ({ table }) => table)
  return rows.tables
    .filter(({ name }) => !isRetiredLogTable(name))
    .map(({ name, comment }) => ({
      type: 'table',
      kind: 'system-table',
      name,
      description: tidy(comment),
      columns: columns.get(name)?.map(({ name, type, comment }) => ({ name, type, description: comment.trim() })),
    }))
}

function articles(rows: { kind: string; name: string; description: string }[]): Draft[] {
  return rows.map(({ kind, name, description }) => ({ type: 'article', kind, name, ...parseArticle(description) }))
}
