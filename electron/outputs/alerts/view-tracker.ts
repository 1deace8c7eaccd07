import type { Time } from '../../../shared/base/time.ts';
import type { RecordRow } from '../../../shared/model/record.ts';
import { trendOf } from '../../../shared/publications/situations/changes/trend.ts';
import { type Entry, entryAt } from '../../../shared/publications/situations/filter/entry.ts';
import { matcherOf } from '../../../shared/publications/situations/filter/match.ts';
import type { SavedView } from '../../../shared/publications/situations/filter/saved-view.ts';

export interface ViewChange extends Entry {
  cause: 'entered' | 'worsened';
  view: SavedView;
}

/** Remembers which records are in a view, to tell when one enters it or worsens. */
export interface ViewTracker {
  view: SavedView;
  observe(row: RecordRow, at: Time): ViewChange | undefined;
  /** The live records that pass all of the filter but its statuses: the clock alone can bring them in. */
  candidates(): RecordRow[];
  forgetAllBut(keys: Set<number>): void;
}

export function trackView(view: SavedView): ViewTracker {
  const matches = matcherOf(view.filter);
  const couldMatch = matcherOf({ ...view.filter, status: [] });
  const known = new Map<number, { row: RecordRow; inside: boolean }>();
  return {
    view,
    observe(row, at) {
      const before = known.get(row.key);
      const entry = entryAt(row, at);
      const inside = matches(entry);
      if (row.state === 'live' && couldMatch(entry)) known.set(row.key, { row, inside });
      else known.delete(row.key);
      if (!inside) return undefined;
      if (!before?.inside) return { ...entry, view, cause: 'entered' };
      const isWorse = before.row !== row && trendOf(before.row.summary, row.summary)?.change === 'worsened';
      return isWorse ? { ...entry, view, cause: 'worsened' } : undefined;
    },
    candidates: () => Array.from(known.values(), ({ row }) => row),
    forgetAllBut(keys) {
      for (const key of known.keys()) if (!keys.has(key)) known.delete(key);
    },
  };
}
