import { NO_HEAD } from '../../../shared/datex/head.ts';
import { modeOf } from '../../../shared/lifecycle/mode.ts';
import type { Message } from '../../../shared/model/message.ts';
import { carriesRecords } from '../../../shared/publications/registry.ts';
import { checkMessage, type MessageCheckOptions } from '../../checking/check-message.ts';
import { type CheckedMessage, unreadable } from '../../checking/checked-message.ts';
import { FindingLog } from '../../checking/finding-log.ts';
import { charsetOf } from '../../platform/bytes/encoding.ts';
import { release } from '../../platform/bytes/release.ts';
import { MESSAGE_START } from '../../platform/bytes/unreadable.ts';
import type { Archive } from '../../storage/archive/archive.ts';
import { FRAME_BYTES } from '../../storage/archive/frames.ts';
import type { Receipt } from '../../storage/archive/receipt.ts';
import type { Database } from '../../storage/database/database.ts';
import { pieceCache } from '../../storage/database/pieces.ts';
import { StagedLocations } from '../../storage/database/predefined.ts';
import type { CarriedPiece } from '../../storage/database/states.ts';
import type { DeliveryPart } from './apply.ts';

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

/** What a body is checked under. All of it is known before the body has come. */
export type DeliveryTerms = Pick<Receipt, 'supplierId' | 'settings' | 'arrival' | 'clock'>;

/** What follows from a body and its terms. Its pieces and items name no message yet. */
export type CheckedBody = CheckedMessage & Pick<DeliveryPart, 'pieces' | 'schemaAsked' | 'repeats'>;

/** A delivery that is checked but not yet committed. */
export interface PreparedDelivery {
  body: CheckedBody;
  staged: StagedLocations;
  processingMs: number;
}

async function* slicesOf({ signal, onProgress }: WriterContext, frames: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let done = 0;
  for await (const frame of frames) {
    for (let start = 0; start < frame.length; start += SLICE_BYTES) yield frame.subarray(start, start + SLICE_BYTES);
    signal.throwIfAborted();
    done += frame.length;
    if (frame.length < FRAME_BYTES) continue;
    onProgress(done);
    release(frame);
  }
}

function checkFrames(
  context: WriterContext,
  { settings, arrival, clock }: DeliveryTerms,
  frames: AsyncIterable<Buffer>,
  extras?: Pick<MessageCheckOptions, 'cache' | 'onPiece' | 'chooseSchema'>,
): Promise<CheckedMessage> {
  const charset = charsetOf(arrival.headers?.['content-type']);
  return checkMessage(slicesOf(context, frames), { ...context, settings, arrival, now: clock, charset, ...extras });
}

/** Checks a body and caches its situations, but changes no record. */
export async function checkBody(
  context: WriterContext,
  terms: DeliveryTerms,
  frames: AsyncIterable<Buffer>,
  staged?: StagedLocations,
): Promise<CheckedBody> {
  const pieces: CarriedPiece[] = [];
  let schemaAsked: DeliveryPart['schemaAsked'];
  const checked = await checkFrames(context, terms, frames, {
    async chooseSchema(question) {
      schemaAsked = { question, answer: await context.chooseSchema(question) };
      return schemaAsked.answer;
    },
    cache: pieceCache(context.database, terms.supplierId),
    onPiece({ predefined, situationId, records }, { spot, parentId }, kept) {
      if (predefined) staged?.add(predefined, parentId);
      if (!kept || situationId === undefined) return;
      const outlines = kept.isNew ? records : undefined;
      pieces.push({ id: kept.id, situationId, spot, messageId: '', count: records.length, outlines });
    },
  });
  return { ...checked, pieces, schemaAsked };
}

export async function checkArchived(
  context: WriterContext,
  receipt: Receipt,
  staged?: StagedLocations,
): Promise<CheckedBody> {
  const { settings, arrival, failure } = receipt;
  const frames = context.archive.read(receipt);
  if (!failure && arrival.refusal === undefined) return checkBody(context, receipt, frames, staged);
  const isShort = receipt.size <= EXPLANATION_BYTES && !failure;
  const content = isShort ? (await checkFrames(context, receipt, frames)).assessment : undefined;
  const reason = content?.envelope && content.cause?.includes('SOAP fault') ? ` ${content.cause}` : '';
  const fault = failure ?? { rule: 'xml', message: `${arrival.refusal}${reason}`, spot: MESSAGE_START };
  const log = new FindingLog(settings.rules, context.limits.findingsPerRule);
  return { ...unreadable(fault, content ?? NO_HEAD, log), pieces: [] };
}

export async function prepareDelivery(
  { database }: WriterContext,
  check: (staged: StagedLocations) => Promise<CheckedBody>,
): Promise<PreparedDelivery> {
  const started = performance.now();
  const staged = new StagedLocations(database);
  try {
    return { body: await check(staged), staged, processingMs: performance.now() - started };
  } catch (error) {
    staged.discard();
    throw error;
  }
}

/** A message whose records are all misplaced must not count as an empty snapshot, which would end everything. */
const modeFor = ({ assessment, strays }: CheckedMessage, { arrival, settings }: Receipt): Message['mode'] =>
  strays && assessment.situations === 0
    ? 'record'
    : modeOf({ ...assessment, carriesRecords: carriesRecords(assessment.publication) }, arrival, settings.updates);

export function partOf(receipt: Receipt, body: CheckedBody): DeliveryPart {
  const { assessment, pieces, carried } = body;
  for (const piece of pieces) piece.messageId = receipt.id;
  for (const { items } of carried.groups) for (const item of items) item.messageId = receipt.id;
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
    mode: isReadable ? modeFor(body, receipt) : null,
    changes: { added: 0, updated: 0, ended: 0 },
  };
  return { ...body, receipt, message, pieces: isReadable ? pieces : [] };
}

export const readPart = async (context: WriterContext, receipt: Receipt): Promise<DeliveryPart> =>
  partOf(receipt, await checkArchived(context, receipt));
