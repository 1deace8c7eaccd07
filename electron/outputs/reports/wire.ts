import type { Attempt } from '../../../shared/model/attempt.ts';
import type { WireProbe } from '../../../shared/model/wire-probe.ts';
import { defectsOfFindings } from '../../../shared/reports/defects/message-defects.ts';
import type { PeriodDefects } from '../../../shared/reports/defects/period-defects.ts';
import type { Example, SeenMessage } from '../../../shared/reports/supplier/model.ts';
import { wireFindings } from '../../../shared/rules/run-wire-rules.ts';
import { readBodyFacts } from '../../exchange/pull/body-facts.ts';
import { lossOrRethrow } from '../../storage/lost-messages.ts';
import type { ReportSource } from './source.ts';

/** Only headers named here are shown, since any other may hold a key that nobody has recognised. */
const SHOWN_HEADERS =
  /^(?:accept-encoding|if-modified-since|if-none-match|content-(?:type|encoding|length)|last-modified|etag|date|cache-control|vary|age)$/;
/** A charset is judged by reading a whole body, so only for the latest answer with each Content-Type. */
const MOST_BODIES = 10;
const LARGEST_BODY = 32 * 1024 * 1024;

type Encoding = Pick<WireProbe, 'bytes' | 'declaredEncoding'>;
const UNKNOWN_ENCODING: Encoding = { bytes: 'ascii', declaredEncoding: null };

export const shownHeaders = (headers: Record<string, string> = {}): Record<string, string> =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => SHOWN_HEADERS.test(name)));

const headersOf = ({ request, responseHeaders }: Attempt): Example['headers'] => ({
  request: shownHeaders(request.headers),
  response: shownHeaders(responseHeaders),
});

interface Answer {
  attempt: Attempt;
  message: SeenMessage;
}

/** Runs the wire rules on the exchange log, newest first, and so asks the supplier nothing. */
export class WireJudge {
  readonly #source: ReportSource;
  readonly #defects: PeriodDefects;
  /** By address. An answer waits for the one before it, which tells whether its content had changed. */
  readonly #waiting = new Map<string | undefined, Answer>();
  readonly #encodings = new Map<string, Encoding>();
  hasJudged = false;

  constructor(source: ReportSource, defects: PeriodDefects) {
    this.#source = source;
    this.#defects = defects;
  }

  async add(attempt: Attempt): Promise<void> {
    const { ok, direction, status, messageId, address } = attempt;
    const message = ok && direction === 'pull' && status === 200 && messageId && this.#source.message(messageId);
    if (!message) return;
    const later = this.#waiting.get(address);
    this.#waiting.set(address, { attempt, message });
    if (later) await this.#judge(later, later.message.sha256 === message.sha256);
  }

  async finish(): Promise<void> {
    for (const answer of this.#waiting.values()) await this.#judge(answer, false);
  }

  async #encodingOf({ id, size, arrival }: SeenMessage): Promise<Encoding> {
    const key = `${arrival.address} ${arrival.headers?.['content-type']}`;
    const known = this.#encodings.get(key);
    if (known || size > LARGEST_BODY || this.#encodings.size === MOST_BODIES) return known ?? UNKNOWN_ENCODING;
    const source = this.#source;
    async function* body(): AsyncGenerator<Uint8Array> {
      yield* source.bytes(id);
    }
    const { bytes, declaredEncoding } = await readBodyFacts(body(), LARGEST_BODY).catch(
      (error) => lossOrRethrow(error) && UNKNOWN_ENCODING,
    );
    this.#encodings.set(key, { bytes, declaredEncoding });
    return { bytes, declaredEncoding };
  }

  async #judge({ attempt, message }: Answer, sameBody: boolean): Promise<void> {
    const { request, responseHeaders: headers = {}, at } = attempt;
    const { size, wireSize = size, encoding } = message;
    const isConditional = 'if-modified-since' in request.headers || 'if-none-match' in request.headers;
    const probe: WireProbe = {
      url: request.url,
      at,
      profile: request.method === 'GET' ? 'http' : 'soap',
      headers,
      gzipped: wireSize !== size || (headers['content-encoding'] ?? 'identity') !== 'identity',
      isJson: encoding === 'json',
      size,
      ...(await this.#encodingOf(message)),
      conditional: isConditional ? { status: 200, sameBody } : undefined,
    };
    this.hasJudged = true;
    this.#defects.addAnswer(message, defectsOfFindings(wireFindings(probe, this.#source.rules)), headersOf(attempt));
  }
}
