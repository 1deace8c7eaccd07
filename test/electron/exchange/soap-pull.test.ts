import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { inEnvelope } from '../../support/feeds.ts';
import { container, situationV3 } from '../../support/feeds-v3.ts';
import { startPeer } from '../../support/peers.ts';
import { ownWsdl, soapServer } from '../../support/soap-peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope';

async function polled(url, source = {}, settings = {}) {
  const supplier = await viewer.add({ kind: 'soap', url, ...source }, settings);
  return { ...(await supplier.poll()), supplier, live: await supplier.live() };
}

const WSDLS = [['a minimal WSDL', ownWsdl('pull-2.wsdl'), ownWsdl('pull-3.wsdl')]];
if (hasCorpus) WSDLS.push(['the official WSDL', corpus('wsdl/v2-Pull.wsdl'), corpus('wsdl/v3-SnapshotPull.wsdl')]);

describe.each(WSDLS)('a server made with the soap package from %s', (_, wsdl2, wsdl3) => {
  const version2 = (getDatex2Data = () => ({ _xml: feed('AB') }), options = {}) =>
    soapServer(wsdl2, { getDatex2Data }, options);

  it('is pulled with getDatex2Data, at its address or by its WSDL', async () => {
    const { url } = await version2();
    expect(await polled(url)).toMatchObject({ problem: null, live: 'AB' });
    expect(await polled(`${url}?wsdl`)).toMatchObject({ problem: null, live: 'AB' });
    expect(await polled(url, { soapVersion: '1.2' })).toMatchObject({ problem: null, live: 'AB' });
  });

  it('is pulled with pullSnapshotData in version 3, which its WSDL gives away', async () => {
    const root = 'p:pullSnapshotDataOutput xmlns:p="http://datex2.eu/wsdl/snapshotPull/2020"';
    const pullSnapshotData = () => ({ _xml: container([situationV3('A')], { root, protocol: 'snapshotPull' }) });
    const { url } = await soapServer(wsdl3, { pullSnapshotData });
    expect(await polled(url, { version: '3' })).toMatchObject({ problem: null, live: 'A' });
    expect(await polled(`${url}?wsdl`)).toMatchObject({ problem: null, live: 'A' });
    const source = { kind: 'soap', url: `${url}?wsdl` };
    expect(await viewer.call('POST', '/suppliers/wsdl', { name: 'New', source })).toMatchObject({
      endpoint: url,
      operation: 'pullSnapshotData',
      action: 'http://datex2.eu/wsdl/snapshotPull/2020/pullData',
      version: '3',
    });
  });

  it.each([
    ['as text', false],
    ['as a digest', true],
  ])('accepts our WS-Security token with the password %s', async (_, digest) => {
    const { url, server } = await version2();
    const password = 'a<b&c"é';
    server.authenticate = ({ UsernameToken: { Username, Password, Nonce, Created } }) => {
      const hash = createHash('sha1')
        .update(Nonce.$value, 'base64')
        .update(Created + password);
      return Username === 'me' && Password.$value === (digest ? hash.digest('base64') : password);
    };
    const source = { auth: { kind: 'ws-security', user: 'me', digest } };
    expect(await polled(url, source, { secrets: { password } })).toMatchObject({ problem: null, live: 'AB' });
    expect((await polled(url, source, { secrets: { password: 'wrong' } })).problem).toContain('SOAP fault');
  });
});

