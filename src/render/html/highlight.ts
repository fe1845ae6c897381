// The text of a code block as HTML: highlighted where the language is known, and with boxes that line up.
import type { Language } from 'highlight.js'
import hljs from 'highlight.js/lib/core'
import bash from 'highlight.js/lib/languages/bash'
import cpp from 'highlight.js/lib/languages/cpp'
import go from 'highlight.js/lib/languages/go'
import ini from 'highlight.js/lib/languages/ini'
import java from 'highlight.js/lib/languages/java'
import json from 'highlight.js/lib/languages/json'
import python from 'highlight.js/lib/languages/python'
import rust from 'highlight.js/lib/languages/rust'
import typescript from 'highlight.js/lib/languages/typescript'
import xml from 'highlight.js/lib/languages/xml'
import yaml from 'highlight.js/lib/languages/yaml'
import { escapeMarkup } from '../../report/markup.ts'
import { widthOf } from '../../results/width.ts'
import { Markup } from './markup.ts'

const KEYWORDS = `ADD AFTER ALL ALTER AND ANTI ANY ARRAY AS ASC ASOF ATTACH BETWEEN BY CASE CODEC COLLATE COLUMN COMMENT
  CREATE CROSS CUBE CURRENT DATABASE DEFAULT DELETE DESC DESCRIBE DETACH DICTIONARY DISTINCT DROP ELSE END ENGINE EXCEPT
  EXISTS EXPLAIN FILL FINAL FOLLOWING FORMAT FROM FULL FUNCTION GLOBAL GRANT GRANULARITY GROUP HAVING IF ILIKE IN INDEX
  INNER INSERT INTERSECT INTERVAL INTO IS JOIN KEY LAYOUT LEFT LIFETIME LIKE LIMIT MATERIALIZED MODIFY NOT NULLS OFFSET ON
  OPTIMIZE OR ORDER OUTER OVER PARTITION PRECEDING PREWHERE PRIMARY PROJECTION QUALIFY RENAME REPLACE REVOKE RIGHT ROLLUP
  ROW ROWS SAMPLE SELECT SEMI SET SETTINGS SHOW TABLE TEMPORARY THEN TO TOTALS TRUNCATE TTL UNBOUNDED UNION UPDATE USE USING
  VALUES VIEW WHEN WHERE WINDOW WITH`.split(/\s+/)

/** highlight.js's own SQL ends a string at `\'`, and knows none of ClickHouse's functions and types. */
function sql(): Language {
  const quoted = (mark: string): RegExp => new RegExp(`${mark}(?:[^${mark}\\\\]|\\\\[^])*${mark}`)
  const anyCase = KEYWORDS.flatMap((word) => [word, word.toLowerCase()])
  return {
    keywords: { keyword: anyCase, literal: ['NULL', 'null', 'TRUE', 'true', 'FALSE', 'false'] },
    contains: [
      // What the client printed, where a page shows it in the query's block: a box, and the line after it.
      { match: /^[ \t]*(?:\d+\. )?[┌│└├┏┃┡].*/ },
      { scope: 'comment', match: /^\d+ rows? in set\..*/ },
      { scope: 'comment', match: /--.*|\/\*[\s\S]*?\*\/|#[ !].*/ },
      { scope: 'string', match: quoted("'") },
      { match: quoted('"') },
      { match: quoted('`') },
      { scope: 'number', match: /\b(?:0x[\da-fA-F]+|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)\b/ },
      {
        scope: 'type',
        match:
          /\b(?:U?Int\d+|B?Float\d+|Decimal\d*|(?:Fixed)?String|Date(?:Time)?\d*|Enum\d*|IPv[46]|Bool|UUID|Array|Tuple|Map|Nullable|LowCardinality|Nested|Variant|Dynamic)\b/,
      },
      { scope: 'title', match: /\b(?!(?:IN|AS|VALUES|OVER|AND|OR|NOT|BY|FROM|USING)\()[A-Za-z_]\w*(?=\()/ },
    ],
  }
}

const highlighter = hljs.newInstance()
const LANGUAGES = { bash, cpp, go, ini, java, json, python, rust, sql, typescript, xml, yaml }
for (const [name, language] of Object.entries(LANGUAGES)) highlighter.registerLanguage(name, language)
const ALIASES = { sql: ['clickhouse', 'mysql', 'pgsql'], bash: ['shell'], typescript: ['js', 'javascript', 'jsx'] }
for (const [languageName, names] of Object.entries(ALIASES)) highlighter.registerAliases(names, { languageName })

/** A longer block is data rather than code, and some grammars are worse than linear. */
const LONGEST_HIGHLIGHTED = 50_000
export const BOX = /[─│━┃]/
/** Characters that a monospace font may draw at another width than a terminal does, each with its combining marks. */
const UNEVEN = /(?:[^\0-\xff\u2500-\u259f]|[\w\xc0-\xff](?=\p{M})){1,200}/gu

export function highlighted(code: string, language: string): Markup {
  const isKnown = code.length <= LONGEST_HIGHLIGHTED && highlighter.getLanguage(language)
  const text = isKnown ? highlighter.highlight(code, { language, ignoreIllegals: true }).value : escapeMarkup(code)
  if (!BOX.test(code)) return new Markup(text)
  return new Markup(text.replace(UNEVEN, (run) => `<span class="cells" style="width:${widthOf(run)}ch">${run}</span>`))
}
