/** The categories that ClickHouse's source has. Any other would not compile there. */
export const CPP_CATEGORIES: readonly string[] = [
  ...['Aggregate Functions', 'AI', 'Arithmetic', 'Arrays', 'Bit', 'Bitmap', 'Comparison', 'Conditional'],
  ...['Dates and Times', 'Decimal', 'Dictionary', 'Distance', 'Embedded Dictionary', 'Encoding', 'Encryption'],
  ...['Financial', 'Geo', 'Geo Polygon', 'Hash', 'Internal', 'Introspection', 'IP Address', 'JSON', 'Logical'],
  ...['Machine Learning', 'Map', 'Mathematical', 'Natural Language Processing', 'Null', 'NumericIndexedVector'],
  ...['Other', 'QBit', 'Random Number', 'Rounding', 'String', 'String Replacement', 'String Search'],
  ...['String Splitting', 'Table Functions', 'Time Series', 'Time Window', 'Tuple', 'Type Conversion', 'ULID'],
  ...['UniqTheta', 'URL', 'UUID'],
]

/** The categories whose enumerator is not their name with the spaces taken out. */
const ENUMERATORS: ReadonlyMap<string, string> = new Map([
  ['', 'Unknown'],
  ['Aggregate Functions', 'AggregateFunction'],
  ['Arrays', 'Array'],
  ['Dates and Times', 'DateAndTime'],
  ['Natural Language Processing', 'NLP'],
  ['Table Functions', 'TableFunction'],
])

export function enumeratorOf(category: string): string {
  return ENUMERATORS.get(category) ?? category.replace(/(?:^|\W+)(\w?)/g, (_, first) => first.toUpperCase())
}
