import { randomUUID } from 'node:crypto';
import type { Time } from '../../../shared/base/time.ts';
import type { Arrival, Message } from '../../../shared/model/message.ts';
import { type PullSource, takes422ForNothingNew } from '../../../shared/model/supplier.ts';
import type { Bytes } from '../../platform/bytes/byte-reader.ts';
import { Failure } from '../failure.ts';
import { type Answer, type AttemptSummary, type Client, resolveLink } from '../http/client.ts';
import { postOf } from '../http/post.ts';
import { summarise, unreadableProblem } from '../outcome.ts';
import { hasContent, readErrorPage, redactErrorPage, retryTime } from './answers.ts';
import { askForContent, type KnownRequest } from './content-request.ts';
import {
  afterUnchanged,
  CLOCK_SLACK_MS,
  conditionalHeaders,
  isFromFuture,
  NO_VALIDATORS,
  needsPlainRequest,
  type Validators,
  validatorsOf,
} from './validators.ts';

/** One poll of one address. */
export interface Pull {
  client: Client;
  source: PullSource;
  known: KnownRequest;
  deliver(body: Bytes, arrival: Arrival, length?: number): Promise<Message>;
}

export interface Fetched extends AttemptSummary {
  /** The last page, where there were several. Missing where there was nothing new. */
  message?: Message;
  validators?: Validators;
  /** Of the first page, as sent. */
  headers: Record<string, string>;
  /** When the supplier answered, by its own clock where it tells. */
  answeredAt?: string;
  retryAt?: Time;
  nextPage?: URL;
}

interface Expectation {
  mode?: Arrival['mode'];
  conditional?: boolean;
  /** Set from the second page on. */
  series?: string;
}

const MAX_PAGES = 1000;
/** The waits before a page that was answered 429 is asked for again, where the answer names none. */
const RETRY_WAITS_MS = [2000, 5000, 15_000, 30_000, 60_000];
/** A supplier that wants a longer pause gets it between polls: the pages so far would be out of date. */
const MAX_WAIT_MS = 300_000;
/** A POST whose If-None-Match holds is answered with 412. */
const UNCHANGED = [304, 412];

export const saysNothingNew = (source: PullSource, status: number): boolean =>
  status === 204 || (status === 422 && takes422ForNothingNew(source));

