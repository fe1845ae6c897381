import type { SettingEntity } from '../../catalog/schema.ts'

const CONTROLS: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' }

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
