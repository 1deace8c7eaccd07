import { createReadStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { packSample } from '../../electron/checking/packed-sample.ts';
import { Database } from '../../electron/storage/database/database.ts';
import { addSamples } from '../../electron/storage/samples/add.ts';
import { FRAMES_PER_CHUNK } from '../../electron/storage/samples/chunks.ts';
import { cleanUpSamples } from '../../electron/storage/samples/clean-up.ts';
import { DAY } from '../../shared/base/time.ts';
import { retentionSchema } from '../../shared/model/limits.ts';
import { importInto, medians, printAgainst, xmllint } from './ingest.ts';
import { loadMinutes, timeOfMinute } from './minutes.ts';
import { scratch, withViewer } from './processes.ts';
import { milliseconds, withPolled } from './running.ts';
import { inSeconds, MB, median, printRow } from './table.ts';

const MINUTES_A_DAY = 1440;

async function importMinute(minutes, dataDir, number, copies = 1) {
  const file = minutes.write(number, copies);
  const imported = await importInto(dataDir, file);
  rmSync(file);
  return imported;
}

const usedBytes = (database) =>
  database.value(
    'SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size',
  );

const printGrowth = (work, bytes, values) =>
  printRow(work, bytes / values, 'bytes a value', { atMost: 3, note: `${(bytes / MB).toFixed(1)} MB` });

/** Threads, schemas and compiled code are at hand here, as they are for a feed that is followed. */
async function measurePolls(minutes) {
  let [file, number] = [undefined, 0];
  await withPolled(
    (response) => createReadStream(file).pipe(response),
    async ({ poll, memory }) => {
      async function round() {
        file = minutes.write(number++);
        const base = await xmllint('2', file);
        const polled = { seconds: (await milliseconds(poll)) / 1000, peak: memory().peak };
        rmSync(file);
        return { base, polled };
      }
      await round();
      const { base, polled } = await medians(round);
      printAgainst(base, 'A further minute polled by the running app', polled, 1.2, 400);
    },
  );
}

export async function measureMinutes() {
  const minutes = loadMinutes();
  const dataDir = scratch();
  let number = 0;
  await importMinute(minutes, dataDir, number);
  const database = new Database(join(dataDir, 'store.db'), 'read');
  const atFirst = usedBytes(database);
  const { base, imported } = await medians(async () => {
    const file = minutes.write(++number);
    return { base: await xmllint('2', file), imported: await importInto(dataDir, file) };
  });
  printRow(`${minutes.label}: \`xmllint --schema\`, ${minutes.values.toLocaleString('en')} values`, base.seconds, 's');
  printAgainst(base, '`import` of a further minute', imported, 1.2, 400);
  printGrowth(
    'Database for those minutes, with their findings',
    usedBytes(database) - atFirst,
    number * minutes.values,
  );
  database.close();
  await measurePolls(minutes);
}

export async function measureMoreSites() {
  const minutes = loadMinutes();
  async function furtherMinute(copies) {
    const dataDir = scratch();
    await importMinute(minutes, dataDir, 0, copies);
    return importMinute(minutes, dataDir, 1, copies);
  }
  const [imported, large] = [await furtherMinute(1), await furtherMinute(10)];
  printRow('Ten times the sites: time', large.seconds / imported.seconds, '×', {
    atMost: 10,
    note: inSeconds(large.seconds),
  });
  printRow('Ten times the sites: memory', large.peak / imported.peak, '×', {
    atMost: 10,
    note: `${Math.round(large.peak / MB)} MB`,
  });
}

/** Adds the rest of the day to a store that has its first minute, without the XML, which would take half an hour. */
function fillDay(database, minutes) {
  const first = database.get(
    'SELECT supplier_id AS supplierId, message_id AS messageId, source, received_at AS receivedAt FROM sample_deliveries',
  );
  // More than a chunk holds, so that none has a minute twice.
  const packed = Array.from({ length: 1.5 * FRAMES_PER_CHUNK }, (_, number) =>
    minutes.statuses(number).map((status) => packSample(status)[2]),
  );
  const layouts = minutes.statuses(0).map((status) => packSample(status)[0]);
  for (let number = 1; number < MINUTES_A_DAY; number++) {
    const time = timeOfMinute(number);
    const carried = packed[number % packed.length].map((values, index) => ({
      sample: [layouts[index], time, values],
      spot: minutes.spots[index],
    }));
    const from = {
      ...first,
      messageId: first.messageId + String(number).padStart(4, '0'),
      publishedAt: time,
      effect: 'snapshot',
    };
    database.transaction(() => addSamples(database, from, carried));
  }
  return first.supplierId;
}

async function measureCharts(dataDir, supplier, ids) {
  await withViewer(dataDir, async ({ api }) => {
    await api(`/layers?${new URLSearchParams({ supplier })}`);
    const times = [];
    for (const id of ids) {
      const started = performance.now();
      const query = new URLSearchParams({ supplier, id, quantity: 'speed' });
      const channels = await api(`/layers/measurements/chart?${query}`);
      times.push(performance.now() - started);
      if (!channels.length || channels.some((channel) => channel.times.length !== MINUTES_A_DAY))
        throw new Error(`${id} lacks part of its day.`);
    }
    printRow("One site's speeds of a full day, from the API: median", median(times), 'ms', { atMost: 300 });
    printRow("One site's speeds of a full day: the site with the most", times[0], 'ms', { atMost: 300 });
  });
}

export async function measureDay() {
  const minutes = loadMinutes();
  const dataDir = scratch();
  await importMinute(minutes, dataDir, 0);
  const database = new Database(join(dataDir, 'store.db'), 'write');
  const atFirst = usedBytes(database);
  const supplier = fillDay(database, minutes);
  printGrowth('Database for a day', usedBytes(database) - atFirst, (MINUTES_A_DAY - 1) * minutes.values);
  const step = Math.ceil(minutes.ids.length / 20);
  await measureCharts(
    dataDir,
    supplier,
    minutes.ids.filter((_, index) => index % step === 0),
  );
  const started = performance.now();
  await cleanUpSamples(database, retentionSchema.parse({}), Date.now() + 40 * DAY);
  const note = `made in ${inSeconds((performance.now() - started) / 1000)}`;
  printRow("Database for that day's hourly summaries", (usedBytes(database) - atFirst) / MB, 'MB', { note });
  database.close();
}
