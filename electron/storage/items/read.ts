import type { Time } from '../../../shared/base/time.ts';
import type { Stored } from '../../../shared/publications/join.ts';
import type { Description, Status } from '../../../shared/publications/layer.ts';
import type { Database } from '../database/database.ts';
import { latestSamples } from '../samples/latest.ts';
import { lastDelivery, readSources, type Source, type SourceDelivery, sampleSource } from './sources.ts';

export interface Scope {
  supplierId: string;
  layer: string;
  asOf?: Time;
  withEnded?: boolean;
  /** Default: every item. */
  id?: string;
  /** `keys` gives only `key`, `id`, `table`, `needsValues` and `isEnded`; `brief` no facts, details or origin. */
  depth: 'keys' | 'brief' | 'whole';
}

/** A source as it was at the moment asked for. */
export interface SourceAt extends Source {
  last: SourceDelivery;
  snapshot: SourceDelivery | undefined;
}

export type Entry = Stored<Description & Status> & { sourceId?: number };

export const ITEMS = 'items LEFT JOIN item_contents AS kept USING (piece_id, ordinal)';
export const BRIEF = 'coalesce(kept.brief, items.brief)';
const BATCH_ROWS = 2000;
const COLUMNS: Record<Scope['depth'], string> = {
  keys: `json_object('key', key, 'id', id, 'table', items.brief ->> 'table')`,
  brief: BRIEF,
  whole: `${BRIEF} || ',' || coalesce(kept.rest, items.rest, '{}') || ',{"messageId":"' || message_id || '","spot":' || spot || '}'`,
};

/** The one that delivered last comes first. */
export function sourcesAt(database: Database, scope: Pick<Scope, 'supplierId' | 'layer' | 'asOf'>): SourceAt[] {
  return readSources(database, scope)
    .flatMap((source) => {
      const last = lastDelivery(database, source.id, scope.asOf);
      return last ? { ...source, last, snapshot: lastDelivery(database, source.id, scope.asOf, 'snapshot') } : [];
    })
    .sort((a, b) => (a.last.messageId < b.last.messageId ? 1 : -1));
}

function conditionOf({ asOf, id }: Scope, isEnded: boolean): string {
  const current =
    asOf === undefined ? 'until IS NULL AND ?2 NOT NULL' : 'since <= ?2 AND (+until IS NULL OR +until > ?2)';
  const ended = `is_ended AND +until <= ?2 AND NOT EXISTS (SELECT 1 FROM items AS later
    WHERE later.source_id = ?1 AND later.key = items.key AND later.revision > items.revision AND later.since <= ?2)`;
  const isIndexed = id === undefined && asOf === undefined && !isEnded;
  const source =
    id === undefined ? `${isIndexed ? '' : '+'}source_id = ?1 AND ?4 IS NULL` : 'source_id = ?1 AND id = ?4';
  return `${source} AND ${isEnded ? ended : id === undefined ? current : current.replace(/^until/, '+until')}`;
}

/** The rows are JSON already, so they are joined as text and parsed a batch at a time. */
function* batchesOf(database: Database, source: SourceAt, scope: Scope, isEnded: boolean): Generator<Entry[]> {
  const sql = `SELECT max(revision) AS last, '[' || group_concat(row) || ']' AS rows FROM (
    SELECT revision, '[' || coalesce(updated_at, 0) || ',' || ${COLUMNS[scope.depth]} || ']' AS row
    FROM ${scope.depth === 'keys' ? 'items' : ITEMS}
    WHERE ${conditionOf(scope, isEnded)} AND revision > ?3 ORDER BY revision LIMIT ${BATCH_ROWS})`;
  const { last, snapshot } = source;
  const confirmedAt = isEnded ? 0 : (snapshot?.publishedAt ?? 0);
  const latest = scope.asOf === undefined ? Number.POSITIVE_INFINITY : last.publishedAt;
  for (let after: number | null = 0; after !== null; ) {
    type Batch = { last: number | null; rows: string | null };
    const batch = database.get(sql, source.id, last.messageId, after, scope.id ?? null) as Batch;
    const rows: [Time, Entry, object?, Entry['origin']?][] = JSON.parse(batch.rows ?? '[]');
    after = rows.length < BATCH_ROWS ? null : batch.last;
    yield rows.map(([updatedAt, entry, rest, origin]) => {
      entry.publishedAt = Math.max(Math.min(updatedAt, latest), confirmedAt) || last.publishedAt;
      if (isEnded) entry.isEnded = true;
      return origin ? Object.assign(entry, rest, { origin, sourceId: source.id }) : entry;
    });
  }
}

/** One side's rows. Of those with one key, the one that counts comes first. */
export function* storedEntries(
  database: Database,
  sources: SourceAt[],
  side: Source['side'],
  scope: Scope,
): Generator<Entry[]> {
  for (const isEnded of scope.withEnded ? [false, true] : [false])
    for (const source of sources) if (source.side === side) yield* batchesOf(database, source, scope, isEnded);
}

/** The latest measurements. Those that a later snapshot of their source left out have ended. */
export function sampledEntries(database: Database, sources: SourceAt[], scope: Scope): Entry[] {
  const own = new Map(sources.flatMap((one) => (one.side === 'samples' ? [[sampleSource(one), one]] : [])));
  if (!own.size) return [];
  return latestSamples(database, scope).flatMap(({ status, origin, source }) => {
    const from = own.get(source);
    const isEnded = !from || origin.messageId < (from.snapshot?.messageId ?? '');
    return isEnded && !scope.withEnded ? [] : Object.assign(status, { origin, publishedAt: status.time, isEnded });
  });
}
