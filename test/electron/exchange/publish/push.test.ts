import { createServer } from 'node:http';
import { describe, expect, it } from 'vitest';
import { inEnvelope, publication, record, situation } from '../../../support/feeds.ts';
import { container, situationV3 } from '../../../support/feeds-v3.ts';
import { listening } from '../../../support/peers.ts';
import {
  ACKNOWLEDGEMENT,
  acknowledge,
  operationOf,
  output,
  pushTo,
  startClient,
  steppedSource,
  until,
} from '../../../support/push-client.ts';
import { feed } from '../../../support/viewer.ts';

const textOf = (name, { body }) => new RegExp(`${name}>([^<]*)`).exec(body)?.[1];
const idsIn = ({ body }) =>
  Array.from(body.matchAll(/situationRecord [^>]*?\bid="([^"]+)"/g), ([, id]) => id).join(' ');
const outline = (request) => `${textOf('updateMethod', request) ?? 'plain'}: ${idsIn(request)}`;
const v3 = (ids, options) =>
  container(
    [...ids].map((id) => situationV3(id)),
    options,
  );
const v3Update = (ids) => v3(ids, { method: 'allElementUpdate', sequence: 77 });

/** Plays all messages to a client that takes each before the next comes. */
async function play(bodies, options = {}, { answer, mode } = {}) {
  const [client, source] = [await startClient(answer), await steppedSource(bodies, mode)];
  const pusher = pushTo(client.url, source, options);
  await pusher.settled();
  for (const _ of bodies.slice(1)) {
    source.step();
    await pusher.settled();
  }
  return { client, source, pusher, requests: client.requests };
}

describe('a recording that is pushed as it is', () => {
  it('goes in order and byte for byte, in an envelope where it has none', async () => {
    const bodies = [
      inEnvelope(feed('A')),
      feed('B'),
      inEnvelope(feed('C'), 'http://www.w3.org/2003/05/soap-envelope'),
      '{"payload":[]}',
    ];
    const [client, source] = [await startClient(() => ACKNOWLEDGEMENT), await steppedSource(bodies)];
    const pusher = pushTo(client.url, source, { user: 'us', password: 'sesame' });
    for (const _ of bodies.slice(1)) source.step();
    await pusher.settled();
    const { requests } = client;
    expect(requests.map(({ body }) => body)).toEqual([
      bodies[0],
      expect.stringContaining(`<soap:Body>${bodies[1]}</`),
      ...bodies.slice(2),
    ]);
    expect(requests[0].headers).toMatchObject({
      soapaction: '"http://datex2.eu/wsdl/supplierPush/2_0/putDatex2Data"',
      authorization: `Basic ${btoa('us:sesame')}`,
    });
    expect(requests[2].headers['content-type']).toMatch(/^application\/soap\+xml.*action=/);
    expect(JSON.stringify(pusher.attempts)).not.toContain(btoa('us:sesame'));
  });

  it("keeps version 3 payloads, and numbers them in the client's session", async () => {
    const { requests, pusher } = await play([v3('AB'), v3Update('C')]);
    await pusher.close();
    expect(
      requests.map((one) => [operationOf(one), textOf('sessionID', one), textOf('SequencingNumber', one)]),
    ).toEqual([
      ['openSession', undefined, undefined],
      ['putSnapshotData', 'S1', '1'],
      ['putData', 'S1', '2'],
      ['closeSession', 'S1', '3'],
    ]);
    expect(requests[2].body).toContain(/<con:payload.*payload>/.exec(v3Update('C'))[0]);
    expect(pusher.faults).toEqual([]);
  });

  it('gives all parts of a snapshot when the client asks for it again', async () => {
    const parts = [v3('A', { completed: false }), v3('B', { completed: true })];
    const [client, source] = [await startClient(), await steppedSource(parts)];
    const pusher = pushTo(client.url, source);
    source.step();
    await pusher.settled();
    pusher.sendSnapshot();
    await pusher.settled();
    const sent = client.requests.slice(1).map((one) => [idsIn(one), textOf('completedPaylod', one)]);
    expect(sent).toEqual([
      ['A-1', 'false'],
      ['B-1', undefined],
      ['A-1 B-1', undefined],
    ]);
  });

  it('begins with a snapshot for a client that is added halfway', async () => {
    const [client, source] = [await startClient(), await steppedSource([feed('A'), feed('B')], 'situation')];
    source.step();
    await pushTo(client.url, source).settled();
    expect(client.requests.map(outline)).toEqual(['snapshot: A-1 B-1', 'plain: B-1']);
  });

  it('goes whole to a client that starts late', async () => {
    const [client, source] = [await startClient(() => ({ status: 503 })), await steppedSource([feed('A'), feed('B')])];
    const pusher = pushTo(client.url, source);
    source.step();
    await until(() => expect(pusher.problem()?.message).toContain('503'));
    client.answer = acknowledge;
    await pusher.settled();
    expect(client.requests.slice(-2).map(idsIn)).toEqual(['A-1', 'B-1']);
  });

  it('goes on after a message that the client always refuses', async () => {
    const client = await startClient(({ body }) => (body.startsWith('junk') ? { status: 400 } : ACKNOWLEDGEMENT));
    const source = await steppedSource(['junk', feed('B')]);
    const pusher = pushTo(client.url, source);
    source.step();
    await pusher.settled();
    expect(idsIn(client.requests.at(-1))).toBe('B-1');
  });
});

