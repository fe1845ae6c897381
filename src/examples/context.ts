// What the prose around a piece of hand-written SQL tells its reader. The judge takes it into account.
import { objectsUsed } from '../analysis/tables-read.ts'
import { splitSql } from '../sql/split.ts'
import { parseStatement } from '../sql/statement.ts'
import { INPUT_LABEL } from './find/cues.ts'
import { dialectOf } from './find/dialect.ts'
import type { Found, FoundSection, FoundStep } from './find/find.ts'

export interface Surroundings {
  /** Its own section last, after those that hold it. */
  sections: number[]
  /** Settings that the prose of these sections gives a value, the nearest section's first. Values are SQL. */
  settings?: [name: string, value: string][]
  /** The other product that the page says this SQL is for. */
  dialect?: string
  /** The time that the page records for it. */
  seconds?: number
  /** Tables that it uses and that the page points elsewhere for, each with the rule that says so. */
  elsewhere?: Record<string, string>
  /** The prose or the code since the SQL before it tells of loading data. */
  followsLoading?: boolean
  /** The client's closing line says that it read thousands of rows or more. */
  readsManyRows?: boolean
  /** Functions, dictionaries and the like that it uses, and that a configuration file on the page defines. */
  configured?: string[]
}

/** What a page says outside its SQL and results. */
export interface PageText {
  prose: string
  code: string
  /** The example's own section shows input that chdoc cannot build: not in a box, or for a dictionary. */
  showsInput: boolean
  createsTables: boolean
}

const NAME = '([a-z][a-z\\d]*(?:_[a-z\\d]+)+|limit|offset|extremes|final|compatibility)'
const VALUE = "(-?\\d+(?:\\.\\d+)?(?![\\w.]\\w)|true\\b|false\\b|'[^'\\n]*'|(?<=`)[A-Za-z][\\w/]*(?=`))"
/** A name in code marks, or a link with such a name as its text. */
const CITED = `(?:the )?(?:setting )?\\[?\`?${NAME}\`?(?:\\]\\([^)]*\\))?(?: setting)?`

/** The ways in which prose gives a setting a value. The second group, or else `value`, is the value. */
export const SETTING_PHRASES: Record<string, { pattern: RegExp; value?: string }> = {
  assignment: { pattern: new RegExp(`\\b${NAME}\`?(?:\\]\\([^)]*\\))? ?= ?\`?${VALUE}`, 'g') },
  'set-to': {
    pattern: new RegExp(`\\b${CITED} (?:(?:is|must be|should be|needs to be) )?(?:set )?(?:to|is) \`?${VALUE}`, 'g'),
  },
  enable: { pattern: new RegExp(`\\b(?:[Ee]nabl(?:e|ing)|[Tt]urn on|[Ss]witch on) ${CITED}`, 'g'), value: '1' },
  enabled: { pattern: new RegExp(`\\b${CITED} (?:is |must be )?(?:enabled|turned on)`, 'g'), value: '1' },
  disable: { pattern: new RegExp(`\\b(?:[Dd]isabl(?:e|ing)|[Tt]urn off|[Ss]witch off) ${CITED}`, 'g'), value: '0' },
  disabled: { pattern: new RegExp(`\\b${CITED} (?:is |must be )?(?:disabled|turned off)`, 'g'), value: '0' },
}

const DATA_SET =
  /\[[^\]\n]*\bdata ?sets?\b[^\]\n]*\]\(|\]\([^)\n]*datasets?\b[^)\n]*\)|\]\([^)\n]*\)\s+data ?sets?\b|\b(?:play|sql)\.clickhouse\.com/i
