// Finding the examples of a large site takes seconds, so what a page holds is cached as well as its verdicts.
import { expandPage } from '../../examples/expand/expand.ts'
import { type PageScripts, scriptsOfPage } from '../../examples/script.ts'
import { digestOf } from '../../project/hash.ts'
import { type Cache, NO_CACHE } from './cache.ts'

/** Stands in for `scriptsOfPage`. */
export function cachedScripts(cache: Cache): typeof scriptsOfPage {
  if (cache === NO_CACHE) return scriptsOfPage
  return (text, file, id, place) => {
    const expanded = place && expandPage(text, place)
    const [name, key] = [`@page/${file}`, [id, digestOf(text), expanded?.origins && expanded]]
    const stored = cache.get<PageScripts>(name, key)
    if (stored) return stored
    const found = scriptsOfPage(text, file, id, place)
    // The key was made with the front matter still on, where a stray code fence can hide the includes after it.
    if (String(expanded?.included ?? []) === String(found.included)) cache.set(name, key, found)
    return found
  }
}
