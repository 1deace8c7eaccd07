import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { byName } from '../../../shared/base/text-order.ts';
import { tryOr } from '../../../shared/base/try-or.ts';
import type { Arrival, Message, UpdateMode } from '../../../shared/model/message.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { ByteReader, type Bytes } from '../../platform/bytes/byte-reader.ts';
import {
  bytesOfFile,
  type FileSearch,
  isManifestName,
  type MessageFile,
  messageFilesAt,
  messageFilesIn,
} from '../../platform/files/message-files.ts';
import { UserError } from '../../platform/user-error.ts';
import type { Store } from '../../storage/store.ts';

/** A message on its way into a recording, with what is known of it beside its bytes. */
export interface Capture {
  arrival: Omit<Arrival, 'channel'>;
  bytes(): Bytes;
  size: number;
  /** What it replaced when it first came. */
  mode?: UpdateMode;
  /** The name of the supplier that it first came from. Without one, its creator tells whose it is. */
  publisher?: string;
  /** The supplier whose way of reading it keeps. */
  readAs?: Supplier;
  pinned?: boolean;
}

const MAX_INDEX_BYTES = 16 * 1024 * 1024;
const MAX_MANIFEST_BYTES = 256 * 1024 * 1024;

const entrySchema = z.object({
  file: z.string(),
  supplier: z.string().trim().min(1),
  receivedAt: z.iso.datetime(),
  recordedAt: z.iso.datetime().optional(),
  mode: z.enum(['snapshot', 'situation', 'record']).nullish(),
  channel: z.string().optional(),
  httpStatus: z.number().optional(),
  address: z.string().optional(),
  page: z.object({ series: z.string(), last: z.boolean(), continues: z.boolean().optional() }).optional(),
});
const manifestSchema = z.object({ messages: z.array(entrySchema) });
const indexSchema = z.array(z.object({ name: z.string().min(1), size: z.int().min(0) }));

const lastPart = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;

function captureOfFile({ name, path, size }: MessageFile, entry?: z.infer<typeof entrySchema>): Capture {
  const capture = { arrival: { source: name }, bytes: () => bytesOfFile(path), size };
  if (!entry) return capture;
  const { supplier, receivedAt, mode, channel, httpStatus = 200, address, page } = entry;
  const refusal = httpStatus >= 400 ? `The supplier answered with the status ${httpStatus}.` : undefined;
  // A file that was opened was received when it was opened, which says nothing of its own time.
  const first = entry.recordedAt ?? (channel === 'file' ? undefined : receivedAt);
  const recordedAt = first === undefined ? undefined : Date.parse(first);
  const arrival = { source: name, recordedAt, address, page, refusal };
  return { ...capture, arrival, publisher: supplier, mode: mode ?? (channel === 'pull' ? 'snapshot' : undefined) };
}

/** The files that `find` gives, with what the manifests beside them say. */
async function withManifests(
  search: FileSearch,
  find: (search: FileSearch) => Promise<MessageFile[]>,
): Promise<Capture[]> {
  const manifests: MessageFile[] = [];
  const files = await find({ ...search, onManifest: (file) => manifests.push(file) });
  const entries = new Map<string, z.infer<typeof entrySchema>>();
  for (const { name, path, size } of manifests) {
    const text = size <= MAX_MANIFEST_BYTES ? await readFile(path, 'utf8') : '';
    const { data } = manifestSchema.safeParse(tryOr(() => JSON.parse(text), undefined));
    if (!data) search.warn(`${name} is no manifest of an export, so the files beside it play by publication time.`);
    for (const entry of data?.messages ?? []) entries.set(lastPart(entry.file), entry);
  }
  if (!files.length) throw new UserError('There is no .xml, .json or .gz file to open there.');
  return files.map((file) => captureOfFile(file, entries.get(lastPart(file.name))));
}

export const capturesAt = (paths: string[], given: FileSearch): Promise<Capture[]> =>
  withManifests(given, async (search) => {
    const files: MessageFile[][] = [];
    for (const path of paths) {
      const found = await messageFilesAt(path, search);
      if (isManifestName(lastPart(path))) search.onManifest?.(found[0] as MessageFile);
      else files.push(found);
    }
    return files.flat();
  });

async function* nextBytes(reader: ByteReader, length: number): AsyncGenerator<Buffer> {
  for (let left = length; left > 0; ) {
    if (!(await reader.peek(1)).length) throw new UserError('The upload ended before its last file did.');
    const chunk = reader.take(left);
    left -= chunk.length;
    yield chunk;
  }
}

async function readIndex(reader: ByteReader): Promise<z.infer<typeof indexSchema>> {
  const start = await reader.peek(MAX_INDEX_BYTES);
  const line = reader.take(start.indexOf('\n') + 1).toString();
  const { data } = indexSchema.safeParse(tryOr(() => JSON.parse(line), undefined));
  if (!data) throw new UserError('An upload starts with one line of JSON that gives each file’s name and size.');
  return data;
}

/** A line of JSON with each file's name and size, and then their bytes. A form would be held in memory whole. */
export const capturesIn = (upload: Bytes, given: FileSearch): Promise<Capture[]> =>
  withManifests(given, async (search) => {
    const reader = new ByteReader(upload);
    const files: MessageFile[] = [];
    for (const { name, size } of await readIndex(reader))
      files.push({ name, ...(await search.temporary.keep(nextBytes(reader, size), 'message')) });
    const found: MessageFile[][] = [];
    for (const file of files.sort((a, b) => byName(a.name, b.name))) {
      if (isManifestName(file.name)) search.onManifest?.(file);
      else found.push(await messageFilesIn(file, search));
    }
    return found.flat();
  });

function modeOfLayers({ layers }: Message): UpdateMode | undefined {
  return layers && (layers.some(({ effect }) => effect === 'update') ? 'situation' : 'snapshot');
}

export function captureOfMessage(store: Store, message: Message, supplier: Supplier): Capture {
  const { source, address, page, headers, refusal, recordedAt, isLeadIn } = message.arrival;
  return {
    arrival: { source, address, page, headers, refusal, recordedAt, isLeadIn },
    bytes: () => store.messages.bytes(message.id),
    size: message.size,
    mode: message.mode ?? modeOfLayers(message),
    publisher: supplier.name,
    readAs: supplier,
    pinned: message.pinned,
  };
}
