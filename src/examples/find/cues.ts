// The words that authors put around examples. They are hints only: most examples are known by their shape.
import { distance } from 'fastest-levenshtein'

const anyOf = (words: string): string =>
  words
    .trim()
    .split(/\s*,\s*/)
    .join('|')

/** A short line or heading that is one of these words and little else. */
function label(words: string): RegExp {
  return new RegExp(`^[^\\p{L}]*(?:${anyOf(words)})(?:[^\\p{L}]*|\\s*\\{#.*\\}|\\s*\\d*\\s*[*_]*[:：].{0,60})$`, 'iu')
}

const RESULT = `results?, response, output, returns, результаты?, ответ, вывод, 结果, 結果, 返回, 输出, 出力, 응답, 결과, resultado,
  résultat, ergebnis, ausgabe, risultato, sonuç, wynik`
const SYNTAX = 'syntax, signature, синтаксис, 语法, 語法, 構文, 구문, sintaxis, sintaxe, syntaxe'
const EXAMPLE =
  'examples?, usage examples?, примеры?, пример использования, 示例, 例子, 例, ejemplos?, exemples?, beispiele?'
const INPUT = `input table, source table, input data, source data, test data, входная таблица, исходная таблица, исходные данные, 输入表, 源表`

const RESULT_TITLE = `${RESULT}, (?:expected|query|example|sample|the) (?:results?|output|response)`

export const RESULT_LABEL = label(RESULT_TITLE)
export const INPUT_LABEL = label(INPUT)
export const SYNTAX_LABEL = label(SYNTAX)

/** Starts another part of an entry, so what follows is no result of what came before. */
export const PART_LABEL =
  label(`${SYNTAX}, ${EXAMPLE}, ${INPUT}, arguments?, parameters?, returned values?, return values?, see also,
  query, аргументы, параметры, возвращаем\\p{L}+ значени\\p{L}, смотрите также, запрос, 参数, 返回值, 查询, 参见`)

/** A heading that labels a part of an example, and starts no new section. */
export const EXAMPLE_HEADING = label(`${RESULT_TITLE}, ${EXAMPLE}, ${INPUT}, query, запрос, 查询`)

export const MENTIONS_RESULT = new RegExp(
  anyOf(
    `${RESULT}, return, give, produce, print, yield, get\\b, throw, answer, (?:will|should|we|you) see\\b, верн, возвра, получ, увид`,
  ),
  'iu',
)

/** A sentence whose own verb says that output follows, whatever else it mentions. */
export const ANNOUNCES_RESULT =
  /^(?:(?:this|it|which|that|the \w+)(?: \w+){0,2} )?(?:returns|prints|outputs|shows|gives|produces|yields)\b[^.]*:$/i

export const INTRODUCES_INPUT = new RegExp(
  anyOf(`${INPUT}, consider, given\\b, suppose, assume, рассмотрим, 考虑, 假设`),
  'iu',
)

/** A lead-in that speaks of a table. The box after it may be an input table, or the result. */
export const MENTIONS_TABLE = /following (?:table|data)|table .*(?:contains|has|with)|таблиц|下表|表中/iu

/** A lead-in that suggests that a plain block is something other than output. */
export const MENTIONS_OTHER =
  /\b(?:syntax|config\w*|file|grammar|template|formula|equivalent|command|instead|rewritten|logs?|browser|address)\b|синтакс|конфиг|файл|语法|配置|文件/iu

/** The start of a tab with its title, in Mintlify, Docusaurus or MkDocs, or the end of one. */
export const TAB_TITLE = /<Tab(?:Item)?\b[^<>]*\b(?:title|label)=["']([^"']*)|^\s*=== "([^"]*)"|<\/Tab(?:Item)?>/gm

// The first lines of blocks that no query prints.
export const SHELL_COMMAND =
  /^\s*(?:\$ \S|(?:sudo|apt(?:-get)?|yum|brew|pip3?|npm|npx|yarn|docker|kubectl|helm|git|curl|wget|systemctl|service|cd|mkdir|export|python3?|clickhouse(?:-\w+)?|\.\/[\w-]+) +[-\w'"./$])/
export const LOG_LINE =
  /^.{0,120}(?:<(?:Trace|Debug|Information|Warning|Error|Fatal)>|\d:\d\d\S* +\[?(?:DEBUG|INFO|WARN(?:ING)?)\b)/
export const CONFIGURATION =
  /^\s*(?:<[a-z_]+>\s*(?:\n\s*<|[^<\n]*<\/)|\[\w+\]\n\s*\w+ ?=|[a-z]+_\w+ ?[:=] ?\S|[a-z_]+:\n +\S)/

/** What stands for a part of a statement that the reader is to fill in. */
export const PLACEHOLDER = /\.\.\.|…|\[\s*(?:,|(?!NULL|TRUE|FALSE|INTERVAL|CAST)[A-Z]{2,}[ \]])|<[a-z_ ]+>/
const NOT_CODE = /'(?:[^'\\]|\\.)*'|--.*|\/\*[\s\S]*?\*\//g

/** Whether it has a placeholder outside its strings and comments. */
export function isTemplate(sql: string): boolean {
  return PLACEHOLDER.test(sql.replace(NOT_CODE, ''))
}

// The info strings of fences.
export const SQL_INFO = /^(?:sql|clickhouse|mysql|query)\b/i
export const RESULT_INFO = /^(?:response|results?|output)\b|\btitle=["']?(?:response|result|output)/i
export const PLAIN_INFO = /^(?:$|(?:te?xt|plain(?:text)?|test|none|console|csv|tsv|json\w*)\b|title=)/i
export const CODE_INFO =
  /^(?:markdown|mdx?|html|xml|ya?ml|toml|ini|py(?:thon)?|[jt]sx?|(?:java|type)script|java|c|cpp|c\+\+|go|rust|ruby|php|diff|mermaid|postgres(?:ql)?|kql|prql)(?![\w+])/i

export function isMisspeltResponse(info: string): boolean {
  return [1, 2].includes(distance(/^\w{0,12}/.exec(info.toLowerCase())?.[0] ?? '', 'response'))
}
