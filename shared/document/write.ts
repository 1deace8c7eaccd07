const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** Characters that XML 1.0 forbids even as references. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Makes any text fit for XML or HTML content, and for an attribute in double quotes. */
export function escapeXml(text: string): string {
  return text.replace(FORBIDDEN, '\ufffd').replace(/[&<>"]/g, (character) => ENTITIES[character] ?? '');
}

/** Markup whose every value has been escaped. Only `markup` makes it, so a supplier's text cannot pass for it. */
class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type { Markup };

type Value = Markup | string | number | false | null | undefined | Value[];

function written(value: Value): string {
  if (value instanceof Markup) return value.text;
  if (Array.isArray(value)) return value.map(written).join('');
  if (value === false || value === null || value === undefined) return '';
  return escapeXml(String(value));
}

/** A template for HTML or XML. Attributes must stand in double quotes. */
export function markup(strings: TemplateStringsArray, ...values: Value[]): Markup {
  return new Markup(strings.map((text, index) => text + written(values[index])).join(''));
}

/** An element without attributes. */
export const element = (name: string, ...content: Value[]): Markup => markup`<${name}>${content}</${name}>`;
