import { type Markup, markupIn } from './markup.ts';
import { countBelow } from './positions.ts';

/** A text as it is shown, with the mapping between its offsets and those of the text as received. */
export interface Layout {
  text: string;
  toShown(offset: number): number;
  toReceived(offset: number): number;
}

/** Caps the indentation, which in a very deep document would be larger than the document. */
const MAX_DEPTH = 40;
const INDENTS = Array.from({ length: MAX_DEPTH + 1 }, (_, depth) => `\n${'  '.repeat(depth)}`);

export const asReceived = (text: string): Layout => ({
  text,
  toShown: (offset) => offset,
  toReceived: (offset) => offset,
});

/** Whether the text before a piece of markup is an element's value, in which white space counts. */
function continuesValue(previous: Markup['kind'], next: Markup['kind']): boolean {
  return next === 'cdata' || previous === 'cdata' || (previous === 'open' && next === 'close');
}

/** Puts each element on a line of its own. Only white space between elements changes: values stay as they are. */
export function indent(text: string, startDepth = 0): Layout {
  const parts: string[] = [];
  // Where each stretch that was copied unchanged begins, on either side.
  const [received, shown] = [[0], [0]];
  let [depth, copied, length] = [startDepth, 0, 0];
  let previous: Markup | undefined;
  for (const markup of markupIn(text)) {
    if (markup.kind === 'close' && depth > 0) depth -= 1;
    if (
      previous &&
      !continuesValue(previous.kind, markup.kind) &&
      !/[^ \t\r\n]/.test(text.slice(previous.to, markup.from))
    ) {
      const part = text.slice(copied, previous.to) + INDENTS[Math.min(depth, MAX_DEPTH)];
      parts.push(part);
      length += part.length;
      copied = markup.from;
      received.push(copied);
      shown.push(length);
    }
    if (markup.kind === 'open') depth += 1;
    previous = markup;
  }
  parts.push(text.slice(copied));
  return {
    text: parts.join(''),
    toShown: (offset) => translate(offset, received, shown),
    toReceived: (offset) => translate(offset, shown, received),
  };
}

/** An offset in white space that the other side lacks goes to the markup that follows. */
function translate(offset: number, from: number[], to: number[]): number {
  const stretch = countBelow(from, offset + 1) - 1;
  const translated = (to[stretch] ?? 0) + offset - (from[stretch] ?? 0);
  return Math.min(translated, to[stretch + 1] ?? translated);
}
