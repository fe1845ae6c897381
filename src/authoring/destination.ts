// What `new` and `import` need to write under `content/`.
import fs from 'node:fs'
import path from 'node:path'
import { LOCALE } from '../catalog/content.ts'
import { ChdocError } from '../project/diagnostic.ts'
import { labelOf, type Project } from '../project/project.ts'
import { isDirectory, MARKDOWN_FILE } from '../project/walk.ts'

export interface Destination {
  path: string
  /** Its name in reports. */
  file: string
  exists: boolean
}

/** The file for a name: the one that is there, whatever its extension, or else the one to create. */
export function destinationOf(project: Project, locale: string | undefined, kind: string, name: string): Destination {
  if (/[/\\]/.test(name)) throw new ChdocError(`"${name}" cannot be the name of a file.`)
  const folder = path.join(project.root, 'content', locale ?? '', kind)
  const entries = isDirectory(folder) ? fs.readdirSync(folder) : []
  const found = entries.find((entry) => MARKDOWN_FILE.test(entry) && entry.replace(MARKDOWN_FILE, '') === name)
  const file = path.join(folder, found ?? `${name}.md`)
  // On macOS and Windows, a name that differs only in case is the same file.
  return { path: file, file: labelOf(project, file), exists: found !== undefined || fs.existsSync(file) }
}

/** English is `content/` itself. */
export function localeFolder(locale: string | undefined): string | undefined {
  if (locale === undefined || LOCALE.test(locale)) return locale === 'en' ? undefined : locale
  throw new ChdocError(`"${locale}" is not a locale. Give a language code, such as ru or zh-CN.`)
}

/** A code block that nothing in `text` can close. */
export function fenced(text: string, info: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  return `${fence}${info}\n${text ? `${text}\n` : ''}${fence}`
}
