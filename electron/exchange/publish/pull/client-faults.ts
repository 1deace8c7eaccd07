import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { shortened } from '../../../../shared/base/wording.ts';
import { child } from '../../../../shared/document/element.ts';
import { scanXml } from '../../../../shared/document/scan.ts';
import type { Problem } from '../../../../shared/model/attempt.ts';
import type { DatexVersion } from '../../../../shared/model/message.ts';
import { senderOf } from '../../push/access-check.ts';
import { SOAP, type SoapVersion } from '../../soap.ts';
import { soapActionOf } from './services.ts';

/** What a client has had from us. */
export interface ClientHistory {
  edition?: number;
  lastModified?: string;
  /** The edition whose fault it has met. */
  faulted?: number;
}

const MOST_CLIENTS = 1000;

/** Clients are told apart by address, credentials and user agent. */
export function clientHistories(): (request: IncomingMessage) => ClientHistory {
  const clients = new Map<string, ClientHistory>();
  return (request) => {
    const key = JSON.stringify([senderOf(request), request.headers.authorization, request.headers['user-agent']]);
    const history = clients.get(key) ?? {};
    clients.delete(key);
    clients.set(key, history);
    if (clients.size > MOST_CLIENTS) clients.delete(clients.keys().next().value as string);
    return history;
  };
}

export function acceptsGzip({ 'accept-encoding': accepted = '' }: IncomingHttpHeaders): boolean {
  const codings = accepted.toLowerCase().split(',');
  const chosen = codings.find((one) => /^\s*(x-)?gzip\b/.test(one)) ?? codings.find((one) => /^\s*\*/.test(one));
  return chosen !== undefined && !/;\s*q\s*=\s*0(\.0*)?\s*$/.test(chosen);
}

export const NO_GZIP: Problem = {
  message: 'The client does not accept gzip.',
  remedy: 'Send Accept-Encoding: gzip. A feed shrinks to about a tenth.',
};

export function conditionalFaults(headers: IncomingHttpHeaders, had: ClientHistory, edition: number): Problem[] {
  const remedy = 'Send the Last-Modified of the last answer, unchanged, as If-Modified-Since.';
  const since = headers['if-modified-since'];
  if (since === undefined) {
    const isWasted = had.edition === edition && !headers['if-none-match'];
    return isWasted ? [{ message: 'The client fetched the same content again without a condition.', remedy }] : [];
  }
  // An earlier time is harmless, and may be that of a transfer that failed.
  const isOwn = had.lastModified !== undefined && !(Date.parse(since) <= Date.parse(had.lastModified));
  return isOwn
    ? [{ message: "The client's If-Modified-Since is no time that we gave it, so it can miss a change.", remedy }]
    : [];
}

export interface SoapRequest {
  soap: SoapVersion;
  faults: Problem[];
  /** The first fault leaves nothing to answer. */
  isRefused?: true;
}

/** Undefined for a POST that is not meant as SOAP, which the HTTP profile allows. */
export function readSoapRequest(
  headers: IncomingHttpHeaders,
  body: string,
  version: DatexVersion | null,
): SoapRequest | undefined {
  const { 'content-type': type = '', soapaction } = headers;
  const stated = /soap\+xml/i.test(type) ? '1.2' : '1.1';
  const { root, fault } = scanXml(body, { strict: true, maxDepth: 50 });
  if (root?.name !== 'Envelope' && stated === '1.1' && soapaction === undefined) return undefined;
  const soap = (['1.1', '1.2'] as const).find((one) => SOAP[one].namespace === root?.namespace);
  if (fault || !soap || root?.name !== 'Envelope' || child(root, 'Body')?.namespace !== root.namespace) {
    const cause = fault ? `is not well-formed XML. ${fault.message}` : 'is no SOAP envelope with a Body.';
    const problem = { message: `The request ${cause}`, remedy: 'Send a SOAP 1.1 envelope with an empty Body.' };
    return { soap: soap ?? stated, faults: [problem], isRefused: true };
  }
  const faults: Problem[] = [];
  if (!(soap === '1.2' ? stated === '1.2' : /^text\/xml/i.test(type)))
    faults.push({
      message: `The request's Content-Type does not suit SOAP ${soap}.`,
      remedy: `Send ${SOAP[soap].contentType}.`,
    });
  const action = soap === '1.1' ? String(soapaction ?? '').replace(/^"|"$/g, '') : /action="?([^";]*)/.exec(type)?.[1];
  // We know of no WSDL for version 1.
  if (action !== undefined && action !== soapActionOf(version) && version !== '1')
    faults.push({
      message: action ? `The request's SOAPAction is ${shortened(action, 200)}.` : 'The request has no SOAPAction.',
      remedy: `The WSDL gives ${soapActionOf(version)}.`,
    });
  return { soap, faults };
}
