import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { assess, testSupplier } from '../../support/assess.ts';
import { inEnvelope, publication, record, situation, V2 } from '../../support/feeds.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const check = (xml, options = {}) => assess(xml, { schemas: OWN_SCHEMA, ...options });
const feed = publication([
  situation('A'),
  situation('B', record('B-1', { comment: 'Große Straße 🚧' }), record('B-2')),
]);
const ofRule = (result, rule) => result.findings.filter((finding) => finding.rule === rule);
const replaceLast = (text, old, fresh) =>
  text.slice(0, text.lastIndexOf(old)) + fresh + text.slice(text.lastIndexOf(old) + old.length);
const textAt = (xml, { line, column }) => [...xml.split(/\r\n|\r|\n/)[line - 1]].slice(column - 1).join('');

describe('a schema finding', () => {
  const probability = '<probabilityOfOccurrence>certain</probabilityOfOccurrence>';

  it.each([
    ['line feeds', '\n'],
    ['CRLF', '\r\n'],
    ['carriage returns', '\r'],
    ['one line', ''],
  ])('points at the element, counting characters, with %s', async (_, lineEnd) => {
    const xml = replaceLast(feed, 'certain', 'certian').replaceAll('\n', lineEnd);
    const [finding, ...others] = ofRule(await check(xml), 'schema');
    expect(others).toEqual([]);
    expect(textAt(xml, finding)).toMatch(/^<probabilityOfOccurrence>certian/);
    expect(finding).toMatchObject({
      path: '/d2LogicalModel/payloadPublication/situation[2]/situationRecord[2]/probabilityOfOccurrence',
      recordId: 'B-2',
      message: '"certian" is not a legal value of <probabilityOfOccurrence>. Did you mean "certain"?',
    });
  });

  it.each([
    [probability, '', 'The required <probabilityOfOccurrence> is missing before <validity>.'],
    [
      probability,
      `${probability}<severty/>`,
      '<severty> is not allowed in <situationRecord>. Did you mean <severity>?',
    ],
    [probability, probability + probability, '<probabilityOfOccurrence> may stand only once in <situationRecord>.'],
    ['<accidentType>accident</accidentType>', '', '<situationRecord> lacks the required <accidentType>.'],
    [
      '"Accident"',
      '"Acident"',
      'The xsi:type "Acident" of <situationRecord> is not a type that the schema allows here. Did you mean "Accident"?',
    ],
    [' xsi:type="Accident"', '', '<situationRecord> needs an xsi:type that says which kind it is. Use Accident.'],
    [' lang="en">\n<pub', ' lang="en" xml:lang="en">\n<pub', 'The attribute xml:lang is not allowed'],
    ['id="B" version="1"', 'id="B"', '<situation> lacks the required attribute version.'],
    ['Z</situationRecordVersionTime>', '+0100</situationRecordVersionTime>', 'It must be a date and time such as'],
    ['id="B-2"', 'id="A-1"', 'An earlier <situationRecord> also has id="A-1" version="1"'],
  ])('is in plain words when %s becomes %s', async (old, fresh, message) => {
    const result = await check(replaceLast(feed, old, fresh));
    expect(result.verdict).toBe('invalid');
    expect(ofRule(result, 'schema').map((finding) => finding.message)).toEqual([expect.stringContaining(message)]);
  });

  it.each([
    ['a missing exchange', (xml) => xml.replace(/<exchange>.*<\/exchange>/, '')],
    ['a payload without its type', (xml) => xml.replace(' xsi:type="SituationPublication"', '')],
    [
      'a root in no namespace',
      (xml) => xml.replace(` xmlns="${V2}"`, '').replace(/<(exchange|payloadPublication)/g, `$& xmlns="${V2}"`),
    ],
    [
      'a stray element earlier in the record',
      (xml) => replaceLast(xml, '<situationRecordCreationTime>', '<stray/><situationRecordCreationTime>'),
    ],
  ])('is not hidden by %s, which is reported once', async (_, spoil) => {
    const result = await check(spoil(replaceLast(feed, 'certain', 'sure')));
    expect(result.records).toBe(3);
    expect(ofRule(result, 'schema').map(({ message }) => message.includes('"sure"'))).toEqual([false, true]);
  });

  it('is not made for white space around a time, unless the time is wrong', async () => {
    const padded = (time) => check(publication([situation('A', record('A-1', { time }))]));
    expect((await padded('\n 2026-01-05T08:00:00Z ')).verdict).toBe('valid');
    expect((await padded(' 2026-13-05T08:00:00Z ')).verdict).toBe('invalid');
  });

  it('is kept up to the limit, with the true total', async () => {
    const many = publication(Array.from({ length: 1200 }, (_, id) => situation(id))).replaceAll('certain', 'sure');
    const result = await check(many);
    expect(ofRule(result, 'schema')).toHaveLength(1000);
    expect(result.ruleCounts).toContainEqual({ rule: 'schema', severity: 'error', count: 1200 });
  });

  it('is found at its new place when an unchanged situation comes again', async () => {
    const supplier = await testSupplier({ schemas: OWN_SCHEMA });
    const faulty = situation('Z').replace('certain', 'sure');
    await supplier.deliver(publication([faulty]));
    const xml = publication([situation('A'), faulty]);
    const [finding] = ofRule(await supplier.deliver(xml), 'schema');
    expect(textAt(xml, finding)).toMatch(/^<probabilityOfOccurrence>sure/);
  });

  it('is not taken from the cache when the same bytes stand in another namespace', async () => {
    const supplier = await testSupplier({ schemas: OWN_SCHEMA });
    await supplier.deliver(feed);
    const message = await supplier.deliver(feed.replace('XMLSchema-instance', 'other'));
    expect(ofRule(message, 'schema').some(({ recordId }) => recordId === 'B-2')).toBe(true);
  });
});

