import { Readable } from 'node:stream';
import type { Bytes } from '../platform/bytes/byte-reader.ts';

/** An answer to be saved as a file. A supplier's content in it is never run or shown as a page of ours. */
export function attachment(name: string, type: string, content: Bytes): Response {
  const stream = content instanceof Readable ? content : Readable.from(content, { objectMode: false });
  return new Response(Readable.toWeb(stream) as ReadableStream, {
    headers: {
      'content-type': type,
      'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name)}`,
      'x-content-type-options': 'nosniff',
    },
  });
}
