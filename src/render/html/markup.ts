import { escapeMarkup } from '../../report/markup.ts'

/** Text that is HTML already. Anything else that goes into `html` is escaped. */
export class Markup {
  readonly text: string

  constructor(text: string) {
    this.text = text
  }
}

export type Fragment = Markup | string | number | false | null | undefined | Fragment[]

/** Most values are names and addresses, which need no escaping. */
const PLAIN = /^[\w ./#-]*$/

/** A template tag for HTML. `false`, `null` and `undefined` print nothing. */
export function html(parts: TemplateStringsArray, ...values: Fragment[]): Markup {
  return new Markup(parts.reduce((text, part, index) => text + print(values[index - 1]) + part))
}

/** A long name, such as a setting's, that may wrap between its words. */
export function breakable(name: string): Fragment {
  return name.length > 20 ? new Markup(escapeMarkup(name).replace(/_(?=[^_])|[a-z](?=[A-Z])/g, '$&<wbr>')) : name
}

function print(value: Fragment): string {
  if (value instanceof Markup) return value.text
  if (Array.isArray(value)) return value.map(print).join('')
  const text = value || value === 0 ? String(value) : ''
  return PLAIN.test(text) ? text : escapeMarkup(text)
}
