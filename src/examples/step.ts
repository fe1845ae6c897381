import type { CodeBlock } from '../markdown/scan/blocks.ts'
import type { Surroundings } from './context.ts'
import type { Directives } from './directives.ts'
import type { Recorded } from './find/block-steps.ts'
import type { Input } from './inputs/choose.ts'

/** With an id, an example. Without, it is run only for its effects. */
export interface Step {
  id: string | undefined
  line: number | null
  sql: string
  recorded: string | null
  directives: Directives
  /** Tables that it reads, and the page shows only as a box. */
  inputs: Input[]
  /** Where its query and its result stand, if it is written by hand. */
  block?: CodeBlock
  place?: Recorded
  /** Undefined for a structured example of the reference, which must stand alone. */
  context?: Surroundings
  /** How it was taken for an example, where the block after it is not plainly marked as its result. */
  doubt?: Doubt
  /** The included file that holds its query. */
  includedFrom?: string
  /** Why `--update` cannot write where its result stands. */
  readOnly?: string
}

/** `guessed` is a result by its place alone. `unsure` may be none, and `input` also serves a later query as a table. */
export interface Doubt {
  kind: 'guessed' | 'unsure' | 'input'
  rule: string
}
