import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LAYERS } from '../../../shared/publications/registry.ts';
import { testSupplier } from '../../support/assess.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';

function rowsOf(name) {
  if (!hasCorpus) return [];
  const [head, ...rows] = readFileSync(corpus('feeds/publications', name), 'utf8').trimEnd().split('\n');
  const columns = head.split('\t').map((column) => column.replace(/ (.)/g, (_, letter) => letter.toUpperCase()));
  return rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row.split('\t')[at] ?? ''])));
}

const pairs = new Map();

/** A table and a status as one supplier's, the status first, with the items of every layer. */
function imported({ tableFile, statusFile }) {
  const files = [...new Set([statusFile, tableFile])].filter(Boolean);
  async function load() {
    // Stuttgart states no system for its metres.
    const crs = tableFile.includes('stuttgart') ? 'EPSG:25832' : undefined;
    const supplier = await testSupplier({ at: '2026-12-01T00:00:00Z', channel: 'file', crs });
    for (const file of files) await supplier.deliver(readFileSync(corpus(file)));
    const items = [];
    for (const { name } of LAYERS) {
      const batches = supplier.store.items.items({ layer: name, supplierId: supplier.target.id });
      items.push(...(await Array.fromAsync(batches)).flat());
    }
    return { items, records: await supplier.rows() };
  }
  if (!pairs.has(files.join())) pairs.set(files.join(), load());
  return pairs.get(files.join());
}

/** The sheet counts a status each time that it is repeated. These are the distinct ids, and those that resolve. */
const DISTINCT = {
  'no-npra-traveltime-v3.xml': [208, 133],
  'gb-ntis-anpr-v2.xml.gz': [174],
  'gb-ntis-fused-v2.xml': [1],
};
/** The sheet counts a position at 0,0, which is none. */
const AT_NULL_ISLAND = { 'nl-ndw-vmstable-v2.xml.gz': 1 };
const nameOf = (file) => file.split('/').at(-1);

describe.skipIf(!hasCorpus)('real tables and statuses', { timeout: 120_000 }, () => {
  it.each(rowsOf('expected.tsv'))('counts $tableFile with $statusFile', async (row) => {
    const { items, records } = await imported(row);
    if (row.kind === 'situations') {
      expect([records.length, records.filter(({ summary }) => summary.anchor).length]).toEqual([
        Number(row.items),
        Number(row.itemsWithCoordinates),
      ]);
      return;
    }
    const described = items.filter(({ origins }) => origins.table);
    const reported = items.filter(({ origins }) => origins.status);
    const [statuses = row.statusEntries, resolving = row.entriesThatResolve] = DISTINCT[nameOf(row.statusFile)] ?? [];
    expect(described).toHaveLength(Number(row.items));
    expect(described.filter(({ anchor }) => anchor)).toHaveLength(
      row.itemsWithCoordinates - (AT_NULL_ISLAND[nameOf(row.tableFile)] ?? 0),
    );
    if (!row.statusFile) return;
    expect(reported).toHaveLength(Number(statuses));
    expect(reported.filter(({ origins }) => origins.table)).toHaveLength(Number(resolving));
  });

  it("takes none of NDW's marks for a speed", async () => {
    const { items } = await imported({
      tableFile: 'feeds/publications/measurements/nl-ndw-sitetable-v2.xml',
      statusFile: 'feeds/publications/measurements/nl-ndw-trafficspeed-v2.xml.gz',
    });
    const values = items.flatMap((item) => item.values);
    const speeds = values.filter(({ quantity }) => quantity === 'speed');
    expect([values.length, speeds.length]).toEqual([189_986, 94_990]);
    expect(speeds.filter(({ value }) => value === null)).toHaveLength(36_024 + 25_019 + 35);
  });
});

const QUANTITIES = {
  relativeHumidity: 'humidity',
  airTemperature: 'air-temperature',
  vehicleFlow: 'flow',
  averageVehicleSpeed: 'speed',
  occupancy: 'occupancy',
  travelTime: 'travel-time',
  parkingNumberOfVacantSpaces: 'vacant-spaces',
  totalNumberOfVacantParkingSpaces: 'vacant-spaces',
  availableSpaces: 'vacant-spaces',
  parkingSiteStatus: 'status',
  status: 'status',
  maxPowerAtSocket: 'power',
  deviceUrl: 'url',
};
const BOUNDS = { lessThan: 'under', greaterThan: 'over', lessThanOrEqualTo: 'up to' };
const firstOf = (item, quantity) => item.values.find((value) => value.quantity === quantity)?.value;
const squeezed = (text) => text.replace(/\s+/g, ' ');
const inWords = (name) => name.replace(/[A-Z]/g, ' $&').toLowerCase();