describe('pulling by SOAP', () => {
  const fault11 = inEnvelope(
    '<s:Fault><faultcode>s:Client</faultcode><faultstring>No subscription</faultstring></s:Fault>',
  );
  const fault12 = inEnvelope(
    '<s:Fault><s:Code><s:Value>s:Sender</s:Value></s:Code><s:Reason><s:Text>No subscription</s:Text></s:Reason></s:Fault>',
    SOAP_12,
  );

  it.each([
    ['SOAP 1.1', 500, fault11],
    ['SOAP 1.2', 400, fault12],
    ['status 200', 200, fault11],
    ['a detail that is cut off', 500, fault11.replace(/<\/s:Fault>.*/s, '<detail><![CDATA[at Service.java')],
  ])('shows the reason of a fault under %s', async (_, status, body) => {
    const { url, requests } = await startPeer(() => ({ status, body }));
    expect((await polled(url)).problem).toMatch(/SOAP fault.*No subscription/);
    expect(requests).toHaveLength(1);
  });

  it('names the operation in the body for a server that cannot dispatch an empty one, and archives only the feed', async () => {
    const refusal = { status: 500, body: fault11.replace('No subscription', 'Cannot find dispatch method for {}') };
    const { url, requests } = await startPeer(({ body }) => (body.includes('<getDatex2Data ') ? feed('A') : refusal));
    const { supplier, live } = await polled(url);
    expect(requests[0].body).toContain('<soap:Body></soap:Body>');
    expect([live, (await supplier.messages()).length]).toEqual(['A', 1]);
  });

  it('changes to SOAP 1.2 for a server that refuses 1.1, and remembers it', async () => {
    const { url, requests } = await startPeer(({ headers, body }) =>
      headers['content-type'].startsWith('application/soap+xml') && body.includes(SOAP_12)
        ? inEnvelope(feed('A'), SOAP_12)
        : { status: 415 },
    );
    const { supplier, live } = await polled(url);
    await supplier.poll();
    expect([live, requests.length]).toEqual(['A', 3]);
    expect(requests[2].headers['content-type']).toContain(
      'action="http://datex2.eu/wsdl/clientPull/2_0/getDatex2Data"',
    );
  });

  it.each([
    ['answers a POST', () => feed('A')],
    ['allows only GET', ({ method }) => (method === 'GET' ? feed('A') : { status: 405 })],
  ])('accepts a static file from a server that %s', async (_, answer) => {
    expect((await polled((await startPeer(answer)).url)).live).toBe('A');
  });

  it('keeps its request across a redirect', async () => {
    const { url, requests } = await startPeer(({ path }) =>
      path === '/new' ? feed('A') : { status: 301, headers: { location: '/new' } },
    );
    await polled(url);
    expect(requests[1]).toMatchObject({ method: 'POST', body: requests[0].body });
  });

  it('sends the action and body that the settings give, with a secret filled in', async () => {
    const { url, requests } = await startPeer(() => inEnvelope(feed('A')));
    await polled(url, { version: '1', action: 'urn:own', body: '<ask>{{pin}}</ask>' }, { secrets: { pin: '12&34' } });
    expect(requests[0].headers.soapaction).toBe('"urn:own"');
    expect(requests[0].body).toContain('<soap:Body><ask>12&amp;34</ask></soap:Body>');
  });
});

describe('reading a WSDL', () => {
  const definitions = (content) =>
    `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap12/" xmlns:t="urn:t">${content}</definitions>`;
  const service = (operation) =>
    `<binding name="B" type="t:P"><operation name="${operation}"><s:operation soapAction="urn:t/${operation}"/></operation></binding>` +
    '<service name="S"><port name="E" binding="t:B"><s:address location="/service"/></port></service>';

  it('finds the operation, its input and its SOAP version across imported documents', async () => {
    const { url, requests } = await startPeer(
      ({ path }) =>
        ({
          '/a.wsdl': definitions(`<import location="b.wsdl"/>${service('fetchAll')}`),
          '/b.wsdl': definitions(
            '<message name="M"><part element="t:fetchAll"/></message>' +
              '<portType name="P"><operation name="fetchAll"><input message="t:M"/></operation></portType>',
          ),
          '/service': inEnvelope(feed('A'), SOAP_12),
        })[path],
    );
    expect((await polled(`${url}/a.wsdl`)).live).toBe('A');
    expect(requests[2].headers['content-type']).toContain('action="urn:t/fetchAll"');
    expect(requests[2].body).toContain('<fetchAll xmlns="urn:t"/>');
  });

  it('resolves character references, and expands no entity of a DTD', async () => {
    const dtd = '<!DOCTYPE definitions [<!ENTITY own "expanded">]>';
    const { url } = await startPeer(() => dtd + definitions(service('get&#65;&amp;&own;')));
    const source = { kind: 'soap', url: `${url}/?wsdl` };
    expect(await viewer.call('POST', '/suppliers/wsdl', { name: 'New', source })).toMatchObject({
      operation: 'getA&&own;',
    });
  });

  it('fetches no external entity', async () => {
    const other = await startPeer(() => service('getAll'));
    const dtd = `<!DOCTYPE definitions [<!ENTITY outside SYSTEM "${other.url}/entity">]>`;
    const { url } = await startPeer(() => dtd + definitions('&outside;'));
    expect((await polled(`${url}/?wsdl`)).problem).toMatch(/not a WSDL/);
    expect(other.requests).toEqual([]);
  });

  it.each([
    ['is for pushing', definitions(service('putDatex2Data')), /no SOAP operation that can be pulled/],
    ['is something else', '<html/>', /not a WSDL/],
  ])('says when it %s', async (_, body, problem) => {
    const { url } = await startPeer(() => body);
    expect((await polled(`${url}/?wsdl`)).problem).toMatch(problem);
  });
});
