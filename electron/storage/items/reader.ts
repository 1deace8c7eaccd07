import { setImmediate } from 'node:timers/promises';
import type { AlertCTable } from '../../../shared/locations/alert-c-table.ts';
import { type KnownLocations, NO_KNOWN_LOCATIONS } from '../../../shared/locations/known-locations.ts';
import type { Finding } from '../../../shared/model/finding.ts';
import type { Item, ItemOrigin } from '../../../shared/model/item.ts';
import { joinItem, rowOf } from '../../../shared/publications/join.ts';
import { LAYERS } from '../../../shared/publications/registry.ts';
import { Database } from '../database/database.ts';
import { readFindings } from '../database/messages.ts';
import { knownLocationsOf } from '../database/predefined.ts';
import type { ItemQuery, ItemReader, OneItemQuery, SeriesQuery } from '../item-reader.ts';
import { readLayouts } from '../samples/layouts.ts';
import { sampleSeries } from '../samples/series.ts';
import { holdingsCounter } from './holdings.ts';
import { pairsOf } from './pairs.ts';
import { type Entry, type Scope, type SourceAt, sampledEntries, sourcesAt, storedEntries } from './read.ts';
import { readSources } from './sources.ts';
import { originInSnapshot } from './spots.ts';
import { statusSeries } from './status-series.ts';

export interface ItemReaderParts {
  database: Database;
  /** Of the database, for a connection of its own. */
  address(): string;
  locationTables(): Promise<AlertCTable[]>;
}

const knownTo = (database: Database, supplierId: string, tables: AlertCTable[]): KnownLocations =>
  knownLocationsOf(database, supplierId, tables) ?? NO_KNOWN_LOCATIONS;

/** A connection in one transaction, which sees a delivery that is applied meanwhile whole or not at all. */
function steadyView({ address }: ItemReaderParts): Database {
  const database = new Database(address(), 'read');
  database.exec('BEGIN');
  return database;
}

async function* itemsOf(parts: ItemReaderParts, query: ItemQuery, depth: Scope['depth']): AsyncGenerator<Item[]> {
  const tables = await parts.locationTables();
  const database = steadyView(parts);
  try {
    for (const supplierId of new Set(readSources(database, query).map((source) => source.supplierId))) {
      const scope = { ...query, supplierId, depth };
      const known = knownTo(database, supplierId, tables);
      for (const pairs of pairsOf(database, sourcesAt(database, scope), scope)) {
        if (pairs.length) yield pairs.map((pair) => joinItem(supplierId, pair, known));
        await setImmediate();
      }
    }
  } finally {
    database.close();
  }
}

function idOf(database: Database, sources: SourceAt[], scope: Scope, key: string): string | undefined {
  for (const source of sources) {
    const id = database.value<string>('SELECT id FROM items WHERE source_id = ? AND key = ? LIMIT 1', source.id, key);
    if (id !== undefined) return id;
  }
  const find = (id?: string): Entry | undefined =>
    [...sampledEntries(database, sources, { ...scope, id })].flat().find((entry) => entry.key === key);
  return (find(key) ?? find())?.id;
}

/** An unchanged row is in the latest snapshot too, and that is the message which a clean-up keeps. */
function moveToSnapshot(database: Database, sources: SourceAt[], entry: Entry | undefined): void {
  const source = sources.find(({ id }) => id === entry?.sourceId);
  if (!entry || entry.isEnded || !source?.snapshot || entry.origin.messageId >= source.snapshot.messageId) return;
  const origin = originInSnapshot(database, source.id, entry.key);
  if (origin && origin.messageId <= source.last.messageId) entry.origin = origin;
}

async function oneItem({ database, locationTables }: ItemReaderParts, query: OneItemQuery): Promise<Item | undefined> {
  const known = knownTo(database, query.supplierId, await locationTables());
  const scope: Scope = { ...query, depth: 'whole' };
  const sources = sourcesAt(database, scope);
  const id = idOf(database, sources, scope, query.key);
  const pairs = id === undefined ? [] : [...pairsOf(database, sources, { ...scope, id })].flat();
  const pair = pairs.find(([row, status]) => (status ?? row)?.key === query.key);
  for (const entry of pair ?? []) moveToSnapshot(database, sources, entry);
  return pair && joinItem(query.supplierId, pair, known);
}

function findingsAt(database: Database, origin: ItemOrigin | undefined): Finding[] {
  if (!origin) return [];
  const { path } = origin.spot;
  return readFindings(database, origin.messageId).filter((one) => one.path === path || one.path.startsWith(`${path}/`));
}

/** Lanes and vehicle classes are those of the latest table. */
function seriesOf(database: Database, query: SeriesQuery): ReturnType<ItemReader['series']> {
  const scope: Scope = { ...query, withEnded: true, depth: 'brief' };
  const [row] = [...storedEntries(database, sourcesAt(database, scope), 'descriptions', scope)].flat();
  const values = [...sampleSeries(database, query, row?.channels), ...statusSeries(database, query)];
  return values.sort((a, b) => a.time - b.time);
}

export function itemReader(parts: ItemReaderParts): ItemReader {
  const { database } = parts;
  const holdingsOf = holdingsCounter();
  return {
    async holdings(asOf) {
      const view = steadyView(parts);
      return holdingsOf(view, asOf).finally(() => view.close());
    },
    items: (query) => itemsOf(parts, query, 'whole'),
    async *rows(query) {
      const layer = LAYERS.find(({ name }) => name === query.layer);
      for await (const items of itemsOf(parts, query, 'brief')) yield items.map((item) => rowOf(item, layer));
    },
    has: ({ isRow, ...query }) =>
      readSources(database, query).some(({ id, side }) => {
        if ((side === 'descriptions') !== isRow || query.id === undefined) return (side === 'descriptions') === isRow;
        if (side === 'samples') return readLayouts(database, query).size > 0;
        return Boolean(database.get('SELECT 1 FROM items WHERE source_id = ? AND id = ? LIMIT 1', id, query.id));
      }),
    item: (query) => oneItem(parts, query),
    findings: ({ origins: { table, status } }) => [
      ...findingsAt(database, table),
      ...(JSON.stringify(table) === JSON.stringify(status) ? [] : findingsAt(database, status)),
    ],
    series: (query) => seriesOf(database, query),
  };
}
