import { setImmediate as nextTurn } from 'node:timers/promises';
import { isSameFilter } from '../../../shared/publications/situations/filter/filter.ts';
import type { MomentOf } from '../../../shared/publications/situations/filter/moment.ts';
import type { SavedView } from '../../../shared/publications/situations/filter/saved-view.ts';
import type { Store } from '../../storage/store.ts';
import type { AlertDraft } from './alert.ts';
import { createPacing } from './pacing.ts';
import { type News, type ViewWatch, watchView } from './view-watch.ts';

const RECORDS_PER_TURN = 1000;
/** A supplier with this many earlier messages is not new, whatever became of them. */
const MESSAGES_SEARCHED = 100;

/** Call one method at a time. */
export interface RecordAlerts {
  /** What deliveries have brought since the last call. */
  catchUp(momentOf: MomentOf): Promise<AlertDraft[]>;
  /** What the passing of time has brought. */
  tick(momentOf: MomentOf): Promise<AlertDraft[]>;
  /** Takes note of what these views hold already, which is no news. `afresh` does so even for views it knows. */
  watch(views: SavedView[], momentOf: MomentOf, afresh: boolean): Promise<void>;
}

/** Whether a message only tells how things stood when its supplier was added. A pushed update is always news. */
function isOpening({ messages }: Store, messageId: string): boolean {
  const message = messages.get(messageId);
  if (!message || (message.arrival.channel === 'push' && message.mode !== 'snapshot')) return false;
  const earlier = messages.list({ supplierId: message.supplierId, before: messageId, limit: MESSAGES_SEARCHED });
  return earlier.length < MESSAGES_SEARCHED && !earlier.some(({ outcome }) => outcome === 'applied');
}

export function createRecordAlerts(store: Store): RecordAlerts {
  let cursor = store.records.cursor();
  let watches: ViewWatch[] = [];
  const pacing = createPacing();

  async function withoutOpenings(news: News[]): Promise<News[]> {
    // The changes of one delivery share its time of receipt, so one look-up serves them all.
    const deliveries = Map.groupBy(news, ({ row }) => `${row.supplierId} ${row.since}`);
    const kept: News[][] = [];
    for (const brought of deliveries.values()) {
      const revision = brought[0] && store.records.revision(brought[0].row.revision);
      if (revision && !isOpening(store, revision.messageId)) kept.push(brought);
      await nextTurn();
    }
    return kept.flat();
  }

  return {
    async catchUp(momentOf) {
      const after = cursor;
      cursor = store.records.cursor();
      if (cursor === after || watches.length === 0) return [];
      const news: News[] = [];
      for await (const rows of store.records.rows({ after })) {
        for (const row of rows.filter(({ revision }) => revision <= cursor)) {
          news.push(...watches.flatMap((watch) => watch.see(row, momentOf(row)) ?? []));
        }
      }
      return pacing.tell(await withoutOpenings(news));
    },

    async tick(momentOf) {
      const news: News[] = [];
      for (const watch of watches) {
        for (const [index, row] of watch.candidates().entries()) {
          const seen = watch.see(row, momentOf(row));
          if (seen) news.push(seen);
          if (index % RECORDS_PER_TURN === 0) await nextTurn();
        }
      }
      return pacing.startRound(
        news,
        watches.map(({ view }) => view),
      );
    },

    async watch(views, momentOf, afresh) {
      const before = watches;
      const isCurrent = (watch: ViewWatch, view: SavedView): boolean =>
        watch.view.name === view.name && isSameFilter(watch.view.filter, view.filter) && watch.view.id === view.id;
      watches = views.map((view) => before.find((watch) => isCurrent(watch, view)) ?? watchView(view));
      const unread = watches.filter((watch) => afresh || !before.includes(watch));
      if (unread.length === 0) return;
      const present = new Set<number>();
      for await (const rows of store.records.rows({ liveOnly: true })) {
        for (const row of rows) {
          present.add(row.key);
          // What came after the cursor is news, and is left for `catchUp`.
          if (row.revision <= cursor) for (const watch of unread) watch.see(row, momentOf(row));
        }
      }
      for (const watch of unread) watch.forgetAllBut(present);
    },
  };
}
