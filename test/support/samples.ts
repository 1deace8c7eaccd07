import { onTestFinished } from 'vitest';
import { packSample } from '../../electron/checking/packed-sample.ts';
import { Database } from '../../electron/storage/database/database.ts';
import { migrate } from '../../electron/storage/database/prepare.ts';
import { addSamples } from '../../electron/storage/samples/add.ts';
import { cleanUpSamples } from '../../electron/storage/samples/clean-up.ts';
import { latestSamples } from '../../electron/storage/samples/latest.ts';
import { sampleSeries } from '../../electron/storage/samples/series.ts';
import { MINUTE } from '../../shared/base/time.ts';
import { retentionSchema } from '../../shared/model/limits.ts';

export const minute = (number) => Date.UTC(2026, 0, 5) + number * MINUTE;
export const messageIdOf = (number) => String(number).padStart(8, '0');

export const site = (id, time, values, rest = {}) => ({ layer: 'measurements', id, key: id, time, values, ...rest });
export const speeds = (...values) => values.map((value, index) => ({ quantity: 'speed', index, value }));
export const spotOf = (index) => ({ line: 1 + (index % 3), column: 700 * index + 1, path: `/a/site[${index + 1}]` });

/** Packed measurements alone, in memory. Delivery `number` is published and received in that minute. */
export function sampleStore() {
  const database = new Database(':memory:', 'write');
  onTestFinished(() => database.close());
  migrate(database);
  const owner = { supplierId: 'a', layer: 'measurements' };
  return {
    database,
    add(number, sites, from = {}) {
      const times = { receivedAt: minute(number), publishedAt: minute(number) };
      const delivery = {
        supplierId: 'a',
        messageId: messageIdOf(number),
        source: '',
        effect: 'update',
        ...times,
        ...from,
      };
      const carried = sites.map((one, index) => ({ sample: packSample(one), spot: spotOf(index) }));
      database.transaction(() => addSamples(database, delivery, JSON.parse(JSON.stringify(carried))));
    },
    latest: (query = {}) => latestSamples(database, { ...owner, ...query }),
    series: (id, query = {}) => sampleSeries(database, { ...owner, id, ...query }),
    cleanUp: (now, retention = {}) => cleanUpSamples(database, retentionSchema.parse(retention), now),
    rows: (table) => database.value(`SELECT count(*) FROM sample_${table}`),
  };
}
