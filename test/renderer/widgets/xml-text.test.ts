import { describe, expect, it } from 'vitest';
import { createXmlText } from '../../../renderer/widgets/xml/xml-text.ts';
import { indent } from '../../../shared/document/indent.ts';
import { matchesIn } from '../../../shared/document/search.ts';

const at = (xmlText, line, column) => xmlText.text.slice(xmlText.offsetOf({ line, column })).match(/^<[^>]*>/)?.[0];
const pathAt = (xmlText, words) => {
  const structure = xmlText.structure();
  return structure.pathOf(structure.elementAt(xmlText.text.indexOf(words)));
};

describe('indenting', () => {
  it('puts each element on its own line and leaves values as they are', () => {
    const xml =
      '<?xml version="1.0"?><a x="1>2"><b> two\nlines </b>  <c> </c><!-- <d> --><e/><f><![CDATA[<g>]]></f></a>';
    expect(indent(xml).text.split('\n')).toEqual([
      '<?xml version="1.0"?>',
      '<a x="1>2">',
      '  <b> two',
      'lines </b>',
      '  <c> </c>',
      '  <!-- <d> -->',
      '  <e/>',
      '  <f><![CDATA[<g>]]></f>',
      '</a>',
    ]);
  });

  it('shows a document that nests without end', () => {
    const xml = '<a>'.repeat(50_000);
    const xmlText = createXmlText(xml, { indented: true });
    expect(xmlText.text.length).toBeLessThan(xml.length * 30);
    expect(xmlText.structure().elementAt(xmlText.text.length - 1)?.children).toEqual([]);
  });
});

describe.each([false, true])('a xmlText, indented: %s', (indented) => {
  it('counts columns in code points', () => {
    const xmlText = createXmlText('<a><b>😀😀</b><c/></a>', { indented });
    expect(at(xmlText, 1, 13)).toBe('<c/>');
    expect(xmlText.positionAt(xmlText.text.indexOf('<c/>'))).toEqual({ line: 1, column: 13 });
  });

  it('ends lines at LF, CRLF and CR', () => {
    const xmlText = createXmlText('<a>\r\n<b/>\r <c/>\n  <d/></a>', { indented });
    expect([at(xmlText, 2, 1), at(xmlText, 3, 2), at(xmlText, 4, 3)]).toEqual(['<b/>', '<c/>', '<d/>']);
  });

  it('takes a position past the end to the end', () => {
    const xmlText = createXmlText('<a><b>cut', { indented });
    expect(xmlText.offsetOf({ line: 9, column: 1 })).toBe(xmlText.text.length);
  });

  it("gives a later page the message's own lines, columns and paths", () => {
    const start = { line: 70, column: 500, path: '/d2LogicalModel/payloadPublication/situation[41]' };
    const xml =
      '<s:situation><x/></s:situation><s:situation>\n<y/></s:situation></s:payloadPublication><z/></s:d2LogicalModel>';
    const xmlText = createXmlText(xml, { start, indented });
    expect([at(xmlText, 70, 513), at(xmlText, 71, 1)]).toEqual(['<x/>', '<y/>']);
    expect(pathAt(xmlText, '<y/>')).toBe('/d2LogicalModel/payloadPublication/situation[42]/y');
    expect(pathAt(xmlText, '<z/>')).toBe('/d2LogicalModel/z');
    expect(xmlText.structure().pieces()).toHaveLength(2);
  });
});

it('searches for the words as typed, in either case', () => {
  expect(matchesIn('A1 (a.) É a1 (A.) é', '(a.) é')).toEqual([3, 13]);
  expect(matchesIn('text', '')).toEqual([]);
});
