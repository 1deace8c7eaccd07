import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import type { Time } from '../../../shared/base/time.ts';
import { counted } from '../../../shared/base/wording.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import type { RunningTask, Tasks } from '../../platform/tasks.ts';
import { UserError } from '../../platform/user-error.ts';
import { findLoss, type LostMessage, lossOrRethrow } from '../../storage/lost-messages.ts';
import type { Store } from '../../storage/store.ts';
import { fileNamePart } from './names.ts';
import { writeNewFile } from './new-file.ts';
import { type ZipEntry, zipOf } from './zip-stream.ts';

type Needs = { store: Store; suppliers: SupplierDirectory };

const iso = (time: Time | null): string | null => (time === null ? null : new Date(time).toISOString());

const supplierNameOf = ({ suppliers }: Needs, { supplierId }: Message): string =>
  suppliers.get(supplierId)?.name ?? supplierId;

/** The id begins with the time of receipt and sorts in its order, so that importing an exported folder replays the deliveries. */
export const fileNameOf = (needs: Needs, message: Message): string =>
  `${fileNamePart(message.id)}_${fileNamePart(supplierNameOf(needs, message))}.${message.encoding ?? 'xml'}`;

export const oldestFirst = (messages: Message[]): Message[] => messages.toSorted((a, b) => (a.id < b.id ? -1 : 1));

function manifestEntry(needs: Needs, message: Message): object {
  const { channel, source, httpStatus, headers, address, page, recordedAt } = message.arrival;
  return {
    file: fileNameOf(needs, message),
    supplier: supplierNameOf(needs, message),
    receivedAt: iso(message.receivedAt),
    recordedAt: iso(recordedAt ?? null) ?? undefined,
    publicationTime: iso(message.publicationTime),
    id: message.id,
    size: message.size,
    sha256: message.sha256,
    version: message.version,
    publication: message.publication,
    verdict: message.verdict,
    schema: message.schema,
    outcome: message.outcome,
    mode: message.mode,
    situations: message.situations,
    records: message.records,
    channel,
    source,
    address,
    page,
    httpStatus,
    headers,
  };
}

/** A message that an export lacks. */
interface Loss {
  id: string;
  /** The name that it would have had. */
  file: string;
  reason: string;
}

interface Exported {
  files: number;
  /** Only where there is a loss. */
  lost?: Loss[];
}

/** One message a line, made as it is written, because an archive may hold a million. */
function* manifestOf(needs: Needs, messages: Message[], lost: Loss[]): Generator<Buffer> {
  const reasons = new Map(lost.map(({ id, reason }) => [id, reason]));
  function* lines(listed: Message[]): Generator<Buffer> {
    for (const [index, message] of listed.entries()) {
      const entry = { ...manifestEntry(needs, message), reason: reasons.get(message.id) };
      yield Buffer.from(`${index ? ',' : ''}\n  ${JSON.stringify(entry)}`);
    }
  }
  yield Buffer.from('{ "messages": [');
  yield* lines(messages.filter(({ id }) => !reasons.has(id)));
  if (lost.length) {
    yield Buffer.from('\n], "lost": [');
    yield* lines(messages.filter(({ id }) => reasons.has(id)));
  }
  yield Buffer.from('\n] }\n');
}

const lossOf = (needs: Needs, message: Message, { reason }: LostMessage): Loss => ({
  id: message.id,
  file: fileNameOf(needs, message),
  reason,
});

export const describeLosses = (lost: Pick<Loss, 'file' | 'reason'>[]): string =>
  [
    `${counted(lost.length, 'message')} could not be exported:`,
    ...lost.map(({ file, reason }) => `  ${file}: ${reason}`),
  ].join('\n');

/** A download cannot report errors once it has begun, so the zip itself lists the missing messages. */
export const lossEntries = (lost: Pick<Loss, 'file' | 'reason'>[]): ZipEntry[] =>
  lost.length ? [{ path: 'LOST.txt', content: () => [Buffer.from(`${describeLosses(lost)}\n`)] }] : [];

/** The messages, oldest first, and their manifest. Those that the archive cannot give are added to `lost`. */
export async function* messageEntries(
  needs: Needs,
  chosen: Message[],
  lost: Loss[] = [],
  task?: RunningTask,
): AsyncGenerator<ZipEntry> {
  const messages = oldestFirst(chosen);
  for (const [done, message] of messages.entries()) {
    task?.report(done, messages.length);
    const loss = await findLoss(needs.store.messages, message);
    const content = (): AsyncIterable<Uint8Array> => needs.store.messages.bytes(message.id);
    if (loss) lost.push(lossOf(needs, message, loss));
    else yield { path: fileNameOf(needs, message), modified: message.receivedAt, content };
  }
  yield* lossEntries(lost);
  yield { path: 'manifest.json', content: () => manifestOf(needs, messages, lost) };
}

async function checksumOf(bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of bytes) hash.update(chunk);
  return hash.digest('hex');
}

/** Writes one message into a folder. A file that holds it already is left, so that an export can be repeated. */
export async function saveMessage(needs: Needs, message: Message, folder: string, signal?: AbortSignal): Promise<void> {
  const path = join(folder, fileNameOf(needs, message));
  if (!existsSync(path)) return writeNewFile(path, () => needs.store.messages.bytes(message.id), signal);
  if ((await checksumOf(createReadStream(path))) === message.sha256) return;
  throw new UserError(
    `${path} exists with other content, and was left as it is. Move it, or choose another folder.`,
    409,
  );
}

/** The manifest of an earlier export stays, and this one gets a number. */
async function saveManifest(needs: Needs, messages: Message[], lost: Loss[], folder: string): Promise<void> {
  const content = (): Iterable<Buffer> => manifestOf(needs, messages, lost);
  for (let number = 1; ; number++) {
    const path = join(folder, number === 1 ? 'manifest.json' : `manifest-${number}.json`);
    if (!existsSync(path)) return writeNewFile(path, content);
    if ((await checksumOf(createReadStream(path))) === (await checksumOf(content()))) return;
  }
}

/** Writes messages byte for byte, with a manifest, to a folder or to a new `.zip`. Nothing is overwritten. */
export function exportMessages(needs: Needs & { tasks: Tasks }, chosen: Message[], out: string): Promise<Exported> {
  const messages = oldestFirst(chosen);
  const lost: Loss[] = [];

  async function saveToFolder({ signal, report }: RunningTask): Promise<void> {
    for (const [done, message] of messages.entries()) {
      signal.throwIfAborted();
      report(done, messages.length);
      const loss = await saveMessage(needs, message, out, signal).catch(lossOrRethrow);
      if (loss) lost.push(lossOf(needs, message, loss));
    }
    await saveManifest(needs, messages, lost, out);
  }

  return needs.tasks.run('Exporting messages', async (task) => {
    const zip = (): Readable => zipOf(messageEntries(needs, messages, lost, task));
    await (/\.zip$/i.test(out) ? writeNewFile(out, zip, task.signal) : saveToFolder(task));
    return { files: messages.length - lost.length, ...(lost.length > 0 && { lost }) };
  });
}
