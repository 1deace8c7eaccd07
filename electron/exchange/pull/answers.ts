import type { Time } from '../../../shared/base/time.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import { toUtf8 } from '../../platform/bytes/decode.ts';
import { charsetOf } from '../../platform/bytes/encoding.ts';
import { unpack } from '../../platform/bytes/unpack.ts';
import { gunzipHead, peekBody } from '../body.ts';
import { Failure } from '../failure.ts';
import type { Answer, Client } from '../http/client.ts';
import { explainStatus, SOAP_FAULT_REMEDY } from '../http/explanations.ts';
import { redactPage, withoutZeros } from '../page-redaction.ts';
import type { Redact } from '../redaction.ts';
import { parseSmallDocument } from '../small-document.ts';
import { readFault } from '../soap.ts';

/** An error page is kept up to this size. */
const ERROR_PAGE_BYTES = 512 * 1024;
const SMALL_FILE_BYTES = 8 * 1024 * 1024;
const MAX_REASON_LENGTH = 500;
const MAX_RETRY_MS = 24 * 3600 * 1000;
const PUBLICATION = /<(?:[\w.-]+:)?(?:payloadPublication|payload|publicationTime|keepAlive)[\s>]/;

export const hasContent = ({ status }: Answer): boolean => status === 200 || status === 203;

/** From `Retry-After`, in seconds or as a date. */
export function retryTime(headers: Record<string, string>, now: Time): Time | undefined {
  const value = headers['retry-after']?.trim() ?? '';
  const delay = /^\d+$/.test(value)
    ? Number(value) * 1000
    : Date.parse(value) - (Date.parse(headers.date ?? '') || now);
  return delay > 0 ? now + Math.min(delay, MAX_RETRY_MS) : undefined;
}

const isPublication = (bytes: Buffer): boolean => PUBLICATION.test(withoutZeros(bytes));

/** Error pages quote the request, key and all, also under status 200. A publication stays byte for byte. */
export async function* redactErrorPage({ body, headers }: Answer, redact: Redact): AsyncGenerator<Uint8Array> {
  const start = await peekBody(body, 16 * 1024);
  if (isPublication(gunzipHead(start.bytes))) return yield* start.body;
  const page = await peekBody(start.body, ERROR_PAGE_BYTES);
  const text = gunzipHead(page.bytes);
  const clean = isPublication(text) ? undefined : redactPage(text, redact, headers['content-type']);
  yield* clean ? [clean] : page.body;
}

/** Why an answer is no delivery, and its body without secrets. */
export async function readErrorPage(answer: Answer, { redact }: Client): Promise<{ failure: Failure; page: Buffer }> {
  const { bytes } = await peekBody(answer.body, ERROR_PAGE_BYTES);
  const contentType = answer.headers['content-type'];
  const text = gunzipHead(bytes).subarray(0, ERROR_PAGE_BYTES);
  const page = redactPage(text, redact, contentType) ?? text;
  const problem = explainStatus(answer.status, answer.url.host);
  const utf8 = await Array.fromAsync(toUtf8([page], { charset: charsetOf(contentType) }));
  const fault = await readFault(Buffer.concat(utf8).toString());
  if (fault) {
    problem.message = `${answer.url.host} answered ${answer.status} with a SOAP fault: ${fault.reason.slice(0, MAX_REASON_LENGTH)} (${fault.code.slice(0, 80)}).`;
    problem.remedy = SOAP_FAULT_REMEDY;
  }
  if (answer.foreign && [401, 403].includes(answer.status)) {
    problem.remedy = `Credentials are not passed on to another origin. If ${answer.url.origin} belongs to the supplier, use it in the supplier's address.`;
  }
  const now = Date.now();
  const retryAt = retryTime(answer.headers, now);
  if (retryAt) problem.message += ` It asks for a pause of ${Math.round((retryAt - now) / 1000)} s.`;
  return { failure: new Failure(problem, { status: answer.status, retryAt }), page };
}

export async function expectContent(answer: Answer, client: Client): Promise<void> {
  if (!hasContent(answer)) throw (await readErrorPage(answer, client)).failure;
}

/** Fetches a small file that goes with a feed, such as its WSDL, and reads it inside the logged attempt. */
export async function fetchSmallFile<Content extends object>(
  client: Client,
  url: URL,
  read: (text: string, answer: Answer) => Promise<Content & { result: string }>,
): Promise<Content> {
  return client.ask({ url }, async (answer) => {
    await expectContent(answer, client);
    const chunks = await Array.fromAsync(toUtf8(unpack(answer.body, SMALL_FILE_BYTES))).catch((error: Error) => {
      throw new Failure({
        message: `${answer.arrival.source} could not be read. ${error.message}`,
        remedy: 'Check the address.',
      });
    });
    return read(Buffer.concat(chunks).toString(), answer);
  });
}

/** The standard's three minutes, and half a minute for the file to be written. */
const MAX_AGE_MS = 210_000;
const REMEDY = 'The supplier may be cut off from its own feed. If this lasts, tell it.';

async function ageOf(text: string, serverDate = ''): Promise<number> {
  const written = Date.parse((await parseSmallDocument(text))?.attributes.confirmationTime?.trim() ?? '');
  if (Number.isNaN(written)) throw new Failure({ message: 'metadata.xml has no confirmationTime.', remedy: REMEDY });
  return (Date.parse(serverDate) || Date.now()) - written;
}

/** Why the supplier's `metadata.xml` does not confirm that its content is current, or undefined if it does. */
export async function checkHeartbeat(client: Client): Promise<Problem | undefined> {
  try {
    const { age } = await fetchSmallFile(client, new URL('metadata.xml', client.home), async (text, { headers }) => {
      const age = await ageOf(text, headers.date);
      return { age, result: `The heartbeat is ${Math.max(0, Math.round(age / 1000))} s old` };
    });
    if (age <= MAX_AGE_MS) return undefined;
    return { message: `The supplier's heartbeat stopped ${Math.round(age / 60_000)} minutes ago.`, remedy: REMEDY };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { ...error.problem, message: `The heartbeat could not be read: ${error.problem.message}` };
  }
}
