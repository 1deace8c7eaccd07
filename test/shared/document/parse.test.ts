import { describe, expect, it } from 'vitest';
import { namespaceOf, typeOf, type XmlElement } from '../../../shared/document/element.ts';
import { parseScope, parseXml } from '../../../shared/document/parse.ts';

const parse = (xml: string, scope?: XmlElement): XmlElement => parseXml(xml, scope) as XmlElement;
const shapeOf = ({ name, children }: XmlElement): string =>
  children.length ? `${name}(${children.map(shapeOf).join(' ')})` : name;

describe('names', () => {
  it('keeps children in order, each with its parent', () => {
    const root = parse('<a><b><c/></b><d></d ><b\n/></a>');
    expect(shapeOf(root)).toBe('a(b(c) d b)');
    expect(root.parent).toBeUndefined();
    expect(root.children[0].children[0].parent).toBe(root.children[0]);
  });

  it.each([
    ['d2:situation', 'situation'],
    ['_a-b.c1', '_a-b.c1'],
    ['é:straße', 'straße'],
  ])('gives the local name of %s', (qualifiedName, name) => {
    const root = parse(`<${qualifiedName}>x</${qualifiedName}>`);
    expect([root.qualifiedName, root.name, root.text]).toEqual([qualifiedName, name, 'x']);
  });

  it('tells thousands of similar names apart', () => {
    const names = Array.from({ length: 5000 }, (_, index) => `n${index}MiddleOfTheName`);
    const root = parse(`<a>${[...names, ...names].map((name) => `<${name}/>`).join('')}</a>`);
    expect(root.children.map(({ name }) => name)).toEqual([...names, ...names]);
  });

  it('reads only the first element, past whatever precedes it', () => {
    expect(shapeOf(parse('\ufeff<?xml version="1.0"?><!DOCTYPE a><!-- <x> --><?p <y>?><a><b/></a><z/>'))).toBe('a(b)');
  });
});

describe('attributes', () => {
  it.each([
    ['<a/>', {}],
    [`<a b="1" c='2' d=""/>`, { b: '1', c: '2', d: '' }],
    ['<a\n\tb = "1"\r\n/>', { b: '1' }],
    [`<a b="it's /> so" c='"'/>`, { b: "it's /> so", c: '"' }],
    ['<a b="&lt;&#65;&amp;amp;"/>', { b: '<A&amp;' }],
    ['<a xmlns:p="u" p:id="1" id="2"/>', { 'xmlns:p': 'u', 'p:id': '1', id: '2' }],
  ])('reads %j', (xml, attributes) => {
    const root = parse(`<r>${xml}<next/></r>`);
    expect(shapeOf(root)).toBe('r(a next)');
    expect({ ...root.children[0].attributes }).toEqual(attributes);
  });
});

describe('text', () => {
  it.each([
    ['keeps spaces', ' a\n b ', ' a\n b '],
    ['resolves named references', '&lt;&gt;&amp;&quot;&apos;', `<>&"'`],
    ['resolves numeric references', '&#233;&#xE9;&#x1f6a7;', 'éé🚧'],
    ['resolves a reference once', '&amp;lt;&#38;amp;', '&lt;&amp;'],
    ['turns line ends into line feeds, but not a reference to one', 'a\r\nb\rc&#13;', 'a\nb\nc\r'],
    ['takes CDATA as it is', '<![CDATA[<b>&amp;]]</b>]]>', '<b>&amp;]]</b>'],
    ['joins CDATA and text', 'a&amp;<![CDATA[b\r\n]]><![CDATA[]]>c', 'a&b\nc'],
    ['leaves out comments and instructions', 'a<!-- <b> -->b<?p > ?>c', 'abc'],
    ['is empty for an element with children', 'a<b>x</b>c<![CDATA[d]]>', ''],
  ])('%s', (_, content, text) => {
    expect(parse(`<a>${content}</a>`).text).toBe(text);
  });
});

describe('positions', () => {
  it('are indices into the string, from the first < to after the last >', () => {
    const parts = ['<b c=">">é🚧&amp;\r\n</b >', '<d />', '<e><![CDATA[</e>]]></e>'];
    const whole = `<a>${parts.join('\r\n<!-- ß -->')}</a>`;
    const xml = `<?xml version="1.0"?><!-- ü -->\n${whole}\n`;
    const root = parse(xml);
    expect([root, ...root.children].map(({ start, end }) => xml.slice(start, end))).toEqual([whole, ...parts]);
  });
});

describe('namespaces', () => {
  it('come from the nearest declaration', () => {
    const root = parse('<a xmlns="one" xmlns:p="two"><b/><p:c/><p:d xmlns:p="three"/><p:e/><f xmlns=""/></a>');
    expect(root.children.map((element) => namespaceOf(element))).toEqual(['one', 'two', 'three', 'two', '']);
  });

  it('reach a fragment from the start tags around it', () => {
    const scope = parseScope('<a xmlns:p="one" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><b xmlns="two">');
    const root = parse('<p:c i:type="p:Accident"><d/></p:c>', scope);
    expect([namespaceOf(root), namespaceOf(root.children[0]), typeOf(root)]).toEqual(['one', 'two', 'Accident']);
    expect(root.parent?.name).toBe('b');
    expect(shapeOf(scope as XmlElement)).toBe('b');
  });
});

describe('broken text', () => {
  it.each(['', 'plain text', '<!-- <a/>', '<?xml version="1.0"?>', '</a>'])('has no element in %j', (xml) => {
    expect(parseXml(xml)).toBeUndefined();
  });

  it('ends unclosed elements at the end', () => {
    const xml = '<a><b>1</b><c><d id="2">';
    const root = parse(xml);
    expect(shapeOf(root)).toBe('a(b c(d))');
    expect([root.end, root.children[0].end, root.children[1].end]).toEqual([xml.length, 11, xml.length]);
  });

  it('leaves a reference that it cannot resolve as written', () => {
    expect(parse('<a>&nbsp; & &#x110000;</a>').text).toBe('&nbsp; & &#x110000;');
  });

  it('keeps the attributes before a broken one, and the content after it', () => {
    const root = parse('<a b="1" c=2><d>x</d></a>');
    expect([root.attributes.b, root.children[0].text]).toEqual(['1', 'x']);
  });

  it('closes an element at a misspelt end tag, and takes an undeclared prefix', () => {
    expect(shapeOf(parse('<a><b>1</B><p:c/></a>'))).toBe('a(b c)');
  });

  it('keeps what came before a cut, wherever that falls', () => {
    const [head, rest] = ['<a><b>1</b>', `<c d="&amp;" e='2'><!-- f --><![CDATA[g]]><?h?>&#65;</c><i/></a>`];
    for (let length = 0; length <= rest.length; length++) {
      const root = parse(head + rest.slice(0, length));
      expect([root.children[0].text, root.end]).toEqual(['1', head.length + length]);
    }
  });
});
