import { quoted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

const HTTP_DATE = /^\w{3}, \d\d \w{3} \d{4} \d\d:\d\d:\d\d GMT$/;

export const lastModifiedMissing: Rule = {
  id: 'last-modified-missing',
  severity: 'warning',
  group: 'wire',
  description: 'An answer to a GET must carry a valid Last-Modified header.',
  why: 'Without it a client cannot ask whether anything changed, and must fetch the whole feed at every poll.',
  source: 'Exchange 2020, annex K',
  remedy: 'Send Last-Modified with the time when the content last changed.',
  *wire({ profile, headers: { 'last-modified': modified, etag } }) {
    if (profile !== 'http') return;
    if (modified === undefined) {
      yield { message: `The answer has no Last-Modified header${etag ? ', only an ETag' : ''}.` };
    } else if (!HTTP_DATE.test(modified)) {
      yield {
        message: `Last-Modified is ${quoted(modified)}, not an HTTP date such as "Sat, 14 Mar 2026 08:00:00 GMT".`,
      };
    }
  },
};
