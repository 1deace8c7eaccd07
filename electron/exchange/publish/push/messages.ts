import { buffer } from 'node:stream/consumers';
import { findRoot } from '../../../../shared/datex/head.ts';
import type { XmlElement } from '../../../../shared/document/element.ts';
import { parseXml } from '../../../../shared/document/parse.ts';
import { inheritedBy, namespacesAt, withDeclarations } from '../../../../shared/document/tags.ts';
import { isPublication } from '../../../../shared/model/outer-elements.ts';
import { toUtf8 } from '../../../platform/bytes/decode.ts';
import { charsetOf } from '../../../platform/bytes/encoding.ts';
import { OPENING_BYTES } from '../../../platform/bytes/opening.ts';
import { fault } from '../../push/replies.ts';
import { envelope, XML_TYPE } from '../../soap.ts';
import {
  composeExchangeInformation,
  composeMessage,
  composeSignal,
  type ExchangeFacts,
  type Frame,
} from '../compose.ts';
import type { PublishedSituation } from '../situation-text.ts';
import type { Edition } from '../source.ts';
import { slicesOf } from '../sources/message-parts.ts';
import type { ExpectedAnswer } from './acknowledgement.ts';
import type { Posted } from './connection.ts';

export interface Push extends Posted {
  /** Missing where the message is no SOAP call of ours, as JSON is not. */
  expected?: ExpectedAnswer;
}

export type Signal = 'openSession' | 'keepAlive' | 'closeSession';

const STATEFUL = 'http://datex2.eu/wsdl/statefulPush/2020';
const CONTAINER = 'http://datex2.eu/schema/3/messageContainer';
const STATUSES = { openSession: 'openingSession', keepAlive: 'online', closeSession: 'closingSession' } as const;
const START_TAG = /^<(?:[^"'>]|"[^"]*"|'[^']*')*>/;
const EXCHANGE_INFORMATION = /<((?:[\w.-]+:)?exchangeInformation)[\s>].*?<\/\1\s*>/s;
const MANAGEMENT = /<(?:[\w.-]+:)?informationManagement[\s>]|$/;
const [ENVELOPE_START, ENVELOPE_END] = envelope('1.1', '\0').split('\0') as [string, string];

const operationFor = ({ mode }: ExchangeFacts): string => (mode === 'snapshot' ? 'putSnapshotData' : 'putData');
const actionOf = ({ version }: Frame, operation: string): string =>
  version === '3' ? `${STATEFUL}/${operation}` : `http://datex2.eu/wsdl/supplierPush/${version}_0/putDatex2Data`;
const calling = (operation: string, facts: ExchangeFacts): ExchangeFacts => ({
  ...facts,
  operation: { name: `${operation}Input`, namespace: STATEFUL },
});

function call(frame: Frame, operation: string, { sessionId }: ExchangeFacts, content: Buffer | string): Push {
  return {
    headers: { 'content-type': XML_TYPE, soapaction: `"${actionOf(frame, operation)}"` },
    body: Buffer.concat([ENVELOPE_START, content, ENVELOPE_END].map((part) => Buffer.from(part))),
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

export async function composedPush(frame: Frame, situations: PublishedSituation[], facts: ExchangeFacts): Promise<Push> {
  const operation = operationFor(facts);
  return call(frame, operation, facts, await composeMessage(frame, situations, calling(operation, facts)));
}

/** What a supplier's server puts in the place of a message when it fails. */
export const serverErrorPush = ({ headers }: Push): Push => ({
  headers: { ...headers, 'content-type': XML_TYPE },
  body: Buffer.from(fault('receiver', 'Internal server error.', '1.1').body),
});

/** A recorded session is over, so a version 3 message keeps its payload and gets our exchange information. */
function inOurSession(frame: Frame, facts: ExchangeFacts, root: XmlElement, xml: string): string {
  const startTag = START_TAG.exec(xml)?.[0] ?? '';
  const inner = xml.slice(startTag.length, xml.lastIndexOf('</'));
  const exchange = composeExchangeInformation(frame, facts);
  const name = `statefulPush:${operationFor(facts)}Input`;
  const declarations = { ...namespacesAt(root), 'xmlns:statefulPush': STATEFUL, 'xmlns:container': CONTAINER };
  const content = isPublication(root)
    ? `<container:payload${startTag.slice(root.qualifiedName.length + 1)}${inner}</container:payload>${exchange}`
    : inner.replace(EXCHANGE_INFORMATION.test(inner) ? EXCHANGE_INFORMATION : MANAGEMENT, (found) =>
        found.includes('</') ? exchange : exchange + found,
      );
  return `${withDeclarations(`<${name} modelBaseVersion="3">`, declarations)}${content}</${name}>`;
}

/** Undefined for a message that is too broken to be taken out of its document. */
async function rootOf({ body, contentType }: Edition): Promise<{ root: XmlElement; xml: string } | undefined> {
  const text = await buffer(toUtf8(slicesOf(body), { charset: charsetOf(contentType) })).then(String, () => '');
  const document = parseXml(text.slice(0, OPENING_BYTES));
  const root = document && findRoot(document);
  const endTag = root ? text.lastIndexOf(`</${root.qualifiedName}`) : -1;
  const isWhole = root && endTag > 0 && new RegExp(`^</${RegExp.escape(root.qualifiedName)}\\s*>`).test(text.slice(endTag));
  return isWhole ? { root, xml: text.slice(root.start, text.indexOf('>', endTag) + 1) } : undefined;
}

/** An edition as it is, with no more around it than the web service needs. */
export async function recordedPush(frame: Frame, edition: Edition, given: ExchangeFacts): Promise<Push> {
  const { head, body, contentType } = edition;
  const facts = { ...given, morePartsFollow: head.exchange.morePartsFollow };
  const operation = operationFor(facts);
  if (head.encoding) return { headers: { 'content-type': contentType }, body };
  const isReady = head.version !== '3' && head.envelope;
  const found = isReady ? undefined : await rootOf(edition);
  if (found) {
    const { root, xml } = found;
    const content =
      frame.version === '3' ? inOurSession(frame, facts, root, xml) : withDeclarations(xml, inheritedBy(root));
    return call(frame, operation, facts, content);
  }
  const { headers, expected } = call(frame, operation, facts, '');
  const own =
    head.envelope === 'SOAP 1.2'
      ? { 'content-type': `${contentType}; action=${headers.soapaction}` }
      : { ...headers, 'content-type': contentType };
  return { headers: own, body, expected: isReady ? expected : undefined };
}
