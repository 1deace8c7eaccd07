import { defineConfig } from '@playwright/test';

export default defineConfig({
  outputDir: '../../test-results/packed',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  workers: 1,
  forbidOnly: !!process.env.CI,
  reporter: 'list',
});
