import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { Agent, fetch as fetchThrough } from 'undici';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hasOpenssl, newAuthority } from '../../support/certificates.ts';
import { inEnvelope, keepAlive } from '../../support/feeds.ts';
import { situationV3 } from '../../support/feeds-v3.ts';
import { listening, startPeer } from '../../support/peers.ts';
import { openSession, operationInput, post, valueIn } from '../../support/pushes.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const SOAP_11 = 'http://schemas.xmlsoap.org/soap/envelope/';
const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope';
const ASKS = 'snapshotSynchronisationRequest';
const SOON = { timeout: 20_000 };
const receiver = (source = {}, settings = {}) => viewer.add({ kind: 'push', ...source }, settings);
const later = (ms) => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + ms);
const v3 = (ids) => [...ids].map((id) => situationV3(id));

describe('receiving', () => {
  it.each([
    ['SOAP 1.1', inEnvelope(feed('A')), SOAP_11, 'text/xml'],
    ['SOAP 1.2', inEnvelope(feed('A'), SOAP_12), SOAP_12, 'application/soap+xml'],
    ['gzipped SOAP 1.2', gzipSync(inEnvelope(feed('A'), SOAP_12)), SOAP_12, 'application/soap+xml'],
    ['plain XML', feed('A'), '?>\n<d2LogicalModel', 'text/xml'],
    ['gzipped XML', gzipSync(feed('A')), '?>\n<d2LogicalModel', 'text/xml'],
  ])('applies %s, and acknowledges it in the same form', async (_, body, form, type) => {
    const supplier = await receiver();
    const { status, headers, text } = await post(supplier.pushUrl, body);
    expect([status, valueIn(text, 'response'), await supplier.live()]).toEqual([200, 'acknowledge', 'A']);
    expect(text).toContain(form);
    expect(headers.get('content-type')).toContain(type);
  });

  it('adds updates to the records, and lets a periodic snapshot replace them', async () => {
    const supplier = await receiver();
    for (const body of [feed('A'), feed('B'), keepAlive()]) await post(supplier.pushUrl, body);
    expect(await supplier.live()).toBe('AB');
    await post(supplier.pushUrl, feed('C', { method: 'snapshot' }));
    expect(await supplier.live()).toBe('C');
  });

  it('answers HEAD with 200, and archives nothing for it', async () => {
    const supplier = await receiver();
    expect((await fetch(supplier.pushUrl, { method: 'HEAD' })).status).toBe(200);
    expect(await supplier.messages()).toEqual([]);
  });

  it.each([
    ['SOAP 1.1', SOAP_11, 500, 'faultstring'],
    ['SOAP 1.2', SOAP_12, 400, 'Text'],
  ])('archives an unreadable push, and names the cause in a %s fault', async (_, namespace, status, reason) => {
    const supplier = await receiver();
    const reply = await post(supplier.pushUrl, inEnvelope(feed('A'), namespace).slice(0, -200));
    expect([reply.status, valueIn(reply.text, reason)]).toEqual([status, expect.stringContaining('cut off')]);
    expect(await supplier.messages()).toMatchObject([{ outcome: 'unreadable' }]);
    expect(await supplier.state()).toMatchObject({ health: 'failing', liveRecords: 0 });
  });

  it('applies nothing of a push whose sender hangs up', async () => {
    const supplier = await receiver();
    const sending = request(supplier.pushUrl, { method: 'POST', headers: { 'content-length': 1e6 } });
    sending.on('error', () => {}).write(feed('A'), () => sending.socket.end());
    await expect.poll(supplier.messages, SOON).toMatchObject([{ cause: expect.stringContaining('cut off') }]);
    expect(await supplier.live()).toBe('');
  });

  it('does not acknowledge what it could not store', async () => {
    const supplier = await receiver();
    using _full = vi.spyOn(viewer.services.ingest, 'deliver').mockRejectedValue(new Error('The disk is full.'));
    const { status, text } = await post(supplier.pushUrl, inEnvelope(feed('A')));
    expect([status, valueIn(text, 'faultcode')]).toEqual([500, 'soap:Server']);
    expect((await supplier.state()).problem).toBe('The disk is full.');
  });

  it('slows senders that outrun the store, and drops none of their pushes', async () => {
    const supplier = await receiver();
    const { ingest } = viewer.services;
    const { deliver } = ingest;
    let [underWay, most] = [0, 0];
    using _count = vi.spyOn(ingest, 'deliver').mockImplementation((...call) => {
      most = Math.max(most, ++underWay);
      return deliver(...call).finally(() => underWay--);
    });
    const replies = await Promise.all(Array.from({ length: 80 }, (_, n) => post(supplier.pushUrl, feed([`S${n}`]))));
    expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200]));
    expect((await supplier.state()).liveRecords).toBe(80);
    expect(most).toBeLessThanOrEqual(16);
  });
});

