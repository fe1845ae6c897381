// Whether a code block is the result of the query before it. The first rule that applies decides.
import { type Candidate, type Facts, factsOf } from './pairing-facts.ts'

export interface PairingRule {
  name: string
  /** An unsure block is compared all the same: it is a match if it agrees, and a warning if not. */
  block: 'result' | 'other' | 'unsure'
  applies(facts: Facts): boolean
}

const rule = (name: string, block: PairingRule['block'], applies: PairingRule['applies']): PairingRule => ({
  name,
  block,
  applies,
})

const OTHERWISE = rule('unannounced', 'unsure', () => true)

/** Each has a fixture and a control in `test/examples/pairing.test.ts`. */
export const PAIRING_RULES: readonly PairingRule[] = [
  rule('holds-own-queries', 'other', (f) => f.holdsExamples),
  rule('no-statement', 'other', (f) => !f.hasStatements),
  rule('own-columns', 'result', (f) => !f.isDoubtful && f.hasOwnColumns),
  rule('another-part', 'other', (f) => f.followsPartLabel && !(f.isLabelled && !f.isDoubtful)),

  rule('sql-in-result-fence', 'result', (f) => f.isSql && f.hasResultInfo),
  rule('sql-labelled', 'result', (f) => f.isSql && f.mayPrintSql && f.isLabelled && (!f.hasSqlInfo || f.printsSql)),
  rule('sql-printed', 'result', (f) => f.isSql && f.mayPrintSql && f.printsSql && f.isNext && !f.blockPrintsSql),
  rule('next-query', 'other', (f) => f.isSql),

  rule('hex-dump', 'other', (f) => f.isHexDump),
  rule('syntax-with-result', 'result', (f) => {
    return f.isDoubtful && !f.isTemplate && (f.isLabelled || ((f.isDrawn || f.isError) && f.paragraphs === 0))
  }),
  rule('after-syntax', 'other', (f) => f.isDoubtful),

  rule('error', 'result', (f) => f.isError && (f.paragraphs <= 2 || f.isAnnounced)),
  rule('distant-error', 'other', (f) => f.isError),
  rule('acknowledgement', 'result', (f) => !f.hasOutput && f.isLabelled && f.isOnlyChatter),
  rule('no-output', 'other', (f) => !f.hasOutput),

  rule('labelled-code', 'other', (f) => f.isLabelled && !f.isDrawn && f.isOtherLanguage),
  rule('labelled', 'result', (f) => f.isLabelled),
  rule('table', 'result', (f) => f.isDrawn && (f.isAnnounced || (f.paragraphs <= 2 && !f.isIntroducedAsInput))),
  rule('input-table', 'unsure', (f) => f.isDrawn),

  // From here on nothing in the block's own shape says that it is output, so its place and its info string must.
  rule('diagram', 'other', (f) => f.isDiagram && !f.isAnnounced),
  rule('not-plain', 'other', (f) => !f.isPlain),
  rule('after-template', 'other', (f) => f.isTemplateInCode),
  rule('indented-prose', 'other', (f) => f.isIndentedAfterFence),
  rule('command', 'other', (f) => f.isCommand && !f.isNext),
  rule('log', 'other', (f) => f.isLog && !f.isNext),
  rule('configuration', 'other', (f) => f.isConfiguration && !f.isNext && !f.isAnnounced),
  rule('unlike-output', 'unsure', (f) => f.isCommand || f.isLog || f.isConfiguration),
  rule('distant-numbers', 'unsure', (f) => f.paragraphs > 1 && (f.isNumeric || f.isAnnounced)),
  rule('distant', 'other', (f) => f.paragraphs > 1),
  rule('next-block', 'result', (f) => f.isNext),
  rule(
    'announced',
    'result',
    (f) => f.isAnnounced && (f.isNumeric || !(f.isIntroducedAsOther || f.isIntroducedAsInput)),
  ),
  rule('numbers', 'result', (f) => f.isNumeric && f.hasShortLead && !f.isIntroducedAsOther && !f.isIntroducedAsInput),
  OTHERWISE,
]

export function pairingOf(candidate: Candidate): PairingRule {
  const facts = factsOf(candidate)
  return PAIRING_RULES.find(({ applies }) => applies(facts)) ?? OTHERWISE
}
