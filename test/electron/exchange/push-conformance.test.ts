import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import soap from 'soap';
import { describe, expect, it } from 'vitest';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { inEnvelope, keepAlive, V2 } from '../../support/feeds.ts';
import { situationV3 } from '../../support/feeds-v3.ts';
import { operationInput, post, statefulPushSchema } from '../../support/pushes.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { officialClient } from '../../support/soap-peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const OPERATIONS = ['openSession', 'putSnapshotData', 'putData', 'keepAlive', 'closeSession'];
const inputOf = (operation) => operationInput(operation, operation.startsWith('put') ? [situationV3('A')] : undefined);

describe('a client made with the soap package', () => {
  it('from our own WSDL pushes a message, and understands the acknowledgement', async () => {
    const supplier = await viewer.add({ kind: 'push' });
    const client = await soap.createClientAsync(`${supplier.pushUrl}?wsdl`);
    const [reply] = await client.putDatex2DataAsync({ _xml: feed('AB').replace(/^<\?xml.*?>/, '') });
    expect([reply.exchange.response, await supplier.live()]).toEqual(['acknowledge', 'AB']);
  });

  it.skipIf(!hasCorpus).each([
    ['the official WSDL', (url) => officialClient('v2-Push.wsdl', url)],
    ['our own WSDL', (url) => soap.createClientAsync(`${url}?wsdl`)],
  ])('from %s pushes the 30 NTIS messages, which leave 9 live records', async (_, clientFor) => {
    const supplier = await viewer.add({ kind: 'push' });
    const client = await clientFor(supplier.pushUrl);
    const folder = corpus('feeds/sequences/gb-ntis-push');
    for (const name of readdirSync(folder).sort()) {
      const [_xml] = /<(\w+:)?d2LogicalModel[\s\S]*d2LogicalModel>/.exec(readFileSync(join(folder, name), 'utf8'));
      const [reply] = await client.putDatex2DataAsync({ _xml });
      expect(reply.exchange.response).toBe('acknowledge');
    }
    const rows = (await Array.fromAsync(viewer.services.store.records.rows({ supplierId: supplier.id }))).flat();
    expect(rows).toHaveLength(10);
    expect(rows.filter(({ state }) => state !== 'live')).toMatchObject([
      { state: 'ended', summary: { id: expect.stringContaining('950059') } },
    ]);
  });

  it.each([
    ...(hasCorpus ? [['the official version 3 WSDL', (url) => officialClient('v3-StatefulPush.wsdl', url)]] : []),
    ['our own version 3 WSDL', (url) => soap.createClientAsync(`${url}?wsdl=3`)],
  ])('from %s understands the reply to each operation', async (_, clientFor) => {
    const supplier = await viewer.add({ kind: 'push' });
    const client = await clientFor(supplier.pushUrl);
    const statuses = [];
    for (const operation of OPERATIONS) {
      const [reply] = await client[`${operation}Async`]({ _xml: inputOf(operation) });
      statuses.push(reply.dynamicInformation.returnInformation.returnStatus);
    }
    expect([await supplier.live(), ...statuses]).toEqual([
      'A',
      'snapshotSynchronisationRequest',
      'ack',
      'ack',
      'ack',
      'ack',
    ]);
  });
});

describe.skipIf(!hasCorpus || spawnSync('xmllint', ['--version']).error)('xmllint finds our replies valid', () => {
  async function expectValidReplies(schema, requests) {
    const [folder, files] = [scratchFolder(), []];
    for (const replyAs of [undefined, { nationalIdentifier: 'A&B' }, { country: 'ee', nationalIdentifier: 'A' }]) {
      const { pushUrl } = await viewer.add({ kind: 'push', replyAs });
      for (const request of requests) {
        const { text } = await post(pushUrl, inEnvelope(request));
        files.push(join(folder, `${files.length}.xml`));
        writeFileSync(files.at(-1), /<soap:Body>(.*)<\/soap:Body>/s.exec(text)[1]);
      }
    }
    const { stderr } = spawnSync('xmllint', ['--noout', '--schema', schema, ...files], { encoding: 'utf8' });
    expect(stderr.trim().split(/\r?\n/)).toEqual(files.map((file) => `${file} validates`));
  }

  it('in version 1', () =>
    expectValidReplies(corpus('schemas/1.0/DATEXIISchema_1_0_1_0.xsd'), [
      keepAlive().replace(V2, 'http://datex2.eu/schema/1_0/1_0'),
    ]));

  it('in version 2', () => expectValidReplies(corpus('schemas/2.3/DATEXIISchema_2_2_3.xsd'), [keepAlive()]));

  it('in version 3, by the types of the official WSDL', async () => {
    await expectValidReplies(statefulPushSchema(), [
      ...OPERATIONS.map(inputOf),
      operationInput('keepAlive', undefined, { session: 'unknown' }),
    ]);
  });
});