describe('the receiver’s address', () => {
  it('is on loopback, cannot be guessed, and stays the same through an edit', async () => {
    const supplier = await receiver();
    expect(supplier.pushUrl).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/push\/[\da-f]{32}$/);
    expect((await post(supplier.pushUrl.slice(0, -1), feed('A'))).status).toBe(404);
    await expect.poll(supplier.attempts, SOON).toMatchObject([{ ok: false, status: 404 }]);
    expect((await supplier.edit({ name: 'Renamed' })).pushUrl).toBe(supplier.pushUrl);
  });

  it('can share its port with another supplier’s', async () => {
    const first = await receiver();
    const second = await receiver({ port: Number(new URL(first.pushUrl).port) });
    await Promise.all([post(first.pushUrl, feed('A')), post(second.pushUrl, feed('B'))]);
    expect([await first.live(), await second.live()]).toEqual(['A', 'B']);
  });

  it('says that its port is in use, and opens it once it is free', async () => {
    const { port, close } = await listening(createServer());
    const supplier = await receiver({ port });
    expect((await supplier.state()).problem).toBe(`Port ${port} on 127.0.0.1 is already in use.`);
    close();
    using _clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 6000);
    await expect.poll(supplier.health, SOON).toBe('waiting');
    expect((await post(supplier.pushUrl, feed('A'))).status).toBe(200);
  });

  it('is closed while the supplier is paused', async () => {
    const supplier = await receiver();
    await supplier.edit({ paused: true });
    await expect(post(supplier.pushUrl, feed('A'))).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } });
  });

  it('asks for a password, and hears out a large message before it does', async () => {
    const supplier = await receiver({ user: 'ntis' }, { secrets: { 'push-password': 'sesame' } });
    const sending = request(supplier.pushUrl, { method: 'POST' }).end(Buffer.alloc(16 * 1024 * 1024));
    const [[challenge]] = await Promise.all([once(sending, 'response'), once(sending, 'finish')]);
    expect([challenge.resume().statusCode, challenge.headers['www-authenticate']]).toEqual([
      401,
      expect.stringMatching(/^Basic/),
    ]);
    const as = (login) => post(supplier.pushUrl, feed('A'), { authorization: `Basic ${btoa(login)}` });
    expect([(await as('ntis:wrong')).status, await supplier.messages()]).toEqual([401, []]);
    expect([(await as('ntis:sesame')).status, await supplier.health()]).toEqual([200, 'ok']);
  });

  it('takes a sender that waits for the 401 each time as working, until its password stops coming', async () => {
    const supplier = await receiver({ user: 'ntis' }, { secrets: { 'push-password': 'sesame' } });
    const withoutPassword = async () => [(await post(supplier.pushUrl, feed('A'))).status, await supplier.health()];
    expect(await withoutPassword()).toEqual([401, 'failing']);
    await post(supplier.pushUrl, feed('A'), { authorization: `Basic ${btoa('ntis:sesame')}` });
    expect(await withoutPassword()).toEqual([401, 'ok']);
    using _clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31_000);
    expect(await withoutPassword()).toEqual([401, 'failing']);
  });

  it.each([
    [['127.0.0.0/8'], 200],
    [['127.0.0.2', '::1'], 403],
  ])('with the allow-list %j answers %i', async (allow, status) => {
    expect((await post((await receiver({ allow })).pushUrl, feed('A'))).status).toBe(status);
  });

  it.skipIf(!hasOpenssl).each([
    ['PEM files', (server) => server.files],
    ['a .p12 file', (server) => ({ certificate: server.p12('sesame') })],
  ])('over TLS with %s lets in only senders with a certificate of the authority', async (_, filesOf) => {
    const [ours, senders] = [newAuthority(), newAuthority()];
    const tls = { ...filesOf(ours.issue('server')), authority: senders.path };
    const supplier = await receiver({ tls }, { secrets: { 'push-passphrase': 'sesame' } });
    async function pushWith(identity) {
      const dispatcher = new Agent({ connect: { ca: ours.pem, ...identity } });
      onTestFinished(() => dispatcher.destroy());
      return (await fetchThrough(supplier.pushUrl, { method: 'POST', body: feed('A'), dispatcher })).text();
    }
    await expect(pushWith({})).rejects.toThrow('fetch failed');
    await expect(pushWith(ours.issue('stranger').pem)).rejects.toThrow('fetch failed');
    await expect.poll(async () => (await supplier.attempts())[0]?.result, SOON).toContain('TLS handshake');
    expect(await pushWith(senders.issue('sender').pem)).toContain('acknowledge');
    expect(await supplier.messages()).toHaveLength(1);
  });
});

