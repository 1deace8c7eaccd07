import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { PushSource } from '../../../shared/model/supplier.ts';
import type { Log } from '../../platform/log.ts';
import type { TlsMaterial } from '../../platform/network/transport.ts';
import { Failure } from '../failure.ts';
import { senderOf } from './access-check.ts';
import { type Reply, textReply } from './replies.ts';
import { createTlsServer } from './tls-server.ts';

export interface Endpoint {
  /** Gives nothing where it has written the response itself. */
  answer(request: IncomingMessage, response: ServerResponse): Promise<Reply | undefined>;
  /** A sender on this port was turned away before it was known which endpoint it wanted. */
  logRejectedSender(method: string, problem: Problem, status?: number): void;
}

/** Where an endpoint answers. Its path is a file, or the folder of its files. */
export type Place = Pick<PushSource, 'host' | 'port'> & { path: string };

/** Resolves, once the port is open, to the function that takes the endpoint away again. */
export type Mount = (place: Place, tls: TlsMaterial | undefined, to: Endpoint) => Promise<() => Promise<void>>;

interface Listener {
  server: Server;
  listening: Promise<unknown>;
  tlsKey: string | undefined;
  endpoints: Map<string, Endpoint>;
}

/** A body has its own time-out, which excludes our processing time. Idle connections outlast a usual keep-alive. */
const TIME_OUTS = { requestTimeout: 0, headersTimeout: 60_000, keepAliveTimeout: 75_000 };

const LINGER_MS = 10_000;

function hostInUrl(host: string): string {
  if (host === '0.0.0.0' || host === '::') return hostname();
  return isIPv6(host) ? `[${host}]` : host;
}

export const urlOf = ({ host, port, path }: Place, hasTls: boolean): string =>
  `${hasTls ? 'https' : 'http'}://${hostInUrl(host)}:${port}${path}`;

export const placeOf = ({ host, port, token }: PushSource): Place => ({ host, port, path: `/push/${token}` });

export const pushUrlOf = (source: PushSource): string => urlOf(placeOf(source), Boolean(source.tls));

function listenFailure({ host, port }: Pick<PushSource, 'host' | 'port'>, error: unknown): Failure {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'EADDRINUSE') {
    return new Failure({
      message: `Port ${port} on ${host} is already in use.`,
      remedy: 'Stop the program that has it, which may be another DATEX II Viewer, or choose another port.',
    });
  }
  return new Failure({
    message: `Port ${port} on ${host} could not be opened (${code ?? message}).`,
    remedy: code === 'EACCES' ? 'Choose a port above 1023.' : 'Check that the address is one of this computer.',
  });
}

export async function freePort(host: string): Promise<number> {
  const server = createServer().listen(0, host);
  await once(server, 'listening').catch((error) => Promise.reject(listenFailure({ host, port: 0 }, error)));
  const { port } = server.address() as AddressInfo;
  await server[Symbol.asyncDispose]();
  return port;
}

/** Many senders read a refusal only after sending their body, and send the password only after a 401. */
function discardRest(request: IncomingMessage): void {
  const timer = setTimeout(() => request.complete || request.destroy(), LINGER_MS).unref();
  request.once('close', () => clearTimeout(timer)).resume();
}

function listen(source: Place, tls: TlsMaterial | undefined, log: Log): Listener {
  const endpoints: Listener['endpoints'] = new Map();

  function turnAway(...news: Parameters<Endpoint['logRejectedSender']>): void {
    for (const endpoint of endpoints.values()) endpoint.logRejectedSender(...news);
  }

  function notFound(request: IncomingMessage): Reply {
    const problem = {
      message: `${senderOf(request)} posted to this port, but not to a supplier's address.`,
      remedy: 'Check that the supplier has the whole address.',
    };
    if (request.method === 'POST') turnAway(request.method, problem, 404);
    return textReply(404, 'There is nothing at this address.');
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = /^\/push\/[\w-]+|^[^?]*/.exec(request.url ?? '')?.[0] ?? '';
    const endpoint = endpoints.get(path) ?? endpoints.get(path.slice(0, path.lastIndexOf('/')));
    const reply = endpoint ? await endpoint.answer(request, response) : notFound(request);
    if (reply) {
      const { status, headers, body } = reply;
      response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(body) }).end(body);
    }
    if (!request.complete) discardRest(request);
  }

  function handle(request: IncomingMessage, response: ServerResponse): void {
    respond(request, response).catch((error) => {
      log.error(`A request to port ${source.port} could not be answered.`, error);
      response.destroy();
    });
  }

  function handshakeFailed(reason: string): void {
    turnAway('TLS', {
      message: `A sender did not get through the TLS handshake (${reason}).`,
      remedy: /NO_SHARED_CIPHER|UNSUPPORTED_PROTOCOL/.test(reason)
        ? 'It offers no TLS version or cipher that the viewer has. Ask for TLS 1.3, or TLS 1.2 with ECDHE and AES-GCM.'
        : 'Check that it uses https, trusts our certificate, and shows a client certificate where one is asked for.',
    });
  }

  const server = tls ? createTlsServer(tls, TIME_OUTS, handle, handshakeFailed) : createServer(TIME_OUTS, handle);
  // A connection that cannot be accepted, for want of file handles say, would otherwise end the process.
  server.once('listening', () => server.on('error', (error) => log.error(`Port ${source.port} failed.`, error)));
  return {
    server,
    endpoints,
    tlsKey: JSON.stringify(tls),
    listening: once(server.listen(source.port, source.host), 'listening'),
  };
}

/** Keeps the ports of push suppliers and publications. Several can share one. */
export function createListeners(log: Log): Mount {
  const listeners = new Map<string, Listener>();
  return async (source, tls, endpoint) => {
    const key = `${source.host} ${source.port}`;
    const listener = listeners.get(key) ?? listen(source, tls, log);
    const { server, endpoints } = listener;
    if (listener.tlsKey !== JSON.stringify(tls) || endpoints.has(source.path)) {
      throw new Failure({
        message: `Another supplier receives on port ${source.port} with other TLS settings or the same token.`,
        remedy: 'Give this supplier a port of its own.',
      });
    }
    listeners.set(key, listener);
    endpoints.set(source.path, endpoint);
    await listener.listening.catch((error) => {
      listeners.delete(key);
      throw listenFailure(source, error);
    });
    return async () => {
      endpoints.delete(source.path);
      if (endpoints.size > 0) return;
      listeners.delete(key);
      const closed = server[Symbol.asyncDispose]();
      server.closeAllConnections();
      await closed;
    };
  };
}
