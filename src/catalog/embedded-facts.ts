// Where the embedded engine is not ClickHouse. chdb builds ClickHouse without some libraries, changes some defaults and
// adds a few things. These facts hold for one version: test/catalog/embedded-facts.test.ts fails when an upgrade outdates them.
import { COMBINATORS } from './calls.ts'
import { type Catalog, type Entity, idOf } from './schema.ts'

export const EMBEDDED_VERSION = '26.7.2.1'

/** By entity id: chdb's default, then ClickHouse's. */
export const CHANGED_DEFAULTS: Readonly<Record<string, readonly [embedded: string, official: string]>> = {
  'setting/mutations_sync': ['1', '0'],
  'mergetree-setting/old_parts_lifetime': ['0', '480'],
  'mergetree-setting/number_of_free_entries_in_pool_to_execute_mutation': ['0', '20'],
  'mergetree-setting/number_of_free_entries_in_pool_to_execute_optimize_entire_partition': ['0', '25'],
  'mergetree-setting/number_of_free_entries_in_pool_to_lower_max_size_of_merge': ['0', '8'],
  'server-setting/background_buffer_flush_schedule_pool_size': ['2', '16'],
  'server-setting/background_common_pool_size': ['1', '8'],
  'server-setting/background_distributed_schedule_pool_size': ['0', '16'],
  'server-setting/background_fetches_pool_size': ['1', '16'],
  'server-setting/background_message_broker_schedule_pool_size': ['2', '16'],
  'server-setting/background_move_pool_size': ['1', '8'],
  'server-setting/background_pool_size': ['2', '16'],
  'server-setting/background_schedule_pool_size': ['2', '512'],
}

/** By kind: what official builds of this version have and chdb lacks. What ClickHouse has removed does not belong here. */
export const LEFT_OUT = {
  function: [
    ...['bech32Decode', 'bech32Encode', 'BLAKE3', 'generateULID', 'ULIDStringToDateTime', 'seriesPeriodDetectFFT'],
    ...['detectCharset', 'detectLanguage', 'detectLanguageMixed', 'detectLanguageUnknown', 'detectTonality'],
    ...['lemmatize', 'stem', 'synonyms'],
    ...['idnaDecode', 'idnaEncode', 'tryIdnaEncode', 'punycodeDecode', 'punycodeEncode', 'tryPunycodeDecode'],
    ...['geoToS2', 's2ToGeo', 's2GetNeighbors', 's2CellsIntersect', 's2CapContains', 's2CapUnion'],
    ...['s2RectAdd', 's2RectContains', 's2RectIntersection', 's2RectUnion'],
    ...['uniqThetaIntersect', 'uniqThetaNot', 'uniqThetaUnion'],
  ],
  'aggregate-function': ['uniqTheta'],
  'table-function': ['arrowFlight', 'arrowflight', 'hive'],
  'table-engine': ['ArrowFlight', 'Hive', 'NATS', 'RabbitMQ'],
  format: ['CapnProto', 'HiveText'],
} as const satisfies Record<string, readonly string[]>

/** The system tables that only a server has. The log tables are not among them: see `log-tables.ts`. */
export const SERVER_TABLES: readonly string[] = [
  'asynchronous_metrics',
  'dead_letter_queue',
  'instrumentation',
  'webassembly_modules',
  'zookeeper',
  'zookeeper_connection',
  'zookeeper_info',
]

/** The ids of what chdb adds, which ClickHouse does not have. */
export const ADDED: readonly string[] = [
  ...['function/chdb', 'table-function/arrowstream'],
  ...['setting/allow_python_table_function', 'setting/chdb_client_name', 'setting/pandas_analyze_sample'],
  ...['setting/output_format_arrow_parallel_encoding', 'setting/output_format_arrow_uuid_as_fixed_byte_array'],
  'setting/output_format_arrow_variant_as_string',
]

export type LeftOutKind = keyof typeof LEFT_OUT

/** The kinds whose names ClickHouse takes in any case. */
const ANY_CASE: readonly string[] = ['format']

/** Whether these facts apply. `engine` is the project's: a server or a binary is never the embedded engine, whatever its version. */
export function isPinnedEmbedded(engine: string, version: string): boolean {
  return engine === 'embedded' && version === EMBEDDED_VERSION
}

/** What a left-out name is, as ClickHouse resolves it: `uniqThetaState` is an aggregate function, `capnproto` a format. */
export function leftOutKindOf(name: string): LeftOutKind | undefined {
  return (Object.keys(LEFT_OUT) as LeftOutKind[]).find((kind) =>
    LEFT_OUT[kind].some((known) => {
      if (kind === 'aggregate-function') return name.startsWith(known) && COMBINATORS.test(name.slice(known.length))
      return ANY_CASE.includes(kind) ? name.toLowerCase() === known.toLowerCase() : name === known
    }),
  )
}

export function isLeftOutOfEmbedded(name: string): boolean {
  return leftOutKindOf(name) !== undefined
}

/** The pinned embedded engine's catalog, with ClickHouse's defaults and without what chdb adds. */
export function asOfficialBuild(catalog: Catalog): Catalog {
  return withOfficialDefaults({
    ...catalog,
    entities: catalog.entities.filter((entity) => !ADDED.includes(idOf(entity))),
  })
}

export function withOfficialDefaults(catalog: Catalog): Catalog {
  const entities = catalog.entities.map((entity): Entity => {
    const official = defaultsOf(entity)?.[1]
    return entity.type === 'setting' && official ? { ...entity, default: official } : entity
  })
  return { ...catalog, embedded: true, entities }
}

/** Whether a catalog that does not name its origin is chdb's. No build of ClickHouse has all of chdb's defaults. */
export function hasEmbeddedDefaults({ engine, entities }: Catalog): boolean {
  const changed = entities.filter((entity) => entity.type === 'setting' && defaultsOf(entity))
  return (
    engine === EMBEDDED_VERSION &&
    changed.length > 0 &&
    changed.every((entity) => entity.type === 'setting' && entity.default === defaultsOf(entity)?.[0])
  )
}

function defaultsOf(entity: Entity): (typeof CHANGED_DEFAULTS)[string] | undefined {
  return CHANGED_DEFAULTS[idOf(entity)]
}