describe('version 3', () => {
  async function inSync(source) {
    const supplier = await receiver(source);
    const sender = await openSession(supplier.pushUrl);
    expect(await sender.send('putSnapshotData', v3('AB'))).toBe('ack');
    return { supplier, sender };
  }

  it('follows a session from its opening to its close', async () => {
    const { supplier, sender } = await inSync();
    expect([await sender.send('putData', v3('C')), await sender.send('keepAlive')]).toEqual(['ack', 'ack']);
    expect([await supplier.live(), await supplier.health()]).toEqual(['ABC', 'ok']);
    expect(await sender.send('closeSession')).toBe('ack');
    expect([await supplier.live(), await supplier.health()]).toEqual(['ABC', 'stale']);
  });

  it('answers a snapshot push in its own namespace', async () => {
    const supplier = await receiver();
    const options = { namespace: 'http://datex2.eu/wsdl/snapshotPush/2020', protocol: 'snapshotPush' };
    await post(supplier.pushUrl, inEnvelope(operationInput('putSnapshotData', v3('AB'), options)));
    const { text } = await post(supplier.pushUrl, inEnvelope(operationInput('putSnapshotData', v3('B'), options)));
    expect(text).toContain(`:putSnapshotDataOutput xmlns:push="${options.namespace}"`);
    expect([valueIn(text, 'returnStatus'), await supplier.live()]).toEqual(['ack', 'B']);
  });

  it('applies a snapshot in parts only when it is complete', async () => {
    const { supplier, sender } = await inSync();
    expect(await sender.send('putSnapshotData', v3('C'), { completed: false })).toBe('ack');
    expect(await supplier.live()).toBe('AB');
    expect(await sender.send('putSnapshotData', v3('D'), { completed: true })).toBe('ack');
    expect(await supplier.live()).toBe('CD');
  });

  it('asks again for a snapshot of which a part was lost', async () => {
    const { supplier, sender } = await inSync();
    await sender.send('putSnapshotData', v3('C'), { completed: false });
    sender.sequence++;
    expect(await sender.send('putSnapshotData', v3('E'), { completed: true })).toBe(ASKS);
    expect(await supplier.live()).toBe('AB');
  });

  it('asks for a snapshot after a gap in the numbers, until one comes', async () => {
    const { supplier, sender } = await inSync();
    sender.sequence++;
    expect([await sender.send('putData', v3('C')), await sender.send('keepAlive')]).toEqual([ASKS, ASKS]);
    expect(await supplier.state()).toMatchObject({
      outOfSync: true,
      problem: 'Message 3 came after message 1.',
      liveRecords: 3,
    });
    expect([await sender.send('putSnapshotData', v3('C')), await supplier.health()]).toEqual(['ack', 'ok']);
  });

  it('asks for a snapshot in a new session', async () => {
    const { supplier, sender } = await inSync();
    const next = await openSession(supplier.pushUrl);
    expect(next.session).not.toBe(sender.session);
    expect(await next.send('keepAlive')).toBe(ASKS);
  });

  async function timeOut({ supplier }) {
    using _clock = later(25_000);
    await expect.poll(async () => (await supplier.state()).problem, SOON).toMatch(/silent/);
  }

  it.each([
    ['has timed out', timeOut],
    ['is unknown', ({ sender }) => Object.assign(sender, { session: 'unknown' })],
    ['was closed', ({ sender }) => sender.send('closeSession')],
  ])('asks to close a session that %s, keeps what it carries, and recovers in the next', async (_, leave) => {
    const { supplier, sender } = await inSync({ keepAliveSeconds: 20 });
    await leave({ supplier, sender });
    const { text } = await post(
      supplier.pushUrl,
      inEnvelope(operationInput('putData', v3('C'), { session: sender.session })),
    );
    expect([valueIn(text, 'returnStatus'), valueIn(text, 'exchangeStatus')]).toEqual([
      'closeSessionRequest',
      'closingSession',
    ]);
    expect([await supplier.live(), (await supplier.state()).outOfSync]).toEqual(['ABC', true]);
    const next = await openSession(supplier.pushUrl);
    expect(await next.send('putSnapshotData', v3('BC'))).toBe('ack');
    expect([await supplier.live(), (await supplier.state()).outOfSync]).toEqual(['BC', false]);
  });

  it('takes putSnapshotData for a snapshot, whatever method it names', async () => {
    const { supplier, sender } = await inSync();
    await sender.send('putSnapshotData', v3('B'), { method: 'allElementUpdate' });
    expect(await supplier.live()).toBe('B');
  });

  it.each([
    ['3', operationInput('openSession')],
    ['2', keepAlive()],
  ])('names us in a reply of version %s', async (_, request) => {
    const { pushUrl } = await receiver({ replyAs: { country: 'NL', nationalIdentifier: 'A<B' } });
    const { text } = await post(pushUrl, inEnvelope(request));
    expect([valueIn(text, 'country'), valueIn(text, 'nationalIdentifier')]).toEqual(['nl', 'A&lt;B']);
  });
});

