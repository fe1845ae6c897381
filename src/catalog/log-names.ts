import { SERVER_TABLES } from './embedded-facts.ts'

/** The system tables that a server creates only where its configuration names them, and only once it writes to them. */
export const LOG_TABLES: readonly string[] = [
  ...['aggregated_zookeeper_log', 'asynchronous_insert_log', 'asynchronous_metric_log', 'azure_queue_log'],
  ...['background_schedule_pool_log', 'backup_log', 'blob_storage_log', 'crash_log', 'dead_letter_queue'],
  ...['delta_lake_metadata_log', 'error_log', 'filesystem_cache_log', 'filesystem_read_prefetches_log'],
  ...['iceberg_metadata_log', 'metric_log', 'opentelemetry_span_log', 'part_log', 'predicate_statistics_log'],
  ...['processors_profile_log', 'query_log', 'query_metric_log', 'query_thread_log', 'query_views_log', 's3queue_log'],
  ...['session_log', 'text_log', 'trace_log', 'transactions_info_log', 'transposed_metric_log'],
  ...['zookeeper_connection_log', 'zookeeper_log'],
]

export function isLogTable(name: string): boolean {
  return LOG_TABLES.includes(name)
}

/** Whether an engine's having this system table depends on its configuration, or on its being a server, and not on its version. */
export function isOptionalTable(name: string): boolean {
  return isLogTable(name) || name === 'transactions' || SERVER_TABLES.includes(name)
}

/** When an upgrade changes a log table's columns, a server keeps the old table under a number: `query_log_0`. */
export function isRetiredLogTable(name: string): boolean {
  return isLogTable(/^(.*)_\d+$/.exec(name)?.[1] ?? '')
}
