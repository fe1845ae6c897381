// Divides the long lists of the navigation and the overviews by the names of their entities.
import { groupBy } from '../../project/group.ts'
import type { Locale } from '../write/locale.ts'
import type { Family, Page } from './page.ts'

/** A list that fits on a screen or so is easier to scan whole. */
const LONGEST_FLAT_LIST = 30

/** By section, in the order shown. A key names a title under `families` in a locale file. The first match wins. */
const FAMILIES: Record<string, Record<string, RegExp>> = {
  'aggregate-function': {
    basic: /^(?:any|arg|avg|count$|(?:min|max)$|singleValue|sum(?!Map))/,
    distinct: /^(?:uniq|distinct|topK|approx_top)/,
    quantiles: /^(?:quantile|median|histogram)/,
    collecting: /^group(?!Bit|Numeric)|MappedArrays$|^sumMap/,
    bits: /^group(?:Bit|Numeric)/,
    statistics:
      /^(?:corr|covar|var|stddev|skew|kurt|cramers|analysisOf|categorical|contingency|entropy|rankCorr|theils)|Test|Regression$/,
    sequences: /^(?:sequence|retention|windowFunnel|intervalLength|maxIntersections)/,
    timeSeries: /^(?:timeSeries|exponential|deltaSum|largestTriangle|nonNegativeDerivative|boundingRatio)/,
    window: /^(?:lag|lead|rank|denseRank|percentRank|row_number|ntile|nth_value|cume_dist|(?:first|last)_value)/,
  },
  'table-function': {
    files: /^(?:file|url|s3|gcs|oss|cosn|hdfs|azure)/,
    lakes: /^(?:deltaLake|hudi|iceberg|paimon)/,
    external: /^(?:cluster|remote|[jo]dbc|mongodb|mysql|postgresql|redis|sqlite|ytsaurus|arrow|hive)/,
    generators: /^(?:generate|fuzz|numbers|primes|zeros|values|null|loop)/,
    timeSeries: /^(?:timeSeries|prometheus)/,
  },
  'data-type': {
    numbers: /^(?:U?Int\d|B?Float|Decimal|Bool)/,
    dates: /^(?:Date|Time|Interval)/,
    strings: /^(?:String|FixedString|Enum|UUID|IPv)/,
    composite: /^(?:Array|Tuple|Map|Nested|JSON|Variant|Dynamic|Nullable|LowCardinality|QBit)/,
    geo: /^(?:Point|Ring|Geometry|(?:Multi)?(?:LineString|Polygon|Point))$/,
  },
  'table-engine': {
    mergeTree: /MergeTree$/,
    log: /^(?:Tiny|Stripe)?Log$/,
    files: /^(?:File|URL|S3|GCS|OSS|COSN|HDFS|AzureBlobStorage)$/,
    lakes: /^(?:DeltaLake|Hudi|Iceberg|Paimon)/,
    queues: /Queue$|^(?:Kafka|RabbitMQ|NATS|FileLog)$/,
    external: /SQL|^(?:[JO]DBC|MongoDB|Redis|YTsaurus|Remote|Hive|ArrowFlight)/,
  },
  format: {
    csv: /^CSV/,
    tsv: /^(?:TabSeparated|TSV|TSKV|Raw(?!BLOB))/,
    json: /(?<!Geo)JSON/,
    custom: /^(?:Custom|Template|Regexp|LineAsString)/,
    display: /^(?:Pretty|Vertical|Markdown|MD$)/,
    binary: /^(?:RowBinary|Native|Buffers|Arrow|Avro|BSON|CapnProto|MsgPack|Npy|ORC|Parquet|Protobuf|RawBLOB)/,
  },
  'system-table': {
    logs: /_log$/,
    schema: /^(?:databases|tables|columns|dictionaries|projections|constraints|data_skipping_indices)$|_tables$/,
    storage: /part(?:s|_)|^(?:merges|mutations|moves|disks|storage_policies|filesystem_cache|remote_data_paths)$/,
    replication: /replica(?!ted_merge)|^(?:cluster|distribut|zookeeper)/,
    access: /^(?:users$|user_directories|grants|privileges|quota|settings_profile)|role|(?:row|masking)_policies/,
    settings: /settings/,
    monitoring: /metrics$|processes$|^(?:events|errors|warnings|stack_trace|dashboards|jemalloc)/,
  },
}

/** None where the pages are few, or their section has no families. */
export function familiesOf(section: string, pages: Page[], locale: Locale): Family[] | undefined {
  const rows = Object.entries(FAMILIES[section] ?? {})
  if (!rows.length || pages.length <= LONGEST_FLAT_LIST) return undefined
  const members = groupBy(pages, ({ label }) => rows.find(([, names]) => names.test(label))?.[0] ?? 'other')
  return [...rows.map(([key]) => key), 'other'].flatMap((key) => {
    const found = members.get(key)
    return found ? [{ title: locale.families[key] ?? key, pages: found }] : []
  })
}
