import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ZipFile } from 'yazl';
import type { Time } from '../../../shared/base/time.ts';
import type { Bytes } from '../../platform/bytes/byte-reader.ts';

export interface ZipEntry {
  path: string;
  modified?: Time;
  /** Called only when the entry is written. */
  content(): Bytes;
}

/** Makes a failure to open the content an error of its stream; thrown inside yazl, it would end the process. */
async function* bytesOf({ content }: ZipEntry): AsyncGenerator<Uint8Array> {
  yield* content();
}

/** A zip that is made as fast as it is read, with one entry open at a time. */
export function zipOf(entries: Iterable<ZipEntry> | AsyncIterable<ZipEntry>): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const add = (entry: ZipEntry): Promise<void> =>
    new Promise((resolve) => {
      zip.addReadStreamLazy(entry.path, { mtime: new Date(entry.modified ?? Date.now()) }, (provide) => {
        const source = Readable.from(bytesOf(entry), { objectMode: false });
        const stop = (): void => void source.destroy();
        output.once('close', stop);
        source.once('error', (error) => output.destroy(error));
        source.once('close', () => {
          output.off('close', stop);
          resolve();
        });
        provide(null, source);
      });
    });
  async function addAll(): Promise<void> {
    for await (const entry of entries) {
      if (output.destroyed) return;
      await add(entry);
      await nextTurn();
    }
    zip.end();
  }
  zip.on('error', (error) => output.destroy(error));
  addAll().catch((error: Error) => output.destroy(error));
  return output;
}
