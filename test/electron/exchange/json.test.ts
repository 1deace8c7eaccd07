import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { probeUrl } from '../../../electron/exchange/probe.ts';
import { contentType } from '../../../shared/rules/wire/content-type.ts';
import { runCli } from '../../support/cli.ts';
import { containerJson, payloadJson, pretty, situationJson } from '../../support/feeds-json.ts';
import { startPeer } from '../../support/peers.ts';
import { post } from '../../support/pushes.ts';
import { writeFiles } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const situations = (ids) => [...ids].map((id) => situationJson(id));
const serving = (body, type) => startPeer(() => ({ headers: { 'content-type': type }, body }));

it('pulls JSON, and exports it byte for byte under its own name and type', async () => {
  const body = `${pretty(payloadJson(situations('ab')))}\r\n`;
  const supplier = await viewer.add({ url: (await serving(body, 'application/json')).url });
  await supplier.poll();
  expect(await supplier.live()).toBe('ab');
  const [{ id }] = await supplier.messages();
  const response = await viewer.services.app.request(`/api/exports/${id}`);
  expect(await response.text()).toBe(body);
  expect(response.headers.get('content-type')).toBe('application/json');
  expect(response.headers.get('content-disposition')).toMatch(/\.json/);
});

it.each([
  ['application/json; charset=utf-8', []],
  ['text/xml', ['The Content-Type is "text/xml", but the content is JSON.']],
])('judges the label %s on JSON', async (type, messages) => {
  const probe = await probeUrl((await serving(pretty(payloadJson([])), type)).url, {});
  expect([...contentType.wire(probe)].map(({ message }) => message)).toEqual(messages);
});

it('answers a push of JSON in JSON', async () => {
  const supplier = await viewer.add({ kind: 'push' });
  const body = pretty(containerJson(situations('ab'), 'snapshotPush'));
  const [taken, refused] = [await post(supplier.pushUrl, body), await post(supplier.pushUrl, body.slice(0, -99))];
  const returned = ({ text }) => JSON.parse(text).exchangeInformation.dynamicInformation.returnInformation;
  expect([taken.status, returned(taken)]).toEqual([200, { returnStatus: { value: 'ack' } }]);
  expect([refused.status, returned(refused).returnStatusReason.values[0].value]).toEqual([
    400,
    expect.stringMatching(/cut off/),
  ]);
  expect(await supplier.live()).toBe('ab');
});

it('takes JSON from a folder, and from its own export without the manifest', { timeout: 120_000 }, async () => {
  const [data, schemas, out] = [scratchFolder(), scratchFolder(), join(scratchFolder(), 'out')];
  const folder = writeFiles(scratchFolder(), { 'a.json': JSON.stringify(payloadJson(situations('ab'))) });
  writeFiles(schemas, { 'a.xsd': '<schema xmlns="http://www.w3.org/2001/XMLSchema"/>' });
  await runCli(['import', folder, '--supplier', 'a', '--data', data, '--schemas', schemas]);
  await runCli(['export', '--out', out, '--data', data]);
  expect(readdirSync(out)).toEqual([expect.stringMatching(/_a\.json$/), 'manifest.json']);
  const { stdout } = await runCli(['check', out, '--schemas', schemas, '--format', 'json']);
  expect(JSON.parse(stdout).messages).toMatchObject([{ encoding: 'json', records: 2 }]);
});
