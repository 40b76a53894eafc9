import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node 20 has no `await using`, so it is compiled away.
  oxc: { target: 'node20' },
  test: {
    // Windows has no pseudo-terminals.
    include: [`test/${process.platform === 'win32' ? 'unit' : '{unit,wire}'}/**/*.test.ts`],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
