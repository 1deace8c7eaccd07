import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { curlCommand } from '../../../shared/contract/suppliers/curl.ts';
import { hasOpenssl, newAuthority } from '../../support/certificates.ts';
import { startPeer, startProxy } from '../../support/peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const WORKED = { problem: null, liveRecords: 1 };
const pollOnce = async (source, secrets = {}) => (await viewer.add(source, { secrets })).poll();
const basic = (login) => `Basic ${Buffer.from(login).toString('base64')}`;
afterEach(() => vi.unstubAllEnvs());

describe('authentication', () => {
  const KEY = 'k+y/=&1';

  it.each([
    ['Basic', { kind: 'basic', user: 'zoë' }, { password: 'p:ß' }, (r) => r.headers.authorization === basic('zoë:p:ß')],
    ['a bearer token', { kind: 'bearer' }, { token: KEY }, (r) => r.headers.authorization === `Bearer ${KEY}`],
    ['a key in a header', { kind: 'header', name: 'X-Key' }, { key: KEY }, (r) => r.headers['x-key'] === KEY],
    ['a key in the query', { kind: 'query', name: 'k' }, { key: KEY }, (r) => r.query.get('k') === KEY],
  ])('sends %s to the supplier’s every page and redirect', async (_, auth, secrets, admits) => {
    const answers = {
      '/': { status: 307, headers: { location: '/first' } },
      '/first': { body: feed(''), headers: { 'x-next': '/second?page=2' } },
      '/second': feed('A'),
    };
    const { url } = await startPeer((request) => (admits(request) ? answers[request.path] : { status: 401 }));
    expect(await pollOnce({ url: `${url}/?area=1`, auth }, secrets)).toMatchObject(WORKED);
  });

  it('sends a password and a key that were pasted with the address, exactly as written', async () => {
    const { url, requests } = await startPeer(() => feed('A'));
    const { supplier } = await pollOnce({ url: `${url.replace('//', '//me:p%40ss@')}/?a=1&apikey=x%2By+z` });
    expect(requests[0]).toMatchObject({ url: '/?a=1&apikey=x%2By+z', headers: { authorization: basic('me:p@ss') } });
    expect(supplier.source).toMatchObject({
      url: `${url}/?a=1&apikey={{apikey}}`,
      auth: { kind: 'basic', user: 'me' },
    });
  });

  it('names the environment variable for a missing secret, and reads it', async () => {
    const { url, requests } = await startPeer(() => feed('A'));
    const supplier = await viewer.add({ url, auth: { kind: 'bearer' } }, { name: 'Île de France' });
    expect((await supplier.poll()).remedy).toContain('DATEX_SECRET_ILE_DE_FRANCE_TOKEN');
    vi.stubEnv('DATEX_SECRET_ILE_DE_FRANCE_TOKEN', 'from-outside');
    expect(await supplier.poll()).toMatchObject(WORKED);
    expect(requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer from-outside']);
  });

  it.skipIf(process.platform === 'win32' || spawnSync('curl', ['--version']).error)(
    'gives a curl command that repeats the request',
    async () => {
      const { url, requests } = await startPeer(() => feed('A'));
      const source = {
        kind: 'soap',
        url: `${url}/?a=[1]`,
        body: "<it>'$HOME'</it>",
        auth: { kind: 'basic', user: 'me' },
      };
      const supplier = await viewer.add(source, { secrets: { password: 'sesame' } });
      await supplier.poll();
      const command = curlCommand((await supplier.attempts())[0].request, source);
      await promisify(execFile)('sh', ['-c', command.replace('{{password}}', 'sesame')], {
        env: { PATH: process.env.PATH },
      });
      const [ours, curls] = requests.map(({ method, url, body, headers: { connection: _, ...headers } }) => ({
        method,
        url,
        body,
        headers,
      }));
      expect(curls).toEqual(ours);
    },
  );
});

describe.skipIf(!hasOpenssl)('TLS', () => {
  async function guardedPeer(answer = () => feed('A')) {
    const authority = newAuthority();
    const peer = await startPeer(answer, { ...authority.issue('server').pem, ca: authority.pem, requestCert: true });
    return { ...peer, authority: authority.path, client: authority.issue('client'), issuer: authority };
  }

  it('trusts an unknown authority only when the settings name it', async () => {
    const authority = newAuthority();
    const { url } = await startPeer(() => feed('A'), authority.issue('server').pem);
    expect((await pollOnce({ url })).problem).toMatch(/does not trust/);
    expect(await pollOnce({ url, tls: { authority: authority.path } })).toMatchObject(WORKED);
  });

  it('refuses a certificate that was issued for another name', async () => {
    const authority = newAuthority();
    const { url } = await startPeer(() => feed('A'), authority.issue('server', { address: 'DNS:other.invalid' }).pem);
    expect((await pollOnce({ url, tls: { authority: authority.path } })).problem).toMatch(/another name/);
  });

  it('shows a client certificate from PEM files or a .p12 file', async () => {
    const { url, authority, client } = await guardedPeer();
    expect(await pollOnce({ url, tls: { authority, ...client.files } })).toMatchObject(WORKED);
    const tls = { authority, certificate: client.p12('sesame') };
    expect(await pollOnce({ url, tls }, { passphrase: 'sesame' })).toMatchObject(WORKED);
    expect((await pollOnce({ url, tls }, { passphrase: 'wrong' })).remedy).toMatch(/passphrase/);
    expect((await pollOnce({ url, tls: { authority } })).remedy).toMatch(/client certificate/);
    expect((await pollOnce({ url, tls: { certificate: `${authority}.gone` } })).problem).toMatch(/could not be read/);
  });

  it('shows the client certificate to no other origin', async () => {
    const { url, authority, client, issuer } = await guardedPeer(() => ({
      status: 302,
      headers: { location: other.url },
    }));
    const shown = [];
    const other = await startPeer(({ socket }) => shown.push(socket.getPeerCertificate()) && feed('A'), {
      ...issuer.issue('other').pem,
      requestCert: true,
      rejectUnauthorized: false,
    });
    expect(await pollOnce({ url, tls: { authority, ...client.files } })).toMatchObject(WORKED);
    expect(shown).toEqual([{}]);
  });

  it('takes its certificates through a proxy’s tunnel', async () => {
    const [{ url, port, authority, client }, proxy] = [await guardedPeer(), await startProxy('me:sesame')];
    const source = { url, tls: { authority, ...client.files } };
    expect(await pollOnce({ ...source, proxy: proxy.url.replace('//', '//me:sesame@') })).toMatchObject(WORKED);
    expect(proxy.seen).toEqual([`CONNECT 127.0.0.1:${port}`]);
    expect((await pollOnce({ ...source, proxy: proxy.url })).problem).toMatch(/proxy wants a user name/);
  });
});

describe('proxies', () => {
  /** The peer's own address in a spelling that does not count as this computer, which is never proxied. */
  const asRemote = ({ port }) => `http://[::ffff:7f00:1]:${port}/`;

  it('uses the supplier’s own, with its password', async () => {
    const [{ url }, proxy] = [await startPeer(() => feed('A')), await startProxy('me:p@ss')];
    expect(await pollOnce({ url, proxy: proxy.url.replace('//', '//me:p%40ss@') })).toMatchObject(WORKED);
    expect(proxy.seen).toEqual([`GET ${url}/`]);
    expect((await pollOnce({ url, proxy: proxy.url })).problem).toMatch(/proxy wants a user name/);
    proxy.close();
    expect((await pollOnce({ url, proxy: proxy.url })).problem).toMatch(/^The proxy for .* refused the connection/);
  });

  it('uses the environment’s, or before it the app’s, but not for this computer', async () => {
    const [peer, environment, app] = [await startPeer(() => feed('A')), await startProxy(), await startProxy()];
    vi.stubEnv('http_proxy', `127.0.0.1:${environment.port}`).stubEnv('no_proxy', '');
    expect(await pollOnce({ url: asRemote(peer) })).toMatchObject(WORKED);
    await viewer.services.settings.update({ proxy: app.url });
    onTestFinished(() => viewer.services.settings.update({ proxy: null }));
    expect(await pollOnce({ url: asRemote(peer) })).toMatchObject(WORKED);
    expect(await pollOnce({ url: peer.url })).toMatchObject(WORKED);
    expect([environment.seen, app.seen]).toEqual([[`GET ${asRemote(peer)}`], [`GET ${asRemote(peer)}`]]);
  });
});
