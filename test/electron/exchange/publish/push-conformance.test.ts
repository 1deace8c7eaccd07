import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PUSH_OPERATIONS } from '../../../../shared/model/outer-elements.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { publication, record, situation } from '../../../support/feeds.ts';
import { container, situationV3 } from '../../../support/feeds-v3.ts';
import { ACKNOWLEDGEMENT, output, pushTo, steppedSource, until } from '../../../support/push-client.ts';
import { statefulPushSchema } from '../../../support/pushes.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { soapServer } from '../../../support/soap-peers.ts';

const contentOf = (envelope) => /<(\w+):Body>(.*)<\/\1:Body>/s.exec(envelope)[2];
const leaving = (id, management) => situation(id, record(`${id}-1`, { management }));
const bare = (xml) =>
  /<con:payload.*payload>/
    .exec(xml)[0]
    .replace(
      '<con:payload',
      `<d2:payload xmlns:d2="http://datex2.eu/schema/3/d2Payload" ${xml.match(/xmlns:\w+="[^"]+"/g).join(' ')}`,
    )
    .replace('</con:payload', '</d2:payload');

const VERSIONS = {
  2: {
    wsdl: 'v2-Push.wsdl',
    schema: () => corpus('schemas/2.3/DATEXIISchema_2_2_3.xsd'),
    answers: { putDatex2Data: ACKNOWLEDGEMENT },
    states: [
      publication([...'ABCD'].map((id) => situation(id))),
      publication([
        situation('A', record('A-1', { version: '2' }), record('A-2')),
        leaving('C', '<lifeCycleManagement><cancel>true</cancel></lifeCycleManagement>'),
        leaving(
          'D',
          '<filterExitManagement><filterEnd>true</filterEnd><filterOutOfRange>false</filterOutOfRange></filterExitManagement>',
        ),
      ]),
    ],
  },
  3: {
    wsdl: 'v3-StatefulPush.wsdl',
    schema: statefulPushSchema,
    answers: Object.fromEntries(
      PUSH_OPERATIONS.map((name) => [name, output({ headers: { soapaction: `"${name}"` } })]),
    ),
    states: [
      bare(container([...'ABC'].map((id) => situationV3(id)))),
      container([situationV3('A', 2)], {
        method: 'allElementUpdate',
        references: [{ id: 'B-1', status: 'cancelled' }],
      }),
    ],
  },
};

async function pushToSoapServer({ wsdl, answers, schema }, states, options) {
  const [called, received] = [[], []];
  const operations = Object.entries(answers).map(([name, answer]) => [
    name,
    () => {
      called.push(name);
      return { _xml: contentOf(answer) };
    },
  ]);
  const { url, server } = await soapServer(corpus('wsdl', wsdl), Object.fromEntries(operations));
  server.log = (type, data) => type === 'received' && received.push(contentOf(data));
  const source = await steppedSource(states);
  const pusher = pushTo(url, source, { keepAliveSeconds: 0.05, ...options });
  await pusher.settled();
  source.step();
  await pusher.settled();
  await until(() => expect(pusher.attempts.at(-1).result).toBe('Keep-alive: taken'));
  await pusher.close();
  expect(pusher.attempts.filter(({ ok }) => !ok)).toEqual([]);

  const folder = scratchFolder();
  const files = received.map((_, index) => join(folder, `${index}.xml`));
  for (const [index, file] of files.entries()) writeFileSync(file, received[index]);
  const { stderr } = spawnSync('xmllint', ['--noout', '--schema', schema(), ...files], { encoding: 'utf8' });
  expect(stderr.trim().split(/\r?\n/)).toEqual(files.map((file) => `${file} validates`));
  expect(files.length).toBeGreaterThan(3);
  return called;
}

describe.skipIf(!hasCorpus || spawnSync('xmllint', ['--version']).error)(
  'a server from the official WSDL, and xmllint,',
  () => {
    const modes = [{}, { updates: 'snapshot', periodSeconds: 0.2 }, { updates: 'situation' }, { updates: 'record' }];

    it.each(modes)('take what we push in version 2 with %j', async (options) => {
      expect(new Set(await pushToSoapServer(VERSIONS[2], VERSIONS[2].states, options))).toEqual(
        new Set(['putDatex2Data']),
      );
    });

    it.each(modes)('take what we push in version 3 with %j', async (options) => {
      const expected = PUSH_OPERATIONS.filter((name) => name !== 'putData' || options.updates !== 'snapshot');
      expect(new Set(await pushToSoapServer(VERSIONS[3], VERSIONS[3].states, options))).toEqual(new Set(expected));
    });
  },
);
