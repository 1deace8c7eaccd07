import { randomUUID } from 'node:crypto';
import type { Arrival, Message } from '../../../shared/model/message.ts';
import type { Time } from '../../../shared/model/record.ts';
import type { PullSource } from '../../../shared/model/supplier.ts';
import type { Bytes } from '../../ingest/byte-reader.ts';
import { Failure } from '../failure.ts';
import { type Answer, type Client, type Remark, resolveLink } from '../http/client.ts';
import { summarise, unreadableProblem } from '../outcome.ts';
import { hasContent, readRefusal, retryTime, withoutEchoes } from './answers.ts';
import { askForContent, type KnownRequest } from './content-request.ts';

/** One poll of one address. */
export interface Pull {
  client: Client;
  source: PullSource;
  known: KnownRequest;
  deliver(body: Bytes, arrival: Arrival, length?: number): Promise<Message>;
}

/** What makes the next request conditional. */
export interface Validators {
  etag?: string;
  lastModified?: string;
}

export interface Fetched extends Remark {
  /** The last page, where there were several. Missing where there was nothing new. */
  message?: Message;
  validators?: Validators;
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
/** Mobilithek answers 422 while it has no packet. */
const NOTHING_NEW = [204, 422];
/** A POST whose If-None-Match holds is answered with 412. */
const UNCHANGED = [304, 412];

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
  const { failure, page: body } = await readRefusal(answer, pull.client);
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
  const nothingNew = NOTHING_NEW.includes(status) || (conditional && UNCHANGED.includes(status));
  if (nothingNew && !series) return { result: 'Nothing new', retryAt };
  if (!hasContent(answer)) return refuse(pull, answer, pageOf(series, undefined));

  const nextPage = nextPageOf(answer);
  const page = pageOf(series, nextPage);
  let broken: Failure | undefined;
  async function* body(): AsyncGenerator<Uint8Array> {
    try {
      yield* withoutEchoes(answer.body, pull.client.redact);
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
    throw new Failure(broken?.problem ?? unreadableProblem(message), { messageId: message.id, retryAt });
  }
  // That the first page is unchanged says nothing of the others.
  const validators = page ? {} : { etag: headers.etag, lastModified: headers['last-modified'] };
  const answeredAt = headers.date ?? new Date(answer.arrival.startedAt ?? Date.now()).toUTCString();
  return { result: summarise(message), messageId: message.id, message, validators, answeredAt, retryAt, nextPage };
}

export function conditionalHeaders({ etag, lastModified }: Validators): Record<string, string> {
  return { ...(etag && { 'if-none-match': etag }), ...(lastModified && { 'if-modified-since': lastModified }) };
}

function pagesFailure(what: string): Failure {
  return new Failure({
    message: `The supplier's pages ${what}, so none of them was applied.`,
    remedy: 'Tell the supplier.',
  });
}

/** Fetches the supplier's content with all its pages, which ingest applies as one delivery or not at all. */
export async function fetchContent(pull: Pull, validators: Validators, mode?: Arrival['mode']): Promise<Fetched> {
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
  while (fetched.nextPage) {
    fetched = await client.ask({ url: fetched.nextPage, soap: known.question?.soap }, (answer) =>
      readPage(answer, series),
    );
  }
  return { ...fetched, answeredAt: first.answeredAt };
}