function channelOf(parts) {
  const lane = parts.find((part) => part.startsWith('lane'))?.replace('lane', 'lane ');
  const bounds = parts.filter((part) => part.includes(':')).map((part) => part.split(':'));
  const lengths = bounds.map(([comparison, metres]) => `${BOUNDS[comparison]} ${metres} m`).join(' and ');
  const vehicles = parts.includes('anyVehicle') ? 'all' : lengths;
  return { ...(lane && { lane }), ...(vehicles && { vehicles }) };
}

/** Holds an item against the row's value, and gives that value's own time where it has one. */
function expectValue(item, { quantity, value, time, statusFile }) {
  const [name, ...parts] = quantity.split(' ');
  if (name === 'text') expect(squeezed(firstOf(item, 'text'))).toBe(squeezed(value.replace(/ \||\\n/g, ' ')));
  else if (name === 'pictograms') expect(firstOf(item, name)).toBe(value.replace(' | ', ', '));
  else if (name === 'message') expect([item.details.pages, firstOf(item, 'text')]).toEqual([[], '']);
  else if (name === 'PNG') {
    const bytes = Buffer.from(item.details.pages[0].image.base64, 'base64');
    expect(`${bytes.readUInt32BE(16)}x${bytes.readUInt32BE(20)}`).toBe(value);
  } else if (name.endsWith('Type')) expect(firstOf(item, 'kind')).toContain(inWords(value));
  else {
    const isForecast = statusFile.includes('fused') && time.includes('14:29');
    const wanted = `${isForecast ? 'forecast-' : ''}${QUANTITIES[name]}`;
    const index = /index=(\d+)/.exec(quantity)?.[1];
    const found = item.values.find((one) => one.quantity === wanted && (!index || one.index === Number(index)));
    expect(found).toMatchObject(channelOf(parts));
    if (Number.isNaN(Number(value))) expect(found.value.toLowerCase()).toBe(value.toLowerCase());
    else expect(found.value).toBeCloseTo(Number(value), 2);
    return found.time;
  }
}

const firstPoint = (coordinates) => (Array.isArray(coordinates[0]) ? firstPoint(coordinates[0]) : coordinates);
/** South-west and north-east corners, for the rows that give metres. */
const REGIONS = { no: [4, 57, 12, 64], de: [9.1, 48.7, 9.3, 48.85] };

function expectPlace({ anchor, geometry }, { lat, lon, tableFile }) {
  if (!lat) return expect(anchor).toBeUndefined();
  if (lat > 90) {
    const [west, south, east, north] = REGIONS[nameOf(tableFile).slice(0, 2)];
    return expect(anchor).toSatisfy(([x, y]) => x > west && x < east && y > south && y < north);
  }
  const shapes = geometry.geometries ?? [geometry];
  const positions = shapes.flatMap(({ coordinates }) => [firstPoint(coordinates), coordinates.at(-1)]);
  expect([anchor, ...positions]).toContainEqual([expect.closeTo(Number(lon), 5), expect.closeTo(Number(lat), 5)]);
}

describe.skipIf(!hasCorpus)('single real values', { timeout: 120_000 }, () => {
  it.each(rowsOf('spot.tsv'))('reads $quantity of $itemId as $value', async (row) => {
    const { items, records } = await imported(row);
    if (row.kind === 'situations') {
      const { summary } = records.find((record) => record.summary.id === row.itemId);
      // Colombia's time without an offset is Bogotá's.
      expect(summary.validity.start).toBe(
        Date.parse(/\d\d:\d\d:\d\d$/.test(row.value) ? `${row.value}-05:00` : row.value),
      );
      expect(Boolean(summary.anchor)).toBe(Boolean(row.lat));
      return;
    }
    const item = items.find(({ id }) => id === row.itemId);
    if (row.name) expect(item.name).toBe(row.name);
    expectPlace(item, row);
    // NTIS sends some thirty travel times under one site and time. The row is any of them, and the item has the last.
    if (row.statusFile.includes('anpr')) {
      const entries = gunzipSync(readFileSync(corpus(row.statusFile)))
        .toString()
        .split('siteMeasurements>');
      const sent = entries
        .filter((entry) => entry.includes(row.itemId))
        .map((entry) => Number(/duration>([\d.]+)/.exec(entry)[1]));
      expect(sent).toContain(Number(row.value));
      row.value = String(sent.at(-1));
    }
    const time = expectValue(item, row) ?? item.updated;
    const stated = Date.parse(row.time.replace(' (publication)', ''));
    // Some rows have no time, and one a date that does not exist.
    if (!Number.isNaN(stated)) expect(new Date(time)).toEqual(new Date(stated));
  });
});
