// Why a statement that the engine rejects is no fault of its page. Each reason is a row, with a case in the tests.
import { SQL_INFO, SYNTAX_LABEL } from '../../examples/find/cues.ts'
import { startsError } from '../../results/read/recorded.ts'
import { parseStatement } from '../../sql/statement.ts'
import { nextToken, type Token, tokenize } from '../../sql/tokens.ts'
import type { ParseFailure } from './parse.ts'
import { keywordFor } from './slips.ts'
import type { Written } from './statements.ts'

interface Facts extends Written {
  tokens: Token[]
  /** The statement with each string and quoted name as `''`, and without comments. */
  bare: string
  comments: string
  /** The prose just above its block, back to the last heading or code. */
  lead: string
  /** The block or paragraph after its own. */
  after: string
  /** The file's path, its title, the headings above the statement and the nearest paragraphs. */
  topic: string
}

interface FailureFacts extends Facts, ParseFailure {
  /** The token that the parser stopped at, and the one before. */
  at: Token | undefined
  previous: Token | undefined
  startsLine: boolean
}

type Table<Known> = Record<string, (facts: Known) => boolean>

const SAYS_WRONG =
  /\b(?:wrong|incorrect|invalid|illegal|fails?|throws?|obsolete|removed|no longer|unsupported)\b|(?:^\W*|\ban |syntax |DB::)(?:error|exception)\b|(?:\bnot|n't|\bnever) (?:be )?(?:work|legal|valid|allowed|supported|possible|parse|exist|do this)|[❌✗🚫]|ошибк|исключени|错误|异常/imu
/** In a paragraph these words are common, so they must be said of the statement. */
const ANNOUNCES_WRONG =
  /\b(?:will|would|this|following|below|query|statement|it)\b[^.:]{0,40}\b(?:fails?|throws?|raises?|(?:is|are) (?:wrong|incorrect|invalid|illegal|rejected)|an (?:error|exception))\b|(?:\bnot|n't) (?:work|valid|allowed|supported|parse|do this)\b[^.]*\.?$|^\W*(?:wrong|incorrect|invalid|bad|don't)\b|[❌✗🚫]|ошибк|исключени|错误|异常/iu
const OTHER_PRODUCT =
  /postgre|(?<![a-z])pg_|\bpsql|mysql|mariadb|sqlite|sql[ -]?server|t-sql|\boracle|bigquery|snowflake(?! ?id|to)|redshift|\bspark\b|databricks|\btrino|\bpresto|\bathena|duckdb|\bflink|\bksql|aurora|\brds\b|timescale|supabase/i
const CLICKHOUSE_ONLY =
  /\bENGINE\s*=?\s*(?!InnoDB|MyISAM)[A-Z]|\bSETTINGS\s+\w+\s*=|\bFORMAT [A-Z]\w+\s*$|\b(?:UInt\d+|LowCardinality|Nullable|PREWHERE)\b|\b(?:to|array|dict)[A-Z]\w+\(|\b(?:s3|url|file|numbers|postgresql|mysql|remote)\(|\bsystem\./
const NAMES_CLICKHOUSE = /\b(?:in|on|into) ClickHouse\b[^.]*[.:]?\W*$|^\W*ClickHouse\W*$/i

/** These excuse any finding in a statement. */
export const EXCUSES: Table<Facts> = {
  'a directive': ({ step }) => step.directives.skip !== undefined || step.directives.error !== undefined,
  'the page marks its dialect': ({ step }) => step.context?.dialect !== undefined,
  'its result is an error': ({ step, after }) => `${step.recorded ?? after}`.split('\n').some(startsError),
  'a comment calls it wrong': ({ comments }) => SAYS_WRONG.test(comments),
  'the prose calls it wrong': ({ lead }) => ANNOUNCES_WRONG.test(lead.slice(-200)),
  'it is not marked as SQL': ({ step: { block, id } }) =>
    !id && Boolean(block?.info) && !SQL_INFO.test(block?.info ?? ''),
  'the prose calls it syntax': ({ lead, step }) =>
    !step.id && (SYNTAX_LABEL.test(lead) || /\b(?:syntax|template|general form|pseudo-?code)\b[^.]*:\W*$/i.test(lead)),
  "it is another product's": ({ topic, comments, bare, lead }) =>
    OTHER_PRODUCT.test(`${topic}\n${comments}`) && !CLICKHOUSE_ONLY.test(bare) && !NAMES_CLICKHOUSE.test(lead),
}

/** These excuse only a statement that does not parse. */
export const SYNTAX_EXCUSES: Table<FailureFacts> = {
  'a fragment': ({ sql, tokens: [first] }) =>
    first?.key === 'FROM' || !parseStatement(sql.replace(/^\w+/, keywordFor)).verb,
  'an elision': ({ bare, comments }) =>
    /\.\.\.|[…⋮]|\s\.\.\s/.test(bare) || /\.\.\.|…|\b(?:your|goes)\b.* here\b/i.test(comments),
  'a template engine': ({ step }) => /\{\{|\{%/.test(step.sql),
  'a placeholder': ({ bare }) => /<[\p{L}_][^<>\n]*(?<!\s)>|\{[^:{}]*\}|\$\{?\w|%\(?\w*\)?[sd]\b/u.test(bare),
  'a bound value': ({ at, previous }) => /^[?:@]$/.test(at?.key ?? '') || previous?.key === '?',
  'optional parts': ({ bare, at }) =>
    at?.key === '[' || /\[\s*,|,\s*\]\s*[\w)[]|\[[A-Z]{2,} (?!AS\b)|\w\.\]/.test(bare),
  alternatives: ({ bare }) => /(?<!\|)\|(?![|>])/.test(bare),
  'a word that stands for a value': ({ at, previous }) =>
    [at, previous].some((token) => /^(?:(?:\w+_)?(?:value|expr|expression)\d?|[A-Z])$/.test(token?.value ?? '')) &&
    (!at || previous?.key === '='),
  'a table called table': ({ bare, step }) => !step.id && /^INSERT INTO table\b/.test(bare),
  'an INSERT whose data comes apart': ({ bare }) => /^INSERT INTO [\w.']+(?: ?\([^()]*\))?$/i.test(bare),
  'a name in three parts': ({ bare }) => /\b(?:FROM|INTO|TABLE|EXISTS) \w+\.\w+\.\w/i.test(bare),
  'a list of statements': ({ at, startsLine, tokens: [first] }) => startsLine && at?.key === first?.key,
  'output below it': ({ at, startsLine, tokens, bare }) =>
    (startsLine && at === tokens.at(-1) && at?.type === 'number') || /^explain\n.*\(children \d/.test(bare),
  'quotes doubled for another tool': ({ sql, previous, at }) =>
    previous?.type === 'string' && previous.end === at?.start && /^''\w[^'\n]*''/.test(sql.slice(previous.start)),
  'marks for a reader or a shell': ({ sql, bare }) => /\\[ \t]*\n/.test(bare) || /\s<-{2,} /.test(sql),
}

/** The name of the first excuse that applies. */
export function excuseOf(written: Written, failure?: ParseFailure): string | undefined {
  const facts = factsOf(written)
  const find = <Known>(table: Table<Known>, known: Known): string | undefined =>
    Object.keys(table).find((name) => table[name]?.(known))
  if (!failure) return find(EXCUSES, facts)
  const previous = facts.tokens.findLast(({ start }) => start < failure.offset)
  const at = facts.tokens.find(({ start }) => start >= failure.offset)
  const startsLine = written.sql.slice(previous?.end, at?.start).includes('\n')
  return find(EXCUSES, facts) ?? find(SYNTAX_EXCUSES, { ...facts, ...failure, at, previous, startsLine })
}

export function factsOf(written: Written): Facts {
  const { sql, commented, step, text } = written
  const tokens = tokenize(sql)
  const bare = tokens.map(({ key, type, start, end }, index) => {
    const gap = sql.slice(tokens[index - 1]?.end ?? start, start)
    return (gap.includes('\n') ? '\n' : gap && ' ') + (key || type === 'number' ? sql.slice(start, end) : "''")
  })
  const comments: string[] = []
  for (let from = 0; from < commented.length; ) {
    const token = nextToken(commented, from)
    comments.push(commented.slice(from, token?.start).trim())
    from = token?.end ?? commented.length
  }
  const blocks = text.blocks()
  const index = blocks.findLastIndex(({ line }) => line <= (step.block?.line ?? 0))
  const above = blocks.slice(0, Math.max(0, index)).filter(({ type }) => type !== 'comment')
  let depth = Number.POSITIVE_INFINITY
  const headings = above.toReversed().filter((block) => {
    if (block.type !== 'heading' || block.depth >= depth) return false
    depth = block.depth
    return true
  })
  const near = above
    .slice(above.findLastIndex(({ type }) => type === 'heading') + 1)
    .filter(({ type }) => type === 'prose')
  const title = /^title:.*/m.exec(text.markdown.slice(0, 2000))?.[0]
  const last = above.at(-1)
  return {
    ...written,
    tokens,
    bare: bare.join(''),
    comments: comments.filter(Boolean).join('\n'),
    lead: last && last.type !== 'code' ? last.text.replace(/\]\([^()]*\)/g, ']').trim() : '',
    after: blocks[index + 1]?.text ?? '',
    topic: [text.id, title, step.block?.info, ...[...headings, ...near.slice(-2)].map((block) => block.text)].join(
      '\n',
    ),
  }
}
