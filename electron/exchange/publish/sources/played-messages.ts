import type { Time } from '../../../../shared/base/time.ts';
import type { Message, UpdateMode } from '../../../../shared/model/message.ts';
import type { Bytes } from '../../../platform/bytes/byte-reader.ts';
import { readOpening } from '../../../platform/bytes/opening.ts';
import { unpack } from '../../../platform/bytes/unpack.ts';
import { bytesOfFile, type MessageFile } from '../../../platform/files/message-files.ts';
import type { MessageReader } from '../../../storage/store.ts';
import { headIn } from './message-parts.ts';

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

export async function playedFromFiles(files: MessageFile[], maxBytes: number): Promise<PlayedMessage[]> {
  const played: PlayedMessage[] = [];
  for (const { name, path } of files) {
    const bytes = (): Bytes => unpack(bytesOfFile(path), maxBytes);
    // One that cannot be read is reported in its turn.
    const { publicationTime } = headIn(await readOpening(bytes()).catch(() => '')).head;
    played.push({ name, time: publicationTime, publicationTime, bytes });
  }
  return played;
}
