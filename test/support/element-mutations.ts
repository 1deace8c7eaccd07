import * as fc from 'fast-check';
import { visit } from '../../shared/document/element.ts';
import { parseXml } from '../../shared/document/parse.ts';

const VALUES = ['', 'x', '-1', '1.5', '1,5', 'true', '2026-02-30T00:00:00Z', '2026-01-05', 'other', 'x'.repeat(1025)];

/** Each gives an element's new text. `other` is the text of another element of the message. */
const CHANGES = {
  drop: () => '',
  repeat: (text) => `${text}\n${text}`,
  precede: (text, other) => `${other}\n${text}`,
  rename: (text) => text.replace(/^<[\w:]+/, '$&x').replace(/(<\/[\w:]+)>$/, '$1x>'),
  empty: (text) => text.replace(/>.*</s, '><'),
  value: (text, _, value) => text.replace(/>[^<]*</, `>${value}<`),
  attribute: (text, _, value) => text.replace(/^(<[^>]*? (?!xmlns)[\w:]+=")[^"]*/, `$1${value}`),
  'drop attribute': (text) => text.replace(/^(<[^>]*?) (?!xmlns)[\w:]+="[^"]*"/, '$1'),
  'add attribute': (text) => text.replace(/^<[\w:]+/, '$& stray="1"'),
  type: (text, other) => text.replace(/xsi:type="[^"]*"/, (own) => /xsi:type="[^"]*"/.exec(other)?.[0] ?? own),
  id: (text, other) => text.replace(/ id="[^"]*"/, (own) => / id="[^"]*"/.exec(other)?.[0] ?? own),
};

/** Changes that keep a message well-formed, each of one element. */
export const elementMutation = fc.noBias(
  fc.record({
    kind: fc.constantFrom(...Object.keys(CHANGES)),
    where: fc.nat(),
    other: fc.nat(),
    value: fc.constantFrom(...VALUES),
  }),
);

/** Gives a function that applies mutations, but none to an element around or in one that is changed already. */
export function mutatorOf(xml) {
  const elements = [];
  visit(parseXml(xml), (element) => element.parent && elements.push(element));
  const textOf = ({ start, end }) => xml.slice(start, end);
  const withAttributes = elements.filter(({ attributes }) => Object.keys(attributes).length);
  return (mutations) => {
    const edits = mutations.map(({ kind, where, other, value }) => {
      const among = /attribute|type|id/.test(kind) ? withAttributes : elements;
      const element = among[where % among.length];
      return { ...element, text: CHANGES[kind](textOf(element), textOf(among[other % among.length]), value) };
    });
    let [mutant, limit] = [xml, xml.length];
    for (const { start, end, text } of edits.sort((a, b) => b.start - a.start)) {
      if (end <= limit) [mutant, limit] = [mutant.slice(0, start) + text + mutant.slice(end), start];
    }
    return mutant;
  };
}