function nextPageOf({ headers, url }: Answer): URL | undefined {
  const links = [...(headers.link ?? '').matchAll(/<([^>]*)>([^<]*)/g)];
  const next =
    headers['x-next']?.trim() ||
    links.find(([, , rest]) => /;\s*rel\s*=\s*"?(?:[^";]*\s)?next(?:[\s";,]|$)/i.test(rest ?? ''))?.[1];
  return next ? resolveLink(next, url) : undefined;
}

function pageOf(series: string | undefined, nextPage: URL | undefined): Arrival['page'] {
  if (series) return { series, continues: true, last: !nextPage };
  return nextPage && { series: randomUUID(), last: false };
}

async function refuse(pull: Pull, answer: Answer, page: Arrival['page']): Promise<never> {
  const { failure, page: body } = await readErrorPage(answer, pull.client);
  if (body.length > 0 || page) {
    const message = await pull.deliver([body], { ...answer.arrival, refusal: failure.problem.message, page });
    failure.details.messageId = message.id;
  }
  throw failure;
}

/** Hands one answer to ingest. Throws unless it was readable or said that there is nothing new. */
export async function receive(
  pull: Pull,
  answer: Answer,
  { mode, conditional, series }: Expectation,
): Promise<Fetched> {
  const { status, headers } = answer;
  const retryAt = retryTime(headers, Date.now());
  const nothingNew = saysNothingNew(pull.source, status) || (conditional && UNCHANGED.includes(status));
  if (nothingNew && !series) return { result: 'Nothing new', headers, retryAt };
  if (!hasContent(answer)) return refuse(pull, answer, pageOf(series, undefined));

  const nextPage = nextPageOf(answer);
  const page = pageOf(series, nextPage);
  let broken: Failure | undefined;
  async function* body(): AsyncGenerator<Uint8Array> {
    try {
      yield* redactErrorPage(answer, pull.client.redact);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      broken = error;
      throw new Error(error.problem.message);
    }
  }
  const message = await pull.deliver(
    body(),
    { ...answer.arrival, mode, page },
    Number(headers['content-length']) || undefined,
  );
  if (message.outcome === 'unreadable') {
    const unreadableHeaders = broken ? undefined : headers;
    throw new Failure(broken?.problem ?? unreadableProblem(message), {
      messageId: message.id,
      retryAt,
      unreadableHeaders,
    });
  }
  // That the first page is unchanged says nothing of the others. A held-back snapshot must be able to come again.
  const validators = page || message.outcome === 'outdated' ? NO_VALIDATORS : validatorsOf(headers);
  const answeredAt = headers.date ?? new Date(answer.arrival.startedAt ?? Date.now()).toUTCString();
  return {
    result: summarise(message),
    messageId: message.id,
    message,
    validators,
    headers,
    answeredAt,
    retryAt,
    nextPage,
  };
}

function pagesFailure(what: string): Failure {
  return new Failure({
    message: `The supplier's pages ${what}, so none of them was applied.`,
    remedy: 'Tell the supplier.',
  });
}

/** Waits out a 429, because starting again from the first page would meet the same limit at the same page. */
async function fetchLaterPage(
  { client, source, known }: Pull,
  url: URL,
  read: (answer: Answer) => Promise<Fetched>,
): Promise<Fetched> {
  for (let tries = 0; ; tries++) {
    const step = await client.ask<Fetched | (AttemptSummary & { waitMs: number })>(
      { url, soap: known.request?.soap, post: postOf(source) },
      async (answer) => {
        const usual = RETRY_WAITS_MS[tries];
        if (answer.status !== 429 || usual === undefined) return read(answer);
        const now = Date.now();
        const waitMs = (retryTime(answer.headers, now) ?? now + usual) - now;
        if (waitMs > MAX_WAIT_MS) return read(answer);
        return { waitMs, result: `Too many requests, so the page is asked for again in ${Math.ceil(waitMs / 1000)} s` };
      },
    );
    if (!('waitMs' in step)) return step;
    await client.wait(step.waitMs);
  }
}

/** Fetches the supplier's content with all its pages, which ingest applies as one delivery or not at all. */
export async function fetchPages(pull: Pull, validators: Validators, mode?: Arrival['mode']): Promise<Fetched> {
  const { client, source, known } = pull;
  const headers = conditionalHeaders(validators);
  const conditional = Object.keys(headers).length > 0;
  const visited = new Set([client.home.href]);
  let pages = 1;

  async function readPage(answer: Answer, series?: string): Promise<Fetched> {
    const page = await receive(pull, answer, { mode, conditional, series });
    visited.add(answer.url.href);
    if (page.nextPage && visited.has(page.nextPage.href)) throw pagesFailure('go round in a loop');
    if (page.nextPage && ++pages > MAX_PAGES) throw pagesFailure(`have not ended after ${MAX_PAGES}`);
    if (page.nextPage) visited.add(page.nextPage.href);
    if (page.message?.outcome === 'incomplete') throw pagesFailure('were interrupted by another delivery');
    return page;
  }

  const first = await askForContent(client, source, { known, headers }, readPage);
  const series = first.message?.arrival.page?.series;
  let fetched = first;
  while (fetched.nextPage) fetched = await fetchLaterPage(pull, fetched.nextPage, (answer) => readPage(answer, series));
  return { ...fetched, headers: first.headers, answeredAt: first.answeredAt };
}

/** Fetches the whole content unless it is unchanged. Its `validators` are those to keep for the next time. */
export async function fetchContent(pull: Pull, held: Validators, mode?: Arrival['mode']): Promise<Fetched> {
  const sent = needsPlainRequest(held, Date.now()) ? NO_VALIDATORS : held;
  const fetched = await fetchPages(pull, sent, mode);
  if (fetched.message) return fetched;
  // The supplier's clock was ahead when it gave that time, and has been set right since.
  if (isFromFuture(sent.lastModified, fetched.headers.date, CLOCK_SLACK_MS))
    return fetchContent(pull, NO_VALIDATORS, mode);
  return { ...fetched, validators: afterUnchanged(sent) };
}
