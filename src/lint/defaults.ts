// The rule `stated-default`: what a setting's section says its default is, against what ClickHouse has.
import { LABELS, labelIn, withoutAnchor } from '../catalog/field-titles.ts'
import type { Catalog, SettingEntity } from '../catalog/schema.ts'
import { directiveIn } from '../examples/directives.ts'
import { groupBy } from '../project/group.ts'
import type { Text, TextFault } from './texts.ts'
import { isSameValue, valueIn } from './values.ts'

const LABEL = `(?:${LABELS.default.join('|')})`
/** The ways to state a default. Each captures the value and what follows it on its line. */
const STATEMENTS = [
  // "Default value: 1.", at the start of a line or a sentence. That leaves out "Cloud default value".
  new RegExp(`(?:^(?:[-*] +)?|^(?![-*|] |\\d+\\. )\\S.*[.。] +)[*_]*${LABEL}[*_]*[:：][*_]* *(.+)`, 'gimu'),
  /(?:^|\. )(?:The default(?: value)? is|Defaults to) (.+)/gm,
  /<(?:ParamField|SettingsInfoBlock)\b[^<>]*\bdefault(?:_value)?="([^"]*)"/g,
  /^\| *Type *\| *Default(?: value)? *\|.*\n[-|: ]+\n\|[^|]*\|([^|]*)\|/gim,
]
const MENTIONS_DEFAULT = new RegExp(LABEL, 'iu')
/** A default that depends on the machine. */
const COMPUTED = /^'?auto\b/

export function defaultChecker({ entities }: Catalog): (text: Text) => TextFault[] {
  const spellings = entities.flatMap((entity) =>
    entity.type === 'setting' ? [entity.name, ...entity.aliases].map((name) => ({ name, entity })) : [],
  )
  const byName = groupBy(spellings, ({ name }) => name)
  const nameIn = (heading: string): string =>
    withoutAnchor(heading)
      .replace(/[`*\\]/g, '')
      .trim()

  return (text) => {
    const { markdown, entity } = text
    const headings = (markdown.match(/^ *#+ .*|^.*(?=\n[-=]{3,}$)/gm) ?? []).map((line) =>
      nameIn(line.replace(/^ *#+/, '')),
    )
    // A heading such as "limit" or "path" names a setting only among headings that can name nothing else.
    const isOfSettings = headings.some((name) => name.includes('_') && byName.has(name))
    const own = entity?.type === 'setting' ? [entity] : []
    if (text.isSkipped || !(isOfSettings || own.length) || !MENTIONS_DEFAULT.test(markdown)) return []

    let section = { name: entity?.name ?? '', settings: own, depth: 0 }
    return text.blocks().flatMap((block, index, blocks): TextFault[] => {
      if (block.type === 'heading') {
        const settings = byName.get(nameIn(block.text))?.map((spelling) => spelling.entity) ?? []
        const isPart = block.depth > section.depth && /^(?:description|default)$/.test(labelIn(block.text) ?? '')
        if (!isPart) section = { name: nameIn(block.text), settings, depth: block.depth }
      }
      const before = blocks[index - 1]
      const isSkipped = before?.type === 'comment' && directiveIn(before.text)?.startsWith('skip')
      if (block.type !== 'prose' || isSkipped || section.settings.length === 0) return []
      return STATEMENTS.flatMap((pattern) => [...block.text.matchAll(pattern)]).flatMap((match) => {
        const stated = valueIn(match[1] ?? '')
        const [setting] = section.settings
        if (!setting || !stated || section.settings.some((item) => agrees(stated, item))) return []
        const line = block.line + block.text.slice(0, match.index + match[0].length).split('\n').length - 1
        return {
          text,
          rule: 'stated-default',
          subject: section.name,
          line,
          message: messageOf(section.name, stated, setting),
        }
      })
    })
  }
}

function agrees(stated: string, setting: SettingEntity): boolean {
  return COMPUTED.test(setting.default) || setting.obsolete || isSameValue(stated, setting)
}

function messageOf(name: string, stated: string, setting: SettingEntity): string {
  const change = setting.history.find(({ previous }) => isSameValue(stated, { ...setting, default: previous }))
  const since = change ? ` It changed in ${change.version}.` : ''
  return `The default of ${name} is ${setting.default || 'empty'}, not ${stated}.${since}`
}
