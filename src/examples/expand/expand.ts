// A page's text as its reader sees it: includes filled in, and `<CodeBlock>` as a fence.
import { scanBlocks } from '../../markdown/scan/blocks.ts'
import { ChdocError, type Diagnostic } from '../../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../../project/files.ts'
import { LIMITS, megabytes } from '../../project/limits.ts'
import { labelOf } from '../../project/project.ts'
import { type Include, imported, importIn, MAY_INCLUDE, partialIn, SNIPPET_FENCE, textIncludeIn } from './includes.ts'
import { jsxCodeAt } from './jsx-code.ts'
import { locate } from './locate.ts'

/** Where a page is. Includes stay inside `root` (the project) and `folders` (those given to the command). */
export interface PagePlace {
  path: string
  root: string
  folders: readonly string[]
}

/** Where a line of the expanded text comes from. */
export interface Origin {
  /** In the page itself. For included text, the line of the include. */
  line: number
  /** The included file, or `<CodeBlock>`. Undefined for the page's own Markdown. */
  source?: string
  /** It is an include that could not be followed. */
  isBroken?: boolean
}

export interface Expanded {
  text: string
  /** One for each line. Undefined where the text is unchanged. */
  origins: Origin[] | undefined
  /** Absolute paths: the files that went in, and the places where a missing one was looked for. */
  included: string[]
  diagnostics: Diagnostic[]
}

type Line = Origin & { text: string }

export const JSX_SOURCE = '<CodeBlock>'

/** `text` has Unix line ends, and starts on line `firstLine` of its file. */
export function expandPage(text: string, place: PagePlace, firstLine = 1): Expanded {
  const included = new Set<string>()
  const diagnostics: Diagnostic[] = []
  let room: number = LIMITS.fileBytes

  /** The lines that an include shows, or what is wrong with it. `trail` ends with the including file. */
  function follow(include: Include, trail: readonly string[]): { lines: Line[]; source: string } | string {
    const { target } = include
    const { file, problem, tried } = locate(include, trail.at(-1) ?? '', [place.root, ...place.folders])
    for (const entry of file ? [file] : tried) included.add(entry)
    if (problem === 'outside')
      return `The include "${target}" leads outside the project. Move the file in, or run chdoc from a folder that holds both.`
    if (!file) return `The included file "${target}" does not exist. Correct its path.`
    const source = labelOf(place, file)
    if (trail.includes(file)) {
      const circle = [...trail.slice(trail.indexOf(file)), file].map((entry) => labelOf(place, entry))
      return `These files include each other: ${circle.join(' > ')}. Remove one of the includes.`
    }
    if (room < 0) return `With its includes, this page is over the limit of ${megabytes(LIMITS.fileBytes)}. Split it.`
    try {
      const whole = withUnixLineEnds(readText(file, source).text)
      // Even an empty file costs something, or includes of includes could multiply without end.
      room -= whole.length + 4096
      const picked = include.pick(whole.replace(/\n$/, '').split('\n'))
      if (!picked) return `The included file "${target}" has no such section. Correct its name.`
      return { lines: expand(picked, [...trail, file], 1), source }
    } catch (error) {
      if (error instanceof ChdocError) return `The include "${target}" cannot be read. ${error.message}`
      throw error
    }
  }

  function expand(lines: string[], trail: readonly string[], first: number): Line[] {
    const infos = fenceInfos(lines)
    const imports = new Map(lines.flatMap((line, index) => (infos.has(index) ? [] : [importIn(line) ?? ['', '']])))
    const out: Line[] = []
    let isListed = false

    function fillIn(include: Include, index: number): Line[] {
      const line = index + first
      // A snippet from the web cannot be followed, but is no mistake.
      const found = /^\w+:\/\//.test(include.target) ? '' : follow(include, trail)
      if (typeof found === 'string') {
        const file = labelOf(place, trail.at(-1) ?? '')
        if (found && !diagnostics.some((other) => other.message === found && other.line === line))
          diagnostics.push({ severity: 'error', file, line, message: found })
        return [{ text: lines[index] ?? '', line, source: include.target, isBroken: true }]
      }
      const { before, after } = include
      const margin = /^[ \t>]*/.exec(before)?.[0] ?? ''
      return found.lines.map((inner, at) => ({
        ...inner,
        line,
        source: inner.source ?? found.source,
        text: (at ? margin : before) + inner.text + (at === found.lines.length - 1 ? after : ''),
      }))
    }

    for (let index = 0; index < lines.length; index++) {
      const [text = '', info] = [lines[index], infos.get(index)]
      const line = index + first
      const isShown = /^(?:markdown|mdx?)\b/i.test(info ?? '')
      const jsx = info === undefined ? jsxCodeAt(lines, index) : undefined
      const target = typeof jsx?.code === 'object' ? imports.get(jsx.code.name) : undefined
      if (jsx && (target || typeof jsx.code === 'string')) {
        const own = (code: string, at: number): Line => ({ text: code, line: line + at, source: JSX_SOURCE })
        const code = target
          ? fillIn(imported(target), index)
          : String(jsx.code)
              .split('\n')
              .map((row, at) => own(row, Math.min(jsx.offset + at, jsx.lineCount - 1)))
        const fenced = [own(`~~~~~~${jsx.info}`, 0), ...code, own('~~~~~~', jsx.lineCount - 1)]
        for (const row of fenced) out.push({ ...row, text: jsx.indent + row.text })
        index += jsx.lineCount - 1
      } else if (!isShown && SNIPPET_FENCE.test(text) && (isListed || opensList(lines, index))) isListed = !isListed
      else {
        const include =
          !isShown && (textIncludeIn(text, isListed) ?? (info === undefined ? partialIn(text, imports) : undefined))
        for (const row of include ? fillIn(include, index) : [{ text, line }]) out.push(row)
      }
    }
    return out
  }

  if (!MAY_INCLUDE.test(text)) return { text, origins: undefined, included: [], diagnostics }
  const lines = expand(text.split('\n'), [place.path], firstLine)
  return { text: lines.map((line) => line.text).join('\n'), origins: lines, included: [...included], diagnostics }
}

/** Whether a list of snippets starts here. A lone `--8<--` is only a "cut here" line. */
function opensList(lines: readonly string[], index: number): boolean {
  for (let at = index + 1; /^\s*;?\s*(?:\S+\.\S+)?\s*$/.test(lines[at] ?? '-'); )
    if (SNIPPET_FENCE.test(lines[++at] ?? '')) return true
  return false
}

/** The info string of the fence that each line is in, by the line's index. */
function fenceInfos(lines: readonly string[]): Map<number, string> {
  const infos = new Map<number, string>()
  for (const block of scanBlocks(lines.join('\n'), 0))
    if (block.type === 'code' && block.fence)
      for (let at = block.line; at <= block.endLine; at++) infos.set(at, block.info)
  return infos
}
