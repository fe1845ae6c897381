import { setImmediate as nextTurn } from 'node:timers/promises'

const TURN_MS = 4

/** Gives a function to await between the items of a long loop, so that signals and the engine's replies get a turn. */
export function takingTurns(): () => Promise<void> {
  let since = performance.now()
  return async () => {
    if (performance.now() - since < TURN_MS) return
    await nextTurn()
    since = performance.now()
  }
}
