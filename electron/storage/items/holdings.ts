import { setImmediate } from 'node:timers/promises';
import type { Time } from '../../../shared/base/time.ts';
import type { LayerHolding } from '../../../shared/model/item.ts';
import { hasOwnPlace } from '../../../shared/publications/layer.ts';
import { LAYERS } from '../../../shared/publications/registry.ts';
import type { Database } from '../database/database.ts';
import { pairsOf } from './pairs.ts';
import { revisionsOf, type Scope, type SourceAt, sourcesAt } from './read.ts';
import { placingCount, readSources } from './sources.ts';

const MISSING_TABLES_NAMED = 20;
const BATCH_KEYS = 10_000;

type Counts = Pick<LayerHolding, 'items' | 'withoutTable' | 'missingTables'>;

/** Where every current status has its row in the one table, as is usual, the indexes tell, in a fraction of the time. */
async function countByIndex(database: Database, sources: SourceAt[], scope: Scope): Promise<Counts | undefined> {
  const [table, statuses] = ['descriptions', 'statuses'].map((side) => sources.find((one) => one.side === side));
  if (!table || !statuses || sources.length > 2 || scope.asOf !== undefined) return undefined;
  const sql = `SELECT 1 FROM json_each(?1) CROSS JOIN items AS status ON status.revision = value WHERE NOT EXISTS (
    SELECT 1 FROM items INDEXED BY items_by_key WHERE source_id = ?2 AND items.key = status.key AND until IS NULL) LIMIT 1`;
  const revisions = revisionsOf(database, statuses, scope, false);
  for (let start = 0; start < revisions.length; start += BATCH_KEYS, await setImmediate()) {
    if (database.get(sql, JSON.stringify(revisions.slice(start, start + BATCH_KEYS)), table.id)) return undefined;
  }
  return { items: revisionsOf(database, table, scope, false).length, withoutTable: 0, missingTables: [] };
}

async function countPairs(database: Database, sources: SourceAt[], scope: Scope): Promise<Counts> {
  let [items, withoutTable] = [0, 0];
  const missing = new Set<string>();
  const held = new Set(sources.flatMap(({ state }) => state.tables?.map(({ id }) => id) ?? []));
  for (const pairs of pairsOf(database, sources, scope)) {
    items += pairs.length;
    for (const [row, status] of pairs) {
      if (row || !status || status.terms?.hasPlace || hasOwnPlace(status)) continue;
      withoutTable++;
      if (status.table && !held.has(status.table) && missing.size < MISSING_TABLES_NAMED) missing.add(status.table);
    }
    await setImmediate();
  }
  return { items, withoutTable, missingTables: [...missing] };
}

async function count(database: Database, sources: SourceAt[], scope: Scope, revision: string): Promise<LayerHolding> {
  const counts = (await countByIndex(database, sources, scope)) ?? (await countPairs(database, sources, scope));
  const latest = sources.find(({ side }) => side !== 'descriptions') ?? sources[0];
  const { layer, supplierId } = scope;
  const updated = latest?.last.publishedAt ?? null;
  return { layer, supplierId, ...counts, updated, revision };
}

/** Gives what each supplier has in each layer. A layer is counted again only after a delivery to it. */
export function holdingsCounter(): (database: Database, asOf: Time | undefined) => Promise<LayerHolding[]> {
  const counted = new Map<string, { revision: string; counting: Promise<LayerHolding> }>();
  return async (database, asOf) => {
    const holdings: LayerHolding[] = [];
    for (const { name: layer } of LAYERS) {
      for (const supplierId of new Set(readSources(database, { layer }).map((source) => source.supplierId))) {
        const scope: Scope = { supplierId, layer, asOf, depth: 'keys' };
        const sources = sourcesAt(database, scope);
        const revision = [placingCount(database), ...sources.map(({ id, last }) => `${id}.${last.messageId}`)].join(
          ' ',
        );
        const name = `${layer} ${supplierId} ${asOf === undefined}`;
        const known = counted.get(name);
        // Requests that come together, as at the window's start, wait for one count.
        const counting = known?.revision === revision ? known.counting : count(database, sources, scope, revision);
        counted.set(name, { revision, counting });
        counting.catch(() => counted.delete(name));
        const holding = await counting;
        if (holding.items > 0) holdings.push(holding);
      }
    }
    return holdings;
  };
}
