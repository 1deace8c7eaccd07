import { rmSync, statSync, writeFileSync } from 'node:fs';
import { chargingStatus, chargingTable, siteTable } from '../e2e/support/layer-feeds.ts';
import { importInto, medians, printAgainst, xmllint } from './ingest.ts';
import { sitesOf } from './layers.ts';
import { scratch, withViewer } from './processes.ts';
import { inSeconds, MB, printRow } from './table.ts';

let edition = 0;

/** Each has a later publication time, so that no two are the same bytes. */
function written(feed, sites) {
  const file = scratch();
  writeFileSync(file, feed(sites, new Date(Date.now() + 1000 * ++edition).toISOString()));
  return file;
}

async function measureTable() {
  const sites = sitesOf(40_000, () => ({ speeds: Array.from({ length: 9 }) }));
  const [dataDir, file] = [scratch(), written(siteTable, sites)];
  const first = await importInto(dataDir, file);
  const { base, again } = await medians(async () => {
    const next = written(siteTable, sites);
    const round = { base: await xmllint('2', next), again: await importInto(dataDir, next) };
    rmSync(next);
    return round;
  });
  const label = `A table of 40,000 sites, ${Math.round(statSync(file).size / MB)} MB`;
  printAgainst(base, `${label}: first \`import\``, first);
  printAgainst(base, `${label}: again, unchanged`, again, 0.3);
}

/** How long a layer's rows take, and the longest that another request waits meanwhile. */
const readRows = (dataDir, count) =>
  withViewer(dataDir, async ({ api, request }) => {
    await api('/tasks');
    const started = performance.now();
    let text: string | undefined;
    let wait = 0;
    const reading = request('/api/layers/charging/rows').then(async (response) => {
      text = await response.text();
    });
    while (text === undefined) {
      const asked = performance.now();
      await api('/tasks');
      wait = Math.max(wait, performance.now() - asked);
      await Promise.race([reading, new Promise((resolve) => setTimeout(resolve, 50))]);
    }
    const seconds = (performance.now() - started) / 1000;
    if (text.split('\n').length !== count + 1) throw new Error('Some rows are missing.');
    return { seconds, wait };
  });

async function importPoints(count) {
  const sites = sitesOf(count / 4, () => ({ statuses: ['available', 'charging', 'charging', 'outOfOrder'] }));
  const dataDir = scratch();
  const table = await importInto(dataDir, written(chargingTable, sites));
  const statuses = await importInto(dataDir, written(chargingStatus, sites));
  const rows = await readRows(dataDir, count);
  return { seconds: table.seconds + statuses.seconds, peak: Math.max(table.peak, statuses.peak), rows };
}

export async function measureItems() {
  await measureTable();
  const [small, large] = [await importPoints(10_000), await importPoints(100_000)];
  const label = '100,000 charging points against 10,000';
  printRow(`${label}: time to import table and status`, large.seconds / small.seconds, '×', {
    atMost: 10,
    note: inSeconds(large.seconds),
  });
  printRow(`${label}: memory`, large.peak / small.peak, '×', { atMost: 10, note: `${Math.round(large.peak / MB)} MB` });
  printRow('100,000 charging points: all rows from the API', large.rows.seconds, 's');
  printRow('100,000 charging points: longest wait of another request meanwhile', large.rows.wait, 'ms');
}
