// Takes the manual's pictures from the demo. It asks for no map tile, so the map shows the bundled outlines.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { MINUTE } from '../electron/demo/story.ts';
import { resourcePath } from '../electron/resources.ts';
import { startServices } from '../electron/services.ts';
import type { Message } from '../shared/model/message.ts';
import { routeTo } from '../shared/route.ts';
import { launchOptions } from './chromium.ts';
import { offlineArguments, startViewer } from './offline-viewer.ts';
import { buildOrExit, root } from './project.ts';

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
    return store.messages.list({ limit: 100 });
  } finally {
    await close();
    Date.now = now;
  }
}

async function shoot(page: Page, name: string): Promise<void> {
  const path = join(folder, `${name}.png`);
  await page.mouse.move(0, 0);
  // The map draws on a canvas, and tells no one when it is done.
  await page.waitForTimeout(3000);
  await page.screenshot({ path, animations: 'disabled' });
  console.log(path);
}

async function takePictures(page: Page, url: string, messages: Message[]): Promise<void> {
  await page.goto(url);
  await page
    .getByRole('option', { name: /Accident/ })
    .first()
    .click();
  await page.keyboard.press('f');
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
// Text smoothed in grey, not in colours, suits any screen and packs smaller.
const browser = running.use(await chromium.launch(launchOptions('--disable-lcd-text')));
const viewport = { width: 1440, height: 860 };
const page = await browser.newPage({ viewport, locale: 'en-GB', timezoneId: 'Europe/Amsterdam' });
await takePictures(page, viewer.url, messages);
