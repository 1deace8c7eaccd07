import { planChanges } from '../../../shared/lifecycle/plan.ts';
import type { Database } from '../../storage/database/database.ts';
import {
  type IncomingRecord,
  knownRecords,
  liveRecords,
  type StoredRecord,
  writeAddresses,
  writeChanges,
} from '../../storage/database/states.ts';
import type { SupplierSyncState } from '../../storage/database/sync-state.ts';
import type { DeliveryPart } from './apply.ts';

/** Ends what only an address that was taken out of the settings has carried: no delivery would ever end it. */
export function withoutRemovedAddresses(
  database: Database,
  { receipt, message }: DeliveryPart,
  sync: SupplierSyncState,
): SupplierSyncState {
  const { supplierId, id, settings, clock: now } = receipt;
  const listed = settings.addresses?.map(({ name }) => name);
  const removed = Object.keys(sync.addresses ?? {}).filter((name) => listed && !listed.includes(name));
  if (removed.length === 0) return sync;
  const changedAt = Math.max(message.receivedAt, sync.changedAt);
  let ended = 0;
  for (const address of removed) {
    const { changes, readdressed } = planChanges<IncomingRecord, StoredRecord>(
      knownRecords(database, supplierId, liveRecords(database, supplierId)),
      { mode: 'snapshot', address, time: undefined, now, records: [], situationIds: [], references: [] },
    );
    for (const { record, addresses } of readdressed) writeAddresses(database, record, addresses);
    writeChanges(database, supplierId, changes, id, changedAt);
    ended += changes.length;
  }
  message.changes.ended += ended;
  const addresses = Object.fromEntries(
    Object.entries(sync.addresses ?? {}).filter(([name]) => !removed.includes(name)),
  );
  return { ...sync, addresses, changedAt, liveRecords: sync.liveRecords - ended };
}
