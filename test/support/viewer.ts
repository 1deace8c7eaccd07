import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { startServices } from '../../electron/app/services.ts';
import { ANY_AGE, publication, situation } from './feeds.ts';

/** A publication of the situations with these ids. */
export const feed = (ids, options) =>
  publication(
    [...ids].map((id) => situation(id)),
    options,
  );

/** Drives running services through their API, as the window does. */
export function driverOf(services) {
  let count = 0;

  async function call(method, path, json) {
    const init = { method, headers: { 'content-type': 'application/json' }, body: json && JSON.stringify(json) };
    const response = await services.app.request(`/api${path}`, init);
    if (!response.ok) throw new Error((await response.json()).error);
    return response.status === 204 ? undefined : response.json();
  }

  function supplier({ supplier: { id }, pushUrl }) {
    const path = `/suppliers/${id}`;
    const state = () => call('GET', path);
    async function rows() {
      return (await Array.fromAsync(services.store.records.rows({ supplierId: id, liveOnly: true }))).flat();
    }
    return {
      id,
      pushUrl,
      state,
      rows,
      health: async () => (await state()).health,
      poll: () => call('POST', `${path}/poll`),
      edit: async (changes) => call('PUT', path, { ...(await state()).supplier, ...changes }),
      attempts: () => call('GET', `${path}/attempts`),
      messages: () => call('GET', `/messages?supplierId=${id}`),
      /** The ids of the live situations, joined. */
      live: async () => [...new Set((await rows()).map(({ summary }) => summary.situationId))].sort().join(''),
    };
  }

  /** Adds a supplier for the length of the test. One that is pulled is paused, so that only the test polls it. */
  async function add(source, settings = {}) {
    const form = { name: `Supplier ${++count}`, source: { kind: 'http', ...source }, paused: source.kind !== 'push' };
    const added = supplier(await call('POST', '/suppliers', { ...form, ...ANY_AGE, ...settings }));
    onTestFinished(() => services.suppliers.remove(added.id));
    return added;
  }

  return { services, call, add, supplier };
}

/** One viewer without schemas for all the tests of a file, because starting its threads takes longer than most tests. */
export function sharedViewer() {
  const viewer = {};
  const folder = mkdtempSync(join(tmpdir(), 'datex-test-'));
  beforeAll(async () => {
    const schemas = join(folder, 'no-schemas');
    mkdirSync(schemas);
    Object.assign(viewer, driverOf(await startServices({ dataDir: join(folder, 'data'), schemas })));
  });
  afterAll(async () => {
    await viewer.services?.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  return viewer;
}
