// Shares hosts among connections. Those that only read run side by side; one that writes has a host to itself, so it
// can use any database name, and no other page sees what it made.
import type { Host, HostKind } from '../hosts/host.ts'

export interface Lease {
  host: Host
  release(): void
}

/**
 * - `reads` and `writes` are for ordinary pages.
 * - `scans`, `sleeps` and `loads` are for readers and writers that look slow. They start first, so that the run does not
 *   end with a wait for one of them.
 * - `alone` waits until all other work is done, and then has every core and all the memory.
 */
export type Demand = 'reads' | 'sleeps' | 'scans' | 'writes' | 'loads' | 'alone'

export interface Pool {
  lease(demand: Demand): Promise<Lease>
  /** Starts this many hosts before any lease is asked for. */
  warm(hosts: number): void
  /** A clock, in milliseconds, that runs only while there are more leases than hosts. */
  crowdedTime(): number
  stop(): Promise<void>
}

interface Slot {
  host?: Host
  /** The resident size of its host. */
  bytes: number
  holders: Demand[]
}

interface Waiter {
  resolve(lease: Lease): void
  reject(error: Error): void
}

const READERS = ['scans', 'sleeps', 'reads'] as const
const WRITERS = ['loads', 'writes'] as const
/** A shorter queue of ordinary pages is done sooner than another host would start. */
const QUEUE_WORTH_A_HOST = 8
const MB = 1024 * 1024
/** For chdoc and its hosts together. It leaves room under 1.5 GB for what a statement takes between two reports. */
const MEMORY_BUDGET = 1350 * MB
/** An idle host with more than this share of the budget is replaced. A new one takes under a fifth. */
const SWOLLEN_SHARE = 0.3
/** A program that calls chdoc as a library may be far larger than this, for reasons of its own. */
const MOST_OWN_MEMORY = 500 * MB

export function createPool({ start, count }: HostKind, memoryBudget: number = MEMORY_BUDGET): Pool {
  const slots: Slot[] = Array.from({ length: count }, () => ({ bytes: 0, holders: [] }))
  const queues: Record<Demand, Waiter[]> = { reads: [], sleeps: [], scans: [], writes: [], loads: [], alone: [] }
  const mostPerHost = { reads: 4, sleeps: 8, scans: count > 1 ? 1 : 2 }
  const hosts = new Set<Host>()
  /** The slot whose lease has the pool to itself. */
  let soloist: Slot | undefined
  let stopped = false
  let scheduled = false
  let [crowded, countedAt] = [0, 0]

  const leases = (): number => slots.reduce((sum, { holders }) => sum + holders.length, 0)
  const waiting = (demands: readonly Demand[]): number => demands.reduce((sum, one) => sum + queues[one].length, 0)
  const holding = ({ holders }: Slot, demands: readonly Demand[]): number =>
    holders.filter((demand) => demands.includes(demand)).length
  const sizeOf = ({ host, bytes }: Slot): number => (host?.alive ? bytes : 0)
  const isOverBudget = (): boolean =>
    slots.reduce((sum, slot) => sum + sizeOf(slot), Math.min(process.memoryUsage.rss(), MOST_OWN_MEMORY)) > memoryBudget

  function crowdedTime(): number {
    const now = performance.now()
    if (leases() > slots.length) crowded += now - countedAt
    countedAt = now
    return crowded
  }

  /** The first remedy is to go on with two hosts. The pages on the one that ends start again, and need not be alone. */
  function retireHost(): boolean {
    const live = slots.filter(({ host }) => host?.alive)
    const isHeavy = (slot: Slot): number => Math.sign(holding(slot, ['scans', 'loads']))
    const [spare] = live.length > 2 ? live.toSorted((a, b) => isHeavy(a) - isHeavy(b) || b.bytes - a.bytes) : []
    if (!spare) return false
    slots.splice(slots.indexOf(spare), 1)
    spare.host?.evict?.('crash')
    return true
  }

  /**
   * Over the budget, only one page may go on: the one that has the largest host to itself. The pages on an evicted
   * host ask again, as `alone`. So heavy pages take their turns, and their memory never adds up.
   */
  function keepToBudget(): void {
    if (!isOverBudget() || retireHost()) return
    const largest = slots.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a))
    if (!soloist && largest.holders.length === 1) soloist = largest
    for (const slot of soloist ? slots : [largest]) if (slot !== soloist) slot.host?.evict?.()
  }

  function hostOf(slot: Slot): Host {
    if (slot.host?.alive) return slot.host
    slot.bytes = 0
    slot.host = start((bytes) => {
      slot.bytes = bytes
      keepToBudget()
    })
    hosts.add(slot.host)
    return slot.host
  }

  function grant(slot: Slot, demand: Demand): void {
    const waiter = queues[demand].shift() as Waiter
    let host: Host
    try {
      host = hostOf(slot)
    } catch (error) {
      waiter.reject(error as Error)
      schedule()
      return
    }
    crowdedTime()
    slot.holders.push(demand)
    if (demand === 'alone') soloist = slot
    const release = (): void => {
      crowdedTime()
      slot.holders.splice(slot.holders.indexOf(demand), 1)
      // A host keeps much of the memory that it has used, which would have the next pages evicted.
      if (slot.holders.length === 0 && sizeOf(slot) > memoryBudget * SWOLLEN_SHARE) host.evict?.()
      if (soloist === slot) soloist = undefined
      schedule()
    }
    waiter.resolve({ host, release })
  }

  // The first host prefers readers and the others writers, so that neither kind waits for the other to drain.
  function dispatch(): void {
    scheduled = false
    if (soloist) return
    for (const [index, slot] of slots.entries()) {
      const [readers, writers] = [waiting(READERS), waiting(WRITERS)]
      const isBehindHeavy = slots.some((other) => holding(other, ['scans', 'loads']))
      if (index > 0 && !slot.host?.alive && readers + writers < QUEUE_WORTH_A_HOST && !isBehindHeavy) continue
      if (holding(slot, WRITERS)) continue
      if (writers && (index > 0 || !readers)) {
        if (slot.holders.length === 0) grant(slot, queues.loads.length ? 'loads' : 'writes')
        continue
      }
      for (const demand of READERS) {
        while (queues[demand].length && holding(slot, [demand]) < mostPerHost[demand]) grant(slot, demand)
      }
    }
    if (queues.alone.length && leases() === 0) grant(slots[0] as Slot, 'alone')
  }

  // Dispatch is deferred, so that all who ask at once are in the queues before any is served.
  function schedule(): void {
    if (!scheduled) queueMicrotask(dispatch)
    scheduled = true
  }

  const closed = (): Error => new Error('The engine was stopped.')
  return {
    crowdedTime,
    warm: (wanted) => slots.slice(0, stopped ? 0 : wanted).forEach(hostOf),
    lease: (demand) =>
      new Promise((resolve, reject) => {
        if (stopped) return reject(closed())
        queues[demand].push({ resolve, reject })
        schedule()
      }),
    async stop() {
      stopped = true
      for (const queue of Object.values(queues)) for (const waiter of queue.splice(0)) waiter.reject(closed())
      await Promise.all([...hosts].map((host) => host.stop()))
    },
  }
}
