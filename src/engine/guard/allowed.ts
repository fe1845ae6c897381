// What examples may use, by name. A name that is not here needs every permission, so a new one is closed by default.
import type { Access } from '../engine.ts'

type Needs = Record<string, readonly Access[]>

function table(groups: [readonly Access[], string][]): Needs {
  const entries = groups.flatMap(([needs, names]) => names.split(/\s+/).map((name) => [name, needs]))
  return Object.assign(Object.create(null), Object.fromEntries(entries))
}

const MERGE_TREES = ['', 'Aggregating', 'Coalescing', 'Collapsing', 'Replacing', 'Summing', 'VersionedCollapsing']
  .map((variant) => `${variant}MergeTree`)
  .join(' ')

/** ClickHouse Cloud's MergeTree engines. They keep a table in the service's own storage. */
const SHARED_MERGE_TREES = MERGE_TREES.replace(/\w+/g, 'Shared$&')

export const ANYTHING: readonly Access[] = ['network', 'files']

/** Table and database engines. */
export const ENGINES = table([
  [
    [],
    `${MERGE_TREES} ${SHARED_MERGE_TREES} SharedJoin SharedSet
    Alias Atomic Buffer Dictionary FuzzJSON FuzzQuery GenerateRandom Join Log Loop
    MaterializedView Memory Merge Null Ordinary Set StripeLog TimeSeries TinyLog View WindowView`,
  ],
  [['files'], 'File FileLog Filesystem SQLite EmbeddedRocksDB IcebergLocal DeltaLakeLocal PaimonLocal'],
  [
    ['network'],
    `URL S3 GCS OSS COSN HDFS AzureBlobStorage MySQL PostgreSQL MongoDB Redis Kafka RabbitMQ NATS
    Remote RemoteSecure`,
  ],
  [
    ['cluster'],
    `Distributed KeeperMap Replicated ${MERGE_TREES.replace(/\w+/g, 'Replicated$&')} ReplicatedGraphiteMergeTree`,
  ],
  [['server'], 'GraphiteMergeTree SharedGraphiteMergeTree'],
])

export const TABLE_FUNCTIONS = table([
  [
    [],
    `dictionary format fuzzJSON fuzzQuery generate_series generateRandom generateSeries input loop merge
    mergeTreeAnalyzeIndexes mergeTreeAnalyzeIndexesUUID mergeTreeIndex mergeTreeProjection mergeTreeTextIndex null
    numbers numbers_mt primes prometheusQuery prometheusQueryRange SQLStandardValues timeSeriesData timeSeriesMetrics
    timeSeriesSamples timeSeriesSelector timeSeriesTags values view viewExplain viewIfPermitted zeros zeros_mt`,
  ],
  [['files'], 'file filesystem sqlite icebergLocal deltaLakeLocal paimonLocal'],
  [
    ['network'],
    `url s3 gcs oss cosn hdfs azureBlobStorage mysql postgresql mongodb redis remote remoteSecure hudi
    icebergS3 icebergAzure icebergHDFS deltaLakeS3 deltaLakeAzure paimonS3 paimonAzure paimonHDFS arrowFlight
    arrowstream ytsaurus hive`,
  ],
  [
    ['cluster'],
    `cluster clusterAllReplicas azureBlobStorageCluster deltaLakeCluster fileCluster hdfsCluster hudiCluster
    icebergCluster paimonCluster s3Cluster urlCluster`,
  ],
  [ANYTHING, 'executable eval jdbc odbc iceberg deltaLake paimon'],
])

export const DICTIONARY_SOURCES = table([
  [[], 'clickhouse null'],
  [['files'], 'file yamlregexptree'],
  [['network'], 'http mysql postgresql mongodb redis cassandra ytsaurus'],
])

/** Ordinary functions that reach out. The set is open-ended, so these are named and the rest are allowed. */
export const FUNCTIONS: [RegExp, readonly Access[]][] = [
  [/^(file|catboostEvaluate)$/i, ['files']],
  [/^(ai|AI)[A-Z]/, ['network']],
  [/^ai(Generate|Classify|Extract|Translate|Embed|Filter|Redact|Similarity)/i, ['network']],
  [/^generateSerialID$/i, ['cluster']],
]

/** Functions whose first argument may be the bare name of another function. */
export const HIGHER_ORDER =
  /^(array(Map|Filter|\w*Sort|\w*Fill|\w*Split|Sum|Fold|Min|Max|Avg|Product|Count|All|Exists|First\w*|Last\w*|CumSum\w*|Compact|Difference|TopK|BottomK)|map(Apply|Filter|All|Exists|\w*Sort))$/i

export const SETTINGS: [RegExp, readonly Access[]][] = [
  [
    /^(output_)?format_schema|^format_template_(resultset|row)$|_file_path$|^rename_files_after_processing$/i,
    ['files'],
  ],
  [/^format_avro_schema_registry_url$|^url_base$|^ai_/i, ['network']],
  [/^(disk|dialect)$/i, ANYTHING],
  [/^database$/i, ['server']],
]

/** Settings whose values the engine runs as SQL. */
export const SETTINGS_WITH_SQL =
  /^(additional_(table_filters|result_filter)|parallel_replicas_custom_key|schema_inference_hints)$/i

/** The SYSTEM statements that touch only the tables and dictionaries that they name. */
export const SYSTEM_STATEMENTS =
  /^SYSTEM (RELOAD DICTIONAR|(STOP|START) (TTL )?MERGES|(REFRESH|WAIT|STOP|START|CANCEL) VIEW)/
