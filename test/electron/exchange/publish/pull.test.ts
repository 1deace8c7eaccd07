import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import soap from 'soap';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createAccessCheck } from '../../../../electron/exchange/push/access-check.ts';
import { readTlsFiles } from '../../../../electron/exchange/tls-files.ts';
import { hasOpenssl, newAuthority } from '../../../support/certificates.ts';
import { hasCorpus } from '../../../support/corpus.ts';
import { inEnvelope, publication, record, situation } from '../../../support/feeds.ts';
import { container, situationV3 } from '../../../support/feeds-v3.ts';
import { canValidate, curl, hasCurl, playing, serving, VALID, xmllint } from '../../../support/publishing.ts';
import { officialClient } from '../../../support/soap-peers.ts';
import { feed } from '../../../support/viewer.ts';

const served = async (body, play, options) => serving(await playing([body], play), options);
const ACTION = 'soapaction: "http://datex2.eu/wsdl/clientPull/2_0/getDatex2Data"';
const call = (url, body = inEnvelope(''), ...rest) => curl(url, '-d', body, '-H', 'content-type: text/xml', ...rest);
const V3 = container([situationV3('A')]);
const BARE_V3 = V3.replace(
  /^<con:messageContainer (.*?) modelBaseVersion="3"><con:payload/,
  '<d2:payload xmlns:d2="http://datex2.eu/schema/3/d2Payload" $1',
).replace(/<\/con:payload>.*/, '</d2:payload>');
const LATIN = Buffer.from(
  `<?xml version="1.0" encoding="ISO-8859-1"?>${publication([situation('A', record('A-1', { comment: 'Köln' }))])}`,
  'latin1',
);

describe.skipIf(!hasCurl)('curl', () => {
  it.each([
    ['XML in Latin-1', LATIN, LATIN, 'text/xml; charset=iso-8859-1'],
    ['a gzip file', gzipSync(feed('A')), feed('A'), 'text/xml; charset=utf-8'],
    ['JSON', '{ "payload": [] }', '{ "payload": [] }', 'application/json'],
  ])('gets %s byte for byte, plain and packed', async (_, file, body, type) => {
    const { url } = await served(file);
    const [plain, packed, head] = [await curl(url), await curl(url, '--compressed'), await curl(url, '--head')];
    expect([plain.body, packed.body]).toEqual([Buffer.from(body), Buffer.from(body)]);
    expect([plain.headers['content-type'], packed.headers['content-encoding']]).toEqual([type, 'gzip']);
    expect([head.headers['content-length'], head.body.length]).toEqual([String(plain.body.length), 0]);
  });

  it('gets 304 for what it has, but not for a time to come, and finds that time in metadata.xml', async () => {
    const { url } = await served(feed('A'));
    const { etag, 'last-modified': time } = (await curl(url)).headers;
    const conditions = [
      `if-modified-since: ${time}`,
      `if-none-match: ${etag}`,
      'if-modified-since: Fri, 01 Jan 2100 00:00:00 GMT',
    ];
    const answers = await Promise.all(conditions.map((header) => curl(url, '-H', header)));
    expect(answers.map(({ status }) => status)).toEqual([304, 304, 200]);
    const { body } = await curl(url.replace('content', 'metadata'));
    expect(String(body)).toContain(`confirmedTime="${new Date(time).toISOString()}"`);
  });

  it('needs the password for each file, and the whole address', async () => {
    const { url, log } = await served(feed('A'), {}, { checkAccess: createAccessCheck({ user: 'anna' }, 'secret') });
    for (const address of [url, `${url}?wsdl`, url.replace('content', 'metadata')]) {
      const answers = [
        await curl(address),
        await curl(address, '-u', 'anna:wrong'),
        await curl(address, '-u', 'anna:secret'),
      ];
      expect(answers.map(({ status }) => status)).toEqual([401, 401, 200]);
    }
    expect((await curl(url.replace('/feed', '/other'), '-u', 'anna:secret')).status).toBe(404);
    expect(JSON.stringify(log)).not.toContain(btoa('anna:secret'));
  });

  it.skipIf(!hasOpenssl)('is let in over TLS only with its certificate', async () => {
    const authority = newAuthority();
    const tls = await readTlsFiles({ ...authority.issue('server').files, authority: authority.path });
    const { url } = await served(feed('A'), {}, { tls });
    const { certificate, key } = authority.issue('client').files;
    expect((await curl(url, '--cacert', authority.path)).exit).not.toBe(0);
    expect(String((await curl(url, '--cacert', authority.path, '--cert', certificate, '--key', key)).body)).toBe(
      feed('A'),
    );
  });

  it.skipIf(!canValidate).each([
    ['version 2 in Latin-1', LATIN, '2', 'Köln'],
    ['version 2 in SOAP 1.2', inEnvelope(feed('A'), 'http://www.w3.org/2003/05/soap-envelope'), '2', 'A-1'],
    ['a container', V3, '3', 'pullSnapshotDataOutput'],
    ['a bare payload', BARE_V3, '3', 'pullSnapshotDataOutput'],
  ])('gets %s as valid SOAP 1.1, by a call and in the fixed wrapper', async (_, body, version, text) => {
    const { url } = await served(body);
    const answer = String((await call(url)).body);
    expect(answer).toContain('http://schemas.xmlsoap.org/soap/envelope/');
    expect(answer).toContain(text);
    expect(xmllint(answer, version)).toBe(VALID);
    expect(String((await curl(`${url}?soap`)).body)).toBe(answer);
  });

  it.each([
    ['cut-off', { exit: 18, status: 200 }],
    ['server-error', { exit: 0, status: 500 }],
    ['stall', { exit: 28, status: 200 }],
  ])('meets the fault %s once', async (name, outcome) => {
    const { url } = await served(feed('A'), { fault: { name } });
    expect(await curl(url, '--max-time', '2')).toMatchObject(outcome);
    expect(String((await curl(url)).body)).toBe(feed('A'));
  });

  it('is told what it should do better', async () => {
    const { url, log } = await served(feed('A'));
    const { headers } = await curl(url, '--compressed');
    await curl(url, '--compressed', '-H', `if-modified-since: ${headers['last-modified']}`);
    await curl(url);
    await curl(url, '--compressed', '-H', 'if-modified-since: Fri, 01 Jan 2100 00:00:00 GMT');
    await call(url, undefined, '--compressed', '-H', ACTION);
    await call(url, undefined, '--compressed');
    const refused = await call(url, '<s:Envelope>', '-H', ACTION);
    expect([refused.status, String(refused.body)]).toEqual([500, expect.stringContaining('soap:Client')]);
    const saying = (...words) => words.map((one) => expect.stringContaining(one));
    expect(log.map(({ faults }) => faults)).toEqual([
      [],
      [],
      saying('gzip', 'without a condition'),
      saying('no time that we gave'),
      [],
      saying('no SOAPAction'),
      saying('not well-formed'),
    ]);
  });
});

