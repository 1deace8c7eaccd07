import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openSettings } from '../../../electron/config/settings-file.ts';
import { openLog } from '../../../electron/platform/log.ts';
import { nameOfDownload } from '../../../shared/contract/download.ts';
import { DEFAULT_SETTINGS } from '../../../shared/model/settings.ts';
import { scratchFolder } from '../../support/scratch.ts';

describe('the settings file', () => {
  it('keeps what a patch leaves out, and restores the default for null', async () => {
    const folder = scratchFolder();
    const settings = openSettings(folder);
    await Promise.all([
      settings.update({ limits: { nesting: 50 }, theme: 'dark' }),
      settings.update({ limits: { findingsPerRule: 5 } }),
    ]);
    await settings.update({ theme: null });
    expect(openSettings(folder).get()).toEqual({
      ...DEFAULT_SETTINGS,
      limits: { ...DEFAULT_SETTINGS.limits, nesting: 50, findingsPerRule: 5 },
    });
  });

  it('keeps what another process changed meanwhile', async () => {
    const folder = scratchFolder();
    const [one, other] = [openSettings(folder), openSettings(folder)];
    await one.update({ theme: 'dark' });
    expect(await other.update({ alertSound: true })).toMatchObject({ theme: 'dark', alertSound: true });
  });

  it.each([
    [{ them: 'dark' }, 'them'],
    [{ retention: { days: 0 } }, 'retention.days'],
    [{ baseMap: { kind: 'wms', url: 'https://maps.example/wms' } }, 'Name at least one layer'],
    [{ baseMap: { kind: 'xyz', url: 'file:///{z}/{x}/{y}' } }, 'starts with http'],
    [{ proxy: 'http://me:secret@proxy.example' }, 'Settings hold no password'],
  ])('refuses %j, names the fault and writes nothing', async (patch, words) => {
    const folder = scratchFolder();
    await expect(openSettings(folder).update(patch)).rejects.toThrow(words);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('names a damaged file instead of starting afresh', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'settings.json'), '{"retention": {"days": 365');
    expect(() => openSettings(folder)).toThrow(/settings\.json could not be read/);
  });
});

describe('the log', () => {
  it('makes no file before its first entry, and lets no text pose as an entry', () => {
    const log = openLog(scratchFolder());
    expect(existsSync(dirname(log.path))).toBe(false);
    log.error('one\n2026-01-01T00:00:00.000Z INFO  forged', Object.assign(new Error('why'), { password: 'hush' }));
    const text = readFileSync(log.path, 'utf8');
    expect(text.match(/^\S/gm)).toHaveLength(1);
    expect(text).toContain('Error: why');
    expect(text).not.toContain('hush');
  });

  it('stays near 4 MiB, with the newest entries kept', () => {
    const log = openLog(scratchFolder());
    for (let entry = 0; entry < 1500; entry++) log.info(`${entry} ${'x'.repeat(7000)}`);
    const sizes = readdirSync(dirname(log.path)).map((name) => statSync(join(dirname(log.path), name)).size);
    expect(sizes).toHaveLength(2);
    expect(Math.max(...sizes)).toBeLessThan(2 * 2 ** 20 + 8100);
    expect(readFileSync(log.path, 'utf8')).toContain('INFO  1499 ');
  });
});

describe('the name of a download', () => {
  it.each([
    ['attachment; filename="a b.xml"', 'a b.xml'],
    [`attachment; filename="k_ln.xml"; filename*=UTF-8''k%C3%B6ln+1.xml`, 'köln+1.xml'],
    ['attachment; filename="../../a:b.xml"', '_.._a_b.xml'],
    ['attachment', 'download'],
  ])('is read from %s', async (disposition, name) => {
    expect(await nameOfDownload(new Response('', { headers: { 'content-disposition': disposition } }))).toBe(name);
  });
});
