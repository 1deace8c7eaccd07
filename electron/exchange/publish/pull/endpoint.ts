import type { IncomingMessage, ServerResponse } from 'node:http';
import { markup } from '../../../../shared/document/write.ts';
import type { Problem } from '../../../../shared/model/attempt.ts';
import { senderOf } from '../../push/access-check.ts';
import { type Endpoint, urlOf } from '../../push/listeners.ts';
import { fault, type Reply, textReply } from '../../push/replies.ts';
import { flattenHeaders, redactHeaders } from '../../redaction.ts';
import { type SoapVersion, XML_DECLARATION, XML_TYPE } from '../../soap.ts';
import type { PullOptions } from '../options.ts';
import type { PublicationSource } from '../source.ts';
import { acceptsGzip, clientHistories, conditionalFaults, NO_GZIP, readSoapRequest } from './client-faults.ts';
import { formOf } from './forms.ts';
import { type DatedEdition, datedEditions, isNotModified } from './last-modified.ts';
import { pullWsdl } from './services.ts';
import { transfer } from './transfer.ts';

/** Without a `reply`, the response has been written. Without a `result`, it is not logged. */
interface Outcome {
  reply?: Reply;
  result?: string;
  remedy?: string;
  isFailure?: boolean;
}

const MOST_REQUEST_BYTES = 64 * 1024;
const REQUEST_MS = 30_000;

const xmlReply = (body: string): Reply => ({
  status: 200,
  headers: { 'content-type': XML_TYPE, 'cache-control': 'no-cache' },
  body,
});

const failure = (reply: Reply, { message, remedy }: Partial<Problem>): Outcome => ({ reply, result: message, remedy });

/** The cause may name our own supplier, so it is for the log alone. */
const unavailable = (problem: Problem): Outcome =>
  failure(textReply(503, 'There is no current publication.', { 'retry-after': '10' }), problem);

/** Undefined if it is too large, too slow or cut off. */
async function requestText(request: IncomingMessage): Promise<string | undefined> {
  const timer = setTimeout(() => request.destroy(), REQUEST_MS);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > MOST_REQUEST_BYTES) return undefined;
      chunks.push(chunk);
    }
    return new TextDecoder().decode(Buffer.concat(chunks));
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

export const contentUrlOf = (options: PullOptions): string => `${urlOf(options, Boolean(options.tls))}/content.xml`;

