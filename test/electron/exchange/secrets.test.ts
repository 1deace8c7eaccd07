import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { openSecretStore } from '../../../electron/config/suppliers/secrets.ts';
import { readZip } from '../../../electron/platform/files/zip.ts';
import { hasOpenssl, newAuthority } from '../../support/certificates.ts';
import { runCli } from '../../support/cli.ts';
import { inEnvelope } from '../../support/feeds.ts';
import { startPeer, startProxy } from '../../support/peers.ts';
import { post } from '../../support/pushes.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { driverOf, feed, sharedViewer } from '../../support/viewer.ts';
import { OWN_SCHEMA, testServices } from '../../support/workspace.ts';

const viewer = sharedViewer();
/** Every secret holds this, so it is found however the rest is escaped. */
const MARK = 'PLANTED';
const planted = (name) => `${MARK}+${name}/1=`;

/** Also looks inside Base64, as in an Authorization header. */
function leaksIn(outputs) {
  const decoded = (output) =>
    output.replace(/[A-Za-z\d+/]{12,}/g, (run) => run + Buffer.from(run, 'base64').toString('latin1'));
  return Object.entries(outputs).flatMap(([name, output]) => (decoded(output).includes(MARK) ? [name] : []));
}

function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'latin1')]));
}

const quote = ({ url, headers, body }) => `${url} ${decodeURIComponent(url)} ${JSON.stringify(headers)} ${body}`;
const escaped = (words) => words.replace(/[<&]/g, (character) => (character === '<' ? '&lt;' : '&amp;'));

/** A supplier that quotes the request wherever it can, in each way in turn. */
const ECHOES = [
  ({ url, headers }) => ({
    body: feed('A'),
    headers: { 'content-location': url, 'x-seen': headers.authorization ?? '' },
  }),
  (request) => ({ status: 401, body: gzipSync(`Refused: ${quote(request)}`) }),
  (request) => `<html><body>${escaped(quote(request))}</body></html>`,
  (request) => ({
    status: 500,
    body: inEnvelope(`<s:Fault><faultstring>${escaped(quote(request))}</faultstring></s:Fault>`),
  }),
  ({ url }) => ({ status: 307, headers: { location: url } }),
  ({ socket }) => void socket.destroy(),
];

function sourcesWithSecrets(url) {
  const pasted = encodeURIComponent(planted('pasted'));
  return [
    [{ url, auth: { kind: 'basic', user: 'me' } }, { password: planted('basic') }],
    [{ url, auth: { kind: 'bearer' } }, { token: planted('bearer') }],
    [{ url, auth: { kind: 'header', name: 'Ocp-Apim-Subscription-Key' } }, { key: planted('header') }],
    [{ url, auth: { kind: 'query', name: 'k' } }, { key: planted('query') }],
    [{ url, kind: 'soap', auth: { kind: 'ws-security', user: 'me' } }, { password: planted('wsse') }],
    [
      {
        url: `${url.replace('//', `//me:${pasted}@`)}/?authenticationkey=${pasted}`,
        headers: { 'X-Mine': planted('extra') },
      },
    ],
  ];
}

