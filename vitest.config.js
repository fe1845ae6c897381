import { defineConfig } from 'vitest/config'

// Tests start real engines, which takes a while on a busy CI machine.
export default defineConfig({
  test: { include: ['test/**/*.test.ts'], maxWorkers: '100%', testTimeout: 120_000, hookTimeout: 120_000 },
})
