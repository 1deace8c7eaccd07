import { describe, expect, it } from 'vitest';
import { RULES } from '../../../shared/rules/registry.ts';
import { wireFindings } from '../../../shared/rules/run-wire-rules.ts';

const DAY = 86_400_000;
const HEADERS = {
  'content-type': 'text/xml; charset=UTF-8',
  'last-modified': 'Mon, 05 Jan 2026 09:00:00 GMT',
  'content-encoding': 'gzip',
};
const SOUND = {
  url: 'https://example.org/content.xml',
  at: 0,
  profile: 'http',
  headers: HEADERS,
  gzipped: true,
  size: 50_000,
  declaredEncoding: 'utf-8',
  bytes: 'utf-8',
  conditional: { status: 304, sameBody: false },
};
const headers = (changed) => ({ headers: { ...HEADERS, ...changed } });
const typed = (type) => headers({ 'content-type': type });
const expiringIn = (days) => ({ certificate: { subject: 'example.org', validTo: days * DAY } });

const CASES = {
  'last-modified-missing': {
    fires: [
      [headers({ 'last-modified': undefined }), /no Last-Modified/],
      [headers({ 'last-modified': '2026-01-05' }), /not an HTTP date/],
    ],
    spares: [{ ...headers({ 'last-modified': undefined }), profile: 'soap' }],
  },
  'conditional-ignored': {
    fires: [[{ conditional: { status: 200, sameBody: true } }, /instead of 304/]],
    spares: [{ conditional: { status: 200, sameBody: false } }, { conditional: { status: 429, sameBody: false } }],
  },
  'gzip-missing': { fires: [[{ gzipped: false }, /50,000 bytes/]], spares: [{ gzipped: false, size: 400 }] },
  'content-type': {
    fires: [
      [typed('text/html'), /"text\/html"/],
      [typed('application/octet-stream'), /octet-stream/],
      [typed(undefined), /no Content-Type/],
    ],
    spares: [
      typed('application/soap+xml'),
      headers({ 'content-type': 'application/gzip', 'content-encoding': undefined }),
    ],
  },
  charset: {
    fires: [
      [typed('text/xml; charset=ISO-8859-1'), /but the content is UTF-8/],
      [{ bytes: 'other' }, /is not UTF-8/],
      [{ bytes: 'ascii', declaredEncoding: 'iso-8859-1' }, /declares iso-8859-1/],
    ],
    spares: [
      typed('text/xml;charset="utf8"'),
      { ...typed('text/xml; charset=utf-16'), bytes: 'other', declaredEncoding: 'utf-16le' },
    ],
  },
  'get-soap-differ': {
    fires: [[{ profiles: { onlyByGet: 0, onlyBySoap: 2 } }, /2 only by SOAP/]],
    spares: [{ profiles: { onlyByGet: 0, onlyBySoap: 0 } }],
  },
  'certificate-expiring': {
    fires: [
      [expiringIn(9), /expires in 9 days/],
      [expiringIn(-1), /expired at/],
    ],
    spares: [expiringIn(29)],
  },
};

describe.each(RULES.filter(({ group }) => group === 'wire'))('$id', ({ id }) => {
  it('fires alone', () => {
    for (const [change, says] of CASES[id].fires) {
      expect(wireFindings({ ...SOUND, ...change })).toMatchObject([{ rule: id, message: expect.stringMatching(says) }]);
    }
  });

  it('spares a near miss', () => {
    for (const change of CASES[id].spares) expect(wireFindings({ ...SOUND, ...change })).toEqual([]);
  });
});

it("heeds the supplier's rule settings", () => {
  const probe = { ...SOUND, gzipped: false, ...typed('text/html') };
  const findings = wireFindings(probe, { 'gzip-missing': 'off', 'content-type': 'error' });
  expect(findings).toMatchObject([{ rule: 'content-type', severity: 'error' }]);
});
