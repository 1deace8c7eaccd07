import { NO_HEAD } from '../../../shared/datex/head.ts';
import { lostDoubt, notStoredDoubt } from '../../../shared/lifecycle/doubts.ts';
import { modeOf } from '../../../shared/lifecycle/mode.ts';
import { stepSeries } from '../../../shared/lifecycle/series.ts';
import type { DeliveryDoubts } from '../../../shared/model/doubt.ts';
import type { DeliverySettings, Message } from '../../../shared/model/message.ts';
import { carriesRecords } from '../../../shared/publications/registry.ts';
import { RULES } from '../../../shared/rules/registry.ts';
import { checkMessage, type MessageCheckOptions } from '../../checking/check-message.ts';
import { type CheckedMessage, unreadable } from '../../checking/checked-message.ts';
import { FindingLog } from '../../checking/finding-log.ts';
import { charsetOf } from '../../platform/bytes/decode.ts';
import { MESSAGE_START } from '../../platform/bytes/unreadable.ts';
import type { Archive } from '../../storage/archive/archive.ts';
import type { Receipt } from '../../storage/archive/receipt.ts';
import { timeOfReceipt } from '../../storage/database/clock.ts';
import type { Database } from '../../storage/database/database.ts';
import { readFindings, readMessage, updateMessage, writeMessage } from '../../storage/database/messages.ts';
import { pieceCache } from '../../storage/database/pieces.ts';
import { PredefinedStage } from '../../storage/database/predefined.ts';
import { readStanding, type Standing, writeStanding } from '../../storage/database/standing.ts';
import type { CarriedPiece } from '../../storage/database/states.ts';
import { applyDelivery, type Part } from './apply.ts';
import { watchContent } from './watch-content.ts';

/** What the work on one archived message needs. */
export interface Job extends Pick<MessageCheckOptions, 'limits' | 'pool' | 'chooseSchema' | 'gazetteer'> {
  database: Database;
  archive: Archive;
  signal: AbortSignal;
  onProgress(bytes: number): void;
}

/** A refused body is read only for the reason it may give, such as a SOAP fault, and that is never long. */
const EXPLANATION_BYTES = 1024 * 1024;
const SLICE_BYTES = 1024 * 1024;

async function* bytesOf(job: Job, receipt: Receipt): AsyncGenerator<Buffer> {
  let done = 0;
  for await (const frame of job.archive.read(receipt)) {
    for (let start = 0; start < frame.length; start += SLICE_BYTES) yield frame.subarray(start, start + SLICE_BYTES);
    job.signal.throwIfAborted();
    done += frame.length;
    if (done < receipt.size) job.onProgress(done);
  }
}

async function assessReceipt(
  job: Job,
  receipt: Receipt,
  extras: Pick<MessageCheckOptions, 'cache' | 'onPiece'>,
): Promise<CheckedMessage> {
  const { settings, arrival, failure, clock } = receipt;
  const options = { ...job, settings, now: clock, charset: charsetOf(arrival.headers?.['content-type']) };
  if (!failure && arrival.refusal === undefined) return checkMessage(bytesOf(job, receipt), { ...options, ...extras });
  const isShort = receipt.size <= EXPLANATION_BYTES && !failure;
  const content = isShort ? (await checkMessage(bytesOf(job, receipt), options)).assessment : undefined;
  const reason = content?.envelope && content.cause?.includes('SOAP fault') ? ` ${content.cause}` : '';
  const fault = failure ?? { rule: 'xml', message: `${arrival.refusal}${reason}`, spot: MESSAGE_START };
  return unreadable(fault, content ?? NO_HEAD, new FindingLog(settings.rules, job.limits.findingsPerRule));
}

/** A message whose records all stand in the wrong place is no empty snapshot. */
const modeFor = ({ assessment, strays }: CheckedMessage, { arrival, settings }: Receipt): Message['mode'] =>
  strays && assessment.situations === 0
    ? 'record'
    : modeOf({ ...assessment, carriesRecords: carriesRecords(assessment.publication) }, arrival, settings.updates);