describe('secrets', () => {
  it.each([
    ['utf-16le', 401],
    ['utf-16le', 200],
    ['utf-16be', 500],
    ['utf-32be', 200],
    ['shift_jis', 403],
  ])(
    'quoted by a page in %s with status %i reach neither the archive nor the evidence zip',
    async (encoding, status) => {
      const page = (key) => iconv.encode(`<html><body>Refused: ${key}</body></html>`, encoding, { addBOM: true });
      const peer = await startPeer(({ query }) => ({ status, body: gzipSync(page(query.get('k'))) }));
      const source = { url: peer.url, auth: { kind: 'query', name: 'k' } };
      const supplier = await viewer.add(source, { secrets: { key: planted('key') } });
      await supplier.poll();
      const [{ id }] = await supplier.messages();
      expect(await buffer(viewer.services.store.messages.bytes(id))).toEqual(page('{{key}}'));
      const zip = join(scratchFolder(), 'evidence.zip');
      const response = await viewer.services.app.request(`/api/reports?format=evidence&supplierId=${supplier.id}`);
      writeFileSync(zip, await buffer(response.body));
      const files = [...(await readZip(zip, () => true))].map(([name, bytes]) => [
        name,
        bytes.filter(Boolean).toString(),
      ]);
      expect([files.length, leaksIn(Object.fromEntries(files))]).toEqual([4, []]);
    },
  );

  it('quoted by a page in EBCDIC are not archived', async () => {
    const [SESAME, KEY] = ['a285a2819485', 'c0c09285a8d0d0'];
    const { url } = await startPeer(() => ({ status: 401, body: Buffer.from(`d5967a40${SESAME}25`, 'hex') }));
    const supplier = await viewer.add({ url, auth: { kind: 'query', name: 'k' } }, { secrets: { key: 'sesame' } });
    await supplier.poll();
    const [{ id }] = await supplier.messages();
    expect((await buffer(viewer.services.store.messages.bytes(id))).toString('hex')).toBe(`d5967a40${KEY}25`);
  });

  it('of every kind reach the supplier, and no answer, log, archive, export or report', async () => {
    const [dataDir, saveTo] = [scratchFolder(), scratchFolder()];
    const { services, call, add } = driverOf(await testServices({ dataDir, schemas: scratchFolder() }));
    const [peer, proxy] = [await startPeer(), await startProxy(`me:${MARK}proxy`)];
    const sources = [
      ...sourcesWithSecrets(peer.url),
      [{ url: peer.url, proxy: proxy.url.replace('//', `//me:${MARK}proxy@`) }],
      [
        { url: `${peer.url}/{{account}}/feed`, kind: 'soap', body: '<a>{{pin}}</a>' },
        { account: `${MARK}path`, pin: planted('pin') },
      ],
    ];
    const outputs = {};
    for (const [source, secrets] of sources) {
      const supplier = await add(source, { secrets, saveTo });
      for (const [index, echo] of ECHOES.entries()) {
        peer.answer = echo;
        outputs[`${supplier.id} poll ${index}`] = JSON.stringify(await supplier.poll());
        outputs[`${supplier.id} test ${index}`] = JSON.stringify(
          await call('POST', '/suppliers/test', (await supplier.state()).supplier),
        );
      }
      expect(leaksIn({ sent: quote(peer.requests.at(-1)) })).toEqual(['sent']);
    }
    const receiver = await add({ kind: 'push', user: 'them' }, { secrets: { 'push-password': planted('push') } });
    for (const password of [planted('mistyped'), planted('push')]) {
      const { text } = await post(receiver.pushUrl, feed('A'), { authorization: `Basic ${btoa(`them:${password}`)}` });
      outputs[`reply to ${password.length}`] = text;
    }
    if (hasOpenssl) {
      const certificate = newAuthority().issue('client').p12(`${MARK}p12`);
      for (const passphrase of [`${MARK}p12`, `${MARK}wrong`]) {
        await (await add({ url: peer.url, tls: { certificate } }, { secrets: { passphrase } })).poll();
      }
    }

    const paths = [
      ...['/suppliers', '/suppliers/export', '/messages', '/records', '/settings', '/settings/log'],
      ...['text', 'json', 'junit', 'html'].map((format) => `/reports?format=${format}`),
      ...services.suppliers
        .list()
        .flatMap(({ id }) => [
          `/suppliers/${id}/attempts`,
          `/suppliers/${id}/secret-names`,
          `/health/${id}?from=0&to=${Date.now()}`,
        ]),
    ];
    for (const path of paths) {
      const response = await services.app.request(`/api${path}`);
      expect([path, response.status]).toEqual([path, 200]);
      outputs[path] = await response.text();
    }
    for (const { id } of services.store.messages.list({ limit: 1000 }))
      outputs[id] = await text(services.store.messages.bytes(id));
    await services.close();
    const exported = scratchFolder();
    expect((await runCli(['export', '--out', exported, '--data', dataDir])).status).toBe(0);
    expect(leaksIn({ ...outputs, ...filesIn(exported), ...filesIn(saveTo) })).toEqual([]);
    const holders = leaksIn(filesIn(dataDir));
    expect(new Set(holders.map((path) => path.split(/[\\/]/)[0]))).toEqual(new Set(['secrets']));
    if (process.platform !== 'win32')
      for (const path of holders) expect(statSync(join(dataDir, path)).mode & 0o077).toBe(0);
  });

  it.each(['poll', 'check'])('given to %s are not printed', async (command) => {
    const peer = await startPeer(ECHOES[3]);
    const args = [`${peer.url}/?key=${MARK}query`, '--user', `me:${MARK}user`, '--header', `X-Key: ${MARK}header`];
    const own = command === 'poll' ? ['--supplier', 'x'] : ['--format', 'html'];
    const { status, ...printed } = await runCli([
      command,
      ...args,
      ...own,
      '--data',
      scratchFolder(),
      '--schemas',
      OWN_SCHEMA,
    ]);
    expect([status, leaksIn(printed)]).toEqual([1, []]);
    expect(printed.stdout + printed.stderr).toContain('{{key}}');
  });

  it.each([
    ['redirect', (target) => ({ status: 307, headers: { location: target } })],
    ['page link', (target) => ({ body: feed('A'), headers: { 'x-next': target } })],
  ])('follow no %s to another origin', async (_, pointTo) => {
    const other = await startPeer(() => feed('B'));
    const peer = await startPeer(({ url }) => pointTo(other.url + url));
    const sources = sourcesWithSecrets(peer.url);
    for (const [source, secrets] of sources) await (await viewer.add(source, { secrets })).poll();
    expect(other.requests).toHaveLength(sources.length);
    expect(leaksIn(other.requests.map(quote))).toEqual([]);
  });

  it('are kept through an edit, but not when the address moves to another origin', async () => {
    const [peer, other] = [await startPeer(() => feed('A')), await startPeer(() => feed('A'))];
    const source = { kind: 'http', url: peer.url, auth: { kind: 'bearer' } };
    const supplier = await viewer.add(source, { secrets: { token: MARK } });
    await supplier.edit({ source: { ...source, url: `${peer.url}/new` } });
    expect((await supplier.poll()).problem).toBeNull();
    await supplier.edit({ source: { ...source, url: other.url } });
    expect([(await supplier.poll()).problem, other.requests]).toEqual([
      expect.stringContaining('"token" is not set'),
      [],
    ]);
  });

  it('go through the key store where the host has one, and go with their supplier', async () => {
    const dataDir = scratchFolder();
    const scramble = (bytes) => Buffer.from(bytes).map((byte) => byte ^ 0x55);
    const cipher = { isAvailable: () => true, encrypt: scramble, decrypt: (bytes) => scramble(bytes).toString() };
    const { add, call } = driverOf(await testServices({ dataDir, cipher, schemas: scratchFolder() }));
    const peer = await startPeer(() => ({ status: 204 }));
    const supplier = await add({ url: peer.url, auth: { kind: 'bearer' } }, { secrets: { token: planted('token') } });
    await supplier.poll();
    expect(peer.requests[0].headers.authorization).toBe(`Bearer ${planted('token')}`);
    expect(leaksIn(filesIn(dataDir))).toEqual([]);

    // A host without the key store uses a new value, and leaves the encrypted one.
    const withoutKeyStore = openSecretStore(dataDir);
    const named = { id: supplier.id, name: 'Any' };
    const file = () => readFileSync(join(dataDir, 'secrets', `${supplier.id}.json`), 'utf8');
    const encrypted = file();
    await withoutKeyStore.write(supplier.id, { token: 'other' }, ['token']);
    expect(withoutKeyStore.read(named, ['token'])).toEqual({ token: 'other' });
    expect(file()).toBe(encrypted);
    await withoutKeyStore.write(supplier.id, { token: 'other' }, ['token'], true);
    expect(withoutKeyStore.states(named, ['token'])).toEqual({ token: 'plain' });

    await call('DELETE', `/suppliers/${supplier.id}`);
    expect(readdirSync(join(dataDir, 'secrets'))).toEqual([]);
  });
});
