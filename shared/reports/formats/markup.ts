import { escapeXml } from '../../document/escape.ts';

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
