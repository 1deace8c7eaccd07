const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'UTF-8'],
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

const signatureOf = (head: Uint8Array): string => Buffer.from(head.subarray(0, 4)).toString('hex');

/** The encoding that a byte-order mark gives. */
export const markedEncodingOf = (head: Uint8Array): string | undefined =>
  BYTE_ORDER_MARKS.find(([mark]) => signatureOf(head).startsWith(mark))?.[1];

/** How many bytes at the start are a UTF-8 byte-order mark, which the text leaves out. */
export const markLength = (head: Uint8Array): number => (markedEncodingOf(head) === 'UTF-8' ? 3 : 0);

/** UTF-16 or UTF-32, by the byte-order mark or else by the zero bytes of the first two characters. */
export function wideEncodingOf(head: Uint8Array): string | undefined {
  const marked = markedEncodingOf(head);
  if (marked) return marked === 'UTF-8' ? undefined : marked;
  if (/^(?!00)..00(?!00)..00$/.test(signatureOf(head))) return 'UTF-16LE';
  return /^00(?!00)..00(?!00)..$/.test(signatureOf(head)) ? 'UTF-16BE' : undefined;
}

/** The encoding in the XML declaration that a text starts with. */
export const declaredEncodingIn = (text: string): string | undefined =>
  /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']{1,40})["']/.exec(text)?.[1];

export const charsetOf = (contentType = ''): string | undefined => /charset\s*=\s*"?([\w.:-]+)/i.exec(contentType)?.[1];
