import iconv from 'iconv-lite';
import { charsetOf, declaredEncodingIn } from '../platform/bytes/encoding.ts';
import type { Redact } from './redaction.ts';

interface Codec {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

/** Tried whatever a page declares. Latin-1 comes first because it keeps every other byte as it is. */
const USUAL_ENCODINGS = ['latin1', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be', 'windows-1252'];
const DECLARATION_BYTES = 4096;

/** The printable ASCII characters, from the space on, in code page 37. */
const EBCDIC_BYTES = Buffer.from(
  '405a7f7b5b6c507d4d5d5c4e6b604b61f0f1f2f3f4f5f6f7f8f97a5e4c7e6e6f7cc1c2c3c4c5c6c7c8c9d1d2d3d4d5d6' +
    'd7d8d9e2e3e4e5e6e7e8e9bae0bbb06d79818283848586878889919293949596979899a2a3a4a5a6a7a8a9c04fd0a1',
  'hex',
);
const SPACE = 0x20;
const UNMAPPED = 0x100;

/** iconv-lite has no EBCDIC. Other bytes pass through as characters above Latin-1. */
const EBCDIC: Codec = {
  decode: (bytes) =>
    Array.from(bytes, (byte) => {
      const index = EBCDIC_BYTES.indexOf(byte);
      return String.fromCharCode(index < 0 ? UNMAPPED + byte : SPACE + index);
    }).join(''),
  encode: (text) =>
    Buffer.from(Array.from(text, (one) => EBCDIC_BYTES[one.charCodeAt(0) - SPACE] ?? one.charCodeAt(0) - UNMAPPED)),
};

const codecOf = (encoding: string): Codec => ({
  decode: (bytes) => iconv.decode(bytes, encoding as 'utf8', { stripBOM: false }),
  encode: (text) => iconv.encode(text, encoding as 'utf8'),
});

/** Enough to find ASCII text in UTF-16 and UTF-32 of either byte order, wherever it starts. */
export const withoutZeros = (bytes: Buffer): string => bytes.toString('latin1').replaceAll('\0', '');

/** The page in its own encoding without the secrets that it quotes, or undefined where it quotes none. */
export function redactPage(page: Buffer, redact: Redact, contentType?: string): Buffer | undefined {
  const head = page.toString('latin1', 0, DECLARATION_BYTES).replaceAll("'", '"');
  const declared = [charsetOf(contentType), charsetOf(head), declaredEncodingIn(head.slice(head.indexOf('<?xml')))];
  const encodings = [...USUAL_ENCODINGS, ...declared.filter((name) => name && iconv.encodingExists(name))] as string[];
  const lastResort: Codec = { decode: withoutZeros, encode: (text) => Buffer.from(text, 'latin1') };
  let bytes = page;
  for (const { decode, encode } of [...encodings.map(codecOf), EBCDIC, lastResort]) {
    const text = decode(bytes);
    const clean = redact(text);
    if (clean !== text) bytes = encode(clean);
  }
  return bytes === page ? undefined : bytes;
}
