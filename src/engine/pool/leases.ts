// Shares hosts among connections. Those that only read run side by side; one that writes has a host to itself, so it
// can use any database name, and no other page sees what it made.
import type { Host, HostKind } from '../hosts/host.ts'

export interface Lease {
  host: Host
  release(): void
}

/**
 * `slow` is a reader that sleeps or scans for long. It starts first, so that the run does not end waiting for it.
 * `quiet` is a writer that also waits for the crowd to go.
 */
export type Demand = 'reads' | 'slow' | 'writes' | 'quiet'

export interface Pool {
  lease(demand: Demand): Promise<Lease>
  /** Starts so many hosts before anyone asks. */
  warm(hosts: number): void
  /** A clock, in milliseconds, that runs only while there are more leases than hosts. */
  crowdedTime(): number
  stop(): Promise<void>
}

interface Slot {
  host?: Host
  holders: Record<Demand, number>
}

interface Waiter {
  resolve(lease: Lease): void
  reject(error: Error): void
}

const READERS_PER_HOST = 4
/** A shorter queue is done sooner than another host would start. */
const QUEUE_WORTH_A_HOST = 8

export function createPool({ start, count }: HostKind): Pool {
  const slots: Slot[] = Array.from({ length: count }, () => ({ holders: { reads: 0, slow: 0, writes: 0, quiet: 0 } }))
  const queues: Record<Demand, Waiter[]> = { reads: [], slow: [], writes: [], quiet: [] }
  const hosts = new Set<Host>()
  let stopped = false
  let scheduled = false
  let [leases, crowded, countedAt] = [0, 0, 0]

  function crowdedTime(): number {
    const now = performance.now()
    if (leases > count) crowded += now - countedAt
    countedAt = now
    return crowded
  }

  function hostOf(slot: Slot): Host {
    if (!slot.host?.alive) slot.host = start()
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
    const hold = (change: number): void => {
      crowdedTime()
      leases += change
      slot.holders[demand] += change
    }
    hold(1)
    const release = (): void => {
      hold(-1)
      schedule()
    }
    waiter.resolve({ host, release })
  }

  // The first host prefers readers and the others writers, so that neither kind waits for the other to drain.
  function dispatch(): void {
    scheduled = false
    for (const [index, slot] of slots.entries()) {
      const { holders } = slot
      const [readers, writers] = [queues.reads.length + queues.slow.length, queues.writes.length]
      if (holders.writes || holders.quiet) continue
      if (index > 0 && !slot.host && readers + writers < QUEUE_WORTH_A_HOST) continue
      if (queues.quiet.length && readers + writers + holders.reads + holders.slow === 0 && leases < count)
        grant(slot, 'quiet')
      if (writers && (index > 0 || !readers)) {
        if (holders.reads + holders.slow === 0) grant(slot, 'writes')
        continue
      }
      while (queues.slow.length && holders.slow < READERS_PER_HOST * 2) grant(slot, 'slow')
      while (queues.reads.length && holders.reads < READERS_PER_HOST) grant(slot, 'reads')
    }
  }

  // Deferred, so that all who ask at once are in the queues before any is served.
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
