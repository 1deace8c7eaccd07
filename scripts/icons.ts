// Renders resources/icons/icon.svg at the sizes that the installers and the tray need.
import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { resourcePath } from '../electron/platform/resources.ts';
import { launchOptions } from './chromium.ts';

const SIZES = { 'icon.png': 512, 'tray.png': 16, 'tray@2x.png': 32 };

const browser = await chromium.launch(launchOptions());
const page = await browser.newPage();
await page.setContent(`<body style="margin:0;display:grid">${readFileSync(resourcePath('icons', 'icon.svg'), 'utf8')}`);
for (const [name, size] of Object.entries(SIZES)) {
  await page.setViewportSize({ width: size, height: size });
  await page.screenshot({ path: resourcePath('icons', name), omitBackground: true });
}
await browser.close();
