import { HOUR, type Time } from '../../../shared/base/time.ts';
import type { Message } from '../../../shared/model/message.ts';
import {
  type Playlist,
  type Recording,
  type RecordingSummary,
  recordingsOf,
  type Step,
} from '../../../shared/model/recording.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import { UserError } from '../../platform/user-error.ts';
import type { Store } from '../../storage/store.ts';

/** A wrong time zone can put a publication time this far after its receipt. */
const FURTHEST_ZONE_MS = 15 * HOUR;

export interface PlayedMessage {
  /** `store.messages.bytes(message.id)` gives its bytes. */
  message: Message;
  /** On the recording's timeline. It never goes back. */
  time: Time;
}

export function knownRecording(suppliers: SupplierDirectory, id: string): Recording {
  const recording = recordingsOf(suppliers.list()).find((one) => one.id === id);
  if (!recording) throw new UserError('There is no such recording. It may have been closed.', 404);
  return recording;
}

const isTable = ({ records, layers }: Message): boolean =>
  records === 0 && !!layers?.every(({ side }) => side === 'descriptions');

function ownTimeOf({ arrival, publicationTime, exchange, receivedAt }: Message): Time | undefined {
  const time = arrival.recordedAt ?? publicationTime ?? exchange.generatedAt;
  return time !== undefined && time > 0 && time <= receivedAt + FURTHEST_ZONE_MS ? time : undefined;
}

/** A recording's archived messages in playing order, which is the order in which they were applied. */
export function playedMessages(store: Store, { supplierIds }: Pick<Recording, 'supplierIds'>): PlayedMessage[] {
  const messages = supplierIds
    .flatMap((supplierId) => store.messages.list({ supplierId }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  // A table may be months older or newer than the values that it places, so it sets no time beside them.
  const hasValues = messages.some((message) => !isTable(message) && ownTimeOf(message) !== undefined);
  const times = messages.map((message) =>
    hasValues && isTable(message) ? message.arrival.recordedAt : ownTimeOf(message),
  );
  // One that has values too was put first like any table, and must not date the older messages behind it.
  for (let index = messages.length - 1, next = Number.POSITIVE_INFINITY; index >= 0; index--) {
    const hasTable = messages[index]?.layers?.some(({ side }) => side === 'descriptions');
    if (hasTable && (times[index] ?? 0) > next) times[index] = undefined;
    next = times[index] ?? next;
  }
  let time = times.find((own) => own !== undefined) ?? messages[0]?.receivedAt ?? 0;
  return messages.map((message, index) => {
    time = Math.max(time, times[index] ?? time);
    return { message, time };
  });
}

function stepOf({ message, time }: PlayedMessage): Step {
  const { id, supplierId, arrival, receivedAt, outcome, layers = [] } = message;
  const changes = { ...message.changes };
  const hasChangedRecords = changes.added + changes.updated + changes.ended > 0;
  let measured = 0;
  for (const layer of layers) {
    if (layer.side === 'samples') measured += layer.items;
    for (const kind of ['added', 'updated', 'ended'] as const) changes[kind] += layer.changes?.[kind] ?? 0;
  }
  const step = {
    messageId: id,
    supplierId,
    source: arrival.source,
    time,
    asOf: receivedAt,
    outcome,
    changes,
    hasChangedRecords,
    measured,
  };
  return arrival.isLeadIn ? { ...step, isStart: true } : step;
}

function areSnapshots(messages: Message[]): boolean | null {
  const applied = messages.filter(({ mode, layers }) => mode ?? layers);
  const kinds = Map.groupBy(applied, (one) => `${one.supplierId} ${one.extension ?? one.publication}`);
  const series = [...kinds.values()].filter((own) => own.length > 1).flat();
  if (series.length === 0) return null;
  const withRecords = series.filter(({ mode }) => mode);
  return withRecords.length > 0
    ? withRecords.every(({ mode }) => mode === 'snapshot')
    : series.every(({ layers = [] }) => layers.every(({ effect }) => effect !== 'update'));
}

export function playlistOf(store: Store, recording: Recording): Playlist {
  const played = playedMessages(store, recording);
  return {
    steps: played.map(stepOf).filter((_, index) => !played[index + 1]?.message.arrival.isLeadIn),
    snapshots: areSnapshots(played.map(({ message }) => message)),
  };
}

export function summaryOf(store: Store, recording: Recording): RecordingSummary {
  const played = playedMessages(store, recording);
  const [first, last] = [played[0], played.at(-1)];
  return {
    messages: played.length,
    faulty: played.filter(({ message }) => message.verdict === 'invalid' || message.verdict === 'unreadable').length,
    from: first?.time ?? null,
    to: last?.time ?? null,
    openedAt: last?.message.receivedAt ?? null,
  };
}
