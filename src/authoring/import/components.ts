// Rewrites the components of an MDX site as the plain lines that older pages have, so that one reader serves both.
import { attributeOf, BADGES } from '../../markdown/parse/nodes.ts'
import type { Excerpt } from './excerpt.ts'

const ATTRIBUTES = String.raw`(?:[^<>"'{]|"[^"]*"|'[^']*'|\{[^\n]*\})*?`
const element = (names: string): RegExp =>
  new RegExp(String.raw`^[ \t]*(<(${names})\b${ATTRIBUTES})(?:/>|>([\s\S]*?)</\2>)[ \t]*$`, 'gm')

/** The engine gives a setting's tier, history and need of Cloud, and the page's may be out of date. */
const KNOWN_TO_ENGINE = element('BetaBadge|ExperimentalBadge|CloudOnlyBadge|VersionHistory')
const HISTORY = /^<details>\s*<summary>Version history<\/summary>[\s\S]*?<\/details>[ \t]*$/gim
const FACT_TABLE = /^\| *Type *\| *Default(?: value)? *\|.*\n\|[ :|-]+\n\| *`?(.*?)`? *\| *`?(.*?)`? *\|.*$(?!\n\|)/gim
const FIELD = element('ParamField|ResponseField|SettingsInfoBlock')
const IMPORT = /^import +(?:\w+|\{[^{}]*\}|\* +as +\w+) +from +(['"])[./@].*\1;? *$/gm
const CHILDLESS = /^[ \t]*<([A-Z]\w*)(?:\s[^<>]*)?\/>\W?[ \t]*$/gm
const IN_HEADING = new RegExp(String.raw`<([A-Z]\w*)\b${ATTRIBUTES}(?:/>|>(.*?)</\1>)`, 'g')

/** A heading without its components, and the version that one of them shows: `<Badge>v21.1+</Badge>`. */
export function readHeading(heading: string): { title: string; version: string } {
  const shown = [...heading.matchAll(IN_HEADING)].map(([, , text]) => text).join(' ')
  return { title: heading.replace(IN_HEADING, '').trim(), version: /\bv?(\d+(?:\.\d+)+)/.exec(shown)?.[1] ?? '' }
}

/** `foreign` holds the components whose text is not on the page, such as an imported snippet. */
export function withoutComponents(
  excerpts: readonly Excerpt[],
  isSetting: boolean,
): { excerpts: Excerpt[]; foreign: string[] } {
  const foreign: string[] = []
  const rewrite = (text: string): string =>
    (isSetting ? withoutSettingBoxes(text) : text)
      .replace(IMPORT, '')
      .replace(FIELD, (_, tag: string, _name, body = '') => (isSetting ? settingBox(tag, body) : argument(tag, body)))
      .replace(CHILDLESS, (line, name: string) => {
        if (BADGES.has(name)) return line
        foreign.push(line.trim())
        return ''
      })
  const runs: (Excerpt | string[])[] = []
  for (const excerpt of excerpts) {
    const last = runs.at(-1)
    if (excerpt.block) runs.push(excerpt)
    else if (Array.isArray(last)) last.push(excerpt.raw)
    else runs.push([excerpt.raw])
  }
  const plain = runs.flatMap((run) => {
    return Array.isArray(run)
      ? rewrite(run.join('\n'))
          .split('\n')
          .map((raw) => ({ raw }))
      : run
  })
  return { excerpts: plain, foreign }
}

function withoutSettingBoxes(text: string): string {
  return text
    .replace(KNOWN_TO_ENGINE, '')
    .replace(HISTORY, '')
    .replace(FACT_TABLE, (_, type, value) => facts(type, value))
}

/** The box under a setting's heading. ClickHouse's site gives the type in `path`. */
function settingBox(tag: string, body: string): string {
  const type = attributeOf(tag, 'type') ?? attributeOf(tag, 'path')
  return `${facts(type, attributeOf(tag, 'default_value') ?? attributeOf(tag, 'default'))}\n\n${body.trim()}`
}

function facts(type: string | undefined, value: string | undefined): string {
  return [type && `Type: \`${type}\``, value && `Default value: \`${value}\``].filter(Boolean).join('\n\n')
}

function argument(tag: string, body: string): string {
  const name = ['name', 'path', 'body', 'query'].map((key) => attributeOf(tag, key)).find(Boolean)
  const type = attributeOf(tag, 'type')
  const text = [body.trim().replace(/\n[ \t]*(?=\S)/g, '\n  '), type && `Type: \`${type}\`.`].filter(Boolean).join(' ')
  return name ? `- \`${name}\` — ${text}` : text
}
