import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { corpus } from '../support/corpus.ts';
import { timed } from './processes.ts';
import { REAL_FEEDS } from './real-feeds.ts';
import { longestWait, withPolled } from './running.ts';
import { printRow } from './table.ts';

const CLIENTS = 50;
/** In a process of their own, so that their reading is not taken for the API's delay. */
const PULLING_CLIENTS = join(import.meta.dirname, 'pulling-clients.ts');

export async function measurePublishing() {
  const feed = corpus('feeds/situations', REAL_FEEDS.Dutch.file);
  await withPolled(
    (response) => createReadStream(feed).pipe(response),
    async ({ api, poll }) => {
      await poll();
      const [{ supplier }] = await api('/suppliers');
      const json = { name: 'Dutch', source: { kind: 'supplier', supplierId: supplier.id } };
      const overview = async () => (await api('/publications'))[0];
      let pulls = { tags: [], milliseconds: 0 };
      const wait = await longestWait(api, async () => {
        const { url } = await api('/publications', { json });
        while ((await overview()).status === 'starting') await setTimeout(20);
        pulls = JSON.parse((await timed(process.execPath, ['--no-warnings', PULLING_CLIENTS, url, CLIENTS])).output);
      });
      // An ETag names its composition.
      const compositions = Math.max(new Set(pulls.tags).size, (await overview()).message.number);
      const label = `${CLIENTS} clients pull the Dutch live records:`;
      printRow(`${label} compositions`, compositions, 'in all', { atMost: 1 });
      printRow(`${label} until all have them`, pulls.milliseconds, 'ms');
      printRow(`${label} longest wait for the API, composing included`, wait, 'ms', { atMost: 100 });
    },
  );
}
