import { describe, expect, it } from 'vitest';
import { createSheet } from '../../../renderer/widgets/xml/xml-text.ts';
import { indent } from '../../../shared/document/indent.ts';
import { matchesIn } from '../../../shared/document/search.ts';

const at = (sheet, line, column) => sheet.text.slice(sheet.offsetOf({ line, column })).match(/^<[^>]*>/)?.[0];
const pathAt = (sheet, words) => {
  const structure = sheet.structure();
  return structure.pathOf(structure.elementAt(sheet.text.indexOf(words)));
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
    const sheet = createSheet(xml, { indented: true });
    expect(sheet.text.length).toBeLessThan(xml.length * 30);
    expect(sheet.structure().elementAt(sheet.text.length - 1)?.children).toEqual([]);
  });
});

describe.each([false, true])('a sheet, indented: %s', (indented) => {
  it('counts columns in code points', () => {
    const sheet = createSheet('<a><b>😀😀</b><c/></a>', { indented });
    expect(at(sheet, 1, 13)).toBe('<c/>');
    expect(sheet.positionAt(sheet.text.indexOf('<c/>'))).toEqual({ line: 1, column: 13 });
  });

  it('ends lines at LF, CRLF and CR', () => {
    const sheet = createSheet('<a>\r\n<b/>\r <c/>\n  <d/></a>', { indented });
    expect([at(sheet, 2, 1), at(sheet, 3, 2), at(sheet, 4, 3)]).toEqual(['<b/>', '<c/>', '<d/>']);
  });

  it('takes a position past the end to the end', () => {
    const sheet = createSheet('<a><b>cut', { indented });
    expect(sheet.offsetOf({ line: 9, column: 1 })).toBe(sheet.text.length);
  });

  it("gives a later page the message's own lines, columns and paths", () => {
    const start = { line: 70, column: 500, path: '/d2LogicalModel/payloadPublication/situation[41]' };
    const xml =
      '<s:situation><x/></s:situation><s:situation>\n<y/></s:situation></s:payloadPublication><z/></s:d2LogicalModel>';
    const sheet = createSheet(xml, { start, indented });
    expect([at(sheet, 70, 513), at(sheet, 71, 1)]).toEqual(['<x/>', '<y/>']);
    expect(pathAt(sheet, '<y/>')).toBe('/d2LogicalModel/payloadPublication/situation[42]/y');
    expect(pathAt(sheet, '<z/>')).toBe('/d2LogicalModel/z');
    expect(sheet.structure().pieces()).toHaveLength(2);
  });
});

it('searches for the words as typed, in either case', () => {
  expect(matchesIn('A1 (a.) É a1 (A.) é', '(a.) é')).toEqual([3, 13]);
  expect(matchesIn('text', '')).toEqual([]);
});
