// Takes the manual's pictures from the demo, in Electron's window. It asks for no map tile, so the map shows the bundled outlines.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { startServices } from '../../electron/app/services.ts';
import { resourcePath } from '../../electron/platform/resources.ts';
import { offlineArguments } from '../../scripts/offline-viewer.ts';
import { root } from '../../scripts/project.ts';
import { MINUTE } from '../../shared/base/time.ts';
import { routeTo } from '../../shared/contract/route.ts';
import type { Message } from '../../shared/model/message.ts';
import { startDisplay } from '../e2e/support/display.ts';
import { hasWindow, launchElectron } from '../e2e/support/electron.ts';

// Its types promise named exports that its CommonJS build does not have.
const png: typeof import('@pdf-lib/upng') = createRequire(import.meta.url)('@pdf-lib/upng').default;

const WATCHED_FOR = 120 * MINUTE;

const folder = resolve(process.argv[2] ?? join(root, 'docs', 'images'));

/** Polls the demo through the last hours on a fast clock, so that the pictures show a past. */
async function watchDemo(dataDir: string): Promise<Message[]> {
  const { now } = Date;
  let behind = WATCHED_FOR;
  Date.now = () => now() - behind;
  const { exchange, store, close } = await startServices({ dataDir, schemas: resourcePath('demo'), demo: 'always' });
  try {
    for (; behind > 0; behind -= MINUTE / 2) await exchange.pollAll();
    return store.messages.list({ limit: 1000 }).filter(({ arrival }) => !arrival.address);
  } finally {
    await close();
    Date.now = now;
  }
}

/** A third of the size, and the eye sees no difference. */
function in256Colours(picture: Buffer): Uint8Array {
  const image = png.decode(Uint8Array.from(picture).buffer);
  return new Uint8Array(png.encode(png.toRGBA8(image), image.width, image.height, 256));
}

async function shoot(page: Page, name: string): Promise<void> {
  const path = join(folder, `${name}.png`);
  await page.mouse.move(0, 0);
  // The map draws on a canvas, and tells no one when it is done.
  await page.waitForTimeout(3000);
  writeFileSync(path, in256Colours(await page.screenshot({ animations: 'disabled' })));
  console.log(path);
}

async function takePictures(page: Page, messages: Message[], api): Promise<void> {
  const go = (route: string) => page.goto(new URL(route, page.url()).href);
  const choose = (name: RegExp) => page.getByRole('option', { name }).first().click();
  const fit = () => page.getByRole('button', { name: /^Fit/ }).click();

  await choose(/Accident/);
  await fit();
  await shoot(page, 'situations');

  await page.emulateMedia({ colorScheme: 'dark' });
  await go(routeTo('situations', { layer: 'measurements' }));
  await choose(/Speed: \d/);
  await page.keyboard.press('Enter');
  for (let step = 0; step < 2; step++) {
    await page.waitForTimeout(1000);
    await page.getByRole('button', { name: 'Zoom out' }).click();
  }
  await shoot(page, 'layer');
  await page.emulateMedia({ colorScheme: 'light' });

  await go(routeTo('messages', { message: messages.find(({ verdict }) => verdict === 'invalid')?.id }));
  await page.getByText('Did you mean').first().click();
  await shoot(page, 'messages');

  await go(routeTo('health', { tab: 'report' }));
  await page.locator('summary', { hasText: 'Did you mean' }).click();
  await shoot(page, 'report');

  await go(routeTo('suppliers'));
  await shoot(page, 'suppliers');

  const to = Date.now() - WATCHED_FOR / 2;
  const period = { name: 'Demo, ten minutes', supplierId: messages[0]?.supplierId, from: to - 10 * MINUTE, to };
  const { recording } = await (await api('/api/recordings/period', { json: period })).json();
  await go(routeTo('situations', { recording: recording.id }));
  const timeline = page.getByRole('region', { name: 'Timeline of the recording' });
  const step = timeline.getByRole('status');
  const changes = timeline.getByRole('button', { name: /\d+ new/ });
  do {
    const shown = await step.textContent();
    await page.keyboard.press('[');
    await expect(step).not.toHaveText(shown ?? '');
  } while (!(await changes.isVisible()));
  await changes.click();
  await shoot(page, 'recording');
}

if (!hasWindow) throw new Error('The pictures need Electron’s binary and a display.');
mkdirSync(folder, { recursive: true });
await using running = new AsyncDisposableStack();
const dataDir = mkdtempSync(join(tmpdir(), 'datex-pictures-'));
running.defer(() => rmSync(dataDir, { recursive: true }));
const messages = await watchDemo(dataDir);
running.defer(await startDisplay());
const app = await launchElectron(await offlineArguments(dataDir), {
  locale: 'en-GB',
  timezoneId: 'Europe/Amsterdam',
  colorScheme: 'light',
});
running.defer(app.quit);
const page = await app.electron.firstWindow();
await app.ready();
await page.setViewportSize({ width: 1440, height: 860 });
await takePictures(page, messages, app.api);
