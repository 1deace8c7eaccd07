import { createReadStream } from 'node:fs';
import { access, constants, open, readdir, stat } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { gunzipSync, constants as zlib } from 'node:zlib';
import { byName } from '../../../shared/base/text-order.ts';
import { counted, listed } from '../../../shared/base/wording.ts';
import type { Bytes } from '../bytes/byte-reader.ts';
import { isGzip } from '../bytes/unpack.ts';
import { UserError } from '../user-error.ts';
import type { TemporaryFiles } from './temporary-files.ts';

export interface MessageFile {
  /** What to call it: its path as given, or for a file in an archive, the archive's path and its own. */
  name: string;
  /** Where its bytes can be read, again and again. */
  path: string;
  size: number;
}

export interface FileSearch {
  temporary: TemporaryFiles;
  /** Of what an archive or a pipe holds. */
  maxBytes(): number;
  /** Told of files that are left out. */
  warn(text: string): void;
  /** Told of an export's manifest, which is no message. */
  onManifest?(file: MessageFile): void;
}

const REASONS: Record<string, string> = { ENOENT: 'there is no such file or folder', EACCES: 'you may not read it' };
/** An export's manifest and an evidence zip's report lie beside the messages. */
const OUR_OWN = /(^|\/)(manifest(-\d+)?|report)\.json$/;
const HIDDEN_PATH = /(^|\/)(\.[^./]|__MACOSX\/)/;
const MAX_ARCHIVED_FILES = 100_000;
const HEAD_BYTES = 2048;

export const isManifestName = (name: string): boolean => /(^|\/)manifest(-\d+)?\.json$/.test(name);
export const isMessageName = (name: string): boolean => /\.(xml|json|gz)$/i.test(name) && !OUR_OWN.test(name);

function warnOfSkipped(names: string[], place: string, { warn }: FileSearch): void {
  if (!names.length) return;
  warn(
    `Passed over ${counted(names.length, 'file')} in ${place}, for not ending in .xml, .json or .gz: ${listed(names, 'and')}.`,
  );
}

async function archiveKindOf(path: string): Promise<'zip' | 'tar' | undefined> {
  await using file = await open(path);
  const read = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
  const buffer = read.buffer.subarray(0, read.bytesRead);
  if (buffer.toString('latin1', 0, 4) === 'PK\x03\x04') return 'zip';
  const head = isGzip(buffer) ? gunzipSync(buffer, { finishFlush: zlib.Z_SYNC_FLUSH }) : buffer;
  return head.toString('latin1', 256, 262) === '\0ustar' ? 'tar' : undefined;
}

async function filesInArchive(archive: MessageFile, kind: 'zip' | 'tar', search: FileSearch): Promise<MessageFile[]> {
  const { eachFileInTar, eachFileInZip } = await import('./archives.ts');
  const files: MessageFile[] = [];
  const skipped: string[] = [];
  let firstSkipped: MessageFile | undefined;

  async function take(name: string, bytes: () => Promise<Bytes>): Promise<void> {
    if (files.length + skipped.length >= MAX_ARCHIVED_FILES)
      throw new Error(`It holds more than ${counted(MAX_ARCHIVED_FILES, 'file')}.`);
    if (HIDDEN_PATH.test(name)) return;
    const keep = async (): Promise<MessageFile> => ({
      name: `${archive.name}/${name}`,
      ...(await search.temporary.keep(await bytes(), 'message')),
    });
    if (search.onManifest && isManifestName(name)) search.onManifest(await keep());
    if (OUR_OWN.test(name)) return;
    if (isMessageName(name)) files.push(await keep());
    else if (skipped.push(name) === 1) firstSkipped = await keep();
  }

  if (kind === 'zip') await eachFileInZip(archive.path, search.maxBytes(), take);
  else await eachFileInTar(bytesOfFile(archive.path), search.maxBytes(), take);
  if (firstSkipped && !files.length && skipped.length === 1) return [firstSkipped];
  if (!files.length) throw new Error('It holds no .xml, .json or .gz file.');
  warnOfSkipped(skipped, archive.name, search);
  return files.sort((a, b) => byName(a.name, b.name));
}

/** The file itself, or the messages in it if it is a zip or a tar. A damaged one stays whole, and so is unreadable. */
export async function messageFilesIn(file: MessageFile, search: FileSearch): Promise<MessageFile[]> {
  // What keeps it from being read is said when it is read as a message.
  const kind = await archiveKindOf(file.path).catch(() => undefined);
  if (!kind) return [file];
  return filesInArchive(file, kind, search).catch((error: Error) => {
    search.warn(`The ${kind} archive ${file.name} could not be read. ${error.message}`);
    return [file];
  });
}

async function* filesBelow(folder: string, skipped: string[], search: FileSearch): AsyncGenerator<MessageFile> {
  const entries = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
  for (const entry of entries.sort((a, b) => byName(a.name, b.name))) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) yield* filesBelow(path, skipped, search);
    else if (isManifestName(entry.name)) search.onManifest?.({ name: path, path, size: (await stat(path)).size });
    else if (OUR_OWN.test(entry.name)) continue;
    else if (!isMessageName(entry.name)) skipped.push(path);
    else {
      const file = { name: path, path, size: (await stat(path)).size };
      yield* /\.tar\.gz$/i.test(path) ? await messageFilesIn(file, search) : [file];
    }
  }
}

/** A pipe can be read only once, but a report needs the bytes again. Past the limit, the check says that it is too large. */
export async function keepStream(name: string, bytes: Bytes, search: FileSearch): Promise<MessageFile> {
  async function* bounded(): AsyncGenerator<Uint8Array> {
    let bytesLeft = search.maxBytes();
    for await (const chunk of bytes) {
      yield chunk;
      bytesLeft -= chunk.length;
      if (bytesLeft < 0) return;
    }
  }
  return { name, ...(await search.temporary.keep(bounded(), 'stdin')) };
}

/** The `.xml`, `.json` and `.gz` files in and below a folder or in an archive, by name; or a file itself. There may be none. */
export async function findMessageFiles(path: string, search: FileSearch): Promise<MessageFile[]> {
  try {
    await access(path, constants.R_OK);
    const stats = await stat(path);
    if (stats.isFile()) return await messageFilesIn({ name: path, path, size: stats.size }, search);
    if (!stats.isDirectory()) return await messageFilesIn(await keepStream(path, bytesOfFile(path), search), search);
    const skipped: string[] = [];
    const files = await Array.fromAsync(filesBelow(path, skipped, search));
    warnOfSkipped(
      skipped.map((file) => relative(path, file)),
      path,
      search,
    );
    return files;
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new UserError(`${path} cannot be read: ${REASONS[code] ?? message}.`);
  }
}

/** As `findMessageFiles`, but there is at least one. */
export async function messageFilesAt(path: string, search: FileSearch): Promise<MessageFile[]> {
  const files = await findMessageFiles(path, search);
  if (!files.length) throw new UserError(`The folder ${path} holds no .xml, .json or .gz file.`);
  return files;
}

/** Opens the file only when its first bytes are asked for. */
export async function* bytesOfFile(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path, { highWaterMark: 1024 * 1024 });
}
