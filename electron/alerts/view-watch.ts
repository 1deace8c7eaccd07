import { type Entry, matcherOf } from '../../shared/filter/match.ts';
import { priorityOf } from '../../shared/filter/order.ts';
import type { SavedView } from '../../shared/filter/saved-view.ts';
import { type RecordRow, SEVERITIES, type Severity, type Time } from '../../shared/model/record.ts';
import { routeTo } from '../../shared/route.ts';
import { statusAt } from '../../shared/validity/status.ts';
import type { AlertDraft } from './alert.ts';

/** More news than this at once is told in one alert. */
const MOST_AT_ONCE = 5;

export interface News extends Entry {
  cause: 'entered' | 'worsened';
  view: SavedView;
}

/** Remembers which records are in a view, to tell when one enters it or worsens. */
export interface ViewWatch {
  view: SavedView;
  see(row: RecordRow, at: Time): News | undefined;
  /** The live records that pass all of the filter but its statuses: the clock alone can bring them in. */
  candidates(): RecordRow[];
  forgetAllBut(keys: Set<number>): void;
}

/** A severity that is stated for the first time is a worsening only from `medium` up. */
const isWorse = (before: Severity, after: Severity): boolean =>
  SEVERITIES.indexOf(after) > SEVERITIES.indexOf(before === 'unknown' ? 'low' : before);

export function watchView(view: SavedView): ViewWatch {
  const matches = matcherOf(view.filter);
  const couldMatch = matcherOf({ ...view.filter, status: [] });
  const known = new Map<number, { row: RecordRow; inside: boolean }>();
  return {
    view,
    see(row, at) {
      const before = known.get(row.key);
      const entry = { row, status: statusAt(row, at) };
      const inside = matches(entry);
      if (row.state === 'live' && couldMatch(entry)) known.set(row.key, { row, inside });
      else known.delete(row.key);
      if (!inside) return undefined;
      if (!before?.inside) return { ...entry, view, cause: 'entered' };
      return isWorse(before.row.summary.severity, row.summary.severity)
        ? { ...entry, view, cause: 'worsened' }
        : undefined;
    },
    candidates: () => Array.from(known.values(), ({ row }) => row),
    forgetAllBut(keys) {
      for (const key of known.keys()) if (!keys.has(key)) known.delete(key);
    },
  };
}

function headline({ row: { summary } }: Entry): string {
  return `${summary.notReal ? 'Test: ' : ''}${[summary.what, summary.where].filter(Boolean).join(' · ')}`;
}

function recordAlert(news: News): AlertDraft {
  const { cause, view, row } = news;
  const body =
    cause === 'entered' ? `New in “${view.name}”.` : `Severity now ${row.summary.severity}, in “${view.name}”.`;
  return { cause, title: headline(news), body, hash: routeTo('situations', { record: row.key }) };
}

function burstAlert(view: SavedView, burst: News[]): AlertDraft {
  const foremost = burst.reduce((a, b) => (priorityOf(b) > priorityOf(a) ? b : a));
  return {
    cause: 'entered',
    title: `${burst.length} records are new or worse in “${view.name}”`,
    body: `Among them: ${headline(foremost)}.`,
    hash: routeTo('situations', { view: view.id, record: foremost.row.key }),
  };
}

/** One alert for a record, however many views it entered, and one for a whole burst in a view. */
export function alertsFor(news: News[]): AlertDraft[] {
  const bursts: AlertDraft[] = [];
  const singles = new Map<number, AlertDraft>();
  for (const [view, ofView] of Map.groupBy(news, (item) => item.view)) {
    if (ofView.length > MOST_AT_ONCE) bursts.push(burstAlert(view, ofView));
    else for (const item of ofView) singles.set(item.row.key, recordAlert(item));
  }
  return [...bursts, ...singles.values()];
}
