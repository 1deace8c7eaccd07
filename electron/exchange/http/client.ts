import { addAbortListener } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { PeerCertificate } from 'node:tls';
import { type Dispatcher, request } from 'undici';
import type { Attempt, LoggedRequest } from '../../../shared/model/attempt.ts';
import type { Arrival } from '../../../shared/model/message.ts';
import type { PullSource } from '../../../shared/model/supplier.ts';
import type { Secrets } from '../../config/suppliers/secrets.ts';
import { openTransport, type Transport } from '../../platform/network/transport.ts';
import { PRODUCT_VERSION } from '../../platform/product.ts';
import { type ByteStream, decoded, withTimeouts } from '../body.ts';
import { Failure, problemOf } from '../failure.ts';
import { flattenHeaders, redactHeaders } from '../redaction.ts';
import { envelope, SOAP, type SoapVersion } from '../soap.ts';
import { readTlsFiles } from '../tls-files.ts';
import { type Credentials, createCredentials } from './credentials.ts';
import { explainError } from './explanations.ts';
import { accessToken } from './oauth.ts';
import { reserveRequest } from './pacing.ts';
import { escapeSecret, type Post } from './post.ts';

export interface SoapCall {
  version: SoapVersion;
  action: string;
  body: string;
}

/** A GET, or with `soap` or `post` a POST. */
export interface HttpCall {
  url: URL;
  soap?: SoapCall;
  post?: Post;
  headers?: Record<string, string>;
}

export interface Answer {
  /** Where it came from, after redirects. */
  url: URL;
  status: number;
  /** As sent: they may hold secrets. Those in `arrival` do not. */
  headers: Record<string, string>;
  /** Throws a `Failure` where the supplier breaks off. */
  body: ByteStream;
  arrival: Arrival;
  /** It came from another origin, to which the credentials were not sent. */
  foreign: boolean;
}

/** What the exchange log says of an answer. */
export type AttemptSummary = Pick<Attempt, 'result' | 'messageId'>;

/** The HTTP client for one poll of one supplier. */
export interface Client extends Pick<Credentials, 'home' | 'redact' | 'show' | 'addressFor'> {
  /** Follows redirects, hands the answer to `read`, and logs the attempt whatever comes of it. */
  ask<Result extends AttemptSummary>(call: HttpCall, read: (answer: Answer) => Promise<Result>): Promise<Result>;
  /** Rejects when the poll is broken off. */
  wait(ms: number): Promise<void>;
  serverCertificate(): PeerCertificate | undefined;
}

export interface ClientOptions {
  supplierName: string;
  secrets: Secrets;
  defaultProxy?: string;
  signal?: AbortSignal;
  log?(attempt: Attempt): void;
}

interface Setup extends ClientOptions {
  source: PullSource;
  credentials: Credentials;
  transport: Transport;
}

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
/** How a server of static files answers a POST. */
const NO_POST = [404, 405, 501];
const OWN_HEADERS = { 'user-agent': `datex-viewer/${PRODUCT_VERSION}`, accept: '*/*', 'accept-encoding': 'gzip' };

function soapHeaders({ version, action }: SoapCall): Record<string, string> {
  const { contentType } = SOAP[version];
  return version === '1.1'
    ? { 'content-type': contentType, soapaction: `"${action}"` }
    : { 'content-type': `${contentType}; action="${action}"` };
}

async function compose({ credentials }: Setup, { url, soap, post, headers }: HttpCall): Promise<LoggedRequest> {
  return {
    method: soap || post ? 'POST' : 'GET',
    url: credentials.show(url),
    headers: {
      ...OWN_HEADERS,
      ...(soap && soapHeaders(soap)),
      ...credentials.headersFor(url),
      ...(post && { 'content-type': post.contentType }),
      ...headers,
    },
    body: soap ? envelope(soap.version, soap.body, await credentials.soapHeaderFor(url)) : post?.body,
  };
}

function asFailure({ credentials, transport, signal }: Setup, url: URL, error: unknown): unknown {
  if (signal?.aborted) return signal.reason;
  if (error instanceof Failure) return error;
  const { message, remedy } = explainError(error, transport.peerOf(url, error));
  return new Failure({ message: credentials.redact(message), remedy });
}

async function transmit(setup: Setup, call: HttpCall, composed: LoggedRequest): Promise<Dispatcher.ResponseData> {
  const { credentials, transport, signal } = setup;
  const { url, post } = call;
  // Only the settings' headers are filled in: the others echo what the supplier wrote.
  const filled = Object.entries(credentials.headersFor(url)).map(([name, value]) => [
    name,
    credentials.reveal(value, url),
  ]);
  const headers = {
    ...composed.headers,
    ...Object.fromEntries(filled),
    ...(post && { 'content-type': post.contentType }),
    ...call.headers,
  };
  const body =
    composed.body &&
    credentials.reveal(composed.body, url, (value) => escapeSecret(value, post?.contentType ?? 'text/xml'));
  try {
    const response = await request(url, {
      method: composed.method,
      headers,
      body,
      signal,
      dispatcher: transport.dispatcher,
    });
    // Dropping a body counts as its error; a reader still gets real errors.
    response.body.on('error', () => {});
    return response;
  } catch (error) {
    throw asFailure(setup, url, error);
  }
}

export function resolveLink(link: string, base: URL): URL {
  const url = URL.parse(link, base.href);
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new Failure({ message: `${base.host} pointed to an address that is not HTTP.`, remedy: 'Tell the supplier.' });
}