describe('updates', () => {
  const states = [
    publication([situation('A', record('A-1'), record('A-2')), situation('B'), situation('C')]),
    publication([situation('A', record('A-1', { version: '2' }), record('A-2')), situation('C')]),
  ];

  it.each([
    ['snapshot', 'snapshot: A-1 A-2 C-1'],
    ['situation', 'allElementUpdate: A-1 A-2 B-1'],
    ['record', 'singleElementUpdate: A-1 B-1'],
  ])('by %s follow a snapshot', async (updates, second) => {
    const { requests } = await play(states, { updates });
    expect(requests.map(outline)).toEqual(['snapshot: A-1 A-2 B-1 C-1', second]);
  });

  it.each([
    ['an end', [], /overallEndTime>.*<end>true/s],
    ['a cancel', [situation('B', record('B-1', { lifecycle: 'cancel' }))], /<cancel>true/],
    [
      'a filter exit',
      [
        situation(
          'B',
          record('B-1', { management: '<filterExitManagement><filterEnd>true</filterEnd></filterExitManagement>' }),
        ),
      ],
      /<filterOutOfRange>true/,
    ],
  ])('tell of %s', async (_, situations, sign) => {
    const { requests } = await play([feed('AB'), publication([situation('A'), ...situations])], { updates: 'record' });
    expect(requests[1].body).toMatch(sign);
  });

  it('close a version 3 record by reference', async () => {
    const { requests } = await play([v3('AB'), v3('A')], { updates: 'record' });
    expect(requests[2].body).toMatch(/managementStatus>closed<.*reference id="B-1"/);
  });

  it('are not sent where nothing has changed', async () => {
    expect((await play([feed('A'), feed('A')], { updates: 'record' })).requests).toHaveLength(1);
  });

  it('give way to a snapshot where an ended record returns', async () => {
    const { requests } = await play([feed('AB'), feed('A'), feed('AB')], { updates: 'record' });
    expect(outline(requests[2])).toBe('snapshot: A-1 B-1');
  });

  it('wait for the period, and then go as one', async () => {
    const [client, source] = [await startClient(), await steppedSource([feed('A'), feed('AB'), feed('ABC')])];
    const pusher = pushTo(client.url, source, { updates: 'record', periodSeconds: 0.2 });
    await pusher.settled();
    source.step();
    source.step();
    await pusher.settled();
    expect(client.requests.map(outline)).toEqual(['snapshot: A-1', 'singleElementUpdate: B-1 C-1']);
    expect(textOf('operatingMode', client.requests[1])).toBe('operatingMode2');
  });
});

describe('the link', () => {
  it.each([
    ['2', feed('A'), /keepAlive>true/],
    ['3', v3('A'), /keepAliveInput/],
  ])('is kept alive in version %s', async (_, body, sign) => {
    const { requests } = await play([body], { keepAliveSeconds: 0.02 });
    await until(() => expect(requests.filter((one) => sign.test(one.body)).length).toBeGreaterThan(1));
  });

  it.each([undefined, 'record'])(
    'recovers from a failure with a snapshot of the present (updates: %s)',
    async (updates) => {
      const [client, source] = [
        await startClient(),
        await steppedSource([feed('A'), feed('B'), feed('C')], 'situation'),
      ];
      const pusher = pushTo(client.url, source, { updates });
      await pusher.settled();
      client.answer = () => ({ status: 503 });
      source.step();
      source.step();
      await until(() => expect(pusher.problem()).toBeDefined());
      client.answer = acknowledge;
      await pusher.settled();
      expect(outline(client.requests.findLast(({ body }) => body.includes('updateMethod')))).toBe(
        'snapshot: A-1 B-1 C-1',
      );
      expect(pusher.problem()).toBeUndefined();
    },
  );

  it.each([
    ['snapshotSynchronisationRequest', ['putSnapshotData']],
    ['closeSessionRequest', ['closeSession', 'openSession', 'putSnapshotData']],
    ['fail', ['openSession', 'putSnapshotData']],
  ])('answers %s', async (status, following) => {
    const answer = (request) => output(request, operationOf(request) === 'putData' ? status : 'ack');
    const { requests } = await play([v3('A'), v3('AB')], { updates: 'situation' }, { answer });
    expect(requests.slice(3).map(operationOf)).toEqual(following);
    expect(idsIn(requests.at(-1))).toBe('A-1 B-1');
  });

  it('announces a break while the source is in doubt, and resumes with a snapshot', async () => {
    const { requests, source, pusher } = await play([feed('A')], { updates: 'record' });
    const before = source.current();
    source.set({ problem: { message: 'In doubt.', remedy: '' } });
    await until(() => expect(requests[1]?.body).toContain('deliveryBreak>true'));
    source.set(before);
    await until(() => expect(requests).toHaveLength(3));
    await pusher.settled();
    expect(outline(requests[2])).toBe('snapshot: A-1');
  });

  it('to one client goes on while another does not answer', async () => {
    const [silent, quick] = [await startClient(() => undefined), await startClient()];
    const source = await steppedSource([feed('A'), feed('B')]);
    pushTo(silent.url, source);
    const pusher = pushTo(quick.url, source);
    source.step();
    await pusher.settled();
    expect(quick.requests.map(idsIn)).toEqual(['A-1', 'B-1']);
    expect(silent.requests.length).toBeLessThan(2);
  });

  it('follows no redirect', async () => {
    const other = await startClient();
    const client = await startClient(() => ({ status: 307, headers: { location: other.url } }));
    const pusher = pushTo(client.url, await steppedSource([feed('A')]));
    await until(() => expect(pusher.problem()?.remedy).toContain('no redirect'));
    expect(other.requests).toEqual([]);
  });
});

