import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { openWorkspace } from '../../electron/app/workspace.ts';
import { openStorage } from '../../electron/ingest/open-storage.ts';
import { corpus, hasCorpus } from './corpus.ts';
import { writeFiles } from './schemas.ts';

const folder = mkdtempSync(join(tmpdir(), 'datex-test-'));
mkdirSync(join(folder, 'no-schemas'));
const opened = new Map();
let clock = 0;

afterAll(async () => {
  for (const storage of opened.values()) await (await storage).close();
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** One storage serves all tests of a file, because starting its workers takes longer than most tests do. */
function sharedStorage({
  at = '2026-01-05T09:00:00Z',
  schemas = hasCorpus ? corpus('schemas') : join(folder, 'no-schemas'),
  locations,
}) {
  clock = new Date(at).getTime();
  const key = `${schemas} ${locations}`;
  const open = async () => {
    const dataDir = join(folder, randomUUID());
    const workspace = await openWorkspace({ dataDir, schemas });
    await workspace.close();
    const { tasks, events, settings } = workspace;
    return openStorage({
      dataDir,
      locations,
      findSchema: workspace.schemas.find,
      settings: settings.get,
      tasks,
      events,
      now: () => clock,
    });
  };
  if (!opened.has(key)) opened.set(key, open());
  return opened.get(key);
}

/** Saves a schema for as long as the tests of a file run, and gives its path. */
export const savedSchema = (text) => join(writeFiles(join(folder, randomUUID()), { 'own.xsd': text }), 'own.xsd');

/** Judges one message. Options: `at`, `schemas`, `locations`, and a supplier's delivery settings. */
export async function assess(xml, options = {}) {
  const { ingest } = await sharedStorage(options);
  return ingest.inspect([Buffer.from(xml)], { updates: 'auto', ...options });
}

/** A new supplier. Options as for `assess`, and `channel` (default: push). */
export async function testSupplier(options = {}) {
  const { ingest, store } = await sharedStorage(options);
  const target = { updates: 'auto', ...options, id: randomUUID(), name: 'test' };
  const rows = async (query = {}) =>
    (await Array.fromAsync(store.records.rows({ supplierId: target.id, ...query }))).flat();
  return {
    target,
    ingest,
    store,
    rows,
    async deliver(xml, arrival = {}) {
      const message = await ingest.deliver(target, [Buffer.from(xml)], {
        channel: options.channel ?? 'push',
        source: 'test',
        ...arrival,
      });
      return { ...message, findings: store.messages.findings(message.id) };
    },
    /** Each record's state by its id. */
    states: async (query = {}) =>
      Object.fromEntries((await rows(query)).map(({ summary, state }) => [summary.id, state])),
  };
}

/** Delivers messages as one supplier's, and gives each with its findings. */
export async function assessSequence(xmls, options = {}) {
  const supplier = await testSupplier(options);
  const messages = [];
  for (const xml of xmls) messages.push(await supplier.deliver(xml));
  return messages;
}
