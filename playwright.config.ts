import { defineConfig } from '@playwright/test';

export default defineConfig({
  projects: [
    { name: 'app', testDir: 'test/e2e' },
    { name: 'package', testDir: 'test/package', timeout: 900_000 },
  ],
  // Generous, so that a loaded machine is only slow.
  timeout: 240_000,
  expect: { timeout: 30_000 },
  // Most of a test is spent waiting for simulated motion.
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
