import { setMaxListeners } from 'node:events';
import type { IncomingMessage } from 'node:http';
import pLimit from 'p-limit';
import { isJson } from '../../../shared/document/parse.ts';
import type { Attempt, Problem } from '../../../shared/model/attempt.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { PushSource, Supplier } from '../../../shared/model/supplier.ts';
import { type ByteStream, decoded, gunzipHead, peekBody, withTimeouts } from '../body.ts';
import type { ExchangeContext } from '../context.ts';
import { Failure, problemOf } from '../failure.ts';
import { logEntryOf } from '../outcome.ts';
import { flattenHeaders, redactHeaders, redactor } from '../redaction.ts';
import { readEnvelope, type SoapVersion, XML_TYPE } from '../soap.ts';
import { createAccessCheck, senderOf } from './access-check.ts';
import { jsonFault } from './json-replies.ts';
import { type Endpoint, pushUrlOf } from './listeners.ts';
import { acknowledge, fault, type Reply, type ReturnStatus, returnStatusOf, textReply } from './replies.ts';
import { pushWsdl } from './service-description.ts';
import type { SyncState } from './sync.ts';

export interface EndpointOwner {
  supplier(): Supplier;
  /** Called when a push starts. Returns the function to call when it is over. */
  begun(): () => void;
  /** Called for each stored message. Returns the supplier's new state. */
  stored(message: Message): SyncState;
  refused(problem: Problem): void;
}

type StartedAttempt = Pick<Attempt, 'at' | 'request'>;
type Outcome = Pick<Attempt, 'ok' | 'result' | 'remedy' | 'messageId'> & { reply: Reply };

/** Further senders wait with their bodies unread, which slows them and costs us nothing. */
const MAX_AT_ONCE = 16;
const TIMEOUT_SECONDS = 60;
const HEAD_BYTES = 2048;
/** Anybody can connect, so rejected senders get at most one log entry in this time. */
const REJECTION_LOG_MS = 1000;

const REQUEST_NOTES: Record<ReturnStatus, string> = {
  ack: '',
  snapshotSynchronisationRequest: '; we asked for a snapshot',
  closeSessionRequest: '; its session is not open, so we asked to close it',
};

async function* bodyOf(request: IncomingMessage): ByteStream {
  try {
    // The connection has to outlive a refused body, to carry the fault.
    yield* decoded(
      withTimeouts(request.iterator({ destroyOnReturn: false }), TIMEOUT_SECONDS),
      request.headers['content-encoding'],
    );
  } catch (error) {
    if (error instanceof Failure) throw new Error(error.problem.message);
    throw request.complete ? error : new Error('The message is cut off: its sender closed the connection.');
  }
}

function statedSoapVersion({ headers }: IncomingMessage): SoapVersion | undefined {
  if (headers['content-type']?.includes('soap+xml')) return '1.2';
  return headers.soapaction === undefined ? undefined : '1.1';
}

/** The WSDL names the address by which the asker reached us, which behind NAT is not the one we listen on. */
function describeService(request: IncomingMessage, source: PushSource): Reply {
  const version = /[?&]wsdl(?:=(\d?))?(?:&|$)/i.exec(request.url ?? '');
  if (!version)
    return textReply(200, 'This address receives DATEX II by POST. Its WSDL is at ?wsdl, for version 3 at ?wsdl=3.');
  const own = new URL(pushUrlOf(source));
  const address = URL.parse(own.pathname, `${own.protocol}//${request.headers.host ?? own.host}`) ?? own;
  return {
    status: 200,
    headers: { 'content-type': XML_TYPE },
    body: pushWsdl(version[1] === '3' ? '3' : '2', address.href),
  };
}

export function createEndpoint(
  context: ExchangeContext,
  source: PushSource,
  password: string | undefined,
  owner: EndpointOwner,
): Endpoint & { close(): Promise<void> } {
  const checkAccess = createAccessCheck(source, password);
  const redact = redactor({ 'push-password': password ?? '', token: source.token ?? '' });
  const enqueue = pLimit(MAX_AT_ONCE);
  const underWay = new Set<Promise<unknown>>();
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  let rejectionLoggedAt = 0;

  function refusal(problem: Problem, reply: Reply): Outcome {
    owner.refused(problem);
    return { ok: false, result: problem.message, remedy: problem.remedy, reply };
  }

  async function receivePush(
    request: IncomingMessage,
    { at, request: { url, headers } }: StartedAttempt,
  ): Promise<Outcome> {
    const { bytes, body } = await peekBody(bodyOf(request), HEAD_BYTES);
    const start = gunzipHead(bytes.subarray(0, HEAD_BYTES)).toString();
    const opening = readEnvelope(start);
    const soap = opening?.version ?? statedSoapVersion(request);
    const refuse: typeof jsonFault = isJson(start) ? jsonFault : (blame, reason) => fault(blame, reason, soap);
    const options = { signal: stop.signal, length: Number(headers['content-length']) || undefined };
    try {
      const message = await context.ingest.deliver(
        owner.supplier(),
        body,
        { channel: 'push', source: `push ${url}`, startedAt: at, headers },
        options,
      );
      const sync = owner.stored(message);
      const entry = logEntryOf(message);
      if (!entry.ok) return { ...entry, reply: refuse('sender', entry.result) };
      const facts = { sync, request: opening, replyAs: source.replyAs };
      entry.result += REQUEST_NOTES[returnStatusOf(message, facts)];
      return { ...entry, reply: acknowledge(message, facts) };
    } catch (error) {
      if (!stop.signal.aborted) context.log.error(`A push from ${owner.supplier().name} could not be stored.`, error);
      return refusal(problemOf(error), refuse('receiver', 'The message could not be stored. Send it again later.'));
    }
  }

  async function logged(request: IncomingMessage, work: (begun: StartedAttempt) => Promise<Outcome>): Promise<Reply> {
    const headers = redactHeaders(flattenHeaders(request.headers), redact);
    const at = Date.now();
    const begun = { at, request: { method: request.method ?? '', url: `from ${senderOf(request)}`, headers } };
    const { reply, ...outcome } = await work(begun);
    context.logAttempt(owner.supplier().id, {
      ...begun,
      ...outcome,
      direction: 'push',
      status: reply.status,
      responseHeaders: reply.headers,
      durationMs: Date.now() - at,
    });
    return reply;
  }

  async function answer(request: IncomingMessage): Promise<Reply> {
    const refused = checkAccess(request);
    if (refused) {
      const { problem, reply } = refused;
      return problem ? logged(request, async () => refusal(problem, reply)) : reply;
    }
    const { method } = request;
    if (method === 'GET' || method === 'HEAD') return describeService(request, source);
    if (method === 'POST' || method === 'PUT') {
      return logged(request, (begun) => enqueue(() => receivePush(request, begun))).finally(owner.begun());
    }
    return textReply(405, 'Send it by POST.', { allow: 'GET, HEAD, POST, PUT' });
  }

  return {
    answer(request) {
      const reply = answer(request).finally(() => underWay.delete(reply));
      underWay.add(reply);
      return reply;
    },
    logRejectedSender(method, { message: result, remedy }, status) {
      const at = Date.now();
      if (Math.abs(at - rejectionLoggedAt) < REJECTION_LOG_MS) return;
      rejectionLoggedAt = at;
      const request = { method, url: `to port ${source.port}`, headers: {} };
      const attempt = { at, durationMs: 0, request, status, result, remedy };
      context.logAttempt(owner.supplier().id, { ...attempt, direction: 'push', ok: false });
    },
    async close() {
      stop.abort();
      await Promise.allSettled(underWay);
    },
  };
}
