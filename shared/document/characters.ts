import { FORBIDDEN_CHARACTER } from './references.ts';

const SPACE = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const APOSTROPHE = 0x27;
export const SLASH = 0x2f;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const QUESTION = 0x3f;
export const NOT_BLANK = /[^ \t\r\n]/;

// What a character is, as bits. Those of a text's characters together tell what has to be done with it.
/** It is no white space. */
export const IS_MARK = 1;
const IS_NO_LETTER = 2;
export const IS_LINE_SPACE = 4;
export const NEEDS_CARE = 8;
export const IS_NO_ASCII = 16;

/** By a byte of `Codes`. */
export const TRAITS = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  // 0xEF stands for U+F000 to U+FFFF, of which two are forbidden.
  const mayBeForbidden = code === 0xef || FORBIDDEN_CHARACTER.test(character);
  return (
    (NOT_BLANK.test(character) ? IS_MARK : 0) |
    (/[A-Za-z:]/.test(character) ? 0 : IS_NO_LETTER) |
    (/[\t\r\n]/.test(character) ? IS_LINE_SPACE : 0) |
    (code >= 0x80 ? IS_NO_ASCII : 0) |
    (mayBeForbidden || /[<&\]\r]/.test(character) ? NEEDS_CARE : 0)
  );
});

export function endsName(code: number): boolean {
  return code <= GREATER && (code <= SPACE || code >= LESS || code === SLASH);
}

/** The index after the name that starts at `from`. */
export function nameEnd(bytes: Uint8Array, from: number): number {
  let index = from;
  while (!endsName(bytes[index] as number)) index++;
  return index;
}

export function spaceEnd(bytes: Uint8Array, from: number): number {
  let index = from;
  while (((TRAITS[bytes[index] as number] as number) & IS_MARK) === 0) index++;
  return index;
}