/** The request to send next, or undefined if this answer is final. */
function followUp(call: HttpCall, status: number, location: string | undefined): HttpCall | undefined {
  if (call.soap && NO_POST.includes(status)) return { ...call, soap: undefined };
  if (!REDIRECTS.includes(status) || !location) return undefined;
  const url = resolveLink(location, call.url);
  return status === 303 ? { url, headers: call.headers } : { ...call, url };
}

async function* bodyOf(setup: Setup, url: URL, raw: ByteStream, coding?: string): ByteStream {
  try {
    yield* decoded(withTimeouts(raw, setup.source.timeoutSeconds), coding);
  } catch (error) {
    throw asFailure(setup, url, error);
  }
}

/** Notes each step in `attempt`, so that the log shows how far a failed request came. */
async function follow(setup: Setup, first: HttpCall, attempt: Attempt): Promise<Answer & { drop(): void }> {
  const { credentials } = setup;
  let call = first;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const url = credentials.addressFor(call.url);
    call = { ...call, url };
    const composed = await compose(setup, call);
    if (hops === 0) attempt.request = composed;
    else attempt.redirects = [...(attempt.redirects ?? []), `${composed.method} ${composed.url}`];
    const { statusCode: status, body, ...response } = await transmit(setup, call, composed);
    const headers = flattenHeaders(response.headers);
    const shown = redactHeaders(headers, credentials.redact);
    Object.assign(attempt, { status, responseHeaders: shown, waitMs: Date.now() - attempt.at });
    const next = followUp(call, status, headers.location);
    if (!next) {
      return {
        url,
        status,
        headers,
        body: bodyOf(setup, url, body, headers['content-encoding']),
        arrival: {
          channel: 'pull',
          source: attempt.request.url,
          startedAt: attempt.at,
          httpStatus: status,
          headers: shown,
        },
        foreign: url.origin !== credentials.home.origin,
        drop: () => body.destroy(),
      };
    }
    body.destroy();
    call = next;
  }
  throw new Failure({
    message: `${first.url.host} redirects in a loop: it sent us on more than ${MAX_REDIRECTS} times.`,
    remedy: 'Check the address. A loop often leads through a login page.',
  });
}

/** Runs one attempt, and logs it unless we broke it off ourselves. */
async function logged<Result>(
  { log, signal }: ClientOptions,
  url: string,
  work: (attempt: Attempt) => Promise<Result>,
): Promise<Result> {
  const request = { method: 'GET', url, headers: {} };
  const attempt: Attempt = { at: Date.now(), direction: 'pull', ok: true, durationMs: 0, request, result: '' };
  try {
    return await work(attempt);
  } catch (error) {
    const { message, remedy } = problemOf(error);
    const messageId = error instanceof Failure ? error.details.messageId : undefined;
    Object.assign(attempt, { ok: false, result: message, remedy, messageId });
    throw error;
  } finally {
    if (attempt.result && !signal?.aborted) log?.({ ...attempt, durationMs: Date.now() - attempt.at });
  }
}

async function setUp(source: PullSource, options: ClientOptions): Promise<Setup> {
  const { secrets, supplierName, defaultProxy } = options;
  const credentials = createCredentials(source, secrets, supplierName);
  const tls = await readTlsFiles(source.tls ?? {}, secrets.passphrase);
  const { home, proxy } = credentials;
  const transport = openTransport({ home, proxy, tls, timeoutSeconds: source.timeoutSeconds, defaultProxy });
  return { ...options, source, credentials, transport };
}

export async function withClient<Result>(
  source: PullSource,
  options: ClientOptions,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  const setup = await logged(options, source.url, () => setUp(source, options));
  const { credentials, transport } = setup;
  const { signal } = options;
  const wait: Client['wait'] = (ms) => delay(ms, undefined, { signal });
  const { auth } = source;
  const tokens = auth?.kind === 'oauth2' && {
    source,
    auth,
    secrets: options.secrets,
    withClient: <Inner>(inner: PullSource, secrets: Secrets, use: (client: Client) => Promise<Inner>) =>
      withClient(inner, { ...options, secrets }, use),
  };

  /** A token may be revoked before its time, so a 401 is answered once with a new one. */
  async function ask<Result extends AttemptSummary>(
    call: HttpCall,
    read: (answer: Answer) => Promise<Result>,
    refused?: string,
  ): Promise<Result> {
    if (!tokens) return askOnce(call, read);
    const { access, isNew } = await accessToken(tokens, refused);
    credentials.useToken(access);
    const step = await askOnce<AttemptSummary & { done?: Result }>(call, async (answer) => {
      if (answer.status === 401 && !answer.foreign && !isNew && !refused)
        return { result: 'The token was refused, so a new one is asked for' };
      const done = await read(answer);
      return { ...done, done };
    });
    return step.done ?? ask(call, read, access);
  }

  const askOnce: Client['ask'] = async (call, read) => {
    const turn = source.requestsPerMinute && reserveRequest(call.url.origin, source.requestsPerMinute);
    if (turn) await wait(turn);
    return logged(options, credentials.show(call.url), async (attempt) => {
      const answer = await follow(setup, call, attempt);
      const remark = await read(answer).finally(answer.drop);
      Object.assign(attempt, { result: remark.result, messageId: remark.messageId });
      return remark;
    });
  };
  // A request that is still connecting ignores the abort signal.
  const closing = signal && addAbortListener(signal, () => void transport.close());
  try {
    const { home, redact, show, addressFor } = credentials;
    return await work({ home, redact, show, addressFor, ask, wait, serverCertificate: transport.serverCertificate });
  } finally {
    closing?.[Symbol.dispose]();
    await transport.close();
  }
}
