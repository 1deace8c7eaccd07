import { NO_HEAD } from '../../../shared/datex/head.ts';
import { lostDoubt, notStoredDoubt } from '../../../shared/lifecycle/doubts.ts';
import { modeOf } from '../../../shared/lifecycle/mode.ts';
import { stepSeries } from '../../../shared/lifecycle/series.ts';
import type { DeliveryDoubts } from '../../../shared/model/doubt.ts';
import type { DeliverySettings, Message } from '../../../shared/model/message.ts';
import { carriesRecords } from '../../../shared/publications/registry.ts';
import { ruleById } from '../../../shared/rules/registry.ts';
import { checkMessage, type MessageCheckOptions } from '../../checking/check-message.ts';
import { type CheckedMessage, unreadable } from '../../checking/checked-message.ts';
import { FindingLog } from '../../checking/finding-log.ts';
import { charsetOf } from '../../platform/bytes/encoding.ts';
import { MESSAGE_START } from '../../platform/bytes/unreadable.ts';
import type { Archive } from '../../storage/archive/archive.ts';
import type { Receipt } from '../../storage/archive/receipt.ts';
import { timeOfReceipt } from '../../storage/database/clock.ts';
import type { Database } from '../../storage/database/database.ts';
import { readFindings, readMessage, updateMessage, writeMessage } from '../../storage/database/messages.ts';
import { pieceCache } from '../../storage/database/pieces.ts';
import { StagedLocations } from '../../storage/database/predefined.ts';
import type { CarriedPiece } from '../../storage/database/states.ts';
import {
  readSyncState,
  type SupplierSyncState,
  syncStateAt,
  withSyncStateAt,
  writeSyncState,
} from '../../storage/database/sync-state.ts';
import { applyDelivery, type DeliveryPart } from './apply.ts';
import { applyItems } from './apply-items.ts';
import { withContentHistory } from './content-history.ts';
import { withLayerHistories } from './layer-history.ts';
import { withoutRemovedAddresses } from './removed-addresses.ts';

/** What the work on one archived message needs. */
export interface WriterContext
  extends Pick<MessageCheckOptions, 'limits' | 'pool' | 'chooseSchema' | 'knownLocations'> {
  database: Database;
  archive: Archive;
  signal: AbortSignal;
  onProgress(bytes: number): void;
}

/** A refused body is read only for the reason it may give, such as a SOAP fault, and that is never long. */
const EXPLANATION_BYTES = 1024 * 1024;
const SLICE_BYTES = 1024 * 1024;

async function* bytesOf(context: WriterContext, receipt: Receipt): AsyncGenerator<Buffer> {
  let done = 0;
  for await (const frame of context.archive.read(receipt)) {
    for (let start = 0; start < frame.length; start += SLICE_BYTES) yield frame.subarray(start, start + SLICE_BYTES);
    context.signal.throwIfAborted();
    done += frame.length;
    if (done < receipt.size) context.onProgress(done);
  }
}

async function assessReceipt(
  context: WriterContext,
  receipt: Receipt,
  extras: Pick<MessageCheckOptions, 'cache' | 'messageId' | 'onPiece'>,
): Promise<CheckedMessage> {
  const { settings, arrival, failure, clock } = receipt;
  const options = { ...context, settings, arrival, now: clock, charset: charsetOf(arrival.headers?.['content-type']) };
  if (!failure && arrival.refusal === undefined)
    return checkMessage(bytesOf(context, receipt), { ...options, ...extras });
  const isShort = receipt.size <= EXPLANATION_BYTES && !failure;
  const content = isShort ? (await checkMessage(bytesOf(context, receipt), options)).assessment : undefined;
  const reason = content?.envelope && content.cause?.includes('SOAP fault') ? ` ${content.cause}` : '';
  const fault = failure ?? { rule: 'xml', message: `${arrival.refusal}${reason}`, spot: MESSAGE_START };
  return unreadable(fault, content ?? NO_HEAD, new FindingLog(settings.rules, context.limits.findingsPerRule));
}

/** A message whose records are all misplaced must not count as an empty snapshot, which would end everything. */
const modeFor = ({ assessment, strays }: CheckedMessage, { arrival, settings }: Receipt): Message['mode'] =>
  strays && assessment.situations === 0
    ? 'record'
    : modeOf({ ...assessment, carriesRecords: carriesRecords(assessment.publication) }, arrival, settings.updates);

/** Checks an archived message and caches its situations, but changes no record. */
export async function readPart(
  context: WriterContext,
  receipt: Receipt,
  staged?: StagedLocations,
): Promise<DeliveryPart> {
  const pieces: CarriedPiece[] = [];
  const assessed = await assessReceipt(context, receipt, {
    cache: pieceCache(context.database, receipt.supplierId),
    messageId: receipt.id,
    onPiece({ predefined, situationId, records }, { spot, parentId }, kept) {
      if (predefined) staged?.add(predefined, parentId);
      if (!kept || situationId === undefined) return;
      const outlines = kept.isNew ? records : undefined;
      pieces.push({ id: kept.id, situationId, spot, messageId: receipt.id, count: records.length, outlines });
    },
  });
  const { assessment } = assessed;
  const { id, supplierId, receivedAt, arrival, size, sha256, wireSize, transferMs, pinned = false } = receipt;
  const isReadable = assessment.verdict !== 'unreadable';
  const message: Message = {
    ...assessment,
    id,
    supplierId,
    receivedAt,
    arrival,
    size,
    sha256,
    wireSize,
    transferMs,
    pinned,
    processingMs: 0,
    outcome: isReadable ? 'no-situations' : 'unreadable',
    mode: isReadable ? modeFor(assessed, receipt) : null,
    changes: { added: 0, updated: 0, ended: 0 },
  };
  return { ...assessed, receipt, message, pieces: isReadable ? pieces : [] };
}

function savePart(database: Database, { message, receipt, log, pages, transcoded }: DeliveryPart): void {
  message.ruleCounts = log.ruleCounts;
  writeMessage(database, message, receipt.storedSize, { pages, transcoded }, log.findings);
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

/** A delivery that is checked but not yet committed. */
export interface PreparedDelivery {
  part: DeliveryPart;
  staged: StagedLocations;
}

export async function prepareDelivery(context: WriterContext, receipt: Receipt): Promise<PreparedDelivery> {
  const started = performance.now();
  const staged = new StagedLocations(context.database, receipt.id);
  try {
    const part = await readPart(context, receipt, staged);
    part.message.processingMs = performance.now() - started;
    return { part, staged };
  } catch (error) {
    staged.discard();
    throw error;
  }
}

/** Stores a delivery in one transaction. Committing it a second time changes nothing. */
export async function commitDelivery(
  context: WriterContext,
  { part, staged }: PreparedDelivery,
): Promise<CommitResult> {
  const { database, archive } = context;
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
      message.processingMs = Math.round(message.processingMs + performance.now() - started);
      for (const one of isWhole ? [...parts, part] : [part]) savePart(database, one);
      sync = withContentHistory(database, [...parts, part], before, sync);
      writeSyncState(database, supplierId, withSyncStateAt(ofSupplier, address, sync));
      const needsPlacing = message.outcome !== 'unreadable' && staged.publish(supplierId);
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
    writeMessage(database, revalidated, receipt.storedSize, { pages, transcoded }, log.findings);
  });
}
