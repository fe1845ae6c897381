// The library. Each command of the CLI is one of these functions, and some printing.
export {
  type CatalogDiff,
  type DiffOptions,
  diffCatalogs,
  type Exported,
  type ExportOptions,
  exportCatalog,
  type ImportOptions,
  type ImportReport,
  importPages,
  releaseNotes,
  type Scaffold,
  type ScaffoldOptions,
  scaffold,
} from './authoring/index.ts'
export { Catalog, Entity } from './catalog/schema.ts'
export { type InitOptions, type InitResult, init } from './init/index.ts'
export { type LintOptions, type LintReport, lint } from './lint/index.ts'
export { Config } from './project/config.ts'
export { ChdocError, type Diagnostic, ExitCode, formatDiagnostic } from './project/diagnostic.ts'
export type { ProjectOptions } from './project/project.ts'
export { type BuildOptions, type BuildResult, build, watchBuild } from './render/index.ts'
export { formatReport, type ReporterName, type ReporterOptions } from './report/index.ts'
export type { DiffCell, DiffRow } from './results/compare/comparison.ts'
export { type ServeOptions, serve } from './serve/index.ts'
export { readReference } from './snapshots/reference.ts'
export {
  type ExampleReport,
  type Problem,
  type Report,
  type Summary,
  VERDICTS,
  type Verdict,
} from './verdict/report.ts'
export { type VerifyOptions, verify, watchVerify } from './verify/index.ts'
