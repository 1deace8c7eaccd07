import { lostDoubt, notStoredDoubt } from '../../../shared/lifecycle/doubts.ts';
import { stepSeries } from '../../../shared/lifecycle/series.ts';
import type { DeliveryDoubts } from '../../../shared/model/doubt.ts';
import type { DeliverySettings, Message } from '../../../shared/model/message.ts';
import { ruleById } from '../../../shared/rules/registry.ts';
import type { Receipt } from '../../storage/archive/receipt.ts';
import { timeOfReceipt } from '../../storage/database/clock.ts';
import type { Database } from '../../storage/database/database.ts';
import { readFindings, readMessage, updateMessage, writeMessage } from '../../storage/database/messages.ts';
import {
  readSyncState,
  type SupplierSyncState,
  syncStateAt,
  withSyncStateAt,
  writeSyncState,
} from '../../storage/database/sync-state.ts';
import { readLastTable } from '../../storage/items/last-table.ts';
import { applyDelivery, type DeliveryPart } from './apply.ts';
import { applyItems } from './apply-items.ts';
import { withContentHistory } from './content-history.ts';
import { withLayerHistories } from './layer-history.ts';
import { type PreparedDelivery, partOf, readPart, type WriterContext } from './read-part.ts';
import { withoutRemovedAddresses } from './removed-addresses.ts';
import { noteTable } from './repeated-table.ts';

function savePart(database: Database, { message, receipt, log, pages, transcoded }: DeliveryPart): void {
  message.ruleCounts = log.ruleCounts;
  writeMessage(database, message, receipt.storedSize, { pages, transcoded }, log);
}

function markIncomplete(database: Database, ids: string[], { log, spots }: DeliveryPart): void {
  if (!ids.length) return;
  for (const message of ids.map((id) => readMessage(database, id))) {
    if (message) updateMessage(database, { ...message, outcome: 'incomplete' });
  }
  const message = `A delivery in several parts never came whole, so its ${ids.length} earlier part(s) were not applied.`;
  log.notice('snapshot-incomplete', { at: spots.publication, message });
}

/** What a message that was not applied leaves in doubt. */
function doubtsOf({ receipt, message }: DeliveryPart, isPartLost: boolean): DeliveryDoubts {
  if (receipt.isLost) return { lost: lostDoubt(message.receivedAt, message.cause ?? '') };
  if (!isPartLost || (message.mode === 'snapshot' && message.outcome === 'applied')) return {};
  return {
    'not-stored': notStoredDoubt('A delivery in several parts never came whole, so none of its records were stored.'),
  };
}

export interface CommitResult {
  message: Message;
  /** Locations changed, so the records that refer to them must be placed again. */
  needsPlacing: boolean;
  /** Its time of receipt showed earlier ones to be wrong. */
  hasCorrectedTimes?: boolean;
}

/** Stores a delivery in one transaction. Committing it a second time changes nothing. */
export async function commitDelivery(
  context: WriterContext,
  receipt: Receipt,
  { body, staged, processingMs }: PreparedDelivery,
): Promise<CommitResult> {
  const { database, archive } = context;
  const part = partOf(receipt, body);
  const { message } = part;
  const { id, supplierId } = message;
  const { address } = message.arrival;
  const started = performance.now();
  try {
    const step = stepSeries(syncStateAt(readSyncState(database, supplierId), address).series, message);
    const earlier = step.fate === 'whole' ? step.earlier.map((earlierId) => archive.receipt(earlierId)) : [];
    const parts: DeliveryPart[] = [];
    for (const held of earlier) if (held) parts.push(await readPart(context, held));
    const isWhole = parts.length === earlier.length && parts.every((one) => one.message.outcome !== 'unreadable');
    const fate = isWhole ? step.fate : 'incomplete';
    context.signal.throwIfAborted();

    return database.transaction(() => {
      const stored = readMessage(database, id);
      if (stored) return { message: stored, needsPlacing: false };
      if (part.repeats && part.repeats !== readLastTable(database, receipt)?.messageId)
        throw new Error('Another process has changed the table meanwhile.');
      const { receivedAt, bootedAt } = part.receipt;
      const { time, hasCorrected } = timeOfReceipt(database, id, { time: receivedAt, bootedAt });
      message.receivedAt = time;
      for (const one of parts) one.message.receivedAt = readMessage(database, one.message.id)?.receivedAt ?? time;
      const ofSupplier = withoutRemovedAddresses(database, part, readSyncState(database, supplierId));
      const before = syncStateAt(ofSupplier, address);
      let sync: SupplierSyncState = {
        ...before,
        series: step.open,
        lastId: id > (before.lastId ?? '') ? id : before.lastId,
      };
      const mode = [...parts, part].find((one) => one.message.mode)?.message.mode;
      if (fate !== 'whole') message.outcome = fate;
      else if (mode) sync = applyDelivery(database, [...parts, part], mode, sync);
      const layers = fate === 'whole' ? applyItems(database, [...parts, part]) : [];
      const abandoned = isWhole ? step.abandoned : step.earlier;
      markIncomplete(database, abandoned, part);
      sync.doubts = { ...sync.doubts, ...doubtsOf(part, fate === 'incomplete' || abandoned.length > 0) };
      sync = withLayerHistories(database, [...parts, part], layers, sync);
      noteTable(context, part, layers);
      message.processingMs = Math.round(processingMs + performance.now() - started);
      for (const one of isWhole ? [...parts, part] : [part]) savePart(database, one);
      sync = withContentHistory(database, [...parts, part], before, sync);
      writeSyncState(database, supplierId, withSyncStateAt(ofSupplier, address, sync));
      const needsPlacing = message.outcome !== 'unreadable' && staged.publish(supplierId, id);
      return { message, needsPlacing, hasCorrectedTimes: hasCorrected };
    });
  } finally {
    staged.discard();
  }
}

/** Checks a stored message again. Findings that compare it with other deliveries cannot be made again, so they stay. */
export async function revalidateMessage(
  context: WriterContext,
  receipt: Receipt,
  settings: DeliverySettings,
): Promise<void> {
  const { database } = context;
  const { assessment, log, pages, transcoded } = await readPart(context, { ...receipt, settings });
  database.transaction(() => {
    const message = readMessage(database, receipt.id);
    if (!message) return;
    for (const finding of readFindings(database, receipt.id))
      if (ruleById(finding.rule)?.group === 'delivery') log.add(finding);
    const revalidated = { ...message, ...assessment, ruleCounts: log.ruleCounts };
    writeMessage(database, revalidated, receipt.storedSize, { pages, transcoded }, log);
  });
}
