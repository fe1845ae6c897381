// A site's own MDX components cannot run here. These rules give the common kinds a plain form, and the rest stay text.
import { CODE_SPAN } from '../../markdown/parse/chunks.ts'
import { attributeOf, CALLOUTS } from '../../markdown/parse/nodes.ts'
import { scanBlocks } from '../../markdown/scan/blocks.ts'

interface Rule {
  pattern: RegExp
  /** `page` is the whole text. */
  plain(found: string, page: string): string
}

const nameOf = (tag: string): string => /\w+/.exec(tag)?.[0] ?? ''

const RULES: Record<string, Rule> = {
  badge: { pattern: /<Badge\b[^<>]*>[^<>]*<\/Badge>/, plain: (found) => `<small>${found.split(/[<>]/)[2]}</small>` },
  icon: { pattern: /<svg\b.*?<\/svg>/, plain: () => '' },
  image: {
    pattern: /<(?:Image|img)\s[^<>]*>/,
    plain(tag, page) {
      const name = /\s(?:img|src)=\{(\w+)\}/.exec(tag)?.[1]
      const imported = name && new RegExp(`^import ${name} from ['"](?:@site)?(.*)['"]`, 'm').exec(page)?.[1]
      const url = attributeOf(tag, 'src') ?? attributeOf(tag, 'img') ?? imported ?? ''
      return `![${attributeOf(tag, 'alt')?.replace(/[[\]\\]/g, '\\$&') ?? ''}](<${url}>)`
    },
  },
  /** A component that only wraps Markdown. As a `div`, it leaves its content under its title, label or name. */
  wrapper: {
    pattern: /(?<=^[ \t]*)<\/?[A-Z]\w*(?:\s[^<>]*)?(?<!\/)>[ \t]*$/,
    plain(tag, page) {
      const name = nameOf(tag)
      const isOpaque = !CALLOUTS.has(name.toLowerCase()) && page.includes(`</${name}>`)
      return isOpaque && isAlone(name, page) ? tag.replace(name, 'div').replace(/ (?:name|path)=/, ' label=') : tag
    },
  },
}

export function withPlainComponents(page: string): string {
  if (!/<(?:[A-Z]|img|svg)/.test(page)) return page
  const lines = page.split('\n')
  const code = scanBlocks(page, 0).filter(({ type }) => type === 'code')
  const inCode = new Set(
    code.flatMap(({ line, endLine }) => [...lines.slice(line, endLine + 1).keys()].map((n) => line + n)),
  )
  const plain = (line: string): string =>
    PATTERNS.reduce(
      (text, [pattern, rule]) => text.replace(pattern, (found, ticks) => (ticks ? found : rule.plain(found, page))),
      line,
    )
  return lines.map((line, index) => (inCode.has(index) || !line.includes('<') ? line : plain(line))).join('\n')
}

/** Each rule passes over code spans, which the first group of its pattern takes. */
const PATTERNS = Object.values(RULES).map(
  (rule) => [new RegExp(`${CODE_SPAN.source}|${rule.pattern.source}`, 'g'), rule] as const,
)

/** Whether each of a component's tags has a line to itself, so that all of them are renamed. */
function isAlone(name: string, page: string): boolean {
  const all = page.match(new RegExp(`</?${name}\\b`, 'g'))?.length
  return all === page.match(new RegExp(`^[ \\t]*</?${name}(?:\\s[^<>\\n]*)?(?<!/)>[ \\t]*$`, 'gm'))?.length
}
