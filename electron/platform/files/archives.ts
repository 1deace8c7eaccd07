import { Readable } from 'node:stream';
import { Parser } from 'tar/parse';
import yauzl from 'yauzl';
import type { Bytes } from '../bytes/byte-reader.ts';
import { unpack } from '../bytes/unpack.ts';
import { limitFault } from '../bytes/unreadable.ts';

/** Called for one file after another, in the archive's order. It need not open the file. */
type TakeFile = (name: string, open: () => Promise<Bytes>) => Promise<void>;

export async function eachFileInZip(path: string, maxBytes: number, take: TakeFile): Promise<void> {
  const zip = await yauzl.openPromise(path);
  let size = 0;
  try {
    for await (const entry of zip.eachEntry()) {
      // yauzl refuses an entry that is longer than it declares.
      size += entry.uncompressedSize;
      if (size > maxBytes) throw limitFault('Its content', maxBytes, 'messageBytes');
      if (entry.isEncrypted()) throw new Error('It needs a password.');
      if (!entry.fileName.endsWith('/')) await take(entry.fileName, () => zip.openReadStreamPromise(entry));
    }
  } finally {
    zip.close();
  }
}

export async function eachFileInTar(bytes: Bytes, maxBytes: number, take: TakeFile): Promise<void> {
  const source = Readable.from(unpack(bytes, maxBytes));
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  let taken = Promise.resolve();
  const parser = new Parser({
    strict: true,
    onReadEntry(entry) {
      taken = taken.then(async () => {
        if (entry.type.endsWith('File')) await take(entry.path.replace(/^\.?\//, ''), async () => entry);
        entry.resume();
      });
      taken.catch(reject);
    },
  });
  parser.on('error', reject).on('end', () => taken.then(resolve, reject));
  source.on('error', reject).pipe(parser);
  await promise.finally(() => source.destroy());
}
