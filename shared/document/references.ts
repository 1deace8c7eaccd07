const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const REFERENCE = /&(?:#x([\da-fA-F]+)|#(\d+)|(lt|gt|amp|quot|apos));/g;
const AT_REFERENCE = new RegExp(REFERENCE.source, 'y');

/** Surrogates come only in pairs, since the text was decoded. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what XML forbids
export const FORBIDDEN_CHARACTER = /[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/;

const isAllowed = (code: number): boolean =>
  code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) && !FORBIDDEN_CHARACTER.test(String.fromCodePoint(code));

const codeOf = (hex: string | undefined, decimal: string | undefined): number =>
  hex ? Number.parseInt(hex, 16) : Number(decimal);

/** Leaves what is no reference as it is. */
export function resolveReferences(text: string): string {
  return text.replace(REFERENCE, (whole, hex, decimal, name) => {
    if (name) return ENTITIES[name] ?? whole;
    const code = codeOf(hex, decimal);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** Whether the `&` at this index starts a reference that XML allows. */
export function isReferenceAt(xml: string, index: number): boolean {
  AT_REFERENCE.lastIndex = index;
  const match = AT_REFERENCE.exec(xml);
  return match !== null && (match[3] !== undefined || isAllowed(codeOf(match[1], match[2])));
}