describe('a verdict', () => {
  it('is valid in an envelope, with comments, CDATA and a nested name that look like a situation', async () => {
    const tricky = record('A-1', {
      comment: '<![CDATA[</situation>]]><!-- </situation> --><situation a=">"></situation>',
    });
    expect(
      await check(inEnvelope(publication([situation('A', tricky), '<!-- <situation> -->', situation('B')]))),
    ).toMatchObject({
      verdict: 'valid',
      envelope: 'SOAP 1.1',
      situations: 2,
    });
  });

  it('is valid with a namespace whose name is no URI', async () => {
    const xml = feed.replace('modelBaseVersion', 'xmlns:a="C:\\my schemas\\straße.xsd" $&');
    expect(await check(xml)).toMatchObject({ verdict: 'valid', records: 3 });
  });

  it('is invalid for a root that is named after its class, whose situations are judged too', async () => {
    const xml = replaceLast(feed, 'certain', 'sure')
      .replace(
        /<d2LogicalModel (.*) modelBaseVersion.*?<payloadPublication [^>]*>/s,
        '<SituationPublication $1 lang="en">',
      )
      .replace(/<\/payloadPublication>.*/s, '</SituationPublication>');
    const result = await check(xml);
    expect(result.verdict).toBe('invalid');
    expect(ofRule(result, 'schema').map(({ message }) => message)).toEqual([
      'The root must be <d2LogicalModel>, not <SituationPublication>.',
      expect.stringContaining('"sure"'),
    ]);
  });

  it('is unchecked without a schema, and the other rules still run', async () => {
    const result = await check(
      publication([situation('A', record('A-1', { end: '2020-01-01T00:00:00Z' }))]).replace(
        V2,
        'http://example.org/schema/2/x',
      ),
    );
    expect(result.verdict).toBe('unchecked');
    expect(ofRule(result, 'validity-end-before-start')).toHaveLength(1);
  });

  it.each([
    ['a bare ampersand', '<validityStatus>', '<validityStatus>R & D', /^& D/],
    ['a missing end tag', '</validity>', '', /^<\/situationRecord>/],
    ['an undeclared prefix', '<validity>', '<x:y/><validity>', /^<x:y/],
    ['a wrong end of a situation', '</situation>', '</sit>', /^<\/sit>/],
    ['a fault after the situations', '</payloadPublication>', '</payload>', /^<\/payload>/],
  ])('is unreadable for %s, with its place', async (_, old, fresh, text) => {
    const xml = feed.replace(old, fresh);
    const result = await check(xml);
    expect(result.verdict).toBe('unreadable');
    expect(textAt(xml, ofRule(result, 'xml')[0])).toMatch(text);
  });
});

describe('a message saved another way', () => {
  const plain = publication([situation('A', record('A-1', { comment: 'Straße ő €' }))]);
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${plain}`;

  it.each([
    ['with a byte-order mark', Buffer.from(`\ufeff${declared('UTF-8')}`), 0],
    ['as UTF-16', iconv.encode(declared('UTF-16'), 'utf-16le', { addBOM: true }), 0],
    ['as big-endian UTF-16 without a mark', iconv.encode(declared('UTF-16'), 'utf-16be'), 0],
    ['as Windows-1250', iconv.encode(declared('windows-1250'), 'windows-1250'), 0],
    ['as ISO-8859-16', iconv.encode(declared('ISO-8859-16'), 'iso-8859-16'), 0],
    ['as UTF-8 declared UTF-16', Buffer.from(declared('UTF-16')), 1],
    ['as UTF-8 declared Latin-1', Buffer.from(declared('ISO-8859-1')), 1],
    ['as UTF-16 declared UTF-8', iconv.encode(declared('UTF-8'), 'utf-16le', { addBOM: true }), 1],
    ['after blank lines', Buffer.from(`\n\n${declared('UTF-8')}`), 0],
    ['gzipped twice', gzipSync(gzipSync(declared('UTF-8'))), 0],
  ])('%s reads the same', async (_, bytes, encodingFindings) => {
    const supplier = await testSupplier({ schemas: OWN_SCHEMA });
    const message = await supplier.deliver(bytes);
    expect(message.verdict).toBe('valid');
    expect(ofRule(message, 'encoding')).toHaveLength(encodingFindings);
    expect((await supplier.rows())[0].summary.comments[0].text).toBe('Straße ő €');
    expect((await supplier.store.messages.pageText(message.id, 0)).text).toContain('Straße ő €');
  });

  it('as Windows-1252 declared UTF-8 is read, with the place of the first such byte', async () => {
    const xml = declared('UTF-8').replace('ő', 'é');
    const supplier = await testSupplier({ schemas: OWN_SCHEMA });
    const message = await supplier.deliver(iconv.encode(xml, 'windows-1252'));
    expect((await supplier.rows())[0].summary.comments[0].text).toBe('Straße é €');
    expect(textAt(xml, ofRule(message, 'encoding')[0])).toMatch(/^<value lang="en">Stra/);
  });
});

it('counts the faults of one situation past the limit', async () => {
  const result = await check(
    publication([situation('A', record('A-1', { severity: `low</severity>${'<x/>'.repeat(1199)}<severity>low` }))]),
  );
  expect(ofRule(result, 'schema')).toHaveLength(1000);
  expect(result.ruleCounts).toContainEqual({ rule: 'schema', severity: 'error', count: 1200 });
});

it('names binary data for what it is, and says nothing of its encoding', async () => {
  const { findings } = await check(
    Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n\0', 'latin1'), Buffer.alloc(3000, 'é<a')]),
  );
  expect(findings).toMatchObject([{ rule: 'xml', message: 'This is binary data, not XML.' }]);
});
