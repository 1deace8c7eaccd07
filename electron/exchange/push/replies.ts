import { element, type Markup, markup } from '../../../shared/document/write.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { ReplyAs } from '../../../shared/model/supplier.ts';
import { type EnvelopeFacts, envelope, SOAP, type SoapVersion, XML_DECLARATION, XML_TYPE } from '../soap.ts';
import { type ExchangeAnswer, jsonReply } from './json-replies.ts';
import { isOutsideSession, operationOf, type SyncState } from './sync.ts';

export type ReturnStatus = 'ack' | 'snapshotSynchronisationRequest' | 'closeSessionRequest';

/** What an acknowledgement depends on besides the message. */
interface AcknowledgementContext {
  sync: SyncState;
  request: EnvelopeFacts | undefined;
  replyAs: ReplyAs | undefined;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

const PROTOCOLS = ['statefulPush', 'snapshotPush', 'simplePush', 'deltaPush'];
const WITHOUT_SESSIONS = ['snapshotPush', 'simplePush'];
/** The countries that versions 1 and 2 can name. */
const COUNTRIES = (
  'at be bg ch cs cy cz de dk ee es fi fo fr gb gg gi gr hr hu ie im is it je li lt lu lv ma mc mk mt nl no pl pt ro ' +
  'se si sk sm tr va'
).split(' ');
const COMMON = 'http://datex2.eu/schema/3/common';
const MODELS = {
  '1': markup`xmlns="http://datex2.eu/schema/1_0/1_0" modelBaseVersion="1.0"`,
  '2': markup`xmlns="http://datex2.eu/schema/2/2_0" modelBaseVersion="2"`,
};

function acknowledgement(version: '1' | '2', replyAs: ReplyAs | undefined): Markup {
  const us = element(
    'supplierIdentification',
    element('country', COUNTRIES.find((code) => code === replyAs?.country) ?? 'other'),
    element('nationalIdentifier', replyAs?.nationalIdentifier ?? 'datex-viewer'),
  );
  return markup`<d2LogicalModel ${MODELS[version]}>${element('exchange', element('response', 'acknowledge'), us)}</d2LogicalModel>`;
}

/** Version 3 has no country `other`, so an identifier without a country goes as a name. */
function agent({ country, nationalIdentifier }: ReplyAs): Markup {
  if (!country) return element('name', nationalIdentifier);
  const content = [element('com:country', country), element('com:nationalIdentifier', nationalIdentifier)];
  return markup`<internationalIdentifier xmlns:com="${COMMON}">${content}</internationalIdentifier>`;
}

function protocolOf({ exchange }: Message, request: EnvelopeFacts | undefined): string {
  return PROTOCOLS.find((name) => name === exchange.protocol || request?.namespace?.includes(name)) ?? 'statefulPush';
}

export function returnStatusOf(message: Message, { sync, request }: AcknowledgementContext): ReturnStatus {
  if (message.version !== '3' || operationOf(message) === 'closeSession') return 'ack';
  if (isOutsideSession(sync) && !WITHOUT_SESSIONS.includes(protocolOf(message, request))) return 'closeSessionRequest';
  // Asking in the middle of a snapshot would have the supplier start it again for ever.
  return sync.lost && !message.exchange.morePartsFollow ? 'snapshotSynchronisationRequest' : 'ack';
}

function answerTo(message: Message, facts: AcknowledgementContext): ExchangeAnswer {
  const operation = operationOf(message);
  const returnStatus = returnStatusOf(message, facts);
  const ongoing = returnStatus === 'closeSessionRequest' ? 'closingSession' : 'online';
  const sessionId = (operation !== 'openSession' && message.exchange.sessionId) || facts.sync.sessionId;
  return {
    protocol: protocolOf(message, facts.request),
    status: { openSession: 'openingSession', closeSession: 'offline' }[operation] ?? ongoing,
    returnStatus,
    sessionId: sessionId?.slice(0, 1024),
    replyAs: facts.replyAs,
  };
}

/** Answers in the namespace of the request's operation: each kind of push has its own. */
function exchangeInformation(message: Message, facts: AcknowledgementContext): Markup {
  const { request, replyAs } = facts;
  const operation = operationOf(message);
  const { protocol, status, returnStatus, sessionId } = answerTo(message, facts);
  const namespace =
    (message.exchange.root.startsWith(operation) && request?.namespace) || `http://datex2.eu/wsdl/${protocol}/2020`;
  const context = element(
    'exchangeContext',
    element('codedExchangeProtocol', protocol),
    element('exchangeSpecificationVersion', '2020'),
    replyAs ? element('supplierOrCisRequester', agent(replyAs)) : markup`<supplierOrCisRequester/>`,
  );
  const dynamic = element(
    'dynamicInformation',
    element('exchangeStatus', status),
    element('messageGenerationTimestamp', new Date().toISOString()),
    element('returnInformation', element('returnStatus', returnStatus)),
    sessionId ? element('sessionInformation', element('sessionID', sessionId)) : '',
  );
  const scope = markup`xmlns:push="${namespace}" xmlns="http://datex2.eu/schema/3/exchangeInformation"`;
  return markup`<push:${operation}Output ${scope} modelBaseVersion="3">${context}${dynamic}</push:${operation}Output>`;
}

function xmlReply(status: number, soap: SoapVersion | undefined, { text }: Markup): Reply {
  return soap
    ? { status, headers: { 'content-type': SOAP[soap].contentType }, body: envelope(soap, text) }
    : { status, headers: { 'content-type': XML_TYPE }, body: XML_DECLARATION + text };
}

/** In the request's encoding, and its DATEX II and SOAP versions; without an envelope for a request without one. */
export function acknowledge(message: Message, facts: AcknowledgementContext): Reply {
  if (message.encoding) return jsonReply(200, answerTo(message, facts));
  const soap = message.envelope?.slice('SOAP '.length) as SoapVersion | undefined;
  const { version } = message;
  return xmlReply(
    200,
    soap,
    version === '3' ? exchangeInformation(message, facts) : acknowledgement(version ?? '2', facts.replyAs),
  );
}

/** `sender`: sending the same again will not help. `receiver`: it may. */
export function fault(blame: 'sender' | 'receiver', reason: string, soap: SoapVersion | undefined): Reply {
  const isSender = blame === 'sender';
  const code = element('soap:Code', element('soap:Value', isSender ? 'soap:Sender' : 'soap:Receiver'));
  const content =
    soap === '1.2'
      ? [code, element('soap:Reason', markup`<soap:Text xml:lang="en">${reason}</soap:Text>`)]
      : [element('faultcode', isSender ? 'soap:Client' : 'soap:Server'), element('faultstring', reason)];
  // SOAP 1.1 sends every fault as 500.
  return xmlReply(isSender && soap !== '1.1' ? 400 : 500, soap ?? '1.1', element('soap:Fault', content));
}

export function textReply(status: number, text: string, headers: Record<string, string> = {}): Reply {
  return { status, headers: { 'content-type': 'text/plain; charset=utf-8', ...headers }, body: `${text}\n` };
}
