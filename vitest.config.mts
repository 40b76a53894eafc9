import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node 20 has no `await using`, so it is compiled away.
  oxc: { target: 'node20' },
  test: {
    include: ['test/unit/**/*.test.ts', 'test/wire/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
