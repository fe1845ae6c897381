// The ways in which site generators let a page include another file.

export interface Include {
  /** The path as the page writes it. */
  target: string
  /** Whether the path counts from the including file's folder, or from the site's root, which may be any folder above. */
  base: 'file' | 'site'
  /** Picks the lines that the page shows. Undefined where the file has no such part. */
  pick(lines: string[]): string[] | undefined
  /** What stands before and after it on its line. */
  before: string
  after: string
}

/** The files that a page imports as components or as text, by the name that it gives them. */
export type Imports = ReadonlyMap<string, string>

/** A cheap test for text that may hold any of the forms below. */
export const MAY_INCLUDE = /\{\{\s*#include|-8<-|\.mdx?['"]|<CodeBlock\b/
export const SNIPPET_FENCE = /^\s*-+8<-+\s*$/

const IMPORT = /^import\s+(?:(\w+)|\{\s*default as (\w+)\s*\})(?:\s*,\s*\{[^}]*\})?\s+from\s+['"]([^'"]+)['"]/
const MDBOOK = /^(.*?)(?<![\\`])\{\{\s*#include\s+([^\s:}]+)(?::([^}]*?))?\s*\}\}(.*)$/
const SNIPPET = /^([ \t>]*)-+8<-+\s+(["'])(.+?)\2\s*$/
const COMPONENT = /^([ \t>]*)<([A-Z]\w*)\b([^<>]*?)(?:\/>|>\s*<\/\2>)\s*$/
const MARKER = /\bANCHOR(?:_END)?:\s*[\w-]+|-+8<-+\s+\[\s*(?:start|end)\s*:/

/** The name and path in a line that imports Markdown, or any file as text. */
export function importIn(line: string): [name: string, target: string] | undefined {
  const [, name, renamed = '', target = ''] = IMPORT.exec(line) ?? []
  const isFile = /^[./@!]/.test(target) && /\.mdx?$|raw-loader!|\?raw$/.test(target) && !/^@(?!site\/)/.test(target)
  return isFile ? [name ?? renamed, target.replace(/^.*!|\?raw$/g, '')] : undefined
}

/** mdBook's and MkDocs' includes, which work in code as well as in prose. `isListed`: between two bare `--8<--` lines. */
export function textIncludeIn(line: string, isListed: boolean): Include | undefined {
  const [, before = '', target, part = '', after = ''] = line.includes('#include') ? (MDBOOK.exec(line) ?? []) : []
  if (target) {
    const pick = picker(part, false, (end) => `ANCHOR${end ? '_END' : ''}:\\s*NAME(?![\\w-])`)
    return { target, base: 'file', pick, before, after }
  }
  const [, indent = '', , spec] = (isListed ? /^([ \t>]*)()([^\s;].*?)\s*$/ : SNIPPET).exec(line) ?? []
  if (!spec || spec.startsWith(';')) return undefined
  const [, file = '', range = ''] = /^((?:\w+:\/\/)?[^:]*)(?::(.*))?$/.exec(spec) ?? []
  const pick = picker(range, true, (end) => `8<-+\\s+\\[\\s*${end ? 'end' : 'start'}\\s*:\\s*NAME\\s*\\]`)
  return { target: file, base: 'site', pick, before: indent, after: '' }
}

/** An MDX partial: an imported page used as a tag, or Mintlify's `<Snippet file>`. */
export function partialIn(line: string, imports: Imports): Include | undefined {
  const [, before = '', name = '', attributes = ''] = COMPONENT.exec(line) ?? []
  const file = name === 'Snippet' ? /\bfile=["']([^"']+)/.exec(attributes)?.[1] : undefined
  const target = file ? `/snippets/${file}` : imports.get(name)
  return target ? { ...imported(target), before, pick: withoutFrontMatter } : undefined
}

export function imported(target: string): Include {
  return { target, base: /^[/@]/.test(target) ? 'site' : 'file', pick: (lines) => lines, before: '', after: '' }
}

function withoutFrontMatter(lines: string[]): string[] {
  return lines[0]?.trim() === '---'
    ? lines.slice(lines.findIndex((line, at) => at && line.trim() === '---') + 1)
    : lines
}

/** `part` is empty, a range of lines or a name. In MkDocs a lone number runs to the end; in mdBook it is one line. */
function picker(part: string, runsOn: boolean, marker: (end: boolean) => string): Include['pick'] {
  const unmarked = (lines: string[]): string[] => lines.filter((line) => !MARKER.test(line))
  if (/^[\d:,-]*$/.test(part)) {
    const slice = (lines: string[], range: string): string[] => {
      const [from = '', to = runsOn ? '' : from] = range.split(':')
      const [start, end] = [Number(from), Number(to)]
      return lines.slice(start > 0 ? start - 1 : start, end < 0 ? lines.length + end + 1 : end || undefined)
    }
    return (lines) => unmarked(part.split(',').flatMap((range) => slice(lines, range)))
  }
  const [opening, closing] = [false, true].map(
    (end) => new RegExp(marker(end).replace('NAME', part.replace(/[^\w-]/g, ''))),
  )
  return (lines) => {
    const [start, end] = [opening, closing].map((pattern) => lines.findIndex((line) => pattern?.test(line)))
    return start === undefined || start < 0 ? undefined : unmarked(lines.slice(start, end === -1 ? undefined : end))
  }
}
