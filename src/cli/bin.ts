#!/usr/bin/env node
// The command runs on a thread of its own. Node hears a signal only between two pieces of the main thread's work, so
// this keeps the main thread free to end a command that is busy.
import { isMainThread } from 'node:worker_threads'

if (isMainThread) (await import('./main-thread.ts')).supervise(new URL(import.meta.url))
else await (await import('./command-thread.ts')).runCommand()
