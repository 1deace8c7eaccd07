import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { inEnvelope } from '../support/feeds.ts';
import { frame, situationXml, writeFeed } from './feed.ts';
import { measureInterface } from './interface.ts';
import { scratch, withServer, withSupplier } from './processes.ts';
import { MB, median, printRow } from './table.ts';

const PUSHES = 3000;
const SENDERS = 4;
const PUSH_BYTES = 4000;
const POLLS = 5000;
const POLLED_SITUATIONS = 20;

export const withPolled = (answer, work) =>
  withServer(answer, (url) => withSupplier({ source: { kind: 'http', url }, paused: true }, work));

export async function milliseconds(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** The longest wait for an answer, of a client that keeps asking while the work goes on. */
export async function longestWait(api, work) {
  let [longest, isDone] = [0, false];
  const done = work().finally(() => {
    isDone = true;
  });
  while (!isDone) {
    longest = Math.max(longest, await milliseconds(() => api('/suppliers')));
    await setTimeout(10);
  }
  await done;
  return longest;
}

export async function measureNationalFeed() {
  const files = [0, 1].map((edition) => {
    const file = scratch();
    writeFeed(file, { version: '3', bytes: 200 * MB, edition, faultAtEnd: true });
    return file;
  });
  await withPolled(
    (response) => createReadStream(files.shift()).pipe(response),
    async ({ url, api, poll }) => {
      const stall = Math.max(await longestWait(api, poll), await longestWait(api, poll));
      printRow('Longest wait for the API during two polls', stall, 'ms', { atMost: 100 });
      const [{ liveRecords }] = await api('/suppliers');
      const times = await measureInterface(url);
      const label = `${liveRecords.toLocaleString('en')} live records:`;
      printRow(`${label} first map and list`, times.firstPaint, 'ms', { atMost: 2000 });
      for (const name of ['filter', 'search', 'pan']) printRow(`${label} ${name}`, times[name], 'ms', { atMost: 150 });
      printRow("Opening the message's XML at its last finding", times.openXml, 'ms', { atMost: 1000 });
    },
  );
}

function snapshot(situations, edition) {
  const [head, tail] = frame('2', 'SituationPublication', edition);
  return head + situations.join('') + tail;
}

export async function measurePushes() {
  const bodies = [];
  for (let number = 0; bodies.length < PUSHES; number++) {
    const body = inEnvelope(snapshot([situationXml(number, '2')], 0).replace(/^<\?.*\?>/, ''));
    if (Math.abs(body.length - PUSH_BYTES) < 500) bodies.push(body);
  }
  await withSupplier({ source: { kind: 'push' } }, async ({ api, pushUrl }) => {
    async function send() {
      for (let body = bodies.pop(); body; body = bodies.pop()) {
        // Not fetch, which would take a third of the two cores that it shares with the receiver.
        const push = request(pushUrl, { method: 'POST', headers: { 'content-type': 'text/xml' } }).end(body);
        const [response] = await once(push, 'response');
        if (!(await text(response)).includes('acknowledge')) throw new Error('A push was not acknowledged.');
      }
    }
    const time = await milliseconds(() => Promise.all(Array.from({ length: SENDERS }, send)));
    const [{ liveRecords }] = await api('/suppliers');
    if (liveRecords < PUSHES) throw new Error(`Only ${liveRecords} records are live.`);
    printRow(`Pushes of 4 kB from ${SENDERS} senders`, (PUSHES / time) * 1000, 'a second', { atLeast: 300 });
  });
}

/** At each poll one situation ends, one is new and one changes. */
export async function measureManyPolls() {
  let edition = 0;
  const situationAt = (_, index) => situationXml(edition + index, '2', index < POLLED_SITUATIONS / 2 ? 2 : 1);
  await withPolled(
    (response) => response.end(snapshot(Array.from({ length: POLLED_SITUATIONS }, situationAt), edition)),
    async ({ api, poll, memory }) => {
      const samples = [];
      for (; edition < POLLS; edition++) samples.push({ time: await milliseconds(poll), memory: memory().now / MB });
      const [early, late] = [samples.slice(POLLS / 5, (2 * POLLS) / 5), samples.slice(-POLLS / 5)];
      for (const [name, unit] of Object.entries({ time: 'ms', memory: 'MB' })) {
        const [before, after] = [early, late].map((part) => median(part.map((sample) => sample[name])));
        const note = `${Math.round(after)} ${unit}`;
        printRow(`5,000 polls: ${name}, last thousand to second`, after / before, '×', { atMost: 1.2, note });
      }
      const [{ supplier }] = await api('/suppliers');
      const report = () => api(`/reports/suppliers/${supplier.id}?format=json`);
      printRow('5,000 polls: the report on them', await milliseconds(report), 'ms');
      printRow('5,000 polls: longest API answer during the report', await longestWait(api, report), 'ms', {
        atMost: 100,
      });
    },
  );
}
