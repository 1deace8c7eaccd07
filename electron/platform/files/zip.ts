import { buffer } from 'node:stream/consumers';
import type { ZipFile } from 'yauzl';
import { UserError } from '../user-error.ts';

const MAX_ENTRIES = 10_000;
const MEBIBYTE = 1024 * 1024;

/**
 * The wanted files of a zip, by their path inside it. Nothing is written to disk, and yauzl refuses absolute paths,
 * `..` and entries longer than they declare, so neither a path nor a false size can do harm.
 */
export async function readZip(
  source: string | Buffer,
  wanted: (path: string) => boolean,
  maxBytes: number = 128 * MEBIBYTE,
): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  const { default: yauzl } = await import('yauzl');
  let zip: ZipFile | undefined;
  try {
    zip = await (typeof source === 'string' ? yauzl.openPromise(source) : yauzl.fromBufferPromise(source));
    if (zip.entryCount > MAX_ENTRIES) throw new Error(`it has more than the limit of ${MAX_ENTRIES} entries`);
    let bytes = 0;
    for await (const entry of zip.eachEntry()) {
      const path = entry.fileName;
      if (path.endsWith('/') || path.startsWith('__MACOSX/') || !wanted(path)) continue;
      bytes += entry.uncompressedSize;
      if (bytes > maxBytes) throw new Error(`it unpacks to more than the limit of ${maxBytes / MEBIBYTE} MiB`);
      files.set(path, await buffer(await zip.openReadStreamPromise(entry)));
    }
    return files;
  } catch (error) {
    throw new UserError(`The zip could not be read: ${(error as Error).message}`);
  } finally {
    zip?.close();
  }
}
