// How each kind of site wants its pages written. Their navigation files are in output/navigation.ts.
import { slug } from 'github-slugger'
import { BADGES, type BadgeKind, type CalloutKind } from '../markdown/parse/nodes.ts'
import type { TargetName } from '../project/build-config.ts'
import type { Page } from './plan/page.ts'

export interface Target {
  extension: '.md' | '.mdx' | '.html'
  /** Python-Markdown is not CommonMark: it has fewer escapes, and nests by four spaces. */
  syntax: 'commonmark' | 'mdx' | 'python'
  /** The site prints the front matter's title itself. */
  showsTitle: boolean
  /** It prints the description too, under the title. */
  showsDescription?: boolean
  /** The site prints `title="..."` above a code block. */
  showsCodeTitles: boolean
  /** Links name the page's route, not its file. */
  linksByRoute: boolean
  frontMatter(page: Page): Record<string, unknown>
  heading(line: string, anchor: string): string
  /** The anchor that the site gives a heading with this text and no id. */
  slug(text: string): string
  callout(callout: CalloutText): string
  /** `label` is Markdown. A site without badges shows it in bold. */
  badge?(kind: BadgeKind, label: string): string
}

interface CalloutText {
  kind: CalloutKind
  /** The kind's name in the page's language, or empty where the site's own will do. */
  label: string
  /** The title as Markdown. */
  title: string
  /** The title as the value of an HTML attribute. */
  attribute: string
  body: string
}

export function routeOf(path: string): string {
  return `/${path.replace(/(?:^|\/)index$/, '')}`
}

const paragraphs = (...parts: string[]): string => parts.filter(Boolean).join('\n\n')
const bold = (title: string): string => title && `**${title}**`
const prefixed = (text: string, prefix: string): string =>
  text.replace(/[^\n]+|(?<=\n)(?=\n)/g, (line) => (line ? prefix + line : prefix.trimEnd()))
export const anchorAbove = (line: string, anchor: string): string => `<a id="${anchor}"></a>\n\n${line}`
// A heading's id is read as Markdown, in which an underscore at the edge of a word is emphasis.
const anchorInBraces = (line: string, anchor: string, brace = '{'): string =>
  `${line} ${brace}#${anchor.replace(/(?<![^\W_])_|_(?![^\W_])/g, '\\_')}}`
const details = ({ attribute, body }: CalloutText, open = '<details>'): string =>
  paragraphs(`${open}\n<summary>${attribute}</summary>`, body, '</details>')

const asComponent = (kind: BadgeKind, label: string): string => {
  const [name] = [...BADGES].find(([, shown]) => shown === kind) ?? []
  return name ? `<${name} />` : bold(label)
}

const GITHUB_ALERTS = { note: 'NOTE', tip: 'TIP', info: 'IMPORTANT', warning: 'WARNING', danger: 'CAUTION' }
const MINTLIFY_COLORS: Partial<Record<BadgeKind, string>> = {
  beta: 'blue',
  experimental: 'orange',
  deprecated: 'red',
  obsolete: 'red',
  cloudOnly: 'purple',
}
const MINTLIFY_CALLOUTS = { note: 'Note', tip: 'Tip', info: 'Info', warning: 'Warning', danger: 'Danger' }

const docusaurus: Target = {
  extension: '.md',
  syntax: 'mdx',
  showsTitle: true,
  showsCodeTitles: true,
  linksByRoute: false,
  slug,
  frontMatter: ({ path, title, label, description, position, entries }) => ({
    title,
    description,
    slug: routeOf(path),
    sidebar_label: label,
    sidebar_position: position,
    ...(entries.length > 1 && { toc_max_heading_level: 2 }),
    // Docusaurus would strip leading digits from the page's id, by which the sidebar names it.
    ...(/(?:^|\/)\d/.test(path) && { parse_number_prefixes: false }),
  }),
  // With `future.v4`, as in a new site, MDX refuses a bare brace. Every Docusaurus 3 reads the escaped one.
  heading: (line, anchor) => anchorInBraces(line, anchor, '\\{'),
  callout(callout) {
    const { kind, label, title, body } = callout
    if (kind === 'details') return details(callout)
    const inner = body.match(/^[ >]*:{3,}/gm)?.map((line) => line.replace(/[ >]/g, '').length) ?? []
    const fence = ':'.repeat(Math.max(2, ...inner) + 1)
    return paragraphs(`${fence}${kind}${(title || label) && `[${title || label}]`}`, body, fence)
  },
}

export const TARGETS: Record<TargetName, Target> = {
  markdown: {
    extension: '.md',
    syntax: 'commonmark',
    showsTitle: false,
    showsCodeTitles: false,
    linksByRoute: false,
    slug,
    frontMatter: ({ title, description }) => ({ title, description }),
    heading: anchorAbove,
    callout(callout) {
      const { kind, title, body } = callout
      if (kind === 'details') return details(callout)
      return prefixed(`[!${GITHUB_ALERTS[kind]}]\n${paragraphs(bold(title), body)}`, '> ')
    },
  },

  docusaurus,

  // The HTML is made from this Markdown, by src/render/html/.
  html: { ...docusaurus, extension: '.html', syntax: 'commonmark', heading: anchorInBraces, badge: asComponent },

  mintlify: {
    extension: '.mdx',
    syntax: 'mdx',
    showsTitle: true,
    showsDescription: true,
    showsCodeTitles: true,
    linksByRoute: true,
    slug: (text) =>
      text
        .toLowerCase()
        .replace(/[\s.!()*~-]+/g, '-')
        .replace(/^-|-$|[?,;:'"[\]{}]/g, ''),
    frontMatter: ({ title, label, description }) => ({ title, sidebarTitle: label, description }),
    badge: (kind, label) => `<Badge color="${MINTLIFY_COLORS[kind] ?? 'gray'}">${label}</Badge>`,
    // Mintlify reads `{#id}` too, but MDX itself does not.
    heading: anchorAbove,
    callout({ kind, title, attribute, body }) {
      if (kind === 'details') return paragraphs(`<Accordion title="${attribute}">`, body, '</Accordion>')
      return paragraphs(`<${MINTLIFY_CALLOUTS[kind]}>`, bold(title), body, `</${MINTLIFY_CALLOUTS[kind]}>`)
    },
  },

  mkdocs: {
    extension: '.md',
    syntax: 'python',
    showsTitle: false,
    showsCodeTitles: false,
    linksByRoute: false,
    slug: (text) => slug(text).replace(/-+/g, '-'),
    frontMatter: ({ title, description }) => ({ title, description }),
    heading: anchorInBraces,
    callout(callout) {
      const { kind, label, title, body } = callout
      if (kind === 'details') return details(callout, '<details markdown="1">')
      return paragraphs(`!!! ${kind}${(title || label) && ` "${title || label}"`}`, prefixed(body, '    '))
    },
  },
}