/** Answers `content.xml` by both pull profiles, its WSDL, and `metadata.xml`. */
export function pullEndpoint(source: Pick<PublicationSource, 'current'>, options: PullOptions): Endpoint {
  const currentEdition = datedEditions(source);
  const historyOf = clientHistories();

  /** The WSDL names the address by which the asker reached us. */
  function describeService({ headers }: IncomingMessage): Outcome {
    const { edition, problem } = source.current();
    if (problem) return unavailable(problem);
    const own = new URL(contentUrlOf(options));
    const address = URL.parse(own.pathname, `${own.protocol}//${headers.host ?? own.host}`) ?? own;
    return { reply: xmlReply(pullWsdl(edition.head.version, edition.head.namespace, address.href)), result: 'WSDL' };
  }

  async function heartbeat(): Promise<Outcome> {
    const dated = await currentEdition();
    if ('problem' in dated) return unavailable(dated.problem);
    const [now, confirmed] = [new Date().toISOString(), new Date(dated.lastModified).toISOString()];
    const { text } = markup`<MetaData confirmationTime="${now}" confirmedTime="${confirmed}"/>\n`;
    return { reply: xmlReply(XML_DECLARATION + text), result: 'Heartbeat' };
  }

  async function sendContent(
    request: IncomingMessage,
    response: ServerResponse,
    dated: DatedEdition,
    { soap, isService, faults }: { soap: SoapVersion | undefined; isService: boolean; faults: Problem[] },
  ): Promise<Outcome> {
    const { edition, etag } = dated;
    const { method, headers } = request;
    const had = historyOf(request);
    const lastModified = new Date(dated.lastModified).toUTCString();
    const validators = { 'last-modified': lastModified, etag, 'cache-control': 'no-cache', vary: 'accept-encoding' };
    const isPacked = acceptsGzip(headers);
    if (!isPacked && method !== 'HEAD') faults.push(NO_GZIP);
    if (method === 'GET') faults.push(...conditionalFaults(headers, had, edition.number));
    if (!isService && isNotModified(headers, dated)) {
      response.writeHead(304, validators).end();
      return { result: 'Not modified' };
    }

    // A client meets a fault once, so that its recovery can be seen.
    const acted = method === 'HEAD' || had.faulted === edition.number ? undefined : edition.fault;
    if (acted) had.faulted = edition.number;
    const refuse = (reason: string): Reply => (isService ? fault('receiver', reason, soap) : textReply(500, reason));
    if (acted === 'server-error') return { reply: refuse('A fault for testing.'), result: `Fault: ${acted}` };
    const form = await formOf(edition, soap, isPacked);
    if (!form) {
      const message = 'The current message is no DATEX II in XML, so it cannot go into a SOAP envelope.';
      return failure(refuse(message), { message, remedy: 'Fetch it by a plain GET.' });
    }
    response.writeHead(200, {
      ...validators,
      'content-type': form.contentType,
      'content-length': form.body.length,
      // A supplier's text must not run as a page in a browser.
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; sandbox",
      ...(isPacked && { 'content-encoding': 'gzip' }),
    });
    if (method === 'HEAD') {
      response.end();
      return { result: `Head of message ${edition.number}` };
    }
    // Before the transfer, since the client's next request may come before we learn of its end.
    if (!acted) Object.assign(had, { edition: edition.number, lastModified });
    if (await transfer(response, form.body, acted)) return { result: `Sent message ${edition.number}` };
    had.edition = undefined;
    return { result: acted ? `Fault: ${acted}` : 'The client left before the end.', isFailure: true };
  }

  async function route(request: IncomingMessage, response: ServerResponse, faults: Problem[]): Promise<Outcome> {
    const refused = options.checkAccess(request);
    if (refused) return failure(refused.reply, refused.problem ?? {});
    const { method = '', url = '' } = request;
    const [file, query = ''] = url.slice(options.path.length).split('?');
    const asks = (name: string): boolean => new URLSearchParams(query.toLowerCase()).has(name);
    if (file !== '/content.xml' && file !== '/metadata.xml')
      return { reply: textReply(404, 'This folder holds content.xml and metadata.xml.') };
    if (!['GET', 'HEAD', 'POST'].includes(method))
      return { reply: textReply(405, 'Ask by GET or POST.', { allow: 'GET, HEAD, POST' }) };
    if (file === '/metadata.xml') return heartbeat();
    if (method !== 'POST' && asks('wsdl')) return describeService(request);

    const text = method === 'POST' ? await requestText(request) : '';
    if (text === undefined) {
      const message = 'The request is too large, or was cut off.';
      return failure(textReply(413, message), { message, remedy: 'A pull needs no more than an empty SOAP Body.' });
    }
    const dated = await currentEdition();
    if ('problem' in dated) return unavailable(dated.problem);
    const call = method === 'POST' ? readSoapRequest(request.headers, text, dated.edition.head.version) : undefined;
    faults.push(...(call?.faults ?? []));
    const [first] = faults;
    if (call?.isRefused && first) return failure(fault('sender', first.message, call.soap), first);
    const wrapper = options.soapWrapper || asks('soap') ? '1.1' : undefined;
    return sendContent(request, response, dated, { soap: call?.soap ?? wrapper, isService: Boolean(call), faults });
  }

  return {
    async answer(request, response) {
      const [at, url] = [Date.now(), `from ${senderOf(request)}`];
      const faults: Problem[] = [];
      const { reply, result, remedy, isFailure } = await route(request, response, faults);
      const status = reply?.status ?? response.statusCode;
      const headers = redactHeaders(flattenHeaders(request.headers), (text) => text);
      const asked = { at, durationMs: Date.now() - at, request: { method: request.method ?? '', url, headers } };
      const ok = status < 400 && !isFailure;
      if (result) options.onRequest?.(request, { ...asked, direction: 'pull', ok, status, result, remedy }, faults);
      return reply;
    },
    logRejectedSender: (_method, problem) => options.onRejected?.(problem),
  };
}
