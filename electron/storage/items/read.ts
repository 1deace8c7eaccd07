import type { Time } from '../../../shared/base/time.ts';
import type { ItemTerms } from '../../../shared/publications/items/terms.ts';
import type { Stored } from '../../../shared/publications/join.ts';
import type { Description, Status } from '../../../shared/publications/layer.ts';
import type { Database } from '../database/database.ts';
import { latestSampleSteps } from '../samples/latest.ts';
import { lastDelivery, readSources, type Source, type SourceDelivery, sampleSource } from './sources.ts';

export interface Scope {
  supplierId: string;
  layer: string;
  asOf?: Time;
  withEnded?: boolean;
  /** Default: every item. */
  id?: string;
  /** `keys` gives only what counting needs, and `brief` no facts, details or origin. */
  depth: 'keys' | 'brief' | 'whole';
}

/** A source as it was at the moment asked for. */
export interface SourceAt extends Source {
  last: SourceDelivery;
  snapshot: SourceDelivery | undefined;
}

export type Entry = Stored<Description & Status> & { sourceId?: number; terms?: ItemTerms };

export const ITEMS = 'items LEFT JOIN item_contents AS kept USING (piece_id, ordinal)';
export const BRIEF = 'coalesce(kept.brief, items.brief)';
const BATCH_ROWS = 2000;
const COLUMNS: Record<Scope['depth'], string> = {
  keys: `'{"key":' || json_quote(key) || ',"id":' || json_quote(id) || ',"terms":' || terms || '}'`,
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

const CURRENT = 'until IS NULL AND ?2 NOT NULL';
const PAST = 'since <= ?2 AND (until IS NULL OR until > ?2)';
const ENDED = `is_ended AND until <= ?2 AND NOT EXISTS (SELECT 1 FROM items AS later
  WHERE later.source_id = ?1 AND later.key = items.key AND later.revision > items.revision AND later.since <= ?2)`;

export function revisionsOf(database: Database, source: SourceAt, { asOf, id }: Scope, isEnded: boolean): number[] {
  const live = asOf === undefined ? CURRENT : PAST;
  const rows = id === undefined ? 'items_by_source WHERE ?3 IS NULL' : 'items_by_id WHERE id = ?3';
  const sql = `SELECT json_group_array(revision) FROM items INDEXED BY ${rows} AND source_id = ?1 AND ${isEnded ? ENDED : live}`;
  return database.json(sql, source.id, source.last.messageId, id ?? null) ?? [];
}

/** The rows are JSON already, so they are joined as text and parsed a batch at a time. */
function* batchesOf(database: Database, source: SourceAt, scope: Scope, isEnded: boolean): Generator<Entry[]> {
  const sql = `SELECT '[' || group_concat('[' || coalesce(updated_at, 0) || ',' || ${COLUMNS[scope.depth]} || ']') || ']'
    FROM ${scope.depth === 'keys' ? 'items' : ITEMS} WHERE revision IN (SELECT value FROM json_each(?))`;
  const { last, snapshot } = source;
  const confirmedAt = isEnded ? 0 : (snapshot?.publishedAt ?? 0);
  const latest = scope.asOf === undefined ? Number.POSITIVE_INFINITY : last.publishedAt;
  const revisions = revisionsOf(database, source, scope, isEnded);
  for (let start = 0; start < revisions.length; start += BATCH_ROWS) {
    const batch = JSON.stringify(revisions.slice(start, start + BATCH_ROWS));
    const rows = database.json<[Time, Entry, object?, Entry['origin']?][]>(sql, batch) ?? [];
    yield rows.map(([updatedAt, entry, rest, origin]) => {
      entry.publishedAt = Math.max(Math.min(updatedAt, latest), confirmedAt) || last.publishedAt;
      if (entry.terms) Object.assign(entry, { table: entry.terms.table, needsValues: entry.terms.needsValues });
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
export function* sampledEntries(database: Database, sources: SourceAt[], scope: Scope): Generator<Entry[]> {
  const own = new Map(sources.flatMap((one) => (one.side === 'samples' ? [[sampleSource(one), one]] : [])));
  if (!own.size) return;
  for (const step of latestSampleSteps(database, scope)) {
    yield step.flatMap(({ status, origin, source }) => {
      const from = own.get(source);
      const isEnded = !from || origin.messageId < (from.snapshot?.messageId ?? '');
      return isEnded && !scope.withEnded ? [] : Object.assign(status, { origin, publishedAt: status.time, isEnded });
    });
  }
}
