import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node 20 has no `await using`, so it is compiled away.
  oxc: { target: 'node20' },
  test: {
    // Windows has no pseudo-terminals.
    include: [`test/${process.platform === 'win32' ? 'unit' : '{unit,wire}'}/**/*.test.ts`],
    // Wire tests mostly wait, so even two cores have room for two files.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