/** Reads and judges an archived message, keeping its situations, but changes no record. */
export async function readPart(job: Job, receipt: Receipt, stage?: PredefinedStage): Promise<Part> {
  const pieces: CarriedPiece[] = [];
  const assessed = await assessReceipt(job, receipt, {
    cache: pieceCache(job.database, receipt.supplierId),
    onPiece({ predefined, situationId, records }, { spot, parentId }, kept) {
      if (predefined) stage?.add(predefined, parentId);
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

function savePart(database: Database, { message, receipt, log, pages, transcoded }: Part): void {
  message.ruleCounts = log.ruleCounts;
  writeMessage(database, message, receipt.storedSize, { pages, transcoded }, log.findings);
}

function abandon(database: Database, ids: string[], { log, spots }: Part): void {
  if (!ids.length) return;
  for (const message of ids.map((id) => readMessage(database, id))) {
    if (message) updateMessage(database, { ...message, outcome: 'incomplete' });
  }
  const message = `A delivery in several parts never came whole, so its ${ids.length} earlier part(s) were not applied.`;
  log.notice('snapshot-incomplete', { at: spots.publication, message });
}

/** What a message that was not applied leaves in doubt. */
function doubtsOf({ receipt, message }: Part, isPartLost: boolean): DeliveryDoubts {
  if (receipt.isLost) return { lost: lostDoubt(message.receivedAt, message.cause ?? '') };
  if (!isPartLost || (message.mode === 'snapshot' && message.outcome === 'applied')) return {};
  return {
    'not-stored': notStoredDoubt('A delivery in several parts never came whole, so none of its records were stored.'),
  };
}

export interface TakenIn {
  message: Message;
  /** Locations changed, so the records that refer to them must be placed again. */
  needsPlacing: boolean;
  /** Its time of receipt showed earlier ones to be wrong. */
  hasCorrectedTimes?: boolean;
}

/** A delivery that is read and judged, and has changed nothing yet. */
export interface Reading {
  part: Part;
  stage: PredefinedStage;
}

export async function readDelivery(job: Job, receipt: Receipt): Promise<Reading> {
  const started = performance.now();
  const stage = new PredefinedStage(job.database, receipt.id);
  try {
    const part = await readPart(job, receipt, stage);
    part.message.processingMs = performance.now() - started;
    return { part, stage };
  } catch (error) {
    stage.discard();
    throw error;
  }
}

/** Takes a delivery into the store, whole or not at all. Taking it a second time changes nothing. */
export async function takeIn(job: Job, { part, stage }: Reading): Promise<TakenIn> {
  const { database, archive } = job;
  const { message } = part;
  const { id, supplierId } = message;
  const started = performance.now();
  try {
    const step = stepSeries(readStanding(database, supplierId).series, message);
    const earlier = step.fate === 'whole' ? step.earlier.map((earlierId) => archive.receipt(earlierId)) : [];
    const parts: Part[] = [];
    for (const held of earlier) if (held) parts.push(await readPart(job, held));
    const isWhole = parts.length === earlier.length && parts.every((one) => one.message.outcome !== 'unreadable');
    const fate = isWhole ? step.fate : 'incomplete';
    job.signal.throwIfAborted();

    return database.transaction(() => {
      const stored = readMessage(database, id);
      if (stored) return { message: stored, needsPlacing: false };
      const { receivedAt, bootedAt } = part.receipt;
      const { time, hasCorrected } = timeOfReceipt(database, id, { time: receivedAt, bootedAt });
      message.receivedAt = time;
      for (const one of parts) one.message.receivedAt = readMessage(database, one.message.id)?.receivedAt ?? time;
      const before = readStanding(database, supplierId);
      let standing: Standing = {
        ...before,
        series: step.open,
        lastId: id > (before.lastId ?? '') ? id : before.lastId,
      };
      const mode = [...parts, part].find((one) => one.message.mode)?.message.mode;
      if (fate !== 'whole') message.outcome = fate;
      else if (mode) standing = applyDelivery(database, [...parts, part], mode, standing);
      const abandoned = isWhole ? step.abandoned : step.earlier;
      abandon(database, abandoned, part);
      standing.doubts = { ...standing.doubts, ...doubtsOf(part, fate === 'incomplete' || abandoned.length > 0) };
      message.processingMs = Math.round(message.processingMs + performance.now() - started);
      for (const one of isWhole ? [...parts, part] : [part]) savePart(database, one);
      writeStanding(database, supplierId, watchContent(database, [...parts, part], before, standing));
      const needsPlacing = message.outcome !== 'unreadable' && stage.publish(supplierId);
      return { message, needsPlacing, hasCorrectedTimes: hasCorrected };
    });
  } finally {
    stage.discard();
  }
}

const DELIVERY_RULES = new Set(RULES.filter(({ group }) => group === 'delivery').map(({ id }) => id));

/** Judges a stored message again. Findings that compare it with other deliveries cannot be made again, so they stay. */
export async function judgeAgain(job: Job, receipt: Receipt, settings: DeliverySettings): Promise<void> {
  const { database } = job;
  const { assessment, log, pages, transcoded } = await readPart(job, { ...receipt, settings });
  database.transaction(() => {
    const message = readMessage(database, receipt.id);
    if (!message) return;
    for (const finding of readFindings(database, receipt.id)) if (DELIVERY_RULES.has(finding.rule)) log.add(finding);
    const judged = { ...message, ...assessment, ruleCounts: log.ruleCounts };
    writeMessage(database, judged, receipt.storedSize, { pages, transcoded }, log.findings);
  });
}
