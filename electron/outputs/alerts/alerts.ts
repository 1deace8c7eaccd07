import { randomUUID } from 'node:crypto';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Time } from '../../../shared/base/time.ts';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { frozenTimesOf, momentsOf } from '../../../shared/publications/situations/filter/moment.ts';
import { openSavedViews, type SavedViews } from '../../config/saved-views.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import type { Exchange } from '../../exchange/exchange.ts';
import type { CatchUp } from '../../ingest/catch-up.ts';
import { openJsonState, readJsonFile } from '../../platform/files/json-file.ts';
import type { Log } from '../../platform/log.ts';
import { type AppEvents, createSignal, type Signal } from '../../platform/signal.ts';
import type { Store } from '../../storage/store.ts';
import { type Alert, type AlertDraft, alertSchema } from './alert.ts';
import { createRecordAlerts, hasEnded } from './record-alerts.ts';
import { createSupplierAlerts, isResolved } from './supplier-alerts.ts';
import { withoutRecordings } from './without-recordings.ts';

const MAX_KEPT = 200;
const TICK_MS = 15_000;
/** Deliveries that come within this time are checked together. */
const DEBOUNCE_MS = 250;

const fileSchema = z.object({
  /** Newest first. */
  alerts: z.array(alertSchema).default([]),
  /** Suppliers whose problems raise no alert. */
  mutedSuppliers: z.array(z.string()).default([]),
});

export interface Alerts {
  raised: Signal<Alert>;
  views: SavedViews;
  state(): z.infer<typeof fileSchema>;
  acknowledge(ids: string[]): Promise<void>;
  mute(supplierId: string, muted: boolean): Promise<void>;
  /** Resolves when everything that has happened so far has been checked for alerts. */
  settle(): Promise<void>;
  close(): Promise<void>;
}

const isSameAlert = (a: Alert, b: Alert): boolean =>
  a.title === b.title && a.body === b.body && a.hash === b.hash && Math.abs(a.at - b.at) <= 2 * TICK_MS;

/** A damaged list of old alerts must not prevent the start. */
async function setAsideIfDamaged(path: string, log: Log): Promise<void> {
  try {
    readJsonFile(path, fileSchema);
  } catch (error) {
    log.error(`The list of alerts starts anew. The old one is kept as ${path}.damaged.`, error);
    await rename(path, `${path}.damaged`);
  }
}

type Needs = {
  catchUp: CatchUp;
  dataDir: string;
  store: Store;
  suppliers: SupplierDirectory;
  events: AppEvents;
  log: Log;
  now(): Time;
};

export async function startAlerts(
  { dataDir, store: wholeStore, suppliers, events, log, now, catchUp }: Needs,
  exchange: Pick<Exchange, 'overviews'>,
): Promise<Alerts> {
  const store = withoutRecordings(wholeStore, suppliers);
  const path = join(dataDir, 'alerts.json');
  await setAsideIfDamaged(path, log);
  const file = openJsonState(path, fileSchema, () => events.emit({ topic: 'alerts' }));
  const views = openSavedViews(dataDir, events);
  const raised = createSignal<Alert>();
  // Messages that an earlier run archived but did not apply raise no alerts.
  let records = catchUp.state() === 'running' ? undefined : createRecordAlerts(store);
  const supplierAlerts = createSupplierAlerts(exchange.overviews());
  const due = new Set(['views']);
  const enqueue = pLimit(1);
  let isClosed = false;
  let debounceTimer: NodeJS.Timeout | undefined;

  async function raise(drafts: AlertDraft[]): Promise<void> {
    if (drafts.length === 0) return;
    const added = drafts.map((draft) => ({
      ...draft,
      id: randomUUID(),
      at: now(),
      // Good news is told, and waits for nobody.
      acknowledged: draft.cause === 'supplier-recovered',
    }));
    // Emitted before they are written, so that a full disk suppresses no alert.
    for (const alert of added) raised.emit(alert);
    await file.change((state) => {
      // Another process on this data folder sees the same deliveries, and may have been first.
      const knownIds = new Set(file.get().alerts.map(({ id }) => id));
      const fromOthers = state.alerts.filter(({ id }) => !knownIds.has(id));
      const fresh = added.filter((alert) => !fromOthers.some((other) => isSameAlert(alert, other)));
      return { ...state, alerts: [...fresh, ...state.alerts].slice(0, MAX_KEPT) };
    });
  }

  async function checkForAlerts(): Promise<void> {
    if (!records && catchUp.state() === 'running') return;
    records ??= createRecordAlerts(store);
    const overviews = exchange.overviews();
    const momentOf = momentsOf(now(), frozenTimesOf(overviews));
    const supplierDrafts = [...supplierAlerts(overviews)].filter(([id]) => !file.get().mutedSuppliers.includes(id));
    const drafts = [...supplierDrafts.map(([, draft]) => draft), ...(await records.checkDeliveries(momentOf))];
    const reset = due.delete('records-reset');
    const edited = due.delete('views');
    if (reset || edited)
      await records.watch(
        views.list().filter(({ alert }) => alert),
        momentOf,
        reset,
      );
    if (due.delete('tick')) drafts.push(...(await records.tick(momentOf)));
    await raise(drafts);
    await markCleared(overviews);
  }

  /** A supplier's alert then waits no more. A record's does, since nobody may have seen it yet. */
  async function markCleared(overviews: SupplierOverview[]): Promise<void> {
    const marks = new Map<string, Partial<Alert>>();
    for (const alert of file.get().alerts) {
      if (isResolved(alert, overviews)) marks.set(alert.id, { clearedAt: now(), acknowledged: true });
      else if (hasEnded(alert, store, now())) marks.set(alert.id, { clearedAt: now() });
    }
    if (marks.size === 0) return;
    await file.change((state) => ({
      ...state,
      alerts: state.alerts.map((alert) => ({ ...alert, ...marks.get(alert.id) })),
    }));
  }

  function settle(): Promise<void> {
    clearTimeout(debounceTimer);
    debounceTimer = undefined;
    return enqueue(checkForAlerts).catch((error) => log.error('Alerts could not be checked.', error));
  }

  function scheduleCheck(topic: string): void {
    if (!['records', 'records-reset', 'views', 'suppliers', 'tick'].includes(topic)) return;
    due.add(topic);
    debounceTimer ??= setTimeout(settle, DEBOUNCE_MS);
  }

  const stopListening = events.listen(({ topic }) => scheduleCheck(topic));
  const ticker = setInterval(scheduleCheck, TICK_MS, 'tick');
  void settle();
  if (!records) void catchUp.ended().then(() => (isClosed ? undefined : settle()));

  return {
    raised,
    views,
    settle,
    state: file.get,
    acknowledge: (ids) =>
      file.change((state) => ({
        ...state,
        alerts: state.alerts.map((alert) => (ids.includes(alert.id) ? { ...alert, acknowledged: true } : alert)),
      })),
    mute: (supplierId, muted) =>
      file.change((state) => {
        const others = state.mutedSuppliers.filter((id) => id !== supplierId);
        return { ...state, mutedSuppliers: muted ? [...others, supplierId] : others };
      }),
    async close() {
      isClosed = true;
      stopListening();
      clearInterval(ticker);
      clearTimeout(debounceTimer);
      await enqueue(async () => {});
    },
  };
}
