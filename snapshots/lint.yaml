# Written by chdoc lint --accept. Only other findings fail.
format: 1
accepted:
  aggregate-function/any_respect_nulls:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/anyLast_respect_nulls:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/boundingRatio:
    - example-without-call 1
  aggregate-function/flameGraph:
    - example-without-call 1
    - example-without-call 2
    - example-without-call 3
    - example-without-call 4
  aggregate-function/groupArrayLast:
    - example-without-call 2
  aggregate-function/groupArraySample:
    - argument-mismatch array_column
  aggregate-function/groupBitmap:
    - returned-type UInt32
  aggregate-function/groupBitmapAnd:
    - returned-type UInt32
  aggregate-function/groupBitmapOr:
    - returned-type UInt32
  aggregate-function/groupBitmapXor:
    - returned-type UInt32
  aggregate-function/groupNumericIndexedVector:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/histogram:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/percentRank:
    - missing-returned-value
  aggregate-function/retention:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/sequenceCount:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/sequenceMatch:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/sequenceMatchEvents:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/sequenceNextNode:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/sumMapFiltered:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/sumMapFilteredWithOverflow:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/timeSeriesChangesToGrid:
    - untyped-argument end_timestamp
    - untyped-argument grid_step
    - untyped-argument staleness
    - untyped-argument start_timestamp
    - untyped-argument timestamp
    - untyped-argument value
  aggregate-function/timeSeriesDeltaToGrid:
    - returned-type Array(Nullable(Float32))
  aggregate-function/timeSeriesDerivToGrid:
    - untyped-argument end_timestamp
    - untyped-argument grid_step
    - untyped-argument staleness
    - untyped-argument start_timestamp
    - untyped-argument timestamp
    - untyped-argument value
  aggregate-function/timeSeriesIncreaseToGrid:
    - impossible-version 26.8.0
    - returned-type Array(Nullable(Float32))
  aggregate-function/timeSeriesInstantDeltaToGrid:
    - returned-type Array(Nullable(Float32))
  aggregate-function/timeSeriesInstantRateToGrid:
    - returned-type Array(Nullable(Float32))
  aggregate-function/timeSeriesLastTwoSamples:
    - example-without-call 1
    - example-without-call 2
    - example-without-call 3
    - example-without-call 4
  aggregate-function/timeSeriesPredictLinearToGrid:
    - untyped-argument end_timestamp
    - untyped-argument grid_step
    - untyped-argument predict_offset
    - untyped-argument staleness
    - untyped-argument start_timestamp
    - untyped-argument timestamp
    - untyped-argument value
  aggregate-function/timeSeriesRateToGrid:
    - returned-type Array(Nullable(Float32))
  aggregate-function/timeSeriesResampleToGridWithStaleness:
    - returned-type Array(Nullable(Float32))
  aggregate-function/timeSeriesResetsToGrid:
    - untyped-argument end_timestamp
    - untyped-argument grid_step
    - untyped-argument staleness
    - untyped-argument start_timestamp
    - untyped-argument timestamp
    - untyped-argument value
  aggregate-function/topKWeighted:
    - untyped-argument column
  aggregate-function/uniqUpTo:
    - missing-example
    - missing-returned-value
    - missing-syntax
  aggregate-function/windowFunnel:
    - missing-example
    - missing-returned-value
    - missing-syntax
  database-engine/DataLakeCatalog:
    - sql-syntax be3f3e02
  function/abs:
    - untyped-argument x
  function/addressToLine:
    - example-without-call 1
  function/addressToSymbol:
    - example-without-call 1
  function/aes_encrypt_mysql:
    - example-without-call 2
  function/age:
    - returned-type Int64
    - untyped-argument unit
  function/areaCartesian:
    - missing-example
  function/areaSpherical:
    - missing-example
  function/array:
    - untyped-argument [, x2, ..., xN]
    - untyped-argument x1
  function/arrayAUCPR:
    - argument-mismatch cores, scores
  function/arrayDifference:
    - returned-type Array(Int16)
  function/arrayDotProduct:
    - example-without-call 2
  function/arrayElement:
    - returned-type UInt8
  function/arrayElementOrNull:
    - argument-count 1
    - returned-type Nullable(UInt8)
  function/arrayFilter:
    - unbalanced-syntax
  function/arrayFirst:
    - untyped-argument func(x[, y1, ..., yN])
  function/arrayFirstIndex:
    - untyped-argument func(x[, y1, ..., yN])
  function/arrayFold:
    - untyped-argument acc
  function/arrayLast:
    - example-without-call 2
    - untyped-argument func(x[, y1, ..., yN])
  function/arrayLastOrNull:
    - untyped-argument func(x [, y1, ..., yN])
  function/arrayLevenshteinDistance:
    - returned-type UInt32
  function/arrayRemove:
    - untyped-argument arr
    - untyped-argument elem
  function/arrayResize:
    - untyped-argument extender
    - untyped-argument size
  function/arrayReverseSort:
    - untyped-argument arr1, ..., arrN
    - untyped-argument f(y1[, y2 ... yN])
  function/arrayShiftLeft:
    - untyped-argument default
  function/arrayShiftRight:
    - untyped-argument default
  function/arraySort:
    - untyped-argument arr1, ..., arrN
    - untyped-argument f(y1[, y2 ... yN])
  function/arraySplit:
    - untyped-argument func(x[, y1, ..., yN])
  function/arrayWithConstant:
    - argument-mismatch length, N
    - untyped-argument x
  function/avg2:
    - unbalanced-syntax
    - untyped-argument x1, x2]
  function/bitmaskToArray:
    - returned-type Array(UInt8)
  function/bitShiftRight:
    - example-without-call 2
  function/clamp:
    - untyped-argument max
    - untyped-argument min
    - untyped-argument value
  function/concatAssumeInjective:
    - argument-count 1
  function/conv:
    - untyped-argument from_base
    - untyped-argument number
    - untyped-argument to_base
  function/cosineDistanceTransposed:
    - argument-mismatch reference
  function/countEqual:
    - untyped-argument x
  function/currentQueryID:
    - missing-returned-value
  function/cutToFirstSignificantSubdomainCustomRFC:
    - untyped-argument tld_list_name
    - untyped-argument url
  function/cutToFirstSignificantSubdomainCustomWithWWW:
    - untyped-argument tld_list_name
    - untyped-argument url
  function/cutToFirstSignificantSubdomainCustomWithWWWRFC:
    - untyped-argument tld_list_name
    - untyped-argument url
  function/cutToFirstSignificantSubdomainWithWWWRFC:
    - untyped-argument url
  function/dateDiff:
    - untyped-argument unit
  function/dateName:
    - argument-mismatch datetime, date
  function/dateTimeToUUIDv7:
    - "dead-link #uuidv7-generation"
  function/defaultValueOfArgumentType:
    - returned-type Int8
  function/defaultValueOfTypeName:
    - returned-type Int8
  function/demangle:
    - example-without-call 1
  function/dictGetOrDefault:
    - untyped-argument default_value
  function/dictGetOrNull:
    - untyped-argument id_expr
  function/divide:
    - untyped-argument x
    - untyped-argument y
  function/divideOrNull:
    - untyped-argument x
    - untyped-argument y
  function/dotProductTransposed:
    - argument-mismatch reference
  function/dynamicElement:
    - untyped-argument type_name
  function/equals:
    - "dead-link #comparison-rules"
    - untyped-argument a
    - untyped-argument b
  function/evalMLMethod:
    - unknown-type AggregateFunctionState
  function/extractKeyValuePairs:
    - argument-mismatch input
  function/extractKeyValuePairsWithEscaping:
    - argument-mismatch input
    - missing-returned-value
  function/firstNonDefault:
    - untyped-argument ...
    - untyped-argument arg1
    - untyped-argument arg2
  function/firstSignificantSubdomain:
    - argument-mismatch url
    - missing-returned-value
  function/firstSignificantSubdomainRFC:
    - argument-mismatch url
    - missing-example
    - missing-returned-value
  function/flipCoordinates:
    - untyped-argument geometry
  function/formatQueryOrNull:
    - example-without-call 1
  function/formatQuerySingleLineOrNull:
    - example-without-call 1
  function/gcd:
    - untyped-argument x
    - untyped-argument y
  function/generateSnowflakeID:
    - "dead-link #snowflake-id-generation"
    - untyped-argument expr
  function/generateUUIDv4:
    - untyped-argument expr
  function/generateUUIDv7:
    - "dead-link #uuidv7-generation"
  function/geoToMGRS:
    - impossible-version 26.8.0
  function/geoToUTM:
    - impossible-version 26.8.0
  function/getServerSetting:
    - unbalanced-syntax
  function/getSettingOrDefault:
    - untyped-argument default_value
  function/getSubcolumn:
    - argument-mismatch nested_value, subcolumn_name
    - missing-returned-value
  function/globalIn:
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/globalInIgnoreSet:
    - argument-mismatch globalIn
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/globalNotIn:
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/globalNotInIgnoreSet:
    - argument-mismatch globalNotIn
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/globalNotNullIn:
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/globalNotNullInIgnoreSet:
    - argument-mismatch globalNotNullIn
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/globalNullIn:
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/globalNullInIgnoreSet:
    - argument-mismatch globalNullIn
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/greatCircleAngle:
    - returned-type Float32
  function/greater:
    - "dead-link #comparison-rules"
    - untyped-argument a
    - untyped-argument b
  function/greaterOrEquals:
    - "dead-link #comparison-rules"
    - untyped-argument a
    - untyped-argument b
  function/h3CellAreaM2:
    - "dead-link #h3-index"
  function/h3CellAreaRads2:
    - "dead-link #h3-index"
  function/h3Distance:
    - "dead-link #h3-index"
  function/h3EdgeAngle:
    - "dead-link #h3-index"
  function/h3EdgeLengthKm:
    - "dead-link #h3-index"
  function/h3EdgeLengthM:
    - "dead-link #h3-index"
  function/h3ExactEdgeLengthKm:
    - "dead-link #h3-index"
  function/h3ExactEdgeLengthM:
    - "dead-link #h3-index"
  function/h3ExactEdgeLengthRads:
    - "dead-link #h3-index"
  function/h3GetBaseCell:
    - "dead-link #h3-index"
  function/h3GetDestinationIndexFromUnidirectionalEdge:
    - "dead-link #h3-index"
  function/h3GetFaces:
    - "dead-link #h3-index"
  function/h3GetOriginIndexFromUnidirectionalEdge:
    - "dead-link #h3-index"
  function/h3GetPentagonIndexes:
    - "dead-link #h3-index"
  function/h3GetRes0Indexes:
    - "dead-link #h3-index"
  function/h3GetResolution:
    - "dead-link #h3-index"
  function/h3GetUnidirectionalEdgeBoundary:
    - "dead-link #h3-index"
    - returned-type Array(Tuple(Float64, Float64))
  function/h3HexAreaKm2:
    - "dead-link #h3-index"
  function/h3HexAreaM2:
    - "dead-link #h3-index"
  function/h3HexRing:
    - "dead-link #h3-index"
  function/h3IndexesAreNeighbors:
    - "dead-link #h3-index"
  function/h3IsPentagon:
    - "dead-link #h3-index"
  function/h3IsResClassIII:
    - "dead-link #h3-index"
  function/h3kRing:
    - "dead-link #H3-index"
  function/h3Line:
    - "dead-link #h3-index"
  function/h3NumHexagons:
    - "dead-link #h3-index"
  function/h3PolygonToCells:
    - argument-mismatch geometry, resolution
    - missing-example
    - missing-returned-value
  function/h3PolygonToCellsWithContainment:
    - argument-mismatch geometry, resolution, flags
    - missing-example
    - missing-returned-value
  function/h3ToCenterChild:
    - "dead-link #h3-index"
  function/h3ToChildren:
    - "dead-link #h3-index"
  function/h3ToParent:
    - "dead-link #h3-index"
  function/h3UnidirectionalEdgeIsValid:
    - "dead-link #h3-index"
  function/has:
    - untyped-argument needle
  function/hasAllTokens:
    - argument-mismatch tokenizer
  function/hasAny:
    - example-without-call 5
  function/hasAnyTokens:
    - argument-mismatch tokenizer
  function/hasTokenCaseInsensitive:
    - argument-mismatch haystack, needle
    - missing-example
    - missing-returned-value
  function/hasTokenCaseInsensitiveOrNull:
    - argument-mismatch haystack, needle
    - missing-example
    - missing-returned-value
  function/highlightQuery:
    - untyped-argument query
  function/icebergBucket:
    - returned-type UInt32
  function/icebergTruncate:
    - argument-mismatch N
  function/if:
    - untyped-argument else
    - untyped-argument then
  function/in:
    - untyped-argument set
    - untyped-argument x
  function/inIgnoreSet:
    - argument-mismatch in
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/intDiv:
    - untyped-argument x
    - untyped-argument y
  function/isValidASCII:
    - argument-mismatch str
    - missing-returned-value
  function/isValidJSON:
    - example-without-call 2
  function/L2DistanceTransposed:
    - argument-mismatch reference
  function/less:
    - "dead-link #comparison-rules"
    - untyped-argument a
    - untyped-argument b
  function/lessOrEquals:
    - "dead-link #comparison-rules"
    - untyped-argument a
    - untyped-argument b
  function/lowCardinalityKeys:
    - returned-type String
  function/makeDate32:
    - example-without-call 1
    - example-without-call 2
  function/mapAdd:
    - argument-count 1
  function/mapSubtract:
    - argument-count 1
  function/MGRSToGeo:
    - impossible-version 26.8.0
  function/midpoint:
    - untyped-argument x1[, x2, ...]
  function/minus:
    - untyped-argument x
    - untyped-argument y
  function/modulo:
    - untyped-argument a
    - untyped-argument b
  function/multiIf:
    - untyped-argument else
    - untyped-argument then_N
  function/multiSearchFirstIndexCaseInsensitive:
    - returned-type UInt64
    - unbalanced-syntax
  function/multiSearchFirstIndexUTF8:
    - returned-type UInt64
  function/negate:
    - untyped-argument x
  function/ngramMinHashArg:
    - returned-type Tuple(Tuple(String, String, String, String, String, String), Tuple(String, String, String, String, String, String))
  function/ngramSearch:
    - returned-type Float32
  function/ngramSearchCaseInsensitive:
    - returned-type Float32
  function/ngramSearchCaseInsensitiveUTF8:
    - returned-type Float32
  function/ngramSearchUTF8:
    - returned-type Float32
  function/notEquals:
    - "dead-link #comparison-rules"
    - untyped-argument a
    - untyped-argument b
  function/notIn:
    - untyped-argument set
    - untyped-argument x
  function/notInIgnoreSet:
    - argument-mismatch notIn
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/notNullIn:
    - untyped-argument set
    - untyped-argument x
  function/notNullInIgnoreSet:
    - argument-mismatch notNullIn
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/nullIn:
    - untyped-argument set
    - untyped-argument x
  function/nullInIgnoreSet:
    - argument-mismatch nullIn
    - example-without-call 1
    - untyped-argument set
    - untyped-argument x
  function/obfuscateQuery:
    - untyped-argument tag
  function/partitionId:
    - untyped-argument column1, column2, ...
  function/perimeterCartesian:
    - missing-example
  function/perimeterSpherical:
    - missing-example
  function/plus:
    - untyped-argument x
    - untyped-argument y
  function/positiveModuloOrNull:
    - argument-mismatch y
  function/randBernoulli:
    - returned-type UInt8
  function/range:
    - untyped-argument end
    - untyped-argument start
    - untyped-argument step
  function/roundAge:
    - argument-mismatch age, num
  function/seriesOutliersDetectTukey:
    - returned-type Array(Float64)
  function/sipHash128ReferenceKeyed:
    - example-without-call 1
  function/sparseGramsHashes:
    - argument-mismatch min_cutoff_length
  function/sparseGramsHashesUTF8:
    - argument-mismatch min_cutoff_length
  function/structureToCapnProtoSchema:
    - argument-mismatch table_structure, message
    - missing-returned-value
  function/timeSeriesExtractTag:
    - argument-count 1
    - argument-mismatch tag_to_extract
  function/timeSeriesFromGrid:
    - returned-type Array(Tuple(DateTime64(3), UInt8))
  function/timezoneOf:
    - argument-mismatch timezone
  function/toDateTime32:
    - example-without-call 1
    - example-without-call 2
    - example-without-call 3
  function/toIPv6OrDefault:
    - untyped-argument default
    - untyped-argument string
  function/tokenizeQuery:
    - untyped-argument query
  function/toStartOfInterval:
    - returned-type Date
    - untyped-argument origin
    - untyped-argument time_zone
    - untyped-argument unit
    - untyped-argument x
  function/toTimezone:
    - argument-mismatch date, datetime
  function/toUUIDOrDefault:
    - untyped-argument default
    - untyped-argument string
  function/toWeek:
    - returned-type UInt8
    - untyped-argument mode
  function/toYearWeek:
    - untyped-argument mode
  function/tuple:
    - argument-mismatch t1, t2
    - missing-returned-value
    - unbalanced-syntax
  function/tupleNames:
    - argument-mismatch tuple
    - missing-returned-value
  function/UTMToGeo:
    - impossible-version 26.8.0
  function/wkb:
    - missing-returned-value
    - untyped-argument geometry
  setting/min_chunk_bytes_for_parallel_parsing:
    - stated-default min_chunk_bytes_for_parallel_parsing
