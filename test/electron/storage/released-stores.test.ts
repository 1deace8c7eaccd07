import { hash } from 'node:crypto';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { MIGRATIONS } from '../../../electron/storage/database/migrations.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { driverOf } from '../../support/viewer.ts';
import { testServices } from '../../support/workspace.ts';

/** Data folders as releases left them. They are never made again, and never changed. */
const STORES = join(import.meta.dirname, '../../fixtures/stores');

async function opened(name, { withDatabase = true } = {}) {
  const dataDir = scratchFolder();
  cpSync(join(STORES, name), dataDir, { recursive: true });
  if (!withDatabase) rmSync(join(dataDir, 'store.db'));
  const services = await testServices({ dataDir, schemas: scratchFolder() });
  const rows = async () => (await Array.fromAsync(services.store.records.rows())).flat();
  return { ...services, ...driverOf(services), rows, polled: services.suppliers.byName('Polled') };
}

it('has a data folder of each format', () => {
  expect(readdirSync(STORES).sort()).toEqual(MIGRATIONS.map((_, index) => `format-${index + 1}`).sort());
});

describe.each(readdirSync(STORES))('a data folder of %s', (name) => {
  it.each([true, false])('opens with its records, history and messages (database kept: %s)', async (withDatabase) => {
    const { store, maintenance, rows } = await opened(name, { withDatabase });
    const records = Object.fromEntries((await rows()).map((row) => [row.summary.id, row]));
    expect(records).toMatchObject({
      'A-1': { state: 'live', summary: { severity: 'high', comments: [{ text: 'Straße gesperrt' }] } },
      'B-1': { state: 'ended', endReason: 'absent' },
      'C-1': { state: 'live', summary: { anchor: [5, 52.1], road: 'A1' } },
      'D-1': { state: 'live', summary: { anchor: [5, 52.1] } },
    });
    const [first, second] = store.records.history(records['A-1'].key);
    expect([store.records.xml(first.revision).record, second.summary.version]).toEqual([record('A-1'), '2']);

    const messages = store.messages.list().reverse();
    expect(messages).toMatchObject([
      { verdict: 'valid', pinned: true },
      { verdict: 'invalid' },
      { verdict: 'unreadable' },
      { publication: 'PredefinedLocationsPublication' },
    ]);
    for (const { id, sha256 } of messages) expect(hash('sha256', await buffer(store.messages.bytes(id)))).toBe(sha256);
    expect(store.messages.findings(messages[1].id).map(({ rule }) => rule)).toContain('schema');
    expect(maintenance.notice()).toBeUndefined();
  });

  it('opens with all that the user set up', async () => {
    const { call, settings, exchange, polled } = await opened(name);
    const overviews = await call('GET', '/suppliers');
    expect(overviews.map(({ supplier }) => supplier.source.kind).sort()).toEqual(['file', 'http', 'push']);
    expect(polled).toMatchObject({ schemaSet: 'small', rules: { 'feed-stale': 'off' } });
    expect(exchange.secrets.read(polled, ['password'])).toEqual({ password: 'not-a-real-password' });
    expect(settings.get()).toMatchObject({ theme: 'dark', baseMap: { kind: 'none' } });
    expect(await call('GET', `/suppliers/${polled.id}/attempts`)).toHaveLength(3);
    expect(await call('GET', '/views')).toMatchObject([{ name: 'Accidents', filter: { kind: ['accident'] } }]);
    expect((await call('GET', '/alerts')).alerts).toHaveLength(3);
    expect(await call('GET', '/schemas')).toMatchObject([{ name: 'small' }]);
    expect(await call('GET', '/locations/tables')).toMatchObject([{ info: { points: 8 } }]);
  });

  it('takes a stored record that comes again for unchanged', async () => {
    const { ingest, polled } = await opened(name);
    const same = record('A-1', { version: 2, severity: 'high', comment: 'Straße gesperrt' });
    const body = [Buffer.from(publication([situation('A', same)], { time: '2026-01-05T09:02:00Z' }))];
    const message = await ingest.deliver(polled, body, { channel: 'pull', source: 'test' });
    expect(message).toMatchObject({ verdict: 'valid', changes: { added: 0, updated: 0, ended: 2 } });
  });
});
