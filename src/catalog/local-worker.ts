// The child process that runs the embedded library as `clickhouse local`, and prints its output. chdb's addon does not
// offer that entry point. The arguments are a scratch folder to remove afterwards, then those of `clickhouse local`.
import fs from 'node:fs'
import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)
const [folder = '', ...options] = process.argv.slice(2)

try {
  // ffi-rs calls on the thread's own stack. ClickHouse checks the bounds of that stack, and so refuses to run under koffi.
  const { arrayConstructor, DataType, load, open } = require('ffi-rs')
  const { libchdbPath }: typeof import('chdb/libchdb') = require('chdb/libchdb')
  open({ library: 'chdb', path: libchdbPath() })
  const call = (funcName: string, retType: unknown, paramsType: unknown[], paramsValue: unknown[]): unknown =>
    load({ library: 'chdb', funcName, retType, paramsType, paramsValue })

  const argv = ['clickhouse', ...options]
  const result = call(
    'chdb_query_cmdline',
    DataType.External,
    [DataType.I32, DataType.StringArray],
    [argv.length, argv],
  )
  const length = Number(call('chdb_result_length', DataType.U64, [DataType.External], [result]))
  const bytes = arrayConstructor({ type: DataType.U8Array, length })
  // A query that fails has no output, and the library has printed its error.
  if (length) process.stdout.write(call('chdb_result_buffer', bytes, [DataType.External], [result]) as Buffer)
} finally {
  // The parent removes it too, unless it was killed.
  fs.rmSync(folder, { recursive: true, force: true })
}
