import { expect, onTestFinished, vi } from 'vitest';
import { startPusher } from '../../electron/exchange/publish/push/pusher.ts';
import { playMessages } from '../../electron/exchange/publish/sources/played.ts';
import { createSignal } from '../../electron/platform/signal.ts';
import { inEnvelope, V2 } from './feeds.ts';
import { startPeer } from './peers.ts';
import { STATEFUL } from './pushes.ts';

export const until = (check) => vi.waitFor(check, { timeout: 15_000, interval: 5 });

export const ACKNOWLEDGEMENT = inEnvelope(
  `<d2LogicalModel xmlns="${V2}" modelBaseVersion="2"><exchange><response>acknowledge</response><supplierIdentification>` +
    '<country>nl</country><nationalIdentifier>CLIENT</nationalIdentifier></supplierIdentification></exchange></d2LogicalModel>',
);

export const operationOf = ({ headers }) => /(\w+)"$/.exec(headers.soapaction ?? '')?.[1];

export const output = (request, status = 'ack', session = 'S1') =>
  inEnvelope(
    `<p:${operationOf(request)}Output xmlns:p="${STATEFUL}" xmlns="http://datex2.eu/schema/3/exchangeInformation" modelBaseVersion="3">` +
      '<exchangeContext><codedExchangeProtocol>statefulPush</codedExchangeProtocol><exchangeSpecificationVersion>2020' +
      '</exchangeSpecificationVersion><supplierOrCisRequester/></exchangeContext><dynamicInformation>' +
      '<exchangeStatus>online</exchangeStatus><messageGenerationTimestamp>2026-01-05T09:00:00Z</messageGenerationTimestamp>' +
      `<returnInformation><returnStatus>${status}</returnStatus></returnInformation>` +
      `<sessionInformation><sessionID>${session}</sessionID></sessionInformation></dynamicInformation></p:${operationOf(request)}Output>`,
  );

export const acknowledge = (request) => (operationOf(request) === 'putDatex2Data' ? ACKNOWLEDGEMENT : output(request));

export const startClient = (answer = acknowledge) => startPeer(answer);

/** Played messages that become current when the test says so. The first is current at once. */
export async function steppedSource(bodies, mode = 'snapshot') {
  const messages = bodies.map((body, index) => ({
    name: `${index + 1}.xml`,
    time: null,
    publicationTime: null,
    mode,
    bytes: () => [Buffer.from(body)],
  }));
  const played = await playMessages(messages, { everySeconds: 1e-6 });
  const editions = [played.current().edition];
  played.changed.listen(() => editions.push(played.current().edition));
  await until(() => expect(editions).toHaveLength(bodies.length));
  let current = { edition: editions.shift() };
  const changed = createSignal();
  function set(next) {
    current = next;
    changed.emit();
  }
  return {
    current: () => current,
    changed,
    close: played.close,
    set,
    step: (more) => set({ edition: { ...editions.shift(), ...more } }),
  };
}

export function pushTo(url, source, options = {}) {
  const [attempts, faults] = [[], []];
  const pusher = startPusher(source, {
    url,
    keepAliveSeconds: 0,
    retryMs: 5,
    onAttempt(attempt, found = []) {
      attempts.push(attempt);
      faults.push(...found.map(({ message }) => message));
    },
    onFault: ({ message }) => faults.push(message),
    ...options,
  });
  onTestFinished(pusher.close);
  return { ...pusher, attempts, faults, settled: () => until(() => expect(pusher.isUpToDate()).toBe(true)) };
}
