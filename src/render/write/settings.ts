import type { SettingEntity } from '../../catalog/schema.ts'
import type { BadgeKind } from '../../markdown/parse/nodes.ts'

/** The engine has no column for this. Its descriptions say it in a sentence of its own. */
const CLOUD_ONLY =
  /(?:^|[.\n] ?)(?:(?:Only (?:available |has an effect )?|Available only )[io]n ClickHouse Cloud|Cloud only)(?:\.|$)/
const CONTROLS: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' }

export function badgesOf({ tier, obsolete, description }: SettingEntity): BadgeKind[] {
  const stage = (['beta', 'experimental', 'obsolete'] as const).filter(
    (kind) => kind === (obsolete ? 'obsolete' : tier.toLowerCase()),
  )
  return CLOUD_ONLY.test(description) ? [...stage, 'cloudOnly'] : stage
}

/** A setting's value, quoted where it would not show: when it is empty, or a tab or a line end. */
export function literalOf(value: string): string {
  const spell = (mark: string): string => CONTROLS[mark] ?? `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`
  const escaped = value.replace(/\p{Cc}/gu, spell)
  return value && escaped === value.trim() ? value : `'${escaped}'`
}

/** A server setting with its default, as it stands in the configuration file. */
export function xmlOf(setting: SettingEntity): string {
  const value = setting.default.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
  const nest = ([tag, ...rest]: string[], indent: string): string => {
    const inner = rest.length ? `\n${nest(rest, `${indent}    `)}\n${indent}` : value
    return `${indent}<${tag}>${inner}</${tag}>`
  }
  return nest(['clickhouse', ...setting.name.split('.')], '')
}
