import { fault } from '../../push/replies.ts';
import { XML_TYPE } from '../../soap.ts';
import {
  composeExchangeInformation,
  composeMessage,
  composeSignal,
  type ExchangeFacts,
  type Frame,
} from '../compose.ts';
import type { PublishedSituation } from '../situation-text.ts';
import { inEnvelope, soapBodyOf } from '../soap-body.ts';
import type { Edition } from '../source.ts';
import type { ExpectedAnswer } from './acknowledgement.ts';
import type { Posted } from './connection.ts';

export interface Push extends Posted {
  /** Missing where the message is no SOAP call of ours, as JSON is not. */
  expected?: ExpectedAnswer;
}

export type Signal = 'openSession' | 'keepAlive' | 'closeSession';

const STATEFUL = 'http://datex2.eu/wsdl/statefulPush/2020';
const STATUSES = { openSession: 'openingSession', keepAlive: 'online', closeSession: 'closingSession' } as const;
const EXCHANGE_INFORMATION = /<((?:[\w.-]+:)?exchangeInformation)[\s>].*?<\/\1\s*>/s;
const MANAGEMENT = /<(?:[\w.-]+:)?informationManagement[\s>]/;

const operationFor = ({ mode }: ExchangeFacts): string => (mode === 'snapshot' ? 'putSnapshotData' : 'putData');
const actionOf = ({ version }: Frame, operation: string): string =>
  version === '3' ? `${STATEFUL}/${operation}` : `http://datex2.eu/wsdl/supplierPush/${version}_0/putDatex2Data`;
const calling = (operation: string, facts: ExchangeFacts): Parameters<typeof soapBodyOf>[1] => ({
  ...facts,
  operation: { name: `${operation}Input`, namespace: STATEFUL },
});

function call(frame: Frame, operation: string, { sessionId }: ExchangeFacts, content: Buffer | string): Push {
  return {
    headers: { 'content-type': XML_TYPE, soapaction: `"${actionOf(frame, operation)}"` },
    body: inEnvelope('1.1', Buffer.isBuffer(content) ? content : Buffer.from(content)),
    expected:
      frame.version === '3'
        ? { name: `${operation}Output`, namespace: STATEFUL, sessionId }
        : { name: 'd2LogicalModel', namespace: frame.namespace },
  };
}

/** Versions 1 and 2 have no session to close, and announce a break in the deliveries instead. */
export function signalPush(frame: Frame, signal: Signal, facts: ExchangeFacts): Push {
  const flags = { keepAlive: signal === 'keepAlive', deliveryBreak: signal === 'closeSession' };
  const all = calling(signal, { ...facts, ...flags, status: STATUSES[signal] });
  return call(frame, signal, facts, composeSignal(frame, all));
}

export async function composedPush(
  frame: Frame,
  situations: PublishedSituation[],
  facts: ExchangeFacts,
): Promise<Push> {
  const operation = operationFor(facts);
  return call(frame, operation, facts, await composeMessage(frame, situations, calling(operation, facts)));
}

/** What a supplier's server puts in the place of a message when it fails. */
export const serverErrorPush = ({ headers }: Push): Push => ({
  headers: { ...headers, 'content-type': XML_TYPE },
  body: Buffer.from(fault('receiver', 'Internal server error.', '1.1').body),
});

/** A recorded session is over, so a container keeps its payload and gets our exchange information. */
function inOurSession(container: Buffer, frame: Frame, facts: ExchangeFacts): Buffer {
  // One character for each byte, so that offsets hold in both.
  const text = container.toString('latin1');
  const recorded = EXCHANGE_INFORMATION.exec(text);
  const start = recorded?.index ?? MANAGEMENT.exec(text)?.index ?? text.lastIndexOf('</');
  const own = Buffer.from(composeExchangeInformation(frame, facts));
  return Buffer.concat([container.subarray(0, start), own, container.subarray(start + (recorded?.[0].length ?? 0))]);
}

/** An edition as it is, with no more around it than the web service needs. */
export async function recordedPush(frame: Frame, edition: Edition, given: ExchangeFacts): Promise<Push> {
  const { head, body, contentType } = edition;
  if (head.encoding) return { headers: { 'content-type': contentType }, body };
  const operation = operationFor(given);
  const facts = calling(operation, { ...given, morePartsFollow: head.exchange.morePartsFollow });
  const isReady = head.version !== '3' && head.envelope;
  const content = isReady ? undefined : await soapBodyOf(edition, facts).catch(() => undefined);
  if (content)
    return call(frame, operation, facts, head.version === '3' ? inOurSession(content, frame, facts) : content);
  const { headers, expected } = call(frame, operation, facts, '');
  const own =
    head.envelope === 'SOAP 1.2'
      ? { 'content-type': `${contentType}; action=${headers.soapaction}` }
      : { ...headers, 'content-type': contentType };
  return { headers: own, body, expected: isReady ? expected : undefined };
}
