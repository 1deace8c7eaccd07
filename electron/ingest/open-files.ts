import { basename, dirname, resolve } from 'node:path';
import { readHead } from '../../shared/datex/head.ts';
import { preambleOf } from '../../shared/datex/not-datex.ts';
import type { XmlElement } from '../../shared/document/element.ts';
import { parseDocument } from '../../shared/document/parse.ts';
import type { Message } from '../../shared/model/message.ts';
import type { Supplier } from '../../shared/model/supplier.ts';
import { PARTS } from '../../shared/publications/registry.ts';
import type { SettingsFile } from '../config/settings-file.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { ByteReader, type Bytes } from '../platform/bytes/byte-reader.ts';
import { toUtf8 } from '../platform/bytes/decode.ts';
import { unpack } from '../platform/bytes/unpack.ts';
import { bytesOfFile, type MessageFile, messageFilesAt } from '../platform/files/message-files.ts';
import { TemporaryFiles } from '../platform/files/temporary-files.ts';
import type { Log } from '../platform/log.ts';
import type { Store } from '../storage/store.ts';
import type { Ingest } from './ingest.ts';
import { partnerOf } from './partner-files.ts';

export interface OpenedFiles {
  supplierId: string;
  messages: Message[];
}

export interface OpenedFile {
  name: string;
  /** The folder or drop that it came with; its own name where it came alone. */
  group: string;
  bytes: Bytes;
  length?: number;
  /** The supplier that it belongs to, whoever published it. */
  into?: Supplier;
}

export type Destination = {
  suppliers: SupplierDirectory;
  ingest: Ingest;
  store: Store;
  settings: SettingsFile;
  log: Log;
};

export const HEAD_BYTES = 128 * 1024;

export async function documentAt(start: Buffer): Promise<XmlElement | undefined> {
  const unpacked = new ByteReader(unpack([start], Number.POSITIVE_INFINITY));
  // A short message ends, and a cut gzip stream fails, before there is that much.
  await unpacked.peek(HEAD_BYTES).catch(() => {});
  const text = Buffer.concat(await Array.fromAsync(toUtf8([unpacked.take(HEAD_BYTES)]))).toString();
  const document = parseDocument(text.slice(preambleOf(text)?.length));
  await unpacked.close();
  return document;
}

async function fileSupplier({ suppliers }: Destination, name: string): Promise<Supplier> {
  const supplier = await suppliers.ensure(name, { kind: 'file' });
  return supplier.source.kind === 'file' ? supplier : suppliers.ensure(`${name} (file)`, { kind: 'file' });
}

/** A file name does not identify a publisher: many countries call their feed content.xml. */
function belongsToOtherCreator({ suppliers, store }: Destination, name: string, creator: string | undefined): boolean {
  const supplierId = suppliers.byName(name)?.id;
  const latest = supplierId === undefined ? undefined : store.messages.list({ supplierId, limit: 1 })[0];
  return latest !== undefined && latest.creator !== creator;
}

/** Each publisher gets a supplier of its own, or one's snapshot would end another's records. */
export async function openFile(needs: Destination, { name, group, bytes, length, into }: OpenedFile): Promise<Message> {
  if (into) return needs.ingest.deliver(into, bytes, { channel: 'file', source: name }, { length });
  const reader = new ByteReader(bytes);
  const document = await documentAt((await reader.peek(HEAD_BYTES)).subarray(0, HEAD_BYTES));
  const head = document && readHead(document, {}, PARTS).head;
  const creator = head?.creator ?? undefined;
  const plainName = group.slice(0, 120);
  const needsCreator = creator && (group !== basename(name) || belongsToOtherCreator(needs, plainName, creator));
  const supplier =
    (head && partnerOf(needs, document, head)) ??
    (await fileSupplier(needs, needsCreator ? `${plainName} · ${creator.slice(0, 60)}` : plainName));
  return needs.ingest.deliver(supplier, reader.rest(), { channel: 'file', source: name }, { length });
}

export const bySupplier = (messages: Message[]): OpenedFiles[] =>
  Array.from(
    Map.groupBy(messages, ({ supplierId }) => supplierId),
    ([supplierId, own]) => ({ supplierId, messages: own }),
  );

export async function openPaths(needs: Destination, paths: string[], into?: Supplier): Promise<OpenedFiles[]> {
  using temporary = new TemporaryFiles();
  const search = { temporary, maxBytes: () => needs.settings.get().limits.messageBytes, warn: needs.log.info };
  const named: { path: string; files: MessageFile[] }[] = [];
  for (const path of paths.map((one) => resolve(one))) named.push({ path, files: await messageFilesAt(path, search) });
  const messages: Message[] = [];
  for (const { path, files } of named) {
    for (const file of files) {
      const group = basename(file.name === path && paths.length > 1 ? dirname(path) : path) || path;
      messages.push(
        await openFile(needs, { name: file.name, group, bytes: bytesOfFile(file.path), length: file.size, into }),
      );
    }
  }
  return bySupplier(messages);
}
