// remark is slow, and worse than linear on a long text. So it gets a chunk at a time, and only the chunks that need it.
import type { RootContent } from 'mdast'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'
import remarkParse from 'remark-parse'
import { unified } from 'unified'
import { quickParse } from './quick.ts'

export const CODE_SPAN = /(?<![`\\])(`+)(?!`)(?:[^\n]|\n(?!\s*\n))+?(?<!`)\1(?!`)/
const LIST_ITEM = /^ *(?:[-*+]|\d{1,9}[.)])(?:\s|$)/
const HEADING = /^#{1,6} /
const LABEL = /\[[^[\]\n]+\]/g
const DEFINITION = /^ {0,3}\[[^[\]\n]+\]:(?= *\S)/gm
/** Pandoc's rule, by which the dollars in "$1, $2" are not maths. */
const DOLLARS = new RegExp(
  `${CODE_SPAN.source}|\\\\.|\\]\\([^\\s)]*|https?://\\S+|\\$\\$[^$]+\\$\\$|\\$(?=\\S)[^$\\n\`]+(?<=\\S)\\$(?!\\w)|\\$`,
  'g',
)

// Code has been lifted out by now, and a tag is read one at a time, so that `<T>` cannot swallow the lines below it.
const remark = unified()
  .use(remarkParse)
  .use(remarkGfm, { singleTilde: false })
  .use(remarkMath)
  .data('micromarkExtensions', [{ disable: { null: ['codeIndented', 'htmlFlow', 'mathFlow'] } }])
  .freeze()

export function parseChunks(text: string): RootContent[] {
  // A reference is one only where its definition is in sight, so each chunk gets a stand-in for those that it names.
  const labels = new Set(text.match(DEFINITION)?.map((label) => label.trim().slice(0, -1).toLowerCase()))
  return splitChunks(text).flatMap((chunk) => {
    const named = labels.size ? [...new Set(chunk.toLowerCase().match(LABEL))].filter((label) => labels.has(label)) : []
    return (named.length ? undefined : quickParse(chunk, remarkChunk)) ?? remarkChunk(chunk, named)
  })
}

export function remarkChunk(chunk: string, labels: string[] = []): RootContent[] {
  const text = chunk.includes('$') ? chunk.replace(DOLLARS, (found) => (found === '$' ? '\\$' : found)) : chunk
  const { children } = remark.parse([text, ...labels.map((label) => `${label}: x`)].join('\n\n'))
  return children.filter((node) => (node.position?.start.offset ?? 0) < text.length)
}

/** Cuts where a block must start: around a heading, and at an unindented line after a blank one, except in a list. */
function splitChunks(text: string): string[] {
  const chunks: string[][] = []
  let inList = false
  let previous = ''
  for (const line of text.split('\n')) {
    const isItem = LIST_ITEM.test(line)
    const goesOn = inList ? isItem || /^\s/.test(line) : /^\s/.test(line) && chunks.at(-1)?.[0]?.startsWith('[^')
    const cut = HEADING.test(line) || HEADING.test(previous) || (!previous.trim() && !goesOn)
    if (line.trim() && cut) {
      chunks.push([])
      inList = false
    }
    chunks.at(-1)?.push(line)
    inList ||= isItem
    previous = line
  }
  return chunks.map((lines) => lines.join('\n'))
}
