import type { Range } from '../markup.ts';

export interface Token extends Range {
  kind: 'name' | 'string' | 'literal' | 'open' | 'close' | 'comma' | 'colon';
}

// The closing quote is optional, so that the match never backtracks, however broken the text.
const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*){0,100000}"?|[^\s"{}[\],:]+|\S/g;
const BEFORE_COLON = /[ \t]*:/y;
const PUNCTUATION: Record<string, Token['kind']> = {
  '{': 'open',
  '[': 'open',
  '}': 'close',
  ']': 'close',
  ',': 'comma',
  ':': 'colon',
};

/** It takes any text: the viewer must also show what is not well-formed. */
export function* tokensIn(text: string): Generator<Token> {
  for (const { 0: token, index: from } of text.matchAll(TOKEN)) {
    const to = from + token.length;
    BEFORE_COLON.lastIndex = to;
    if (token[0] === '"') yield { kind: BEFORE_COLON.test(text) ? 'name' : 'string', from, to };
    else yield { kind: PUNCTUATION[token.charAt(0)] ?? 'literal', from, to };
  }
}

/** The token that begins at `from`. */
export function tokenAt(text: string, from: number): Range {
  const [token] = tokensIn(text.slice(from));
  return { from, to: from + (token?.from === 0 ? token.to : Math.min(1, text.length - from)) };
}

/** A place at or before `offset` that lies in no string: the start of the nearest member's name. */
export function nameBefore(text: string, offset: number): number {
  let end = text.lastIndexOf('":', offset);
  while (end > 0 && !/\w/.test(text.charAt(end - 1))) end = text.lastIndexOf('":', end - 1);
  return Math.max(0, text.lastIndexOf('"', end - 1));
}
