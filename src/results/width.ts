import stringWidth from 'string-width'

/** Latin, Cyrillic and box drawing take one column each, and Chinese characters two. */
const NARROW = '\\x20-\\x7e\\xc0-\\u02af\\u0400-\\u0482\\u2500-\\u259f…⋯ᴺᵁᴸ'
const WIDE = '\\u4e00-\\u9fff'
const ALL_NARROW = new RegExp(`^[${NARROW}]*$`)
const WIDE_CHARACTER = new RegExp(`[${WIDE}]`, 'g')
/**
 * A short run of other characters, with the one before it and whatever joins onto its end, so that no grapheme is cut.
 * string-width takes quadratic time on a long text.
 */
const OTHER_RUN = new RegExp(
  `[^]?[^${NARROW}${WIDE}]{1,128}(?:[\\p{M}\\u200d\\p{Emoji_Modifier}\\p{RI}]|(?<=\\u200d)[^]){0,64}`,
  'gu',
)

/** Columns on a terminal. Finding graphemes is slow, and most text needs none of it. */
export function widthOf(text: string): number {
  if (ALL_NARROW.test(text)) return text.length
  let width = 0
  const plain = text.replace(OTHER_RUN, (run) => {
    width += stringWidth(run)
    return ''
  })
  return width + plain.length + (plain.match(WIDE_CHARACTER)?.length ?? 0)
}