it('gives each of several changes within a second a later Last-Modified, and none ahead of the clock', async () => {
  const { edition } = (await playing([feed('A')])).current();
  let current = { edition };
  const { url } = await serving({ current: () => current });
  let since = (await fetch(url)).headers.get('last-modified');
  for (const number of [2, 3]) {
    current = { edition: { ...edition, number, since: Date.now() } };
    const { status, headers } = await fetch(url, { headers: { 'if-modified-since': since } });
    since = headers.get('last-modified');
    expect([status, Date.parse(since) <= Date.now()]).toEqual([200, true]);
  }
});

it('answers 503 without the cause while nothing may be passed on', async () => {
  const { url } = await serving({ current: () => ({ problem: { message: 'Upstream is down.', remedy: '' } }) });
  for (const address of [url, url.replace('content', 'metadata')]) {
    const answer = await fetch(address);
    expect([answer.status, await answer.text()]).toEqual([503, expect.not.stringContaining('Upstream')]);
  }
});

it('serves others while one client reads nothing', async () => {
  const body = `${feed('A')}<!--${randomBytes(8e6).toString('hex')}-->`;
  const { url, port } = await served(body);
  const slow = connect(port, '127.0.0.1');
  onTestFinished(() => void slow.destroy());
  slow.write('GET /feed/content.xml HTTP/1.1\r\nHost: here\r\n\r\n');
  await once(slow, 'readable');
  const answer = await fetch(url, { headers: { 'accept-encoding': 'identity' } });
  expect((await answer.text()).length).toBe(body.length);
});

describe.each([
  ['our own WSDL', (_, url) => soap.createClientAsync(`${url}?wsdl`)],
  ...(hasCorpus ? [['the official WSDL', officialClient]] : []),
])('a client that the soap package makes from %s', (_, clientFor) => {
  it('pulls version 2', async () => {
    const { url } = await served(feed('AB'));
    const [reply] = await (await clientFor('v2-Pull.wsdl', url)).getDatex2DataAsync(null);
    expect(reply.payloadPublication.situation.map(({ attributes }) => attributes.id)).toEqual(['A', 'B']);
  });

  it.each([V3, BARE_V3])('pulls version 3 (%#)', async (body) => {
    const { url } = await served(body);
    const [reply] = await (await clientFor('v3-SnapshotPull.wsdl', url)).pullSnapshotDataAsync(null);
    expect([[reply.payload].flat()[0].situation].flat()[0].attributes.id).toBe('A');
  });
});
