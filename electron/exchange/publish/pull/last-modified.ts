import { randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { setTimeout as wait } from 'node:timers/promises';
import type { Time } from '../../../../shared/base/time.ts';
import type { Problem } from '../../../../shared/model/attempt.ts';
import type { Edition, PublicationSource } from '../source.ts';

export interface DatedEdition {
  edition: Edition;
  lastModified: Time;
  etag: string;
}

const wholeSecond = (time: Time): Time => time - (time % 1000);

/**
 * `Last-Modified` counts in seconds and may not lie ahead. So an edition that comes in the same second as the last one
 * served is first served in the next.
 */
export function datedEditions(
  source: Pick<PublicationSource, 'current'>,
): () => Promise<DatedEdition | { problem: Problem }> {
  const run = randomBytes(6).toString('hex');
  let served: DatedEdition | undefined;
  return async () => {
    for (; ; await wait(1000 - (Date.now() % 1000))) {
      const { edition, problem } = source.current();
      if (problem) return { problem };
      if (served?.edition === edition) return served;
      const [since, now] = [wholeSecond(edition.since), wholeSecond(Date.now())];
      const lastModified = since > (served?.lastModified ?? 0) ? Math.min(since, now) : now;
      if (lastModified === served?.lastModified) continue;
      served = { edition, lastModified, etag: `W/"${run}-${edition.number}"` };
      return served;
    }
  };
}

export function isNotModified(headers: IncomingHttpHeaders, { lastModified, etag }: DatedEdition): boolean {
  const tags = headers['if-none-match'];
  if (tags) return tags.split(',').some((tag) => ['*', etag, etag.slice(2)].includes(tag.trim()));
  const since = Date.parse(headers['if-modified-since'] ?? '');
  // A time that has not come yet would hide every change until then.
  return since >= lastModified && since <= Date.now();
}
