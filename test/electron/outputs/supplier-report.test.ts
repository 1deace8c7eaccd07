import { hash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readZip } from '../../../electron/platform/files/zip.ts';
import { keepAlive, publication, record, situation } from '../../support/feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { post } from '../../support/pushes.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const QUIET = ['feed-stale', 'expired-still-published', 'gzip-missing', 'last-modified-missing'];
const rules = Object.fromEntries(QUIET.map((id) => [id, 'off']));

const feedOf = (options, minute = 0) =>
  publication(
    options.map((one, n) => situation(`S${n}`, record(`R${n}`, one))),
    { time: new Date(Date.UTC(2026, 0, 5, 9, minute)).toISOString() },
  );
const BACKWARDS = { end: '2026-01-05T07:00:00Z' };
const NO_ZONE = { time: '2026-01-05T09:00:00' };

async function polled(answers, source = {}, settings = { rules }) {
  const peer = await startPeer();
  const supplier = await viewer.add({ url: `${peer.url}/feed?apikey=sesame-1234`, ...source }, settings);
  async function poll(...more) {
    for (const answer of more) {
      const { length } = await supplier.attempts();
      peer.answer = typeof answer === 'function' ? answer : () => answer;
      await supplier.poll();
      await expect.poll(async () => (await supplier.attempts()).length).toBeGreaterThan(length);
    }
  }
  await poll(...answers);
  const path = `/reports/suppliers/${supplier.id}`;
  const file = (query) => viewer.services.app.request(`/api${path}?${query}`);
  const report = (json = {}) => viewer.call('POST', `${path}/preview`, json);
  return { ...supplier, peer, poll, path, file, report, html: async () => (await file('format=html')).text() };
}

it('makes one defect of each cause, with true counts past the limit, the most harmful first', async () => {
  const faulty = [...Array.from({ length: 1100 }, (_, n) => ({ version: `v${n}` })), NO_ZONE, BACKWARDS];
  const { defects, completeness } = await (await polled([feedOf(faulty), feedOf(faulty, 1)])).report();
  expect(defects).toMatchObject([
    { rule: 'validity-end-before-start', count: 2, records: 1, messages: 2, current: true },
    { rule: 'version-format', count: 2200, records: 1100, path: expect.stringMatching(/situation\/situationRecord$/) },
    { rule: 'time-format', count: 2 },
  ]);
  expect(defects[0].examples).toMatchObject([{ excerpt: { marked: expect.stringContaining('07:00:00Z') } }]);
  expect(defects[1].examples).toHaveLength(3);
  expect(completeness).toEqual({ records: 1102, position: 1102, road: 0, end: 1, severity: 0 });
});

it('gives failed exchanges as outages, never as faults in the XML, and shows no secret', async () => {
  const sound = feedOf([{}]);
  const page = ({ url }) => ({ status: 500, body: `<html>${url}</html>` });
  const brokenOff = (_, response) => void response.writeHead(200).write(sound.slice(0, 600), () => response.destroy());
  const supplier = await polled([sound, page, { status: 401 }, sound, brokenOff, '<html>Closed</html>', sound]);
  supplier.peer.close();
  await supplier.poll(sound);
  const { defects, outages, availability } = await supplier.report();
  expect(defects).toEqual([]);
  expect(outages).toMatchObject([
    { cause: expect.stringMatching(/500.*401/), end: 'recovered', failures: 2 },
    { cause: expect.stringMatching(/closed the connection/), failures: 2 },
    { cause: 'Your server refused the connection.', end: 'ongoing' },
  ]);
  expect(availability).toMatchObject([{ attempts: 8, failures: 5 }]);
  expect(await supplier.html()).not.toMatch(/sesame|XML library|settings|--schemas/);
});

it('gives a message that was sent cut off as a defect too', async () => {
  const sound = feedOf([{}, {}]);
  const { defects, outages } = await (await polled([sound.slice(0, -60), sound.slice(0, -300), sound])).report();
  expect([defects, outages]).toMatchObject([[{ rule: 'xml', messages: 2, current: null }], [{ failures: 2 }]]);
});

it("gives a pusher's silence as an outage", async () => {
  const supplier = await viewer.add({ kind: 'push', port: 0, keepAliveSeconds: 1 });
  await post(supplier.pushUrl, keepAlive());
  await expect.poll(async () => (await supplier.attempts())[0]?.ok, { timeout: 10_000 }).toBe(false);
  await post(supplier.pushUrl, keepAlive());
  await expect
    .poll(async () => (await viewer.call('GET', `/reports/suppliers/${supplier.id}?format=json`)).outages[0])
    .toMatchObject({ cause: expect.stringContaining('Silence'), end: 'recovered' });
});

