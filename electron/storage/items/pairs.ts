import { type Pair, Pairing } from '../../../shared/publications/join.ts';
import type { Database } from '../database/database.ts';
import { type Entry, type Scope, type SourceAt, sampledEntries, storedEntries } from './read.ts';

const BATCH_PAIRS = 2000;

/** An item may have a status from several sources. The one of the later time counts. */
function keepStatus(statuses: Map<string, Entry>, next: Entry): void {
  const held = statuses.get(next.key);
  const isLater =
    held && !next.isEnded && (held.isEnded || (next.time ?? next.publishedAt) > (held.time ?? held.publishedAt));
  if (!held || isLater) statuses.set(next.key, next);
}

/** A supplier's rows and statuses in one layer, paired. Some batches are empty, so that the caller can pause. */
export function* pairsOf(database: Database, sources: SourceAt[], scope: Scope): Generator<Pair<Entry, Entry>[]> {
  const statuses = new Map<string, Entry>();
  for (const batches of [
    storedEntries(database, sources, 'statuses', scope),
    sampledEntries(database, sources, scope),
  ]) {
    for (const batch of batches) {
      for (const status of batch) keepStatus(statuses, status);
      yield [];
    }
  }
  const pairing = new Pairing<Entry, Entry>(statuses);
  const tables = sources.filter(({ side }) => side === 'descriptions').length;
  const hasValues = tables < sources.length;
  const seen = tables > 1 ? new Set<string>() : undefined;
  for (const batch of storedEntries(database, sources, 'descriptions', scope)) {
    const pairs: Pair<Entry, Entry>[] = [];
    for (const row of batch) {
      if ((row.needsValues && !hasValues) || seen?.has(row.key)) continue;
      seen?.add(row.key);
      const pair = pairing.take(row);
      if (pair) pairs.push(pair);
    }
    yield pairs;
  }
  const rest = [...pairing.rest()];
  for (let start = 0; start < rest.length; start += BATCH_PAIRS) yield rest.slice(start, start + BATCH_PAIRS);
}
