import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { describe, expect, it, vi } from 'vitest';
import { publication, record, situation } from '../../support/feeds.ts';
import { OWN_SCHEMA, testWorkspace } from '../../support/workspace.ts';

const COUNT = 330;
const PADDING = ' '.repeat(100_000);
const FIRST_PART = 30 * 2 ** 20;
const target = { id: 'a', name: 'a', updates: 'snapshot' };

const snapshot = (version) =>
  Buffer.from(publication(Array.from({ length: COUNT }, (_, id) => situation(id, record(id, { version }) + PADDING))));

async function setUp() {
  const { dataDir, ingest, store } = await testWorkspace({ schemas: OWN_SCHEMA });
  function readSituations() {
    using database = new DatabaseSync(join(dataDir, 'store.db'), { readOnly: true, timeout: 10_000 });
    return database.prepare('SELECT count(*) AS count FROM pieces').get().count;
  }
  /** Holds the rest back until some of the first part has been read. */
  async function* slowly(bytes, rest = () => bytes.subarray(FIRST_PART)) {
    const before = readSituations();
    yield bytes.subarray(0, FIRST_PART);
    await vi.waitFor(() => expect(readSituations()).toBeGreaterThan(before), { timeout: 50_000 });
    yield rest();
  }
  const deliver = (body) => ingest.deliver(target, body, { channel: 'pull', source: 'http://127.0.0.1/' });
  const versions = async () =>
    (await Array.fromAsync(store.records.rows())).flat().map(({ summary }) => summary.version);
  return { deliver, slowly, versions };
}

describe('a large delivery', () => {
  it('is checked while it comes', async () => {
    const { deliver, slowly, versions } = await setUp();
    expect(await deliver(slowly(snapshot(1)))).toMatchObject({ verdict: 'valid', changes: { added: COUNT } });
    expect(await versions()).toEqual(Array(COUNT).fill('1'));
  });

  it('changes nothing when it breaks off after its check has begun, and the next is applied', async () => {
    const { deliver, slowly, versions } = await setUp();
    await deliver([snapshot(1)]);
    const broken = slowly(snapshot(2), () => {
      throw new Error('The connection was lost.');
    });
    expect(await deliver(broken)).toMatchObject({ verdict: 'unreadable', cause: expect.stringContaining('was lost') });
    expect(await versions()).toEqual(Array(COUNT).fill('1'));
    expect(await deliver(slowly(snapshot(3)))).toMatchObject({ changes: { updated: COUNT } });
  });
});
