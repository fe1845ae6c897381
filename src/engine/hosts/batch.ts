/** Gathers the messages of one turn of the event loop into one write. Each write wakes the other process. */
export function batching<Message>(send: (batch: Message[]) => void): (message: Message) => void {
  const waiting: Message[] = []
  return (message) => {
    if (waiting.push(message) === 1) setImmediate(() => send(waiting.splice(0)))
  }
}
