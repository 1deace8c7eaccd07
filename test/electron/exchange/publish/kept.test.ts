import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Agent, fetch as fetchWith } from 'undici';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startServices } from '../../../../electron/app/services.ts';
import { hasOpenssl, newAuthority } from '../../../support/certificates.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { container, situationV3 } from '../../../support/feeds-v3.ts';
import { startPeer } from '../../../support/peers.ts';
import { ACKNOWLEDGEMENT, acknowledge, operationOf, output, startClient, until } from '../../../support/push-client.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { driverOf, feed, sharedViewer } from '../../../support/viewer.ts';

const viewer = sharedViewer();
const login = (text) => ({ headers: { authorization: `Basic ${btoa(text)}` } });

async function publish({ services, call }, bodies = [feed('A')], settings = {}, play = {}) {
  const { supplier } = await call('POST', '/suppliers', { name: crypto.randomUUID(), source: { kind: 'file' } });
  for (const body of bodies)
    await services.ingest.deliver(supplier, [Buffer.from(body)], { channel: 'file', source: 'a.xml' });
  const form = { name: supplier.name, source: { kind: 'recording', recordingId: supplier.id, ...play }, ...settings };
  const { publication, url } = await call('POST', '/publications', form);
  const path = `/publications/${publication.id}`;
  return {
    url,
    path,
    form,
    supplier,
    state: () => call('GET', path),
    addPartner: async (name, delivery, secrets) =>
      (await call('POST', `${path}/partners`, { name, delivery, secrets })).id,
    log: (id) => call('GET', `${path}/partners/${id}/attempts`),
  };
}

async function ownViewer(dataDir, schemas = join(dataDir, 'no-schemas')) {
  mkdirSync(join(dataDir, 'no-schemas'), { recursive: true });
  const services = await startServices({ dataDir, schemas });
  onTestFinished(services.close);
  return driverOf(services);
}

describe('a publication', () => {
  it('is served by one process of a data folder, and by the next at the same address', async () => {
    const [folder, client] = [scratchFolder(), await startClient()];
    const first = await ownViewer(folder);
    const { url, path, addPartner } = await publish(first);
    await addPartner('Client', { kind: 'push', url: client.url, user: 'us' }, { password: 'sesame' });
    await until(() => expect(client.requests).toHaveLength(1));
    const second = await ownViewer(folder);
    expect(await second.call('GET', path)).toMatchObject({ status: 'elsewhere', url });
    await expect(second.call('POST', `${path}/partners/others/fault`, { name: 'skip' })).rejects.toThrow(
      'another DATEX II Viewer',
    );

    await first.services.close();
    await until(() => expect(client.requests.map(({ body }) => body.includes('A-1'))).toEqual([true, false, true]));
    expect(client.requests[2].headers).toMatchObject(login('us:sesame').headers);
    expect([new URL(url).hostname, await (await fetch(url)).text()]).toEqual(['127.0.0.1', feed('A')]);
    expect(readFileSync(join(folder, 'publications.json'), 'utf8')).not.toContain('sesame');

    writeFileSync(join(folder, 'publications.json'), '{');
    await expect(second.call('GET', path)).rejects.toThrow(/publications.json could not be read/);
    expect((await fetch(url)).status).toBe(200);
  });

  it('closes its port while it is paused, and once it is removed', async () => {
    const { url, path, form } = await publish(viewer);
    expect((await viewer.call('PUT', path, { ...form, paused: true })).status).toBe('paused');
    await expect(fetch(url)).rejects.toThrow();
    expect(await viewer.call('PUT', path, form)).toMatchObject({ status: 'publishing', url });
    await viewer.call('DELETE', path);
    await expect(fetch(url)).rejects.toThrow();
  });

  it('says that its port is taken, or that its recording is gone', async () => {
    const taken = await publish(viewer, undefined, { port: (await startClient()).port });
    expect(await taken.state()).toMatchObject({
      status: 'failing',
      problem: { message: expect.stringContaining('in use') },
    });
    const { supplier, state, url } = await publish(viewer);
    await viewer.call('DELETE', `/suppliers/${supplier.id}`);
    await until(async () => expect((await state()).problem?.message).toContain('no such recording'));
    await expect(fetch(url)).rejects.toThrow();
  });

  it("passes on a supplier's records in a saved view, and tells of one that leaves it", async () => {
    const [peer, client] = [await startPeer(() => feed('AB')), await startClient()];
    const supplier = await viewer.add({ url: peer.url }, { paused: false });
    await supplier.poll();
    const view = await viewer.call('POST', '/views', { name: 'All', filter: { status: [] } });
    const { publication } = await viewer.call('POST', '/publications', {
      name: 'Live',
      source: { kind: 'supplier', supplierId: supplier.id, viewId: view.id },
    });
    const delivery = { kind: 'push', url: client.url, updates: 'record' };
    await viewer.call('POST', `/publications/${publication.id}/partners`, { name: 'Client', delivery });
    await until(() => expect(client.requests[0]?.body).toMatch(/A-1.*B-1/s));
    await viewer.call('PUT', `/views/${view.id}`, { name: 'All', filter: { status: [], text: 'A-1' } });
    await until(() => expect(client.requests[1]?.body).toMatch(/B-1.*filterOutOfRange>true/s));
  });

  it('gives pulling clients an injected fault once', async () => {
    const { url, path, state } = await publish(viewer, [feed('A'), feed('B')], {}, { everySeconds: 0.01 });
    await until(async () => expect((await state()).message).toMatchObject({ number: 2, of: 2 }));
    await viewer.call('POST', `${path}/partners/others/fault`, { name: 'server-error' });
    expect([(await fetch(url)).status, await (await fetch(url)).text()]).toEqual([500, feed('B')]);
    await viewer.call('POST', `${path}/partners/others/fault`, { name: 'stale-snapshot' });
    expect(await (await fetch(url)).text()).toBe(feed('A'));
  });
});

