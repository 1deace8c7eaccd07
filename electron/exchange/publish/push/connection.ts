import { Readable } from 'node:stream';
import { setTimeout as wait } from 'node:timers/promises';
import { request } from 'undici';
import type { LoggedRequest } from '../../../../shared/model/attempt.ts';
import type { TlsFiles } from '../../../../shared/model/supplier.ts';
import { ByteReader } from '../../../platform/bytes/byte-reader.ts';
import { readOpening } from '../../../platform/bytes/opening.ts';
import { openTransport, type Transport } from '../../../platform/network/transport.ts';
import { PRODUCT_VERSION } from '../../../platform/product.ts';
import { decoded, gunzipHead, withTimeouts } from '../../body.ts';
import { Failure } from '../../failure.ts';
import { explainError } from '../../http/explanations.ts';
import { flattenHeaders, redactAddress, redactHeaders, redactor } from '../../redaction.ts';
import { readTlsFiles } from '../../tls-files.ts';
import type { ClientAnswer } from './acknowledgement.ts';

export interface ClientAddress {
  url: string;
  user?: string;
  password?: string;
  /** Our certificate, and the authority of the client's. */
  tls?: TlsFiles;
  passphrase?: string;
  defaultProxy?: string;
  timeoutSeconds?: number;
}

export interface Posted {
  headers: Record<string, string>;
  body: Buffer;
}

/** Posts to one client. It follows no redirect, so that the password and the records go nowhere else. */
export interface Connection {
  host: string;
  describe(message: Posted): LoggedRequest;
  /** Throws a `Failure` where no whole answer comes. What it gives holds no secret. */
  post(message: Posted, signal: AbortSignal, fault?: 'cut-off' | 'stall'): Promise<ClientAnswer>;
  close(): Promise<void>;
}

const MAX_ANSWER_BYTES = 64 * 1024;
const LOGGED_BYTES = 1500;
/** Lets the first half leave before the connection is closed. */
const CUT_OFF_MS = 50;
/** Longer than most clients wait for the rest of a message. */
const STALL_MS = 90_000;

async function* firstHalf(body: Buffer, ms: number, signal: AbortSignal): AsyncGenerator<Buffer> {
  yield body.subarray(0, body.length >> 1);
  await wait(ms, undefined, { signal });
  throw new Error('cut off');
}

export function openConnection(address: ClientAddress): Connection {
  const { user, password = '', passphrase, defaultProxy, timeoutSeconds = 30 } = address;
  const url = new URL(address.url);
  const login = user === undefined ? undefined : Buffer.from(`${user}:${password}`).toString('base64');
  const redact = redactor({ password, 'user-and-password': login ?? '' });
  let transport: Transport | undefined;

  const headersOf = ({ headers, body }: Posted): Record<string, string> => ({
    'user-agent': `datex-viewer/${PRODUCT_VERSION}`,
    ...headers,
    'content-length': String(body.length),
    ...(login && { authorization: `Basic ${login}` }),
  });

  async function post(message: Posted, signal: AbortSignal, fault?: 'cut-off' | 'stall'): Promise<ClientAnswer> {
    const over = new AbortController();
    try {
      transport ??= openTransport({
        home: url,
        tls: await readTlsFiles(address.tls ?? {}, passphrase),
        timeoutSeconds,
        defaultProxy,
      });
      const half = fault && firstHalf(message.body, fault === 'stall' ? STALL_MS : CUT_OFF_MS, over.signal);
      const response = await request(url, {
        method: 'POST',
        headers: headersOf(message),
        body: half ? Readable.from(half, { objectMode: false }) : message.body,
        signal,
        dispatcher: transport.dispatcher,
      });
      const headers = flattenHeaders(response.headers);
      const body = withTimeouts(
        response.body.on('error', () => {}),
        timeoutSeconds,
      );
      const bytes = await new ByteReader(decoded(body, headers['content-encoding']))
        .peek(MAX_ANSWER_BYTES)
        .finally(() => response.body.readableEnded || response.body.destroy());
      const text = await readOpening([gunzipHead(bytes)], headers['content-type']).catch(() => bytes.toString());
      return { status: response.statusCode, headers: redactHeaders(headers, redact), text: redact(text) };
    } catch (error) {
      const problem =
        error instanceof Failure ? error.problem : explainError(error, transport?.peerOf(url, error) ?? url.host);
      // The explanations were written for pulling, where the other side is the supplier.
      const reworded = (text: string): string => redact(text).replace(/\bsupplier\b/g, 'partner');
      throw new Failure({ message: reworded(problem.message), remedy: reworded(problem.remedy) });
    } finally {
      over.abort();
    }
  }

  return {
    host: url.host,
    post,
    describe: (message) => ({
      method: 'POST',
      url: redactAddress(url.href, redact).replace(/(?<=\/push\/)[\w-]{16,}/, '{{hidden}}'),
      headers: redactHeaders(headersOf(message), redact),
      body: message.body.toString('utf8', 0, LOGGED_BYTES) + (message.body.length > LOGGED_BYTES ? '…' : ''),
    }),
    close: async () => transport?.close(),
  };
}
