import { hasWindow } from './electron.ts';
import { test as inBrowser } from './in-browser.ts';
import { test as inWindow } from './in-window.ts';

/**
 * For a journey, which runs in the real window where there is Electron, and else in Chromium against `serve`.
 * `app` is the viewer on a scratch folder, with no base map and no schema download, and `page` shows it:
 * - `app.open('#/messages')`, `app.api('/api/…', { json })`, `app.clipboard()`, `app.dataDir`, `app.isDesktop`
 * - `app.choose(paths, action)` answers the picker that the action opens
 * - `app.save(action)` gives the bytes that the action saves
 *
 * Set it up with `test.use({ viewer: { demo: true, schemas: folder } })`.
 */
export const test = hasWindow || process.env.REQUIRE_ELECTRON ? inWindow : inBrowser;

export { expect } from './base.ts';
