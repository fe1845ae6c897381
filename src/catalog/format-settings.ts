// Which query-level settings belong on the page of format settings. No column of `system.settings` says.

const NAMED_AS_FORMAT = /^(?:input_|output_)?format_/
/** The engine lists settings as it declares them, and declares the format settings last, from this one on. */
const FIRST = 'format_csv_delimiter'
/** Where fewer of those have a format's name, the engine is an old one that lists them in another order. */
const LEAST_SHARE = 0.75
/** The engine now declares these with the rest, but ClickHouse's site has them on the page of format settings. */
const PUBLISHED_AS_FORMAT = [
  ...['cross_to_inner_join_rewrite', 'dictionary_use_async_executor', 'exact_rows_before_limit'],
  ...['regexp_dict_allow_hyperscan', 'regexp_dict_flag_case_insensitive', 'regexp_dict_flag_dotall'],
  'rows_before_aggregation',
]

/** `names` are in the order of `system.settings`. */
export function formatSettingsAmong(names: readonly string[]): Set<string> {
  const named = (list: readonly string[]): string[] => list.filter((name) => NAMED_AS_FORMAT.test(name))
  const last = names.includes(FIRST) ? names.slice(names.indexOf(FIRST)) : []
  const declared = named(last).length >= last.length * LEAST_SHARE ? last : []
  return new Set([...named(names), ...declared, ...PUBLISHED_AS_FORMAT])
}