describe('recovery', () => {
  const deliveryBreak = keepAlive().replace('<keepAlive>', '<deliveryBreak>true</deliveryBreak><keepAlive>');

  it.each([
    ['silence', () => later(25_000), /silent for more than 20 s/],
    ['a sleep', () => later(3_600_000), /asleep|silent/],
    ['the system’s word of a sleep', () => viewer.services.exchange.wake(), /asleep/],
    ['a delivery break', ({ pushUrl }) => post(pushUrl, deliveryBreak).then(() => {}), /break/],
  ])(
    'is out of sync after %s, keeps its records, and recovers at the next snapshot',
    async (name, breakLink, problem) => {
      const supplier = await receiver({ keepAliveSeconds: name === 'silence' ? 20 : undefined });
      await post(supplier.pushUrl, feed('A'));
      expect(await supplier.health()).toBe('ok');
      using _clock = await breakLink(supplier);
      await expect
        .poll(supplier.state, SOON)
        .toMatchObject({ health: 'stale', problem: expect.stringMatching(problem) });
      await post(supplier.pushUrl, feed('B'));
      expect([await supplier.health(), await supplier.live()]).toEqual(['stale', 'AB']);
      await post(supplier.pushUrl, feed('C', { feedType: 'Event Data - Full Refresh' }));
      expect([await supplier.health(), await supplier.live()]).toEqual(['ok', 'C']);
    },
  );

  it('notices silence after this computer’s clock was set back', async () => {
    const supplier = await receiver({ keepAliveSeconds: 20 });
    await post(supplier.pushUrl, feed('A'));
    using _clock = later(-3_600_000);
    // Saving another supplier has every link look at the clock.
    await receiver();
    later(25_000);
    await expect.poll(async () => (await supplier.state()).problem, SOON).toMatch(/silent/);
  });

  it('pulls the snapshot address at the start and after a break', async () => {
    const peer = await startPeer(() => feed('AB'));
    const supplier = await receiver({ snapshot: { kind: 'http', url: peer.url } });
    await expect.poll(supplier.state, SOON).toMatchObject({ health: 'ok', liveRecords: 2 });
    peer.answer = () => feed('C');
    await post(supplier.pushUrl, deliveryBreak);
    using _clock = later(6000);
    await expect.poll(supplier.state, SOON).toMatchObject({ health: 'ok', liveRecords: 1 });
    expect(peer.requests).toHaveLength(2);
  });

  it('says why the snapshot address does not help', async () => {
    const peer = await startPeer(keepAlive);
    const supplier = await receiver({ snapshot: { kind: 'http', url: peer.url } });
    await expect.poll(async () => (await supplier.state()).problem, SOON).toMatch(/gave no current snapshot/);
  });

  it('takes the user’s word for a supplier that never sends snapshots', async () => {
    const supplier = await receiver();
    for (const body of [feed('A'), deliveryBreak]) await post(supplier.pushUrl, body);
    expect((await viewer.call('POST', `/suppliers/${supplier.id}/in-sync`)).health).toBe('ok');
  });

  it.each([
    ['mends a supplier without situations', [], 'ok'],
    ['does not vouch for situations', [feed('A')], 'stale'],
  ])('another publication type %s', async (_, earlier, health) => {
    const supplier = await receiver();
    const measurements = feed('').replace('SituationPublication', 'MeasuredDataPublication');
    for (const body of [...earlier, deliveryBreak, measurements]) await post(supplier.pushUrl, body);
    expect(await supplier.health()).toBe(health);
  });
});
