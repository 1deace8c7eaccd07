import { routeTo } from '../../../shared/contract/route.ts';
import type { Entry } from '../../../shared/publications/situations/filter/entry.ts';
import { placeOf } from '../../../shared/publications/situations/filter/place.ts';
import type { SavedView } from '../../../shared/publications/situations/filter/saved-view.ts';
import type { AlertDraft } from './alert.ts';
import type { ViewChange } from './view-tracker.ts';

/** The most single-record alerts that a view raises in a round. More are combined into one alert. */
const MAX_SINGLE_ALERTS = 5;

/** Limits the number of alerts, whether changes come in one snapshot or in hundreds of pushes. */
export interface AlertThrottle {
  alertsFor(changes: ViewChange[]): AlertDraft[];
  /** Includes the changes deferred in the last round, for the views that still alert. */
  startRound(changes: ViewChange[], views: SavedView[]): AlertDraft[];
}

function headline({ row: { summary } }: Entry): string {
  return `${summary.notReal ? 'Test: ' : ''}${[summary.what, placeOf(summary)].filter(Boolean).join(' · ')}`;
}

function recordAlert(change: ViewChange): AlertDraft {
  const { cause, view, row, severity } = change;
  const body =
    cause === 'entered'
      ? `New in “${view.name}”.`
      : `Worse in “${view.name}”${severity === 'unknown' ? '' : `, with severity ${severity}`}.`;
  return { cause, title: headline(change), body, hash: routeTo('situations', { record: row.key }) };
}

function burstAlert(burst: ViewChange[]): AlertDraft {
  const mostUrgent = burst.reduce((a, b) => (b.priority > a.priority ? b : a));
  const { view } = mostUrgent;
  return {
    cause: 'entered',
    title: `${burst.length} records are new or worse in “${view.name}”`,
    body: `Among them: ${headline(mostUrgent)}.`,
    hash: routeTo('situations', { view: view.id, record: mostUrgent.row.key }),
  };
}

export function createAlertThrottle(): AlertThrottle {
  const countByView = new Map<string, number>();
  let waiting: ViewChange[] = [];

  function alertsFor(changes: ViewChange[]): AlertDraft[] {
    const bursts: AlertDraft[] = [];
    // One alert for a record, however many views it entered.
    const singles = new Map<number, AlertDraft>();
    for (const [id, items] of Map.groupBy(changes, ({ view }) => view.id)) {
      const before = countByView.get(id) ?? 0;
      const ofView = [...new Map(items.map((item) => [item.row.key, item])).values()];
      countByView.set(id, before + ofView.length);
      if (before > MAX_SINGLE_ALERTS) waiting = waiting.concat(ofView);
      else if (ofView.length > 1 && before + ofView.length > MAX_SINGLE_ALERTS) bursts.push(burstAlert(ofView));
      else for (const item of ofView) singles.set(item.row.key, recordAlert(item));
    }
    return [...bursts, ...singles.values()];
  }

  return {
    alertsFor,
    startRound(changes, views) {
      const due = waiting.filter(({ view }) => views.some(({ id }) => id === view.id));
      waiting = [];
      countByView.clear();
      return alertsFor(due.concat(changes));
    },
  };
}