it('finds faults on the wire in the exchange log, with their headers', async () => {
  const answer = { body: feedOf([{}]), headers: { etag: '"1"', 'content-type': 'text/plain', 'x-own': 'hidden' } };
  const { defects } = await (await polled([answer, answer])).report();
  expect(defects.map(({ rule, messages }) => [rule, messages])).toEqual([
    ['content-type', 2],
    ['conditional-ignored', 1],
  ]);
  expect(defects[1].examples[0].headers.request).toMatchObject({ 'if-none-match': '"1"' });
  expect(JSON.stringify(defects)).not.toContain('hidden');
});

it.each(['html', 'json'])('takes an earlier report in %s as its baseline', async (format) => {
  const supplier = await polled([feedOf([BACKWARDS, NO_ZONE])]);
  const baseline = await (await supplier.file(`format=${format}`)).text();
  const from = Date.now();
  await supplier.poll(feedOf([{ version: '2' }, NO_ZONE, { version: 'x' }], 1));
  for (const period of [{ from }, {}]) {
    const report = await supplier.report({ ...period, baseline });
    const marks = Object.fromEntries(report.defects.map(({ rule, baseline: mark }) => [rule, mark]));
    expect(marks).toMatchObject({ 'time-format': 'still there', 'version-format': 'new' });
    expect(report.baseline.mended).toMatchObject([{ rule: 'validity-end-before-start' }]);
  }
  const empty = await supplier.report({ from: Date.now() + 1000, baseline });
  expect([empty.baseline.mended.length, empty.baseline.unchecked.length]).toEqual([0, 2]);
  await expect(supplier.report({ baseline: '{}' })).rejects.toThrow(/is no baseline/);
});

it('keeps a note and an acceptance, and keeps the note text in the page', async () => {
  const supplier = await polled([feedOf([BACKWARDS, NO_ZONE])]);
  const [{ id }] = (await supplier.report()).defects;
  await viewer.call('PUT', `${supplier.path}/defects/${id}`, { note: '<b>Ticket 7' });
  await viewer.call('PUT', `${supplier.path}/defects/${id}`, { accepted: true });
  expect((await supplier.report()).defects[1]).toMatchObject({ id, note: '<b>Ticket 7', accepted: true });
  expect(await supplier.html()).toMatch(/<b>1 warning to mend.*&lt;b&gt;Ticket 7/s);
});

it('lists each cited message in the manifest of the evidence, with its checksum', async () => {
  const bodies = [feedOf([{}]), feedOf([{}], 1), feedOf([{ comment: 'Changed' }], 2)];
  const supplier = await polled([...bodies, { status: 503, body: 'Down' }]);
  const zip = join(scratchFolder(), 'evidence.zip');
  writeFileSync(zip, await (await supplier.file('format=evidence')).bytes());
  const files = await readZip(zip, () => true);
  const { messages } = JSON.parse(files.get('manifest.json').toString());
  expect(messages.map(({ file }) => files.get(file).toString())).toEqual([bodies[1], bodies[2], 'Down']);
  for (const { file, sha256 } of messages) expect(hash('sha256', files.get(file))).toBe(sha256);
  expect(files.get('report.html').toString()).toContain(messages[1].file);
});

it('is no longer for 510 messages than for 12, and reports on any number', async () => {
  const supplier = await polled([]);
  const { ingest, suppliers, app } = viewer.services;
  const body = [Buffer.from(feedOf([BACKWARDS, NO_ZONE]))];
  const deliver = () => ingest.deliver(suppliers.get(supplier.id), body, { channel: 'pull', source: 'test' });
  await Promise.all(Array.from({ length: 12 }, deliver));
  const short = await supplier.html();
  await Promise.all(Array.from({ length: 498 }, deliver));
  expect((await supplier.html()).length - short.length).toBeLessThan(100);
  const released = (format) => app.request(`/api/reports?supplierId=${supplier.id}&format=${format}`);
  expect((await (await released('json')).json()).messages).toHaveLength(510);
  expect(await (await released('html')).text()).toContain('1 record in 510 messages');
}, 60_000);

it('hides the polls that changed nothing, and compares without time and version', async () => {
  const stamped = { version: '2', time: '2026-01-05T08:30:00Z' };
  const bodies = [
    feedOf([{}, {}]),
    feedOf([{}, {}], 1),
    feedOf([stamped, { ...stamped, end: '2026-02-01T00:00:00Z' }], 2),
  ];
  const supplier = await polled([...bodies, keepAlive(), 'Broken']);
  const [broken, , last, , first] = (await supplier.messages()).map(({ id }) => id);
  const shown = await viewer.call('GET', `/messages?supplierId=${supplier.id}&hideUnchanged=true`);
  expect(shown.map(({ id }) => id)).toEqual([broken, last, first]);
  const counts = async (flag) =>
    (await viewer.call('GET', `/messages/${last}/comparison?before=${first}&ignoreStamps=${flag}`)).counts;
  expect([await counts(false), await counts(true)]).toMatchObject([{ changed: 2 }, { changed: 1, same: 1 }]);
});
