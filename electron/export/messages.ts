import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Message } from '../../shared/model/message.ts';
import type { Time } from '../../shared/model/record.ts';
import type { RunningTask } from '../tasks.ts';
import { UserError } from '../user-error.ts';
import type { Workspace } from '../workspace.ts';
import { messageFileName } from './names.ts';
import { writeNewFile } from './new-file.ts';
import { type ZipEntry, zipOf } from './zip-stream.ts';

type Needs = Pick<Workspace, 'store' | 'suppliers'>;

const iso = (time: Time | null): string | null => (time === null ? null : new Date(time).toISOString());

const supplierNameOf = ({ suppliers }: Needs, { supplierId }: Message): string =>
  suppliers.get(supplierId)?.name ?? supplierId;

export const fileNameOf = (needs: Needs, message: Message): string =>
  messageFileName(message, supplierNameOf(needs, message));

export const oldestFirst = (messages: Message[]): Message[] => messages.toSorted((a, b) => (a.id < b.id ? -1 : 1));

function manifestEntry(needs: Needs, message: Message): object {
  const { channel, source, httpStatus, headers } = message.arrival;
  return {
    file: fileNameOf(needs, message),
    supplier: supplierNameOf(needs, message),
    receivedAt: iso(message.receivedAt),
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
    httpStatus,
    headers,
  };
}

/** One message a line, made as it is written, because an archive may hold a million. */
function* manifestOf(needs: Needs, messages: Message[]): Generator<Buffer> {
  yield Buffer.from('{ "messages": [');
  for (const [index, message] of messages.entries()) {
    yield Buffer.from(`${index ? ',' : ''}\n  ${JSON.stringify(manifestEntry(needs, message))}`);
  }
  yield Buffer.from('\n] }\n');
}

/** The messages, oldest first, and their manifest. */
export function* messageEntries(needs: Needs, chosen: Message[], task?: RunningTask): Generator<ZipEntry> {
  const messages = oldestFirst(chosen);
  for (const [done, message] of messages.entries()) {
    task?.report(done, messages.length);
    const content = (): AsyncIterable<Uint8Array> => needs.store.messages.bytes(message.id);
    yield { path: fileNameOf(needs, message), modified: message.receivedAt, content };
  }
  yield { path: 'manifest.json', content: () => manifestOf(needs, messages) };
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
async function saveManifest(needs: Needs, messages: Message[], folder: string): Promise<void> {
  const content = (): Iterable<Buffer> => manifestOf(needs, messages);
  for (let number = 1; ; number++) {
    const path = join(folder, number === 1 ? 'manifest.json' : `manifest-${number}.json`);
    if (!existsSync(path)) return writeNewFile(path, content);
    if ((await checksumOf(createReadStream(path))) === (await checksumOf(content()))) return;
  }
}

/** Writes messages byte for byte, with a manifest, to a folder or to a new `.zip`. Nothing is overwritten. */
export function exportMessages(
  workspace: Needs & Pick<Workspace, 'tasks'>,
  messages: Message[],
  out: string,
): Promise<{ files: number }> {
  return workspace.tasks.run('Exporting messages', async (task) => {
    if (/\.zip$/i.test(out)) {
      await writeNewFile(out, () => zipOf(messageEntries(workspace, messages, task)), task.signal);
      return { files: messages.length };
    }
    const ordered = oldestFirst(messages);
    for (const [done, message] of ordered.entries()) {
      task.signal.throwIfAborted();
      task.report(done, ordered.length);
      await saveMessage(workspace, message, out, task.signal);
    }
    await saveManifest(workspace, ordered, out);
    return { files: messages.length };
  });
}
