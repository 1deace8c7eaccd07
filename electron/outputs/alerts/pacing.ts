import { routeTo } from '../../../shared/contract/route.ts';
import type { Entry } from '../../../shared/publications/situations/filter/entry.ts';
import type { SavedView } from '../../../shared/publications/situations/filter/saved-view.ts';
import type { AlertDraft } from './alert.ts';
import type { News } from './view-watch.ts';

/** A view tells of this many records one by one in a round. More than that are told in one alert. */
const MOST_IN_A_ROUND = 5;

/** Turns news into alerts without a flood, whether it comes in one snapshot or in hundreds of pushes. */
export interface Pacing {
  tell(news: News[]): AlertDraft[];
  /** Also tells what had to wait in the last round, for the views that still alert. */
  startRound(news: News[], views: SavedView[]): AlertDraft[];
}

function headline({ row: { summary } }: Entry): string {
  return `${summary.notReal ? 'Test: ' : ''}${[summary.what, summary.where].filter(Boolean).join(' · ')}`;
}

function recordAlert(news: News): AlertDraft {
  const { cause, view, row, severity } = news;
  const body =
    cause === 'entered'
      ? `New in “${view.name}”.`
      : `Worse in “${view.name}”${severity === 'unknown' ? '' : `, with severity ${severity}`}.`;
  return { cause, title: headline(news), body, hash: routeTo('situations', { record: row.key }) };
}

function burstAlert(burst: News[]): AlertDraft {
  const foremost = burst.reduce((a, b) => (b.priority > a.priority ? b : a));
  const { view } = foremost;
  return {
    cause: 'entered',
    title: `${burst.length} records are new or worse in “${view.name}”`,
    body: `Among them: ${headline(foremost)}.`,
    hash: routeTo('situations', { view: view.id, record: foremost.row.key }),
  };
}

export function createPacing(): Pacing {
  const told = new Map<string, number>();
  let waiting: News[] = [];

  function tell(news: News[]): AlertDraft[] {
    const bursts: AlertDraft[] = [];
    // One alert for a record, however many views it entered.
    const singles = new Map<number, AlertDraft>();
    for (const [id, items] of Map.groupBy(news, ({ view }) => view.id)) {
      const before = told.get(id) ?? 0;
      const ofView = [...new Map(items.map((item) => [item.row.key, item])).values()];
      told.set(id, before + ofView.length);
      if (before > MOST_IN_A_ROUND) waiting = waiting.concat(ofView);
      else if (ofView.length > 1 && before + ofView.length > MOST_IN_A_ROUND) bursts.push(burstAlert(ofView));
      else for (const item of ofView) singles.set(item.row.key, recordAlert(item));
    }
    return [...bursts, ...singles.values()];
  }

  return {
    tell,
    startRound(news, views) {
      const due = waiting.filter(({ view }) => views.some(({ id }) => id === view.id));
      waiting = [];
      told.clear();
      return tell(due.concat(news));
    },
  };
}