const LOADING = /\b(?:load|import|ingest|populat|download|stream|wait)\w*|загруз|导入/i
const CODE_LOADS = /\.insert\w*\(|\bINTO\b|(?:--|\/\*).*\b(?:more|other|remaining) (?:rows|records)\b/i
const DEFINED_NAME = /<name>(\w{3,})<\/name>|^\s*(?:- )?name: ["']?(\w{3,})/gm
const MANY_ROWS = /\bProcessed [\d.]+ (?:thousand|\w+illion) rows/
const MOST_SETTINGS = 8

/** The ways in which a page points elsewhere for a table. `word` matches the table's name. */
export const POINTERS: Record<string, (word: string, page: PageText) => boolean> = {
  'named-in-prose': (word, { prose }) =>
    new RegExp(
      // A plain word such as "events" names a table only where the text says so.
      /[_\d]/.test(word)
        ? `\\b${word}\\b`
        : `[\`*"'\\[](?:\\w+\\.)?${word}[\`*"'\\]]|\\b${word} (?:table|data ?set|dictionary)\\b|\\b(?:table|dictionary) (?:named |called )?${word}\\b(?<=\\w{3})`,
      'i',
    ).test(prose),
  'named-in-shell': (word, { code }) => new RegExp(`\\b${word}\\b(?<=\\w{3})`).test(code),
  'shown-as-input': (_, { showsInput }) => showsInput,
  'about-a-data-set': (_, { prose, createsTables }) =>
    new RegExp(`\\b(?:our${createsTables ? '' : '|the|this'}) (?:[\\w-]+ ){0,3}data ?set\\b`, 'i').test(prose),
  'linked-data-set': (_, { prose }) => DATA_SET.test(prose),
}

export function settingsIn(prose: string): [name: string, value: string][] {
  return Object.values(SETTING_PHRASES).flatMap(({ pattern, value }) =>
    [...prose.matchAll(pattern)].map(([, name = '', given = value ?? '']): [string, string] => [
      name,
      /^(?:['\d-]|true$|false$)/.test(given) ? given : `'${given}'`,
    ]),
  )
}

/** Gives each step's context. The costly parts are left out where the page has no example to judge. */
export function contextsOf({ steps, sections }: Found): (step: FoundStep) => Surroundings {
  const hasExamples = steps.some(({ result, directives }) => result || directives.error !== undefined)
  const all = (part: 'prose' | 'code'): string =>
    hasExamples ? sections.flatMap((section) => section[part]).join('\n') : ''
  // The result of a SHOW CREATE names a table as a shell command does.
  const definitions = steps.flatMap(({ result }) => result?.text.match(/\bCREATE [A-Z ]+[\w.`]+/) ?? [])
  const createsTables = steps.some(({ sql }) => /\bCREATE\s+(?:OR\s+REPLACE\s+)?TABLE\b/i.test(sql))
  const page = { prose: all('prose'), code: [all('code'), ...definitions].join('\n'), createsTables }
  const settings = new Map<FoundSection, [string, string][]>()
  const pointers = new Map<string, string | undefined>()
  const settingsOf = (section: FoundSection): [string, string][] =>
    settings.get(section) ?? (settings.set(section, settingsIn(section.prose.join('\n'))).get(section) as [])
  const defined = [...page.code.matchAll(DEFINED_NAME)].map(([, inXml, inYaml = '']) => inXml ?? inYaml)
  const pointerTo = (
    name: string,
    { section: { prose, boxes }, sql }: Pick<FoundStep, 'section' | 'sql'>,
  ): string | undefined => {
    const showsInput = boxes.length ? /\bdict[A-Z]/.test(sql) : prose.some((text) => INPUT_LABEL.test(text))
    const [word, key] = [name.replace(/\W/g, '\\$&'), `${showsInput} ${name}`]
    if (!pointers.has(key))
      pointers.set(
        key,
        Object.keys(POINTERS).find((rule) => POINTERS[rule]?.(word, { ...page, showsInput })),
      )
    return pointers.get(key)
  }

  return ({ section, sql, block, result, seconds, gap, tab, codeBefore }) => {
    const path: FoundSection[] = []
    for (let at: FoundSection | undefined = section; at; at = at.parent) path.push(at)
    const dialect = dialectOf({
      sql,
      info: block.info,
      gap,
      prose: path.flatMap(({ prose }) => prose),
      tab,
      heading: section.heading,
      result: result?.text ?? '',
    })
    const context: Surroundings = { sections: path.map(({ number }) => number).reverse(), ...(dialect && { dialect }) }
    if (!hasExamples) return context
    const given = [...new Map(path.flatMap(settingsOf).map((pair) => [String(pair), pair])).values()]
    const used = splitSql(sql).flatMap((statement) => objectsUsed(parseStatement(statement)))
    const elsewhere = used.flatMap(({ name, database }) => {
      const rule = database === 'system' ? undefined : pointerTo(name, { section, sql })
      return rule ? [[name, rule]] : []
    })
    const configured = defined.filter((name) => sql.includes(name))
    return {
      ...context,
      ...(configured.length && { configured }),
      ...(MANY_ROWS.test(result?.block.text ?? '') && { readsManyRows: true }),
      ...(given.length && { settings: given.slice(0, MOST_SETTINGS) }),
      ...(seconds && { seconds }),
      ...(elsewhere.length && { elsewhere: Object.fromEntries(elsewhere) }),
      ...((gap.some((text) => LOADING.test(text)) || CODE_LOADS.test(codeBefore)) && { followsLoading: true }),
    }
  }
}
