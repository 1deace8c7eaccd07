import { MAIN_ADDRESS } from '../../../shared/lifecycle/addresses.ts';
import { asKnown, recordKey } from '../../../shared/lifecycle/change.ts';
import type { CheckpointName } from '../../storage/archive/checkpoints.ts';
import { awaitsRestoring, type Checkpoint, markRestored } from '../../storage/database/checkpoint.ts';
import {
  type IncomingRecord,
  incomingRecords,
  knownRecords,
  liveRecords,
  type StoredChange,
  writeAddresses,
  writeChanges,
} from '../../storage/database/states.ts';
import { readSyncState, writeSyncState } from '../../storage/database/sync-state.ts';
import { readPart, type WriterContext } from './read-part.ts';

/** Finds records, given with their digests, in the messages that carried them. */
async function findRecords(
  context: WriterContext,
  digests: Map<string, string>,
  carriers: string[],
): Promise<IncomingRecord[]> {
  const found = new Map<string, IncomingRecord>();
  for (const id of carriers) {
    const receipt = found.size < digests.size && context.archive.receipt(id);
    if (!receipt) continue;
    for (const record of incomingRecords(context.database, (await readPart(context, receipt)).pieces)) {
      if (digests.get(recordKey(record)) === record.digest) found.set(recordKey(record), record);
    }
  }
  return [...found.values()];
}

/**
 * Corrects a supplier's rebuilt records. Without the messages that a clean-up removed, those that are left may have
 * brought back a record that had ended, or been taken in another order of versions.
 */
export async function restoreCheckpoint(context: WriterContext, name: CheckpointName): Promise<void> {
  const { database, archive } = context;
  const { supplierId, messageId } = name;
  const checkpoint = archive.checkpoints.read<Checkpoint>(name);
  if (!checkpoint) return;
  const wanted = new Map(checkpoint.live.map(([situationId, id, digest]) => [recordKey({ situationId, id }), digest]));
  const missing = new Map(wanted);
  for (const record of liveRecords(database, supplierId)) {
    if (wanted.get(recordKey(record)) === record.digest) missing.delete(recordKey(record));
  }
  const found = await findRecords(context, missing, checkpoint.carriers);

  database.transaction(() => {
    if (!awaitsRestoring(database, name)) return;
    const rebuilt = readSyncState(database, supplierId);
    const known = knownRecords(database, supplierId, liveRecords(database, supplierId));
    const { latestTime } = checkpoint.standing.clock;
    const times = { publishedAt: latestTime, updatedAt: latestTime };
    const changes: StoredChange[] = [];
    for (const carried of found) {
      const before = known.get(carried.situationId, carried.id);
      const after = asKnown(carried, { ...times, state: 'live', returns: 0 });
      changes.push({ kind: before ? 'updated' : 'added', before, carried, after });
    }
    for (const before of known.live()) {
      if (wanted.has(recordKey(before))) continue;
      const after = asKnown(before, { ...before, ...times, state: 'ended', endReason: 'absent' });
      changes.push({ kind: 'ended', before, after });
    }
    writeChanges(database, supplierId, changes, messageId, rebuilt.changedAt);
    const restored = knownRecords(database, supplierId, []);
    for (const [situationId, id, , addresses] of checkpoint.standing.addresses ? checkpoint.live : []) {
      const record = restored.get(situationId, id);
      if (record) writeAddresses(database, record, addresses ?? [MAIN_ADDRESS]);
    }
    writeSyncState(database, supplierId, {
      ...checkpoint.standing,
      changedAt: rebuilt.changedAt,
      liveRecords: liveRecords(database, supplierId).length,
      doubts: { ...checkpoint.standing.doubts, ...(rebuilt.doubts?.lost && { lost: rebuilt.doubts.lost }) },
    });
    markRestored(database, name);
  });
}
