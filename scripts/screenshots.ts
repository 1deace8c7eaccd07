// Takes the manual's pictures from the demo. It asks for no map tile, so the map shows the bundled outlines.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { startServices } from '../electron/app/services.ts';
import { resourcePath } from '../electron/platform/resources.ts';
import { MINUTE } from '../shared/base/time.ts';
import { routeTo } from '../shared/contract/route.ts';
import type { Message } from '../shared/model/message.ts';
import { launchOptions } from './chromium.ts';
import { offlineArguments, startViewer } from './offline-viewer.ts';
import { buildOrExit, root } from './project.ts';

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

async function takePictures(page: Page, url: string, messages: Message[]): Promise<void> {
  await page.goto(url);
  await page
    .getByRole('option', { name: /Accident/ })
    .first()
    .click();
  await page.getByRole('button', { name: /^Fit/ }).click();
  await shoot(page, 'situations');
  await page.emulateMedia({ colorScheme: 'dark' });
  await shoot(page, 'situations-dark');
  await page.emulateMedia({ colorScheme: 'light' });

  await page.goto(url + routeTo('messages', { message: messages.find(({ verdict }) => verdict === 'invalid')?.id }));
  await page.getByText('Did you mean').first().click();
  await shoot(page, 'messages');

  await page.goto(url + routeTo('suppliers'));
  await shoot(page, 'suppliers');
}

buildOrExit();
mkdirSync(folder, { recursive: true });
await using running = new AsyncDisposableStack();
const dataDir = mkdtempSync(join(tmpdir(), 'datex-pictures-'));
running.defer(() => rmSync(dataDir, { recursive: true }));
const messages = await watchDemo(dataDir);
const serve = [join(root, 'bin/datex-viewer.js'), 'serve', ...(await offlineArguments(dataDir))];
const viewer = running.adopt(await startViewer(process.execPath, serve), async ({ stop }) => void (await stop()));
const browser = running.use(await chromium.launch(launchOptions()));
const viewport = { width: 1440, height: 860 };
const page = await browser.newPage({ viewport, locale: 'en-GB', timezoneId: 'Europe/Amsterdam' });
await takePictures(page, viewer.url, messages);