describe('partners', () => {
  it('that pull each have their own password, log and judgement, and nobody else gets in', async () => {
    const { url, path, addPartner, log, state } = await publish(viewer);
    const ann = await addPartner('Ann', { kind: 'pull', user: 'ann' }, { password: 'first' });
    const bob = await addPartner('Bob', { kind: 'pull', user: 'bob' }, { password: 'second' });
    const statuses = [];
    for (const text of ['ann:first', 'ann:first', 'bob:first', 'eve:first'])
      statuses.push((await fetch(url, login(text))).status);
    expect([...statuses, (await fetch(url)).status]).toEqual([200, 200, 401, 401, 401]);
    await until(async () =>
      expect((await Promise.all([ann, bob, 'others'].map(log))).map((all) => all.length)).toEqual([2, 1, 1]),
    );
    const { partners } = await state();
    expect(partners[ann]).toMatchObject({
      problem: null,
      faults: [{ message: expect.stringContaining('without a condition') }],
    });
    expect(partners[bob].problem.message).toContain('wrong');

    await viewer.call('PUT', `${path}/partners/${ann}`, {
      name: 'Ann',
      delivery: { kind: 'pull', user: 'ann' },
      secrets: { password: 'third' },
    });
    expect([(await fetch(url, login('ann:first'))).status, (await fetch(url, login('ann:third'))).status]).toEqual([
      401, 200,
    ]);
    for (const id of [ann, bob]) await viewer.call('DELETE', `${path}/partners/${id}`);
    expect((await fetch(url, login('ann:third'))).status).toBe(403);
  });

  it.skipIf(!hasOpenssl)('are told apart by their certificates, and are shown ours when we push', async () => {
    const authority = newAuthority();
    const [server, ann, eve] = ['server', 'ann', 'eve'].map((name) => authority.issue(name));
    const { url, addPartner, state } = await publish(viewer, undefined, { tls: server.files });
    const id = await addPartner('Ann', { kind: 'pull', certificate: ann.files.certificate });
    const ask = ({ pem }) => fetchWith(url, { dispatcher: new Agent({ connect: { ...pem, ca: authority.pem } }) });
    expect(await (await ask(ann)).text()).toBe(feed('A'));
    await expect(ask(eve)).rejects.toThrow();
    await until(async () => expect((await state()).partners[id].lastSuccess).not.toBeNull());

    const client = await startPeer(acknowledge, { ...eve.pem, ca: authority.pem, requestCert: true });
    await addPartner('Eve', { kind: 'push', url: client.url, tls: { ...server.files, authority: authority.path } });
    await until(() => expect(client.requests[0]?.socket.getPeerCertificate().subject.CN).toBe('server'));
  });

  it("do not get another server's password", async () => {
    const [first, second] = [await startClient(), await startClient()];
    const { path, addPartner } = await publish(viewer);
    const id = await addPartner('Client', { kind: 'push', url: first.url, user: 'us' }, { password: 'sesame' });
    const moved = { name: 'Client', delivery: { kind: 'push', url: second.url, user: 'us' } };
    await expect(viewer.call('PUT', `${path}/partners/${id}`, moved)).rejects.toThrow('Give a password');
  });

  it.skipIf(!hasCorpus)('that are pushed to have their acknowledgements validated', async () => {
    const own = await ownViewer(scratchFolder(), corpus('schemas'));
    const spoilt = (request) =>
      operationOf(request) === 'putDatex2Data'
        ? ACKNOWLEDGEMENT.replace('>nl<', '>NL<')
        : output(request).replace('>online<', '>up<');
    for (const body of [feed('A'), container([situationV3('A')])]) {
      const { addPartner, state } = await publish(own, [body]);
      const good = await addPartner('Good', { kind: 'push', url: (await startClient()).url });
      const bad = await addPartner('Bad', { kind: 'push', url: (await startClient(spoilt)).url });
      await until(async () => expect((await state()).partners[good].judged).toBeGreaterThan(0));
      await until(async () =>
        expect((await state()).partners[bad].faults[0]?.message).toMatch(/invalid at .*(country|exchangeStatus)/),
      );
      expect((await state()).partners[good].faults).toEqual([]);
    }
  });
});
