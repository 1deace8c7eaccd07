import { startsAsJson } from '../../../shared/datex/not-datex.ts';
import { MAX_PREAMBLE } from '../../../shared/document/preamble.ts';

/** Tells JSON from all else by the first text, and gives the whole text back in the chunks in which it came. */
export async function sniffJson(
  chunks: AsyncGenerator<Buffer>,
): Promise<{ isJson: boolean; text: AsyncGenerator<Buffer> }> {
  const held: Buffer[] = [];
  let start = '';
  let failure: { error: unknown } | undefined;
  try {
    while (start.length < MAX_PREAMBLE && /^\s*(?:[{[]|$)/.test(start)) {
      const { done, value } = await chunks.next();
      if (done) break;
      held.push(Buffer.from(value));
      start += value.toString('utf8', 0, MAX_PREAMBLE);
    }
  } catch (error) {
    failure = { error };
  }

  async function* text(): AsyncGenerator<Buffer> {
    try {
      yield* held.splice(0);
      if (failure) throw failure.error;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }

  return { isJson: startsAsJson(start.slice(0, MAX_PREAMBLE)), text: text() };
}

export const describeMark = (encoding: string): string =>
  encoding === 'UTF-8'
    ? 'A byte-order mark stands before the JSON. Strict parsers refuse the message for that: save it as UTF-8 without one.'
    : `The message is ${encoding.toUpperCase()}, but JSON must be sent as UTF-8.`;
