import { randomUUID } from 'node:crypto';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Time } from '../../../shared/base/time.ts';
import { frozenTimesOf, momentsOf } from '../../../shared/publications/situations/filter/moment.ts';
import { openSavedViews, type SavedViews } from '../../config/saved-views.ts';
import type { Exchange } from '../../exchange/exchange.ts';
import type { CatchUp } from '../../ingest/catch-up.ts';
import { readJsonFile } from '../../platform/files/json-file.ts';
import { openJsonState } from '../../platform/files/json-state.ts';
import type { Log } from '../../platform/log.ts';
import { type AppEvents, createSignal, type Signal } from '../../platform/signal.ts';
import type { Store } from '../../storage/store.ts';
import { type Alert, type AlertDraft, alertSchema } from './alert.ts';
import { createRecordAlerts } from './record-alerts.ts';
import { createSupplierAlerts } from './supplier-alerts.ts';

const MOST_KEPT = 200;
const TICK_MS = 15_000;
/** Deliveries that come within this time are looked at together. */
const GATHER_MS = 250;

const fileSchema = z.object({
  /** Newest first. */
  alerts: z.array(alertSchema).default([]),
  /** Suppliers whose trouble raises no alert. */
  mutedSuppliers: z.array(z.string()).default([]),
});

export interface Alerts {
  raised: Signal<Alert>;
  views: SavedViews;
  state(): z.infer<typeof fileSchema>;
  acknowledge(ids: string[]): Promise<void>;
  mute(supplierId: string, muted: boolean): Promise<void>;
  /** Resolves when everything that has happened so far has been looked at. */
  settle(): Promise<void>;
  close(): Promise<void>;
}

const isSameAlert = (a: Alert, b: Alert): boolean =>
  a.title === b.title && a.body === b.body && a.hash === b.hash && Math.abs(a.at - b.at) <= 2 * TICK_MS;

/** Old alerts are not worth a viewer that will not start. */
async function setAsideIfDamaged(path: string, log: Log): Promise<void> {
  try {
    readJsonFile(path, fileSchema);
  } catch (error) {
    log.error(`The list of alerts starts anew. The old one is kept as ${path}.damaged.`, error);
    await rename(path, `${path}.damaged`);
  }
}

type Needs = { catchUp: CatchUp; dataDir: string; store: Store; events: AppEvents; log: Log; now(): Time };

export async function startAlerts(
  { dataDir, store, events, log, now, catchUp }: Needs,
  exchange: Pick<Exchange, 'overviews'>,
): Promise<Alerts> {
  const path = join(dataDir, 'alerts.json');
  await setAsideIfDamaged(path, log);
  const file = openJsonState(path, fileSchema, () => events.emit({ topic: 'alerts' }));
  const views = openSavedViews(dataDir, events);
  const raised = createSignal<Alert>();
  // What an earlier run left archived is no news.
  let records = catchUp.state() === 'running' ? undefined : createRecordAlerts(store);
  const supplierAlerts = createSupplierAlerts(exchange.overviews());
  const due = new Set(['views']);
  const enqueue = pLimit(1);
  let isClosed = false;
  let gathering: NodeJS.Timeout | undefined;

  async function raise(drafts: AlertDraft[]): Promise<void> {
    if (drafts.length === 0) return;
    const added = drafts.map((draft) => ({ ...draft, id: randomUUID(), at: now(), acknowledged: false }));
    // Told before they are written, so that a full disk silences nothing.
    for (const alert of added) raised.emit(alert);
    await file.change((state) => {
      // Another process on this data folder sees the same deliveries, and may have been first.
      const held = new Set(file.get().alerts.map(({ id }) => id));
      const fromOthers = state.alerts.filter(({ id }) => !held.has(id));
      const fresh = added.filter((alert) => !fromOthers.some((other) => isSameAlert(alert, other)));
      return { ...state, alerts: [...fresh, ...state.alerts].slice(0, MOST_KEPT) };
    });
  }

  async function look(): Promise<void> {
    if (!records && catchUp.state() === 'running') return;
    records ??= createRecordAlerts(store);
    const overviews = exchange.overviews();
    const momentOf = momentsOf(now(), frozenTimesOf(overviews));
    const troubles = [...supplierAlerts(overviews)].filter(([id]) => !file.get().mutedSuppliers.includes(id));
    const drafts = [...troubles.map(([, draft]) => draft), ...(await records.catchUp(momentOf))];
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
  }

  function settle(): Promise<void> {
    clearTimeout(gathering);
    gathering = undefined;
    return enqueue(look).catch((error) => log.error('Alerts could not be checked.', error));
  }

  function note(topic: string): void {
    if (!['records', 'records-reset', 'views', 'suppliers', 'tick'].includes(topic)) return;
    due.add(topic);
    gathering ??= setTimeout(settle, GATHER_MS);
  }

  const stopListening = events.listen(({ topic }) => note(topic));
  const ticker = setInterval(note, TICK_MS, 'tick');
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
      clearTimeout(gathering);
      await enqueue(async () => {});
    },
  };
}
