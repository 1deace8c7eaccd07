import type { SignPage } from './face.ts';

type Image = NonNullable<SignPage['image']>;

/** How each format's first bytes read in base64. */
const SIGNATURES = Object.entries({
  png: /^iVBORw0KGg/,
  bmp: /^Qk[0-3]/,
  jpeg: /^\/9j\//,
  gif: /^R0lGOD/,
  tiff: /^(SUkqA|TU0AK)/,
});
const NOT_BASE64 = /[^A-Za-z\d+/=]/;

const packed = (text: string): string => text.replace(/\s+/g, '');

/** What base64 text is by its bytes, such as "png". */
export function imageFormatOf(text: string): string | undefined {
  const base64 = packed(text);
  return NOT_BASE64.test(base64) ? undefined : SIGNATURES.find(([, signature]) => signature.test(base64))?.[0];
}

/** Missing for what a browser cannot show as a plain picture. */
export function readImage(text: string): Image | undefined {
  const format = imageFormatOf(text);
  return format && format !== 'tiff' ? { type: `image/${format}` as Image['type'], base64: packed(text) } : undefined;
}
