// Reads the values of settings as people write them: `256 KiB`, `8,192`, `false`, `1 hour`.
import type { SettingEntity } from '../catalog/schema.ts'

const NUMBER = /^(-?\d+(?:[,_ ]\d{3}(?!\d))*(?:\.\d+)?(?:e[-+]?\d+)?)(?: ?(\p{L}+|%))?/iu
const WORDS: Record<string, string> = { true: '1', false: '0', enabled: '1', disabled: '0', on: '1', off: '0' }
const SECONDS: [RegExp, number][] = [
  [/^(?:us|microsec)/, 1e-6],
  [/^(?:ms|millisec)/, 1e-3],
  [/^s(?:ec|$)/, 1],
  [/^min/, 60],
  [/^h(?:ou)?r?s?$/, 3600],
  [/^d(?:ays?)?$/, 86_400],
  [/^weeks?$/, 604_800],
]
const MULTIPLES: Record<string, number> = { thousand: 1e3, million: 1e6, billion: 1e9, '%': 0.01 }

/** The value that a text starts with. Nothing where it is a description, a formula or one of several. */
export function valueIn(text: string): string | undefined {
  const plain = text.replace(/\*\*/g, '').trim()
  const [whole = '', quoted] =
    /^(?:`([^`]*)`|'[^']*'|"[^"]*")/.exec(plain) ?? NUMBER.exec(plain)?.slice(0, 1) ?? /^\w+/.exec(plain) ?? []
  const rest = plain.slice(whole.length)
  const unit = quoted !== undefined && /^[\d,.]+$/.test(quoted) ? (/^ \p{L}+(?=\.|$| \()/u.exec(rest)?.[0] ?? '') : ''
  if (!/^(?:[.。](?!\w)|\s*$|\s+[(（—–]|,? (?:which|meaning)\b)/.test(rest.slice(unit.length))) return undefined
  const value = (quoted ?? whole) + unit
  return /^\d.*[*^]|^<|^(?:none|empty|unlimited|n)$/i.test(value) ? undefined : value
}

export function isSameValue(stated: string, { default: actual }: Pick<SettingEntity, 'default'>): boolean {
  const bare = (text: string): string => {
    const word = text.replace(/^['"]|['"]$/g, '').toLowerCase()
    return Object.hasOwn(WORDS, word) ? (WORDS[word] as string) : word
  }
  const [ours, theirs] = [bare(stated), bare(actual)]
  if (ours === theirs) return true
  const [whole, digits = '', unit = ''] = NUMBER.exec(ours) ?? []
  // A word where the engine has a number describes the default, as in "The default is lower".
  if (whole !== ours || theirs === '') return /^\D/.test(ours) && /^-?\d/.test(theirs)
  const number = Number(digits.replace(/[,_ ]/g, ''))
  // A number with a unit may be rounded. The engine prints a Float32 with all its error.
  const lastDigit = 10 ** -(/\.(\d+)/.exec(digits)?.[1]?.length ?? 0)
  const tolerance = unit
    ? Math.min(lastDigit / 2, number * 0.05)
    : Number.isInteger(number)
      ? 0
      : Math.abs(number) * 1e-6
  return factorsOf(unit).some((factor) => Math.abs(Number(theirs) / factor - number) <= tolerance)
}

/** What a unit may multiply by. A setting does not say whether it counts seconds or milliseconds, so any will do. */
function factorsOf(unit: string): number[] {
  const power = 'kmgt'.indexOf(/^([kmgt])(?:i?b?|(?:ilo|ega|iga|era|ibi|ebi)bytes?)$/.exec(unit)?.[1] ?? '-') + 1
  const seconds = SECONDS.find(([pattern]) => pattern.test(unit))?.[1]
  if (power) return [1024 ** power, 1000 ** power]
  if (seconds) return [1, 1e3, 1e6, 1e9].map((perSecond) => seconds * perSecond).concat(1)
  return [1, ...(Object.hasOwn(MULTIPLES, unit) ? [MULTIPLES[unit] as number] : [])]
}
