// What one code block holds, judged by itself and the line before it.
import type { CodeBlock } from '../../markdown/scan/blocks.ts'
import { opensStatement } from '../../sql/split.ts'
import { CODE_INFO, MENTIONS_RESULT, SQL_INFO } from './cues.ts'
import { splitAtShell } from './shell.ts'
import { isTranscript } from './step-lines.ts'

/** `quoted` is another language, or Markdown that shows fences. `other` may be a result, a table or a syntax line. */
export function kindOf({ info, text, fence }: CodeBlock): 'sql' | 'quoted' | 'other' {
  const opens = opensStatement(text)
  const showsFences = /^\s*(?:```|~~~)/m.test(text) && !opens && !isTranscript(text.split('\n', 1)[0] ?? '')
  if (CODE_INFO.test(info) || showsFences) return 'quoted'
  // Indented text is often prose, which may start with "Select" or "Show".
  const isCode = fence !== '' || /^\s*(?:[A-Z]{3}|select|\S* ?:\))/.test(text)
  const mixesShell = SQL_INFO.test(info) && !opens && splitAtShell(text.split('\n')).some(({ isShell }) => isShell)
  return isCode && (opens || mixesShell || isTranscript(text)) ? 'sql' : 'other'
}

/** The query in a sentence such as "`SELECT 1` returns:". */
export function queryInProse(lead: string): string | undefined {
  return MENTIONS_RESULT.test(lead) ? /`(SELECT [^`]+)`[^`]*$/.exec(lead)?.[1] : undefined
}
