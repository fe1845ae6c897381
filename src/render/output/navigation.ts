// The files that list the pages: each site's navigation, and llms.txt.
import { stringify as toYaml } from 'yaml'
import type { TargetName } from '../../project/build-config.ts'
import { type Family, itemsOf, type NavigationGroup, type Page, pagesOf } from '../plan/page.ts'
import type { Site } from '../plan/site.ts'
import { comment } from '../write/syntax.ts'
import type { OutputFile } from './folder.ts'
import { stampOf } from './ownership.ts'

type FileOf = (page: Page) => string
type Listing = { file: string; write(site: Site, fileOf: FileOf, stamp: string): string }

const json = (value: unknown): string => JSON.stringify(value, null, 2)
const escaped = (text: string): string => text.replace(/[\\[\]<*`]/g, '\\$&').replace(/\s+/g, ' ')
const item = (page: Page, title: string, fileOf: FileOf): string => `- [${escaped(title)}](${fileOf(page)})`

/** A group's pages and families, each in the form that a site wants. */
function nested<T>(group: NavigationGroup, leaf: (page: Page) => T, branch: (title: string, items: T[]) => T): T[] {
  const items: (Page | Family)[] = [...(group.overview ? [group.overview] : []), ...itemsOf(group)]
  return items.map((item) => ('pages' in item ? branch(item.title, item.pages.map(leaf)) : leaf(item)))
}

const NAVIGATION: Record<Exclude<TargetName, 'html'>, Listing> = {
  markdown: {
    file: 'SUMMARY.md',
    write({ home, names, groups }, fileOf, stamp) {
      const line = (page: Page): string => item(page, page.label, fileOf)
      const family = (title: string, lines: string[]): string => [`- ${escaped(title)}`, ...lines].join('\n  ')
      const sections = groups.map((group) => `## ${escaped(group.title)}\n\n${nested(group, line, family).join('\n')}`)
      const first = [home, names].map(line).join('\n')
      return [comment(stamp, 'commonmark'), `# ${escaped(home.title)}`, first, ...sections].join('\n\n')
    },
  },

  docusaurus: {
    file: 'sidebars.js',
    write({ home, names, groups }, _, stamp) {
      const category = (label: string, items: unknown[]): object => ({ type: 'category', label, items })
      const categories = groups.map(({ overview, ...group }) => ({
        ...category(
          group.title,
          nested<unknown>(group, ({ path }) => path, category),
        ),
        link: overview && { type: 'doc', id: overview.path },
      }))
      return `// ${stamp}\nexport default ${json({ reference: [home.path, ...categories, names.path] })}`
    },
  },

  mintlify: {
    file: 'docs.json',
    write({ home, names, groups }, _, stamp) {
      const all = [{ title: home.title, pages: [home, names] }, ...groups]
      return json({
        $schema: 'https://mintlify.com/docs.json',
        // The stamp goes here, since JSON has no comments and Mintlify refuses keys that it does not know.
        seo: { metatags: { generator: stamp } },
        theme: 'mint',
        name: home.title,
        colors: { primary: '#1f6feb' },
        navigation: {
          groups: all.map((group) => ({
            group: group.title,
            pages: nested<unknown>(
              group,
              ({ path }) => path,
              (title, pages) => ({ group: title, pages }),
            ),
          })),
        },
      })
    },
  },

  mkdocs: {
    file: 'mkdocs.yml',
    write({ home, names, groups }, fileOf, stamp) {
      const entry = (page: Page): object => ({ [page.label]: fileOf(page) })
      const section = (title: string, items: object[]): object => ({ [title]: items })
      const plain = ['admonition', 'attr_list', 'footnotes', 'md_in_html', 'sane_lists', 'tables']
      return `# ${stamp}\n${toYaml({
        site_name: home.title,
        markdown_extensions: {
          ...Object.fromEntries([...plain, 'pymdownx.highlight', 'pymdownx.superfences'].map((name) => [name, {}])),
          'pymdownx.tilde': { subscript: false },
          // Only dollars open a formula, or an escaped bracket would too.
          'pymdownx.arithmatex': { generic: true, inline_syntax: ['dollar'], block_syntax: ['dollar'] },
        },
        nav: [entry(home), ...groups.map((group) => section(group.title, nested(group, entry, section))), entry(names)],
      }).trimEnd()}`
    },
  },
}

const LLMS: Listing = {
  file: 'llms.txt',
  write({ home, names, groups }, fileOf, stamp) {
    const list = (pages: Page[]): string =>
      pages.map((page) => `${item(page, page.title, fileOf)}: ${page.description.replace(/\s+/g, ' ')}`).join('\n')
    const sections = [...groups, { title: 'Optional', pages: [names] }].map(
      (group) => `## ${group.title}\n\n${list(pagesOf(group))}`,
    )
    return [`# ${home.title}`, `> ${home.description}`, comment(stamp, 'commonmark'), ...sections].join('\n\n')
  },
}

export function listings(site: Site, target: TargetName, fileOf: FileOf): OutputFile[] {
  return (target === 'html' ? [LLMS] : [NAVIGATION[target], LLMS]).map(({ file, write }) => ({
    file,
    data: Buffer.from(`${write(site, fileOf, stampOf(file))}\n`),
    optional: true,
  }))
}
