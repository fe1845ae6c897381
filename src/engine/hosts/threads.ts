// Linux's count of each thread's time. The engine has the same counts, but brings them up to date only between blocks
// of rows, so they stand still during one long call of a function.
import fs from 'node:fs'

/** In seconds: on a core, and waiting for one. */
export interface ThreadTime {
  processor: number
  waited: number
}

/** Gives a function that sums the time of this process's threads, each since the first call that named it. */
export function followThreads(): (ids: readonly string[]) => ThreadTime {
  const last = new Map<string, ThreadTime>()
  const sum = { processor: 0, waited: 0 }
  return (ids) => {
    for (const id of ids) {
      const [before, now] = [last.get(id), timeOf(id)]
      if (now) last.set(id, now)
      if (!before || !now) continue
      sum.processor += now.processor - before.processor
      sum.waited += now.waited - before.waited
    }
    return sum
  }
}

function timeOf(id: string): ThreadTime | undefined {
  try {
    const [processor = 0, waited = 0] = fs.readFileSync(`/proc/self/task/${id}/schedstat`, 'latin1').split(' ')
    return { processor: Number(processor) / 1e9, waited: Number(waited) / 1e9 }
  } catch {
    return undefined
  }
}
