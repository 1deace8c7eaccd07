import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hasOpenssl, newAuthority } from '../../support/certificates.ts';
import { inEnvelope } from '../../support/feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const MODIFIED = 'Mon, 05 Jan 2026 09:00:00 GMT';
const IDS = Array.from({ length: 100 }, (_, number) => `Café-${number}`);
const xml = feed(IDS);

/** Does all that the standard asks, apart from what the options spoil. */
const supplier =
  ({ headers = { 'last-modified': MODIFIED }, conditional = true, pack = gzipSync, content = () => xml } = {}) =>
  (request) => {
    if (conditional && request.headers['if-modified-since']) return { status: 304 };
    const body = content(request);
    return { body: pack(request.method === 'POST' ? inEnvelope(body) : body), headers };
  };

async function trial(answer, source = {}, tls = undefined) {
  const { url } = await startPeer(answer, tls);
  return viewer.call('POST', '/suppliers/test', { name: 'New', source: { kind: 'http', url, ...source } });
}

const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);
const typed = (type) => ({ headers: { 'last-modified': MODIFIED, 'content-type': type } });

describe('testing a supplier', () => {
  it.each(['http', 'soap'])('finds no fault in a sound one by %s, and stores nothing', async (kind) => {
    expect(await trial(supplier(), { kind })).toMatchObject({
      problem: null,
      findings: [],
      message: { version: '2', records: 100 },
    });
    expect([await viewer.call('GET', '/messages'), await viewer.call('GET', '/suppliers')]).toEqual([[], []]);
  });

  it.each([
    ['last-modified-missing', { headers: {} }],
    ['conditional-ignored', { conditional: false }],
    ['gzip-missing', { pack: String }],
    ['content-type', typed('text/html; charset=utf-8')],
    ['charset', typed('text/xml; charset=iso-8859-1')],
    ['get-soap-differ', { content: ({ method }) => (method === 'GET' ? xml : feed(IDS.slice(1))) }],
  ])('finds %s', async (rule, fault) => {
    expect(rulesOf(await trial(supplier(fault)))).toEqual([rule]);
  });

  it('does not blame the profiles for a feed that changes meanwhile', async () => {
    let count = 0;
    expect(rulesOf(await trial(supplier({ content: () => feed(IDS.slice(count++)) })))).toEqual([]);
  });

  it.skipIf(!hasOpenssl).each([
    [5, ['certificate-expiring']],
    [300, []],
  ])('judges a certificate with %i days left', async (days, rules) => {
    const authority = newAuthority();
    const result = await trial(
      supplier(),
      { tls: { authority: authority.path } },
      authority.issue('server', { days }).pem,
    );
    expect([result.problem, rulesOf(result)]).toEqual([null, rules]);
  });

  it.each([
    ['refuses', { status: 403 }, /403 Forbidden/],
    ['sends a web page', '<!DOCTYPE html><html><body>Welcome</body></html>', /HTML/],
  ])('says why when it %s', async (_, answer, message) => {
    expect(await trial(() => answer)).toMatchObject({
      message: null,
      problem: { message: expect.stringMatching(message) },
    });
  });

  it('passes a supplier that allows one request and then asks for a pause', async () => {
    let count = 0;
    const result = await trial(() => (count++ ? { status: 429 } : xml));
    expect(result).toMatchObject({
      problem: null,
      message: { records: 100 },
      unprobed: expect.stringContaining('429'),
    });
  });
});
