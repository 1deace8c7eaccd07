import { createHash } from 'node:crypto';
import type { Message } from '../../shared/model/message.ts';
import { UserError } from '../platform/user-error.ts';
import type { MessageReader } from './store.ts';

/** The store knows the message, but the archive cannot give its bytes. */
export class LostMessage extends UserError {
  readonly reason: string;

  constructor(id: string, reason: string) {
    super(`The XML of message ${id} is lost. ${reason} A backup of the data folder may still hold it.`, 410);
    this.reason = reason;
  }
}

/** Other errors, such as too many open files, are temporary and do not mean that the message is lost. */
const UNREADABLE_FILE = /^(EACCES|EPERM|EIO|EISDIR|ENOTDIR)$/;

function asLoss(id: string, error: unknown): unknown {
  if (error instanceof UserError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT') return new LostMessage(id, 'Its file is missing from the archive.');
  if (UNREADABLE_FILE.test(code)) return new LostMessage(id, `Its file in the archive cannot be read (${code}).`);
  return /^The archived .*is damaged/s.test(message)
    ? new LostMessage(id, 'Its file in the archive is damaged.')
    : error;
}

/** The same reader, which throws `LostMessage` for bytes that are missing, damaged or not those received. */
export function detectingLosses(messages: MessageReader): MessageReader {
  async function* verified(id: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const expected = messages.get(id)?.sha256;
    const hash = createHash('sha256');
    try {
      for await (const chunk of chunks) {
        hash.update(chunk);
        yield chunk;
      }
    } catch (error) {
      throw asLoss(id, error);
    }
    if (hash.digest('hex') !== expected) throw new LostMessage(id, 'Its file in the archive holds other content.');
  }

  return {
    ...messages,
    bytes: (id) => verified(id, messages.bytes(id)),
    pageText: (id, page) => messages.pageText(id, page).catch((error) => Promise.reject(asLoss(id, error))),
  };
}

/** Rethrows any other error. */
export function lossOrRethrow(error: unknown): LostMessage {
  if (error instanceof LostMessage) return error;
  throw error;
}

/** Reads the whole message. Call it before streaming into a zip or a response, which cannot be undone. */
export async function findLoss(messages: MessageReader, { id }: Message): Promise<LostMessage | undefined> {
  try {
    for await (const _ of messages.bytes(id));
    return undefined;
  } catch (error) {
    return lossOrRethrow(error);
  }
}

export async function requireWhole(messages: MessageReader, message: Message): Promise<void> {
  const loss = await findLoss(messages, message);
  if (loss) throw loss;
}
