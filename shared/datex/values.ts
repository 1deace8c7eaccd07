import { shortened } from '../base/wording.ts';
import { child, children, textOf, visit, type XmlElement } from '../document/element.ts';

type Maybe = XmlElement | undefined;

const MAX_LABEL_LENGTH = 200;

/** Reads a number, also with a decimal comma. */
export function numberOf(element: Maybe): number | undefined {
  const text = element?.text.trim();
  if (!text) return undefined;
  const value = Number(text);
  const tolerant = Number.isNaN(value) ? Number(text.replace(',', '.')) : value;
  return Number.isFinite(tolerant) ? tolerant : undefined;
}

export function isTrue(element: Maybe): boolean {
  const text = element?.text.trim().toLowerCase();
  return text === 'true' || text === '1';
}

/** The values that Switzerland's `elementEnumerationExtension` adds to one of an element's enumerations. */
export function extendedValues(owner: Maybe, name: string): string[] {
  const values: string[] = [];
  for (const extension of owner?.children ?? []) {
    if (!isExtension(extension)) continue;
    visit(extension, (next) => {
      const value = next.name === 'elementEnumerationExtension' && textOf(next, 'value');
      if (value && textOf(next, 'element') === name) values.push(value);
    });
  }
  return values;
}

/** The value of an enumeration. One from outside the standard is in an attribute (version 3) or an extension. */
export function enumOf(element: Maybe): string | undefined {
  const text = element?.text.trim();
  if (element && text === 'other') return extendedValues(element.parent, element.name)[0] ?? text;
  return (text === '_extended' ? element?.attributes._extendedValue?.trim() : text) || undefined;
}

export const enumsOf = (element: Maybe, name: string): string[] =>
  children(element, name).flatMap((value) => enumOf(value) ?? []);

/** The elements that hold the texts of a multilingual string: in `values`, directly (version 1), or itself. */
export function translationsOf(element: XmlElement): XmlElement[] {
  if (element.children.length === 0) return [element];
  return children(child(element, 'values') ?? element, 'value');
}

/** The first text of a plain or multilingual string, on one line. */
export function labelOf(element: Maybe): string | undefined {
  const text = element && translationsOf(element).find((value) => value.text.trim())?.text;
  return text && shortened(text.trim().replace(/\s{2,}|[\n\t]/g, ' '), MAX_LABEL_LENGTH);
}

export const isExtension = ({ name }: XmlElement): boolean =>
  name.length >= 9 && name.charCodeAt(name.length - 9) === 0x45 && name.endsWith('Extension');
