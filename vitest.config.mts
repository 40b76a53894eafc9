import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

function testFolders() {
  // Set by `npm run test:windows`, for the tests that drive Windows' Node from outside.
  if (process.env.BENCHLINE_WINDOWS_NODE) return 'windows';
  // Windows has no pseudo-terminals.
  return process.platform === 'win32' ? 'unit' : '{unit,wire}';
}

export default defineConfig({
  // Node 20 has no `await using`, so it is compiled away.
  oxc: { target: 'node20' },
  test: {
    include: [`test/${testFolders()}/**/*.test.ts`],
    // Wire tests mostly wait, so even two cores have room for two files.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
