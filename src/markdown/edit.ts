import type { CodeBlock } from './scan/blocks.ts'

/** Replaces lines `from` up to `to` of a code block's text, counted from 0. */
export interface CodeEdit {
  block: CodeBlock
  from: number
  to: number
  text: string
  /** Written before each line of `text`, such as `-- ` for a result that stands in SQL comments. */
  margin?: string
}

/**
 * Applies edits to a file's text, with its line ends as they were saved. Every other byte stays.
 * `comments` are lines to put above blocks.
 */
export function editCode(text: string, edits: readonly CodeEdit[], comments = new Map<CodeBlock, string>()): string {
  const lines: string[] = text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+$/g) ?? []
  const endOf = (index: number): string | undefined => /\r\n?$|\n$/.exec(lines[index] ?? '')?.[0]
  const fences = new Map<CodeBlock, number>()
  for (const { block, text: added } of edits) {
    const runs = added
      .split('\n')
      .map((line) => /^\s*(`+|~+)/.exec(line)?.[1] ?? '')
      .filter((run) => run[0] === block.fence[0])
    fences.set(
      block,
      runs.reduce((length, run) => Math.max(length, run.length + 1), fences.get(block) ?? 0),
    )
  }
  for (const [{ fence, line, endLine, closed }, length] of fences) {
    if (!fence || length <= fence.length) continue
    const longer = fence.charAt(0).repeat(length)
    for (const index of closed ? [line - 1, endLine - 1] : [line - 1]) {
      lines[index] = lines[index]?.replace(new RegExp(`${fence}+`), longer) ?? ''
    }
  }

  // Lines are replaced in their slots, so that no edit moves the place of another.
  for (const { block, from, to, text: added, margin = '' } of edits) {
    const [start, end] = [block.textLine - 1 + from, block.textLine - 1 + to]
    const old = block.text
      .split('\n')
      .slice(from, to)
      .filter((line) => line.trim())
    // A table that is drawn anew takes the indent of the one that it replaces. One that was mended has it already.
    const indent =
      /^\s*(?:[┌┏]|Row \d+:)/.test(old[0] ?? '') && !/^\s*\d+\. /.test(old[1] ?? '') && !/^\s/.test(added)
        ? (/^[ \t]*/.exec(old[0] ?? '')?.[0] ?? '')
        : ''
    const eol = endOf(start - 1) ?? endOf(start) ?? endOf(0) ?? '\n'
    const body = added
      .split('\n')
      .map((line) => (line ? block.prefix + margin + indent + line : (block.prefix + margin).trimEnd()))
      .join(eol)
    if (start === end) lines[start - 1] += `${endOf(start - 1) ? '' : eol}${body}${eol}`
    else {
      const last = endOf(end - 1) ?? ''
      lines.fill('', start, end)[start] = body + last
    }
  }
  for (const [{ line, prefix, fence }, comment] of comments) {
    const eol = endOf(line - 1) ?? '\n'
    const margin = fence ? prefix : prefix.replace(/( {4}|\t)$/, '')
    lines[line - 1] = `${margin}${comment}${eol}${margin.trimEnd()}${eol}${lines[line - 1]}`
  }
  return lines.join('')
}
