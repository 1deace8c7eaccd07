import type { Time } from '../../../shared/base/time.ts';
import { type Markup, markup } from '../../../shared/document/write.ts';

function elements(key: string, value: unknown, indent = '', parent = ''): Markup[] {
  if (value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap((item) => elements(key, item, indent, parent));
  const name = key.includes(':') ? key : parent.replace(/[^:]*$/, key);
  const fields = Object.entries(value instanceof Object ? value : { '#text': String(value) });
  const attributes = fields.map(([key, text]) => key.startsWith('@') && markup` ${key.slice(1)}="${text}"`);
  const children = fields.flatMap(([key, inner]) =>
    /^[@#]/.test(key) ? [] : elements(key, inner, `${indent}  `, name),
  );
  const content = children.length > 0 ? ['\n', children, indent] : fields.find(([key]) => key === '#text')?.[1];
  return [markup`${indent}<${name}${attributes}>${content}</${name}>\n`];
}

/**
 * Writes a value as indented elements. An array repeats the element, `@name` is an attribute and `#text` the text.
 * A name without a prefix takes its parent's.
 */
export const documentOf = (root: string, value: object): string =>
  markup`${elements(root, { '@xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance', ...value })}`.text;

export const dateTime = (time: Time): string => `${new Date(time).toISOString().slice(0, 19)}Z`;
