import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Time } from '../../../shared/base/time.ts';
import { statusAt } from '../../../shared/datex/validity/status.ts';
import { CURRENT_STATUSES, isSameFilter } from '../../../shared/publications/situations/filter/filter.ts';
import type { MomentOf } from '../../../shared/publications/situations/filter/moment.ts';
import type { SavedView } from '../../../shared/publications/situations/filter/saved-view.ts';
import type { Store } from '../../storage/store.ts';
import type { Alert, AlertDraft } from './alert.ts';
import { createAlertThrottle } from './throttle.ts';
import { trackView, type ViewChange, type ViewTracker } from './view-tracker.ts';

const RECORDS_PER_BATCH = 1000;
/** A supplier with this many earlier messages is not new, whatever became of them. */
const MESSAGES_SEARCHED = 100;

/** Call one method at a time. */
export interface RecordAlerts {
  /** Alerts for the deliveries since the last call. */
  checkDeliveries(momentOf: MomentOf): Promise<AlertDraft[]>;
  /** Alerts for records whose status changed with the clock. */
  tick(momentOf: MomentOf): Promise<AlertDraft[]>;
  /** Notes what these views already hold, without alerts. `force` does so even for views it knows. */
  watch(views: SavedView[], momentOf: MomentOf, force: boolean): Promise<void>;
}

/** Whether a message is a new supplier's first state, which raises no alerts. A pushed update never is. */
export function isInitialDelivery({ messages }: Store, messageId: string): boolean {
  const message = messages.get(messageId);
  if (!message || (message.arrival.channel === 'push' && message.mode !== 'snapshot')) return false;
  const earlier = messages.list({ supplierId: message.supplierId, before: messageId, limit: MESSAGES_SEARCHED });
  return earlier.length < MESSAGES_SEARCHED && !earlier.some(({ outcome }) => outcome === 'applied');
}

/** Whether an alert tells of one record, and that is over. */
export function hasEnded({ hash, title, clearedAt }: Alert, { records }: Store, now: Time): boolean {
  const key = clearedAt === undefined && /\?record=(\d+)$/.exec(hash)?.[1];
  const row = key ? records.current(Number(key)) : undefined;
  // After a rebuild a key may be another record's.
  return !!row && title.includes(row.summary.what) && !CURRENT_STATUSES.includes(statusAt(row, now));
}

export function createRecordAlerts(store: Store): RecordAlerts {
  let cursor = store.records.cursor();
  let trackers: ViewTracker[] = [];
  const throttle = createAlertThrottle();

  async function withoutInitialDeliveries(changes: ViewChange[]): Promise<ViewChange[]> {
    // The changes of one delivery share its time of receipt, so one look-up serves them all.
    const deliveries = Map.groupBy(changes, ({ row }) => `${row.supplierId} ${row.since}`);
    const kept: ViewChange[][] = [];
    for (const delivered of deliveries.values()) {
      const revision = delivered[0] && store.records.revision(delivered[0].row.revision);
      if (revision && !isInitialDelivery(store, revision.messageId)) kept.push(delivered);
      await nextTurn();
    }
    return kept.flat();
  }

  return {
    async checkDeliveries(momentOf) {
      const after = cursor;
      cursor = store.records.cursor();
      if (cursor === after || trackers.length === 0) return [];
      const changes: ViewChange[] = [];
      for await (const rows of store.records.rows({ after })) {
        for (const row of rows.filter(({ revision }) => revision <= cursor)) {
          changes.push(...trackers.flatMap((tracker) => tracker.observe(row, momentOf(row)) ?? []));
        }
      }
      return throttle.alertsFor(await withoutInitialDeliveries(changes));
    },

    async tick(momentOf) {
      const changes: ViewChange[] = [];
      for (const tracker of trackers) {
        for (const [index, row] of tracker.candidates().entries()) {
          const change = tracker.observe(row, momentOf(row));
          if (change) changes.push(change);
          if (index % RECORDS_PER_BATCH === 0) await nextTurn();
        }
      }
      return throttle.startRound(
        changes,
        trackers.map(({ view }) => view),
      );
    },

    async watch(views, momentOf, force) {
      const before = trackers;
      const isCurrent = (tracker: ViewTracker, view: SavedView): boolean =>
        tracker.view.name === view.name &&
        isSameFilter(tracker.view.filter, view.filter) &&
        tracker.view.id === view.id;
      trackers = views.map((view) => before.find((tracker) => isCurrent(tracker, view)) ?? trackView(view));
      const unread = trackers.filter((tracker) => force || !before.includes(tracker));
      if (unread.length === 0) return;
      const present = new Set<number>();
      for await (const rows of store.records.rows({ liveOnly: true })) {
        for (const row of rows) {
          present.add(row.key);
          // Changes after the cursor are left for `checkDeliveries`.
          if (row.revision <= cursor) for (const tracker of unread) tracker.observe(row, momentOf(row));
        }
      }
      for (const tracker of unread) tracker.forgetAllBut(present);
    },
  };
}
