import * as fc from 'fast-check';

const SNIPPETS = [
  '<',
  '>',
  '"',
  "'",
  '&',
  '&amp;',
  '&#x1F6A7;',
  '&nbsp;',
  ']]>',
  '--',
  '\r',
  '\r\n',
  'é',
  '🚧',
  ' ',
  'text',
  '\0',
  '<!-- <situation> -->',
  '<![CDATA[</situation>]]>',
  '<![CDATA[]]>',
  '<?pi </situation> ?>',
  '<!--',
  '<?',
  '<![CDATA[',
  '<situation/>',
  '<situation id="x" version="1">',
  '</situation>',
  '<stray a=">"/>',
  '<p:q/>',
  '<feedType/>',
  ' xmlns=""',
  ' xmlns:p="urn:p"',
  ' id="again"',
  ' xsi:nil="true"',
];

/** Changes in and between tags, and of whole elements, each at a place given as a share of the length. */
export const mutations = fc.array(
  fc.record({
    kind: fc.constantFrom(
      'insert',
      'between',
      'between',
      'in tag',
      'delete',
      'drop',
      'drop',
      'repeat',
      'repeat',
      'move',
      'cut',
    ),
    where: fc.noBias(fc.nat(9999)),
    snippet: fc.constantFrom(...SNIPPETS),
    length: fc.integer({ min: 1, max: 30 }),
  }),
  { maxLength: 2 },
);

function mutate(xml, { kind, where, snippet, length }) {
  const index = Math.floor((where / 10_000) * xml.length);
  const splice = (start, end, text) => xml.slice(0, start) + text + xml.slice(end);
  const tagEnd = xml.indexOf('>', index);
  if (kind === 'insert') return splice(index, index, snippet);
  if (kind === 'between') return splice(tagEnd + 1, tagEnd + 1, snippet);
  if (kind === 'in tag') return tagEnd < 0 ? xml : splice(tagEnd, tagEnd, snippet);
  if (kind === 'delete') return splice(index, index + length, '');
  if (kind === 'cut') return xml.slice(0, index);
  const element = /<([\w:]+)[\s>][\s\S]*?<\/\1>/.exec(xml.slice(index));
  if (!element) return xml;
  const [start, end] = [index + element.index, index + element.index + element[0].length];
  if (kind === 'move') return xml.slice(0, start) + xml.slice(end).replace(/<\/[^>]*>/, (tag) => tag + element[0]);
  return splice(start, end, kind === 'repeat' ? element[0].repeat(2) : '');
}

export const mutated = (xml, changes) => changes.reduce(mutate, xml).toWellFormed();
