import type { Time } from '../../../shared/base/time.ts';
import { readHead } from '../../../shared/datex/head.ts';
import type { XmlElement } from '../../../shared/document/element.ts';
import type { MessageHead } from '../../../shared/model/message.ts';
import { PARTS } from '../../../shared/publications/registry.ts';
import { ByteReader } from '../../platform/bytes/byte-reader.ts';
import { documentAt, HEAD_BYTES } from '../open-files.ts';
import type { Capture } from './captures.ts';

export interface OrderedCapture extends Capture {
  head?: MessageHead;
  /** What it is sorted by. */
  time: Time;
}

/** The start of its document. Why there is none is said when it is read as a message. */
export async function startOf({ bytes }: Capture): Promise<XmlElement | undefined> {
  const reader = new ByteReader(bytes());
  try {
    return await documentAt((await reader.peek(HEAD_BYTES)).subarray(0, HEAD_BYTES));
  } catch {
    return undefined;
  } finally {
    await reader.close();
  }
}

const isTable = ({ extension, publication }: MessageHead): boolean =>
  PARTS.some((part) => part.publication === (extension ?? publication) && part.fills?.with === 'descriptions');

/**
 * By the time of receipt where it is known, and else of publication. One without a time stays behind the one before it.
 * The first of each kind of table comes before all, since no value has a place without it.
 */
export async function inPlayingOrder(captures: Capture[], signal: AbortSignal): Promise<OrderedCapture[]> {
  const ordered: OrderedCapture[] = [];
  for (const capture of captures) {
    signal.throwIfAborted();
    const document = await startOf(capture);
    const head = document && readHead(document, {}, PARTS).head;
    const own = capture.arrival.recordedAt ?? head?.publicationTime ?? head?.exchange.generatedAt;
    ordered.push({ ...capture, head, time: own ?? ordered.at(-1)?.time ?? 0 });
  }
  ordered.sort((a, b) => a.time - b.time);
  const tables = new Set<string>();
  for (const capture of ordered) {
    const { head, arrival } = capture;
    if (!head || !isTable(head) || arrival.recordedAt !== undefined) continue;
    const kind = `${head.creator} ${head.extension ?? head.publication}`;
    if (!tables.has(kind)) capture.time = 0;
    tables.add(kind);
  }
  return ordered.sort((a, b) => a.time - b.time);
}
