import { replaceInBlocks } from '../base/long-text.ts';
import { nearest } from '../base/nearest.ts';
import { invisibleIn, listed, quoted } from '../base/wording.ts';
import type { ValueType } from './compile.ts';

const NOT_COLLAPSED = /[\t\r\n]|^ | $| {2}/;

/** A text as its type sees it. Only XML's own four characters are white space. */
export function normalised({ builtIn: { space } }: ValueType, text: string): string {
  if (space === 'preserve' || !NOT_COLLAPSED.test(text)) return text;
  if (space) return replaceInBlocks(text, /[\t\r\n]/g, ' ');
  return replaceInBlocks(text, /[ \t\r\n]+/g, ' ').replace(/^ +| +$|(?<= ) +/g, '');
}

export function isValue(type: ValueType, text: string): boolean {
  const { builtIn, values, facets } = type;
  if (values && !values.has(text)) return false;
  if (!facets.length) {
    // Nearly every value has no white space around it, and is tested once.
    return !builtIn.test || builtIn.test(text) || builtIn.test(normalised(type, text));
  }
  const value = normalised(type, text);
  if (builtIn.test && !builtIn.test(value)) return false;
  for (const facet of facets) if (!facet.test(value)) return false;
  return true;
}

function remedyFor(type: ValueType, text: string): string {
  const { builtIn, values, facets } = type;
  const value = normalised(type, text);
  const invisible = invisibleIn(text);
  if (invisible && isValue(type, text.replace(/(?![ \t\r\n])[\p{C}\p{Z}]/gu, ''))) {
    return `It holds ${invisible}, which is not white space in XML. Remove that.`;
  }
  if (values && !values.has(text)) {
    if (values.has(text.trim())) return 'Remove the white space around it.';
    const meant = text.trim() && nearest(text.trim(), [...values]);
    return meant ? `Did you mean "${meant}"?` : `Use ${listed([...values])}.`;
  }
  if (builtIn.test && !builtIn.test(value)) return `It must be ${builtIn.form}.`;
  return `It must ${facets.find((facet) => !facet.test(value))?.demand(value)}.`;
}

/** Why a text is no value of a type. `subject` names its element or attribute. */
export function explainValue(type: ValueType, text: string, subject: string): string {
  const isEmpty = !/[^ \t\r\n]/.test(text);
  const start = isEmpty
    ? `${subject[0]?.toUpperCase()}${subject.slice(1)} is empty.`
    : `${quoted(text)} is not a legal value of ${subject}.`;
  return `${start} ${remedyFor(type, text)}`;
}

export const explainRepeatedId = (id: string): string =>
  `The id ${quoted(id)} is used twice. The schema allows each id once in a message.`;
