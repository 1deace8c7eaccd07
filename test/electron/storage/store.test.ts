import { hash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { publication, record, situation } from '../../support/feeds.ts';
import { OWN_SCHEMA, testWorkspace } from '../../support/workspace.ts';

const DAY = 86_400_000;
const target = { id: 'supplier', name: 'supplier', updates: 'auto' };
/** It does not pack well, so a message with it gets a file of its own. */
const NOISE = `<!-- ${hash('shake256', 'noise', { outputLength: 3000, outputEncoding: 'hex' })} -->`;
const version = (number, method = 'allElementUpdate') =>
  publication([situation('A', record('A-1', { version: number }))], { method }) + NOISE;

async function opened() {
  const workspace = await testWorkspace({ schemas: OWN_SCHEMA });
  return {
    ...workspace,
    deliver: (xml, options) =>
      workspace.ingest.deliver(target, [Buffer.from(xml)], { channel: 'push', source: 'test' }, options),
    ids: () =>
      workspace.store.messages
        .list()
        .map(({ id }) => id)
        .reverse(),
    bodies: () => readdirSync(join(workspace.dataDir, 'archive/bodies')),
    rows: async () => (await Array.fromAsync(workspace.store.records.rows())).flat(),
  };
}

describe('the archive', () => {
  it('keeps an identical message once', async () => {
    const { deliver, ids, bodies } = await opened();
    await deliver(version(1));
    await deliver(version(1));
    expect([ids().length, bodies().length]).toEqual([2, 1]);
  });

  it.each(['', publication([situation('A')])])(
    'gives a tiny message back, which has no file of its own',
    async (xml) => {
      const { deliver, ingest, store, dataDir } = await opened();
      const { id } = await deliver(xml);
      await ingest.pin(id, true);
      expect(Buffer.concat(await Array.fromAsync(store.messages.bytes(id))).toString()).toBe(xml);
      expect(readdirSync(join(dataDir, 'archive'))).toEqual(['receipts']);
    },
  );

  it.each([
    ['as UTF-8 with a mark', 'utf8'],
    ['as UTF-16', 'utf16le'],
  ])('gives a large message %s back whole, and in pages that start at situations', async (_, encoding) => {
    const { ingest, store } = await opened();
    const xml = publication(
      Array.from({ length: 100 }, (_, id) => situation(id, record(id, { comment: 'é'.repeat(50_000) }))),
    );
    const bytes = Buffer.from(`\ufeff${xml}`, encoding);
    const { id } = await ingest.deliver(target, [bytes], { channel: 'file', source: 'test' });
    expect(Buffer.concat(await Array.fromAsync(store.messages.bytes(id))).equals(bytes)).toBe(true);
    const pages = await Promise.all(
      store.messages.pages(id).map(async (_, page) => (await store.messages.pageText(id, page)).text),
    );
    expect(pages.map((text) => text.slice(0, 10))).toEqual(['<d2Logical', '<situation', '<situation']);
    expect(pages.join('') === xml).toBe(true);
  });
});

describe('a clean-up', () => {
  it('removes old messages and history, but not a pinned message, the latest snapshot or what brought a live record', async () => {
    const { deliver, ingest, maintenance, store, ids, bodies, rows } = await opened();
    const pinned = await deliver(version(1, 'snapshot'));
    await deliver(publication([situation('gone')], { method: 'snapshot' }));
    const snapshot = await deliver(version(2, 'snapshot'));
    const update = await deliver(version(3));
    await ingest.pin(pinned.id, true);
    await store.attempts.add(target.id, Date.now(), { ok: true });
    await maintenance.cleanUp(Date.now() + 6 * DAY);
    expect([ids().length, store.attempts.list(target.id).length, (await rows()).length]).toEqual([4, 1, 2]);

    await maintenance.cleanUp(Date.now() + 31 * DAY);
    expect(ids()).toEqual([pinned.id, snapshot.id, update.id]);
    expect(bodies()).toHaveLength(3);
    expect(store.attempts.list(target.id)).toEqual([]);
    const [row, ...others] = await rows();
    expect(others).toEqual([]);
    expect(store.records.history(row.key)).toHaveLength(1);
    expect(store.records.xml(row.revision).record).toBe(record('A-1', { version: 3 }));
  });

  it('removes the oldest messages first when the archive is too large', async () => {
    const { deliver, maintenance, settings, ids } = await opened();
    const messages = [];
    for (let number = 1; number <= 6; number++) messages.push((await deliver(version(number))).id);
    await settings.update({ retention: { archiveBytes: 18_000 } });
    await maintenance.cleanUp();
    expect(ids()).toEqual(messages.slice(-2));
  });

  it('removes history, and messages older than a day, when the database is too large', async () => {
    const { deliver, maintenance, settings, store, rows, ids } = await opened();
    for (let number = 1; number <= 6; number++) await deliver(version(number));
    await settings.update({ retention: { databaseBytes: 1 } });
    await maintenance.cleanUp();
    expect(store.records.history((await rows())[0].key).map(({ summary }) => summary.version)).toEqual(['6']);
    expect(ids()).toHaveLength(6);
    await maintenance.cleanUp(Date.now() + 2 * DAY);
    expect(ids()).toHaveLength(1);
  });
});

it('forgets one supplier and nothing of another', async () => {
  const { deliver, ingest, ids, bodies, rows } = await opened();
  await deliver(version(1));
  await deliver(version(2));
  const kept = await ingest.deliver({ ...target, id: 'other' }, [Buffer.from(version(1))], {
    channel: 'push',
    source: 'test',
  });
  await ingest.forget(target.id);
  expect([ids(), bodies()]).toEqual([[kept.id], [`${kept.sha256}.zst`]]);
  expect(await rows()).toMatchObject([{ supplierId: 'other' }]);
});

it('validates a stored message again under other settings, and leaves its effect', async () => {
  const { deliver, ingest, store } = await opened();
  const { id } = await deliver(version(1).replace('certain', 'sure'));
  await ingest.revalidate([id], { updates: 'auto', rules: { schema: 'info' } });
  expect(store.messages.get(id)).toMatchObject({ verdict: 'invalid', changes: { added: 1 } });
  expect(store.messages.findings(id)).toMatchObject([{ rule: 'feed-stale' }, { rule: 'schema', severity: 'info' }]);
});

it('shows long work, and leaves nothing of it when it is cancelled', async () => {
  const { ingest, tasks, events, maintenance, ids } = await opened();
  async function* drip() {
    for (;;) yield await new Promise((done) => setTimeout(done, 20, Buffer.from('<!-- -->')));
  }
  events.listen((event) => event.topic === 'tasks' && event.tasks[0]?.done > 0 && tasks.cancel(event.tasks[0].id));
  await expect(ingest.deliver(target, drip(), { channel: 'pull', source: 'test' })).rejects.toThrow(/Cancelled/);
  await maintenance.catchUp();
  expect(ids()).toEqual([]);
});
