import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:https';
import { dirname, join } from 'node:path';
import { findElectron } from '../../scripts/electron-binary.ts';
import { hasOpenssl } from '../support/certificates.ts';
import { publication, situation } from '../support/feeds.ts';
import { test as base, expect } from './support/base.ts';

// Electron has BoringSSL where Node has OpenSSL, and the two judge certificates differently.

const feed = () => publication([situation('A')], { time: new Date().toISOString() });
const NO_AUTHORITY = 'basicConstraints=CA:FALSE';
const SIGNING_ONLY = 'keyUsage=digitalSignature,keyEncipherment';

const test = base.extend({
  /** Makes a certificate, self-signed unless it has an `issuer`. */
  certify: async ({ scratch }, use, testInfo) => {
    testInfo.skip(!hasOpenssl, 'Needs openssl.');
    await use((name, extensions, { issuer, address = 'IP:127.0.0.1' } = {}) => {
      const files = { certificate: join(scratch, `${name}.pem`), key: join(scratch, `${name}.key`) };
      const args = [
        ...`req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name}`.split(' '),
        ...['-keyout', files.key, '-out', files.certificate],
        ...[`subjectAltName=${address}`, ...extensions].flatMap((extension) => ['-addext', extension]),
        ...(issuer ? ['-CA', issuer.path, '-CAkey', issuer.files.key] : []),
      ];
      execFileSync('openssl', args, { stdio: 'pipe' });
      const pem = { cert: readFileSync(files.certificate), key: readFileSync(files.key) };
      return { files, pem, path: files.certificate };
    });
  },
});

let suppliers = 0;
const add = async (app, settings) =>
  (await app.api('/api/suppliers', { json: { name: `Roads ${++suppliers}`, ...settings } })).json();

/** Polls a server with these TLS options once, and gives the problem or "worked". */
async function pollOnce(app, options, authority) {
  const server = createServer(options, (_, response) => response.end(feed()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const url = `https://127.0.0.1:${server.address().port}/`;
    const { supplier } = await add(app, {
      paused: true,
      source: { kind: 'http', url, tls: { authority: authority?.path } },
    });
    await app.api(`/api/suppliers/${supplier.id}/poll`, { method: 'POST' });
    const [{ ok, result }] = await (await app.api(`/api/suppliers/${supplier.id}/attempts`)).json();
    return ok ? 'worked' : result;
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

test('a poll trusts the certificate that was given, and no other', async ({ startWindow, certify }) => {
  const app = await startWindow();
  const issuer = certify('issuer', []);
  const own = certify('own', [NO_AUTHORITY, SIGNING_ONLY]);
  const bare = certify('bare', [NO_AUTHORITY]);
  const issued = certify('issued', [NO_AUTHORITY], { issuer });
  for (const server of [own, bare, issued, issuer]) expect(await pollOnce(app, server.pem, server)).toBe('worked');
  expect(await pollOnce(app, issued.pem, issuer)).toBe('worked');

  const refused = async (server, given) => expect(await pollOnce(app, server.pem, given)).toContain('does not trust');
  await refused(own, undefined);
  await refused(certify('sibling', [NO_AUTHORITY], { issuer }), issued);
  for (const given of [own, bare, issued]) await refused(certify('child', [NO_AUTHORITY], { issuer: given }), given);
  await refused(own, certify('own', [NO_AUTHORITY, SIGNING_ONLY]));

  const misnamed = certify('misnamed', [NO_AUTHORITY, SIGNING_ONLY], { address: 'DNS:other.invalid' });
  expect(await pollOnce(app, misnamed.pem, misnamed)).toContain('another name');
});

test('a failed handshake is put down to its true cause', async ({ startWindow, certify }) => {
  const app = await startWindow();
  const server = certify('server', []);
  const outcome = (options) => pollOnce(app, { ...server.pem, maxVersion: 'TLSv1.2', ...options }, server);
  expect(await outcome({})).toBe('worked');
  expect(await outcome({ ciphers: 'ECDHE-ECDSA-AES256-SHA384' })).toMatch(/\d has no TLS cipher in common/);
  expect(await outcome({ minVersion: 'TLSv1', maxVersion: 'TLSv1.1' })).toContain('outdated version of TLS');
  for (const maxVersion of ['TLSv1.2', 'TLSv1.3'])
    expect(await outcome({ maxVersion, requestCert: true })).toContain('wants a client certificate that');
});

test('a receiver lets in the senders whose certificates were given, and no other', async ({ startWindow, certify }) => {
  const app = await startWindow();
  const server = certify('server', []);
  const issuer = certify('issuer', []);
  const receiver = async (given) =>
    (await add(app, { source: { kind: 'push', tls: { ...server.files, authority: given.path } } })).pushUrl;
  const push = (url, sender) =>
    new Promise((resolve) => {
      request(url, { method: 'POST', agent: false, ca: server.pem.cert, ...sender?.pem })
        .on('response', (response) => resolve(response.resume().statusCode))
        .on('error', () => resolve('refused'))
        .end(feed());
    });
  const issued = certify('issued', [NO_AUTHORITY], { issuer });
  const sibling = certify('sibling', [NO_AUTHORITY], { issuer });
  for (const given of [certify('own', [NO_AUTHORITY, SIGNING_ONLY]), certify('bare', [NO_AUTHORITY]), issued]) {
    const url = await receiver(given);
    for (const stranger of [undefined, sibling, certify('child', [NO_AUTHORITY], { issuer: given })])
      expect(await push(url, stranger)).toBe('refused');
    expect(await push(url, given)).toBe(200);
  }
  expect(await push(await receiver(issuer), sibling)).toBe(200);
  const messages = await (await app.api('/api/messages')).json();
  expect(messages.filter(({ arrival }) => arrival.channel === 'push')).toHaveLength(4);
});

/** A copy of Electron with the packed app's fuse against NODE_OPTIONS, which also unsets NODE_EXTRA_CA_CERTS. */
function fusedElectron(folder) {
  const original = findElectron();
  mkdirSync(folder);
  for (const name of readdirSync(dirname(original))) symlinkSync(join(dirname(original), name), join(folder, name));
  const binary = readFileSync(original);
  // The marker is followed by a version, a count, and then one digit a fuse. This fuse is the third.
  const marker = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';
  binary.write('0', binary.indexOf(marker) + marker.length + 4);
  writeFileSync(join(folder, 'fused'), binary, { mode: 0o755 });
  return join(folder, 'fused');
}

test('NODE_EXTRA_CA_CERTS counts although the fuses unset it', async ({ startWindow, certify, scratch }) => {
  test.skip(process.platform !== 'linux' || !findElectron(), 'Needs Electron’s binary for Linux.');
  const issuer = certify('issuer', []);
  const executablePath = fusedElectron(join(scratch, 'electron'));
  const app = await startWindow({ executablePath, env: { NODE_EXTRA_CA_CERTS: issuer.path } });
  expect(await app.electron.evaluate(() => process.env.NODE_EXTRA_CA_CERTS)).toBeUndefined();
  expect(await pollOnce(app, certify('server', [NO_AUTHORITY], { issuer }).pem)).toBe('worked');
});