describe('a named fault', () => {
  const states = [v3('A'), v3('AB'), v3('ABC')];
  const numbered = (request) => `${textOf('SequencingNumber', request)} ${outline(request)}`;

  it.each([
    ['skip', ['3 singleElementUpdate: C-1']],
    ['repeat', ['2 singleElementUpdate: B-1', '2 singleElementUpdate: B-1', '3 singleElementUpdate: C-1']],
    ['stale-snapshot', ['2 singleElementUpdate: B-1', '3 snapshot: A-1', '4 singleElementUpdate: C-1']],
  ])('%s changes the order', async (name, expected) => {
    const { requests } = await play(states, { updates: 'record', fault: { name, message: 2 } });
    expect(requests.slice(2).map(numbered)).toEqual(expected);
  });

  it.each(['cut-off', 'stall'])('%s sends half a message, and a snapshot follows', async (fault) => {
    const seen = [];
    const server = createServer((request, response) => {
      let size = 0;
      request.on('data', (chunk) => {
        size += chunk.length;
      });
      request.on('end', () => response.end(ACKNOWLEDGEMENT)).on('error', () => {});
      request.on('close', () => seen.push(Math.round((size / request.headers['content-length']) * 2) / 2));
      request.setTimeout(200, () => request.destroy());
    });
    const source = await steppedSource([feed('A'), feed('AB')]);
    const pusher = pushTo((await listening(server)).url, source, { updates: 'record' });
    await pusher.settled();
    source.step({ fault });
    await pusher.settled();
    await until(() => expect(seen.toSorted()).toEqual([0.5, 1, 1]));
    expect(pusher.attempts.at(-1).result).toBe('Snapshot of 2 situations: taken');
  });

  it('server-error shows up a client that acknowledges anything', async () => {
    const { pusher, requests } = await play([feed('A')]);
    pusher.inject('server-error');
    await until(() => expect(requests).toHaveLength(3));
    expect([requests[1].body, idsIn(requests[2])]).toEqual([expect.stringContaining('soap:Server'), 'A-1']);
    expect(pusher.faults).toEqual(['The client took a message with the fault server-error.']);
  });
});

describe('an acknowledgement', () => {
  it.each([
    ['', /has no acknowledgement/],
    ['OK', /not well-formed/],
    [ACKNOWLEDGEMENT.slice(0, -5), /not well-formed/],
    [/<d2L.*Model>/.exec(ACKNOWLEDGEMENT)[0], /no SOAP envelope/],
    [ACKNOWLEDGEMENT.replaceAll('d2LogicalModel', 'result'), /is result in/],
    [ACKNOWLEDGEMENT.replace(/<response>.*response>/, ''), /has no response/],
  ])('that is faulty is reported, and the message counts as taken (%#)', async (reply, fault) => {
    const { pusher } = await play([feed('A')], {}, { answer: () => reply });
    expect(pusher.faults).toEqual([expect.stringMatching(fault)]);
  });

  it.each([
    [ACKNOWLEDGEMENT.replace('acknowledge', 'requestDenied'), /requestDenied/],
    [inEnvelope('<s:Fault><faultcode>s:Server</faultcode><faultstring>Disk full</faultstring></s:Fault>'), /Disk full/],
  ])('that refuses is a failure, whatever the status (%#)', async (reply, cause) => {
    const pusher = pushTo((await startClient(() => reply)).url, await steppedSource([feed('A')]));
    await until(() => expect(pusher.problem()?.message).toMatch(cause));
  });
});
