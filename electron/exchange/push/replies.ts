import type { Message } from '../../../shared/model/message.ts';
import { escapeXml } from '../../../shared/xml/escape.ts';
import { type EnvelopeFacts, envelope, SOAP, type SoapVersion, XML_DECLARATION, XML_TYPE } from '../soap.ts';
import { operationOf, type Sync, wantsSnapshot } from './sync.ts';

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

const PROTOCOLS = ['statefulPush', 'snapshotPush', 'simplePush', 'deltaPush'];
const MODELS = {
  '1': 'xmlns="http://datex2.eu/schema/1_0/1_0" modelBaseVersion="1.0"',
  '2': 'xmlns="http://datex2.eu/schema/2/2_0" modelBaseVersion="2"',
};

const element = (name: string, ...content: string[]): string => `<${name}>${content.join('')}</${name}>`;

function acknowledgement(version: '1' | '2'): string {
  const us = element(
    'supplierIdentification',
    element('country', 'other'),
    element('nationalIdentifier', 'datex-viewer'),
  );
  return `<d2LogicalModel ${MODELS[version]}>${element('exchange', element('response', 'acknowledge'), us)}</d2LogicalModel>`;
}

/** Answers in the namespace of the request's operation: each kind of push has its own. */
function exchangeInformation(message: Message, sync: Sync, requestNamespace = ''): string {
  const operation = operationOf(message);
  const isOperation = message.exchange.root.startsWith(operation) && requestNamespace;
  const protocol =
    PROTOCOLS.find((name) => name === message.exchange.protocol || requestNamespace.includes(name)) ?? 'statefulPush';
  const namespace = isOperation ? requestNamespace : `http://datex2.eu/wsdl/${protocol}/2020`;
  const status = { openSession: 'openingSession', closeSession: 'offline' }[operation] ?? 'online';
  const context = element(
    'exchangeContext',
    element('codedExchangeProtocol', protocol),
    element('exchangeSpecificationVersion', '2020'),
    '<supplierOrCisRequester/>',
  );
  const dynamic = element(
    'dynamicInformation',
    element('exchangeStatus', status),
    element('messageGenerationTimestamp', new Date().toISOString()),
    element(
      'returnInformation',
      element('returnStatus', wantsSnapshot(sync, message) ? 'snapshotSynchronisationRequest' : 'ack'),
    ),
    sync.sessionId ? element('sessionInformation', element('sessionID', escapeXml(sync.sessionId.slice(0, 1024)))) : '',
  );
  const scope = `xmlns:push="${escapeXml(namespace)}" xmlns="http://datex2.eu/schema/3/exchangeInformation"`;
  return `<push:${operation}Output ${scope} modelBaseVersion="3">${context}${dynamic}</push:${operation}Output>`;
}

function xmlReply(status: number, soap: SoapVersion | undefined, content: string): Reply {
  return soap
    ? { status, headers: { 'content-type': SOAP[soap].contentType }, body: envelope(soap, content) }
    : { status, headers: { 'content-type': XML_TYPE }, body: XML_DECLARATION + content };
}

/** In the request's DATEX II and SOAP versions; without an envelope for a request without one. */
export function acknowledge(message: Message, sync: Sync, request: EnvelopeFacts | undefined): Reply {
  const soap = message.envelope?.slice('SOAP '.length) as SoapVersion | undefined;
  const { version } = message;
  return xmlReply(
    200,
    soap,
    version === '3' ? exchangeInformation(message, sync, request?.namespace) : acknowledgement(version ?? '2'),
  );
}

/** `sender`: sending the same again will not help. `receiver`: it may. */
export function fault(blame: 'sender' | 'receiver', reason: string, soap: SoapVersion | undefined): Reply {
  const isSender = blame === 'sender';
  const content =
    soap === '1.2'
      ? element('soap:Code', element('soap:Value', isSender ? 'soap:Sender' : 'soap:Receiver')) +
        element('soap:Reason', `<soap:Text xml:lang="en">${escapeXml(reason)}</soap:Text>`)
      : element('faultcode', isSender ? 'soap:Client' : 'soap:Server') + element('faultstring', escapeXml(reason));
  // SOAP 1.1 sends every fault as 500.
  return xmlReply(isSender && soap !== '1.1' ? 400 : 500, soap ?? '1.1', element('soap:Fault', content));
}

export function textReply(status: number, text: string, headers: Record<string, string> = {}): Reply {
  return { status, headers: { 'content-type': 'text/plain; charset=utf-8', ...headers }, body: `${text}\n` };
}
