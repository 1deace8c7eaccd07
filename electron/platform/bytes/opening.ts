import type { Bytes } from './byte-reader.ts';
import { toUtf8 } from './decode.ts';
import { charsetOf } from './encoding.ts';

export const OPENING_BYTES = 64 * 1024;

/** The first text of a message, which holds its head. */
export async function readOpening(bytes: Bytes, contentType?: string): Promise<string> {
  let text = '';
  for await (const chunk of toUtf8(bytes, { charset: charsetOf(contentType) })) {
    text += chunk.toString('utf8', 0, OPENING_BYTES);
    if (text.length >= OPENING_BYTES || chunk.length > OPENING_BYTES) break;
  }
  return text;
}
