import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { assess, testSupplier } from '../../support/assess.ts';
import { inChunks } from '../../support/chunks.ts';
import { inEnvelope, publication, record, situation } from '../../support/feeds.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const COMMENT = 'Évry 🚧 <A6> & "A7"';
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const body = publication([situation('A', record('A-1', { comment: escaped(COMMENT) })), situation('B')]);
const declaring = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${body}`;
const sound = declaring('UTF-8');
const oneLine = (xml) => xml.replaceAll('\n', '');
const returned = (content) => inEnvelope(`<getResponse xmlns="urn:x"><result>${content}</result></getResponse>`);
const HEADERS = 'HTTP/1.1 200 OK\r\nLink: <https://example.org>; rel=self\r\nTransfer-Encoding: chunked\r\n\r\n';
const check = (xml) => assess(xml, { schemas: OWN_SCHEMA });
const errors = ({ findings }) => findings.filter(({ severity }) => severity === 'error');
const saying = (...patterns) => patterns.map((pattern) => ({ message: expect.stringMatching(pattern) }));
const textAt = (text, { line, column }) => [...text.split(/\r\n|\n/)[line - 1]].slice(column - 1).join('');

const READ = [
  [
    "a browser's notice",
    (xml) => `This XML file does not appear to have any style.\n${xml.replace(/.*\n/, '')}`,
    /^Text/,
  ],
  ['HTTP headers', (xml) => HEADERS + xml, /^HTTP headers \("HTTP\/1.1 200 OK"\)/],
  ['a log line in brackets', (xml) => `[2026-03-14 08:00:01] reçu 🚧: ${oneLine(xml)}`, /^Text \("\[2026/],
  ['a log line that starts with <', (xml) => `<-- 200 OK\n${xml}`, /^Text/],
  ['a log line in JSON', (xml) => `{"level":"info"} ${xml}`, /^Text/],
  ['a second byte-order mark', (xml) => `ï»¿${xml}`, /byte-order mark/],
  ['zero bytes at the end', (xml) => `${xml}\0\0\0`, /after the end/],
  ['CDATA', (xml) => returned(`\n<![CDATA[${oneLine(xml)}]]>`), /<result> holds DATEX II inside CDATA/],
  ['escaped text', (xml) => returned(escaped(xml)), /<result> holds DATEX II as escaped text/],
  ['escaped text in one line', (xml) => returned(escaped(oneLine(xml)).replaceAll('"', '&quot;')), /escaped text/],
  ['escaped line ends', (xml) => returned(escaped(xml).replaceAll('\n', '&#xD;&#xA;')), /escaped text/],
  ['a declaration of ASCII', (xml) => xml.replace('UTF-8', 'US-ASCII'), /declares US-ASCII, but holds "É"/],
];

describe.each(READ)('a file with %s', (_, save, finding) => {
  it('is read in any chunks, with one error, and kept as it came', async () => {
    const { ingest, store, target, rows } = await testSupplier({ schemas: OWN_SCHEMA });
    const bytes = Buffer.from(save(sound));
    const message = await ingest.deliver(target, inChunks(bytes, [1, 7, 300]), { channel: 'file', source: 'saved' });
    expect(message).toMatchObject({ verdict: 'invalid', records: 2 });
    expect(errors({ findings: store.messages.findings(message.id) })).toMatchObject(saying(finding));
    expect((await rows())[0].summary.comments[0].text).toBe(COMMENT);
    expect(Buffer.concat(await Array.fromAsync(store.messages.bytes(message.id)))).toEqual(bytes);
  });

  it("has its faults at the file's lines and columns", async () => {
    const file = save(sound.replace(/certain(?![\s\S]*certain)/, 'sure'));
    const fault = (await check(file)).findings.find(({ rule }) => rule === 'schema');
    expect(textAt(file, fault)).toMatch(/^(<|&lt;)probabilityOfOccurrence(>|&gt;)sure/);
  });
});

it('reads a saved log past the lines that follow the message', async () => {
  const result = await check(`08:00 received ${sound}\n08:01 <-- done\n`);
  expect(result.records).toBe(2);
  expect(errors(result)).toMatchObject(saying(/before the XML/, /"08:01 <-- done"/));
});

it.each([
  ['its declaration', `08:00 ${declaring('ISO-8859-15')}`],
  ['its saved headers', `HTTP/1.1 200 OK\nContent-Type: text/xml; charset=ISO-8859-15\n\n${body}`],
])('takes the encoding of a saved message from %s', async (_, text) => {
  const supplier = await testSupplier({ schemas: OWN_SCHEMA });
  const message = await supplier.deliver(iconv.encode(text.replace('Évry', '€'), 'iso-8859-15'));
  expect(errors(message).map(({ rule }) => rule)).toEqual(['xml']);
  expect((await supplier.rows())[0].summary.comments[0].text).toMatch(/^€/);
});

it('finds nothing in ASCII that is declared as such', async () => {
  const xml = declaring('US-ASCII').replace('Évry 🚧', '&#201;vry');
  expect(await check(xml)).toMatchObject({ verdict: 'valid', findings: [] });
});

it.each([
  ['behind a log line', (xml) => `reçu 🚧 ${xml}`, '<situation '],
  ['in escaped text', (xml) => returned(escaped(xml)), '&lt;situation '],
])('starts each page of a large message %s at a situation', async (_, save, start) => {
  const large = (id) => situation(id, record(`${id}-1`, { comment: 'é'.repeat(1_100_000) }));
  const supplier = await testSupplier({ schemas: OWN_SCHEMA });
  const { id } = await supplier.deliver(save(publication([large('A'), large('B'), situation('C')])));
  expect((await supplier.store.messages.pageText(id, 1)).text.slice(0, 40)).toMatch(new RegExp(`^${start}id="C"`));
});

const second = `(line ${sound.split('\n').length + 1},`;

it.each([
  ['two messages', `${sound}\n${sound}`, `a file of its own. ${second}`],
  ['two messages with byte-order marks', `\uFEFF${sound}\n\uFEFF${sound}`, `a file of its own. ${second}`],
  ['two messages in a log', `08:00 ${sound}\n08:01 ${sound}`, `a file of its own. ${second}`],
  ['an error after the message', `${sound}\nFatal error: time-out`, 'after the end of the message'],
  ['a message without its start', sound.slice(sound.indexOf('<exchange') + 3), 'start of the XML is missing'],
  ['a JSON string', JSON.stringify(sound), 'as in a JSON string'],
  ["a JSON string's content", JSON.stringify(sound).slice(1, -1), 'as in a JSON string'],
  ['XML in a JSON field', JSON.stringify({ data: sound }), 'JSON that holds XML as a string'],
  ['JSON', '[{"situation": []}]', 'This is JSON, but not'],
  ['a log line alone', '[2026-03-14 08:00:01] INFO nothing came', 'This is not XML'],
  ['a CSV cell', `"${sound.replaceAll('"', '""')}"`, 'quotes are doubled'],
  ['escaped XML', escaped(sound), 'Unescape it'],
  ['Base64', Buffer.from(sound).toString('base64'), 'This is Base64'],
  ['rich text', `{\\rtf1\\ansi ${sound}}`, 'rich text'],
  ["a browser's tree view", sound.replace(/<(d2L|exchange)/g, '\n- $&'), 'tree view'],
  ['a chunked body', `${HEADERS}1f4\r\n${sound}\r\n0\r\n\r\n`, 'cut into chunks'],
  ['a packed body', Buffer.concat([Buffer.from(HEADERS), gzipSync(sound)]), 'which is packed'],
  ['an error page behind headers', 'HTTP/2 502\n\n<html><title>Bad Gateway</title>', 'HTML page ("Bad Gateway")'],
  ['a tar archive', `${'a.xml'.padEnd(257, '\0')}${'ustar'.padEnd(255, '\0')}${sound}`, 'a tar archive'],
  ['an xz file', Buffer.from('fd377a585a000004', 'hex'), 'xz'],
  ['two messages as text', returned(`<a>${escaped(sound)}</a><a>${escaped(sound)}</a>`), 'holds 2 DATEX II messages'],
  ['a message escaped twice', returned(escaped(escaped(sound))), 'escaped twice'],
  ['Base64 in SOAP', returned(Buffer.from(sound).toString('base64')), '<result> holds Base64'],
  ['an escaped message that is cut off', returned(escaped(sound.slice(0, -60))), 'cut off'],
])('names the cause for %s', async (_, file, cause) => {
  expect(await check(file)).toMatchObject({ verdict: 'unreadable', cause: expect.stringContaining(cause) });
});
