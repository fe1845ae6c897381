export interface ReporterOptions {
  color?: boolean
  /** The terminal shows every failure in full, and lists the notes, skips and stale results. */
  verbose?: boolean
  /** The command that repeats the run, such as `chdoc verify docs`. Remedies add their flags to it. */
  command?: string
}
