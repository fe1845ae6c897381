// Mistakes in the project's files. They float over the page, so they show wherever the reader has scrolled to.
import path from 'node:path'
import { type Diagnostic, formatDiagnostic, plural } from '../../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../../project/files.ts'
import { type Fragment, html } from '../../render/html/markup.ts'

const MOST_SHOWN = 30
const LONGEST_LINE = 300

/** Errors are unfolded, and warnings are one line until the reader asks. `root` is the project's folder. */
export function mistakesPanel(diagnostics: Diagnostic[], root: string): Fragment {
  const distinct = [...new Map(diagnostics.map((item) => [formatDiagnostic(item), item])).values()]
  const group = (noun: 'error' | 'warning'): Fragment => {
    const members = distinct.filter(({ severity }) => (severity === 'warning') === (noun === 'warning'))
    const rows = members.slice(0, MOST_SHOWN).map((item) => html`<p>${formatDiagnostic(item)}</p>${lineOf(item, root)}`)
    const rest = members.length > MOST_SHOWN && html`<p>And ${members.length - MOST_SHOWN} more.</p>`
    return (
      members.length > 0 &&
      html`<details class="mistake is-${noun}"${noun === 'error' && html` open`}><summary>${plural(members.length, noun)}</summary>${rows}${rest}</details>`
    )
  }
  return html`<div class="mistakes" role="status" data-part="mistakes">${group('error')}${group('warning')}</div>`
}

function lineOf({ file, line }: Diagnostic, root: string): Fragment {
  if (!file || !line) return false
  try {
    const text = withUnixLineEnds(readText(path.resolve(root, file)).text).split('\n')[line - 1]
    return text?.trim() && html`<pre><span>${line}</span>${text.slice(0, LONGEST_LINE)}</pre>`
  } catch {
    // The mistake may be that the file cannot be read.
    return false
  }
}
