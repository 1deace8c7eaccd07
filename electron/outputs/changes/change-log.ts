import type { Time } from '../../../shared/base/time.ts';
import { counted, span } from '../../../shared/base/wording.ts';
import type { DoubtPeriod } from '../../../shared/model/doubt.ts';
import type { LoggedChange } from '../../../shared/model/logged-change.ts';
import { changeFinder } from '../../../shared/publications/situations/changes/record-changes.ts';
import type { Filter } from '../../../shared/publications/situations/filter/filter.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import type { Exchange } from '../../exchange/exchange.ts';
import type { Store } from '../../storage/store.ts';
import { isInitialDelivery } from '../alerts/record-alerts.ts';

export interface ChangeLogNeeds {
  store: Store;
  suppliers: SupplierDirectory;
  exchange: Pick<Exchange, 'doubtPeriods' | 'failurePeriods'>;
  now(): Time;
}

function edgesOf(period: DoubtPeriod, change: 'failed' | 'doubted'): LoggedChange[] {
  const { supplierId, message, from, noticedAt = from, to } = period;
  const began: LoggedChange = { at: noticedAt, change, supplierId, note: message };
  if (to === null) return [began];
  const note = change === 'failed' ? `It failed for ${span(to - from)}` : `The doubt ended after ${span(to - from)}`;
  return [began, { at: to, change: 'recovered', supplierId, note }];
}

function supplierChanges({ exchange }: ChangeLogNeeds): LoggedChange[] {
  const failures = exchange.failurePeriods();
  // A supplier that fails is soon out of sync as well, which is no news.
  const isOfFailure = ({ id, supplierId, from, noticedAt = from }: DoubtPeriod): boolean =>
    id.startsWith('out-of-sync') &&
    failures.some(
      (one) => one.supplierId === supplierId && one.from - 1000 <= noticedAt && noticedAt <= (one.to ?? noticedAt),
    );
  return [
    ...failures.flatMap((period) => edgesOf(period, 'failed')),
    ...exchange.doubtPeriods().flatMap((period) => (isOfFailure(period) ? [] : edgesOf(period, 'doubted'))),
  ];
}

/** All that a supplier's first snapshot holds is new to us, and none of it is news. */
function withFirstSnapshotsInBrief(store: Store, changes: LoggedChange[]): LoggedChange[] {
  return [...Map.groupBy(changes, ({ supplierId }) => supplierId)].flatMap(([supplierId, own]) => {
    const first = own.findLast(({ revision }) => revision !== undefined);
    const messageId = first?.revision && store.records.revision(first.revision)?.messageId;
    if (!first || !messageId || !isInitialDelivery(store, messageId)) return own;
    const rest = own.filter(({ at, revision }) => at !== first.at || revision === undefined);
    const note = `Its first delivery had ${counted(own.length - rest.length, 'record')} in this view`;
    return [...rest, { at: first.at, revision: first.revision, change: 'connected' as const, supplierId, note }];
  });
}

const newestFirst = (a: LoggedChange, b: LoggedChange): number => b.at - a.at || (b.revision ?? 0) - (a.revision ?? 0);

/** What changed in a view of the live suppliers after `from`, newest first. Nothing is kept: the history tells it. */
export async function changesSince(
  needs: ChangeLogNeeds,
  filter: Filter,
  from: Time,
  signal: AbortSignal,
): Promise<LoggedChange[]> {
  const { store, suppliers } = needs;
  const isChosen = (id: string): boolean => filter.supplier.length === 0 || filter.supplier.includes(id);
  const ids = new Set(suppliers.list().flatMap(({ id, source }) => (source.kind !== 'file' && isChosen(id) ? id : [])));
  const now = needs.now();
  const changesOf = changeFinder(filter, from, now);
  const batches: LoggedChange[][] = [];
  for await (const records of store.records.versionsSince(from, now)) {
    signal.throwIfAborted();
    batches.push(records.flatMap((versions) => (ids.has(versions[0]?.supplierId ?? '') ? changesOf(versions) : [])));
  }
  const ofSuppliers = supplierChanges(needs).filter(({ supplierId, at }) => ids.has(supplierId) && at > from);
  return withFirstSnapshotsInBrief(store, batches.flat().sort(newestFirst)).concat(ofSuppliers).sort(newestFirst);
}
