import { type Token, tokensIn } from './json/tokens.ts';
import { type Markup, markupIn } from './markup.ts';
import { isJson } from './parse.ts';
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

/** White space of the text, and what is shown in its place. */
type Gap = [from: number, to: number, shown: string];

const lineAt = (depth: number): string => INDENTS[Math.min(depth, MAX_DEPTH)] as string;

function* gapsInXml(text: string, startDepth: number): Generator<Gap> {
  let depth = startDepth;
  let previous: Markup | undefined;
  for (const markup of markupIn(text)) {
    if (markup.kind === 'close' && depth > 0) depth -= 1;
    if (
      previous &&
      !continuesValue(previous.kind, markup.kind) &&
      !/[^ \t\r\n]/.test(text.slice(previous.to, markup.from))
    ) {
      yield [previous.to, markup.from, lineAt(depth)];
    }
    if (markup.kind === 'open') depth += 1;
    previous = markup;
  }
}

function* gapsInJson(text: string, startDepth: number): Generator<Gap> {
  let depth = startDepth;
  let previous: Token | undefined;
  for (const token of tokensIn(text)) {
    const { kind, from } = token;
    if (kind === 'close' && depth > 0) depth -= 1;
    // A character that only looks like white space is a fault, and has to stay.
    if (previous && !/[^ \t\r\n]/.test(text.slice(previous.to, from))) {
      const startsLine = previous.kind === 'comma' || (previous.kind === 'open') !== (kind === 'close');
      if (startsLine) yield [previous.to, from, lineAt(depth)];
      else if (previous.kind === 'colon') yield [previous.to, from, ' '];
    }
    if (kind === 'open') depth += 1;
    previous = token;
  }
}

/** Puts each element or member on a line of its own. Only white space between them changes: values stay as they are. */
export function indent(text: string, startDepth = 0, asJson: boolean = isJson(text)): Layout {
  const parts: string[] = [];
  // Where each stretch that was copied unchanged begins, on either side.
  const [received, shown] = [[0], [0]];
  let [copied, length] = [0, 0];
  for (const [from, to, space] of (asJson ? gapsInJson : gapsInXml)(text, startDepth)) {
    const part = text.slice(copied, from) + space;
    parts.push(part);
    length += part.length;
    copied = to;
    received.push(copied);
    shown.push(length);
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
