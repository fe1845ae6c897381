import fs from 'node:fs'
import path from 'node:path'
import * as z from 'zod'
import { ChdocError, formatDiagnostic } from '../../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../../project/files.ts'
import { PACKAGE_ROOT } from '../../project/package.ts'
import { labelOf, type Project } from '../../project/project.ts'
import { parseYaml } from '../../project/yaml.ts'

const Texts = z.record(z.string(), z.string()).default({})
const Locale = z.strictObject({
  labels: Texts,
  sections: Texts,
  descriptions: Texts,
  categories: Texts,
  families: Texts,
})
export type Locale = z.infer<typeof Locale>

interface LocaleFile {
  file: string
  text: string
}

/** English, then the locale's own file. The project's `locales/` overrides the package's, key by key. */
export function readLocale(project: Project, locale: string): LocaleFile[] {
  const folders = [PACKAGE_ROOT, project.root].map((root) => path.join(root, 'locales'))
  const filesOf = (name: string): string[] =>
    folders.flatMap((folder) => ['yaml', 'yml'].map((end) => path.join(folder, `${name}.${end}`))).filter(fs.existsSync)
  const own = [...new Set([locale.replace(/[-_].*/, ''), locale])].flatMap(filesOf)
  if (!own.length && !fs.existsSync(path.join(project.root, 'content', locale)))
    throw new ChdocError(`There is no locale "${locale}". Use en, ru or zh, or write locales/${locale}.yaml.`)
  return [...new Set([...filesOf('en'), ...own])].map((found) => {
    const file = labelOf(project, found)
    return { file, text: withUnixLineEnds(readText(found, file).text) }
  })
}

export function parseLocale(files: LocaleFile[], product: string): Locale {
  const merged = Locale.parse({})
  let schema: z.ZodType<Locale> = Locale
  for (const { file, text } of files) {
    const { value, diagnostics } = parseYaml(text, schema, file)
    if (!value) throw new ChdocError(diagnostics.map(formatDiagnostic).join('\n'))
    for (const part of Locale.keyof().options)
      for (const [key, label] of Object.entries(value[part])) merged[part][key] = fill(label, { product })
    // The first file says which labels there are, so that a misspelt one is an error.
    const labels = Object.fromEntries(Object.keys(merged.labels).map((key) => [key, z.string().optional()]))
    schema = Locale.extend({ labels: z.strictObject(labels).default({}) }) as z.ZodType<Locale>
  }
  return merged
}

/** Fills the `{name}` gaps of a label. */
export function fill(text: string | undefined, values: Record<string, string>): string {
  return (text ?? '').replace(/\{(\w+)\}/g, (gap, name: string) => values[name] ?? gap)
}
