import * as fc from 'fast-check';
import { SaxesParser } from 'saxes';

/** Mostly sound, so that a document often has one fault or none. */
const mostly = (sound, faulty) =>
  fc.oneof({ arbitrary: fc.constantFrom(...sound), weight: 30 }, { arbitrary: fc.constantFrom(...faulty), weight: 1 });

const names = mostly(
  ['a', 'ab', 'situation', 'situations', 'p:a', 'p:situation', 'q:a', '_.-1', 'é·', '𐐀', 'xmlx'],
  ['', '1a', '-a', 'a:', ':a', 'p:q:a', 'p:1', 'z:a', 'xmlns:a', 'a×', 'a\u00a0', 'a"', 'a&', ' a', '\u0300'],
);
const attributes = mostly(
  [
    ...[' b="1"', " c='\"'", ' d = "/>"', '\r\n\te="a\r\n\tb&#10;"', ' f="&lt;&#x1F6A7;]]>"', ' __proto__="1"', ' '],
    ...[
      ' p:b="2"',
      ' q:b="3"',
      ' xml:lang="en"',
      ' xmlns="urn:d"',
      ' xmlns=""',
      ' xmlns:p="urn:q"',
      ' xmlns:z="urn:z"',
    ],
    ' xmlns:xml="http://www.w3.org/XML/1998/namespace"',
  ],
  [
    ...['g="1"', ' g', ' g=1', ' g="<"', ' g="&"', ' g="&#0;"', ' g="1', ' g="\x01"', ' y:g="1"', ' /', ' ="1"', '\v'],
    ...[' xmlns:p=""', ' xmlns:xml="urn:x"', ' xmlns:xmlns="urn:x"', ' xmlns="http://www.w3.org/2000/xmlns/"'],
    ...[' xmlns:y="http://www.w3.org/XML/1998/namespace"', ' xmlns:="urn:x"', ' g=“1”'],
  ],
);
const texts = mostly(
  [
    ...['x', ' ', '\n', '\r\n', '\r', 'é🚧', '>', ']', ']]', '"', '\u0085\u2028\u007f', '&amp;', '&#13;', '&#x10FFFF;'],
    ...['<!---->', '<!-- </situation> - -->', '<![CDATA[]]>', '<![CDATA[</situation>&]]]>', '<?a?>', '<?xml-a <b>?>'],
  ],
  [
    ...['<', '&', '&amp', '&nbsp;', '&#;', '&#X41;', '&#xD800;', '&#xFFFE;', '&#x110000;', '&#8;', '\x1f', '\uffff'],
    ...[']]>', '<!-->', '<!--->', '<!-- -- -->', '<!-- --->', '<![cdata[]]>', '<![CDATA[', '<!a>', '<!DOCTYPE a>'],
    ...['<??>', '<?a:b?>', '<?a', '<?XML?>', '<?xml version="1.0"?>', '</a>', '</>', '<a>', '</situation>'],
  ],
);

export const { element: elements, content: contents } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      names,
      fc.uniqueArray(attributes, { maxLength: 2 }),
      fc.option(tie('content')),
      mostly(['>', '>', '\n>'], ['', '/>', 'x>', ' b="1">']),
    )
    .map(
      ([name, list, content, end]) =>
        `<${name}${list.join('')}${content === null ? '/>' : `>${content}</${name}${end}`}`,
    ),
  content: fc.array(fc.oneof({ maxDepth: 3 }, texts, tie('element')), { maxLength: 4 }).map((parts) => parts.join('')),
}));

export const PREFIXES = ' xmlns:p="urn:p" xmlns:q="urn:q"';

export const prologs = mostly(
  [
    '',
    '',
    '<?xml version="1.0"?>',
    "<?xml version='1.0' encoding='UTF-8' standalone='no' ?>\n<!-- a -->",
    '<!DOCTYPE a>',
  ],
  [
    '<?xml?>',
    '<?xml encoding="UTF-8"?>',
    '<?xml version="1.0"standalone="no"?>',
    '<!----><?xml version="1.0"?>',
    '<!DOCTYPE>',
  ],
);
export const epilogs = mostly(
  ['', '\n', '<!-- a -->', '<?a?>'],
  ['x', '<a/>', '&#32;', '<![CDATA[]]>', '</a>', '<', '\u00a0'],
);

/** The tree that saxes reads, or undefined where it finds a fault. */
export function askSaxes(xml) {
  const parser = new SaxesParser({ xmlns: true });
  const open = [{ children: [], text: '' }];
  const addText = (text) => {
    open.at(-1).text += text;
  };
  parser.on('opentag', ({ local, uri, attributes: all }) => {
    const pairs = Object.values(all).map(({ name, value }) => [name, value]);
    const element = { name: local, namespace: uri, attributes: pairs, children: [], text: '' };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => {
    const element = open.pop();
    if (element.children.length) element.text = '';
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    parser.write(xml).close();
    return open[0].children[0];
  } catch {
    return undefined;
  }
}
