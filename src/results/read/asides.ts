// What stands in a result block beside the result: the client's chatter, highlight comments and the author's remarks.

const AMOUNT = String.raw`[\d.]+ (?:[a-z]+ )?`
const BYTES = '[KMGTP]?i?B'

/** The start of each line that a client prints around a result. */
const CHATTER_LINES = {
  queryId: 'Query id: ',
  done: String.raw`Ok\.(?:\s*$| Elapsed: \d)|Query OK, \d|Empty set\b(?: \(|\s*$)`,
  rowCount: String.raw`\d+ rows? in (?:set|result)\b|Showed (?:first )?\d+`,
  timing: String.raw`(?:\.{3} |… )?Elapsed: \d|Peak memory usage: |Processed \d.* rows|Read ${AMOUNT}rows, .* sec`,
  wrappedTiming: String.raw`(?:${AMOUNT})?(?:rows, )?(?:[\d.]+ )?(?:${BYTES} )?\(${AMOUNT}rows/s`,
  wrappedSpeed: String.raw`(?:[\d.]+ )?(?:[a-z]+ )?(?:rows/s\.?, )?(?:[\d.]+ )?${BYTES}/s\.?\)\s*$`,
  progress: String.raw`[^\w\s]? ?Progress: \d`,
  cancelled: String.raw`Cancelling query\.|Query was cancelled\.`,
  serverLog: String.raw`(?:\[\S+\] )?\d{4}\.\d\d\.\d\d \d\d:\d\d:[\d.]+ \[ ?\d+ ?\] \{[^}]*\} \\?<[A-Z][a-z]+\\?> `,
}

export const CHATTER = new RegExp(`^\\s*(?:${Object.values(CHATTER_LINES).join('|')})`)

/** A comment that a site generator takes out of the block, in any language's comment marks. */
const HIGHLIGHT = /^\s*(?:(?:#|--|\/\/|\/\*|<!--|\{\/\*)\s*)+highlight-(next-line|start|end)[\s*/}>-]*$/

/** Lines that cannot be a value, wherever they stand beside a table. */
const REMARK_LINES = {
  blank: /^\s*$/,
  comment: /^\s*(?:--|#|\/\/|\/\*|\*\/)/,
  label: /^[\p{L} ]+[:：]\s*$/u,
  inBrackets: /^\s*\((?:\d+ )?\p{L}[\p{L}\d .;-]*(?:, [\p{L}\d .;-]+)*\)\s*$/u,
  dots: /^\s*(?:\.{3}|…)\s*$/,
}
/** Four words or more, or three and a full stop. Fewer may as well be the value of another statement. */
const SENTENCE = /^\s*(?:(?:[\p{L}'’,.:-]+ +){3,}[\p{L}'’,.:-]+|(?:[\p{L}'’,-]+ +){2}\p{L}+\.)\s*$/u
/** A fence's info string that has slipped onto the next line. */
const INFO_STRING = /^\s*(?:text|txt|plain(?:text)?|response|result|output|sql|bash|shell)\s*$/i

const COMMENT_LINE = /^\s*(?:--|#|\/\/) +\S/
const REMARK_MARK = /(?<![ \t])[ \t]+(?:--|#|\/\/|\/\*|<-+|←) +\S/
const QUOTED_OR_REMARK = new RegExp(String.raw`(?<=^|[\s,:([{])'(?:[^'\\]|\\.)*'|${REMARK_MARK.source}`, 'g')
const NUMBER_TIP = / -- -?[\d.]+ (?:[a-z]+illion|thousand)\s*$/

/** A line of a result block, with the highlight comments that mark it. */
export interface Line {
  text: string
  above: string[]
  below: string[]
}

export function linesOf(block: string): Line[] {
  const lines: Line[] = []
  let above: string[] = []
  for (const text of block.split('\n')) {
    const [mark, last] = [HIGHLIGHT.exec(text)?.[1], lines.at(-1)]
    if (mark === 'end' && last && above.length === 0) last.below.push(text)
    else if (mark) above.push(text)
    else {
      lines.push({ text, above, below: [] })
      above = []
    }
  }
  const last = lines.at(-1)
  last?.below.push(...above)
  return last ? lines : [{ text: '', above, below: [] }]
}

/** Whether the lines are the client's echo of a statement and its `Ok.`, all commented out. */
export function isCommentedEcho(lines: readonly string[]): boolean {
  const texts = lines.filter((line) => line.trim())
  return texts.every((line) => /^\s*--/.test(line)) && texts.some((line) => /^\s*-- *Ok\.\s*$/.test(line))
}

export function isRemarkLine(line: string): boolean {
  return Object.values(REMARK_LINES).some((pattern) => pattern.test(line))
}

/** Whether a line with no comment mark is still the author's words. `isFirst` says that it opens the block. */
export function isProse(line: string, isFirst: boolean): boolean {
  return SENTENCE.test(line) || (isFirst && INFO_STRING.test(line))
}

export function isCommentLine(line: string): boolean {
  return COMMENT_LINE.test(line)
}

/**
 * A value and the remark after it, as in `1 -- it is there`. A remark has a word in it, so `room # 4` is all value.
 * `expected` is the engine's value, inside which no remark starts.
 */
export function splitRemark(text: string, expected = ''): [value: string, remark: string] {
  const found = REMARK_MARK.test(` ${expected}`) ? text.indexOf(expected) : -1
  const from = found < 0 ? 0 : found + expected.length
  // A remark ends the last line, and holds no tab, which would part cells.
  const last = Math.max(text.lastIndexOf('\n'), text.trimEnd().lastIndexOf('\t'))
  for (const { 0: mark, index } of text.matchAll(QUOTED_OR_REMARK)) {
    if (mark.startsWith("'") || index < from || index + mark.length <= last || !text.slice(0, index).trim()) continue
    return /\p{L}{2}|\(\d+\)/u.test(text.slice(index)) ? [text.slice(0, index), text.slice(index)] : [text, '']
  }
  return [text, '']
}

/** A number without the client's hint at its size, such as ` -- 1.23 million`. */
export function withoutNumberTip(text: string): string {
  return text.replace(NUMBER_TIP, '')
}
