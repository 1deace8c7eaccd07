import { hash } from 'node:crypto';
import type { Time } from '../../../../shared/base/time.ts';
import { parseXml } from '../../../../shared/document/parse.ts';
import { areSuccessiveSnapshots, MESSAGES_TO_TELL } from '../../../../shared/lifecycle/successive-snapshots.ts';
import type { Message, UpdateMode } from '../../../../shared/model/message.ts';
import type { Bytes } from '../../../platform/bytes/byte-reader.ts';
import { readOpening } from '../../../platform/bytes/opening.ts';
import { unpack } from '../../../platform/bytes/unpack.ts';
import { bytesOfFile, type MessageFile } from '../../../platform/files/message-files.ts';
import type { MessageReader } from '../../../storage/store.ts';
import { headIn, readParts } from './message-parts.ts';

export interface PlayedMessage {
  name: string;
  /** Its place on the timeline, for playing by speed. */
  time: Time | null;
  /** What its times are shifted by. */
  publicationTime: Time | null;
  /** What it replaces, unless it says so itself. */
  mode?: UpdateMode;
  /** As it came, for its charset. */
  contentType?: string;
  /** With compression undone. */
  bytes(): Bytes;
}

const START_TAG_BYTES = 4096;

export const bodyOf = async (message: PlayedMessage): Promise<Buffer> =>
  Buffer.concat(await Array.fromAsync(message.bytes()));

/** `time` gives the timeline, where that does not run by publication time. */
export const playedFromArchive = (
  messages: MessageReader,
  { id, arrival, publicationTime, receivedAt, mode }: Message,
  time: Time = publicationTime ?? receivedAt,
): PlayedMessage => ({
  name: arrival.source,
  time,
  publicationTime,
  mode: mode ?? undefined,
  contentType: arrival.headers?.['content-type'],
  bytes: () => messages.bytes(id),
});

/** Compares the situations of the first few, byte for byte. */
async function areSnapshots(messages: PlayedMessage[]): Promise<boolean> {
  if (messages.length === 1) return true;
  const known = new Map<string | undefined, string>();
  const counts = [];
  for (const message of messages.slice(0, MESSAGES_TO_TELL)) {
    const changes = { added: 0, updated: 0, ended: 0 };
    let situations = 0;
    await readParts(await bodyOf(message).catch(() => Buffer.alloc(0)), undefined, ({ name, bytes }) => {
      if (name !== 'situation') return;
      const [id, digest] = [parseXml(bytes.toString('utf8', 0, START_TAG_BYTES))?.attributes.id, hash('sha1', bytes)];
      if (known.get(id) !== digest) changes[known.has(id) ? 'updated' : 'added']++;
      known.set(id, digest);
      situations++;
    });
    if (situations) counts.push({ situations, records: situations, changes });
  }
  return areSuccessiveSnapshots(counts);
}

/** Files that do not say what they replace are updates, unless they are evidently snapshots. */
export async function playedFromFiles(files: MessageFile[], maxBytes: number): Promise<PlayedMessage[]> {
  const played: PlayedMessage[] = [];
  for (const { name, path } of files) {
    const bytes = (): Bytes => unpack(bytesOfFile(path), maxBytes);
    // One that cannot be read is reported in its turn.
    const { publicationTime } = headIn(await readOpening(bytes()).catch(() => '')).head;
    played.push({ name, time: publicationTime, publicationTime, bytes });
  }
  return (await areSnapshots(played)) ? played.map((message) => ({ ...message, mode: 'snapshot' })) : played;
}
