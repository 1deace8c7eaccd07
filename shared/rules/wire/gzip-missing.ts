import { counted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

const SMALLEST_WORTH_PACKING = 1024;

export const gzipMissing: Rule = {
  id: 'gzip-missing',
  severity: 'warning',
  group: 'wire',
  description: 'A feed should be sent compressed to a client that accepts gzip.',
  why: 'DATEX II shrinks many times over, and a feed is fetched all day.',
  source: 'Exchange 2020, annex K',
  remedy: 'Switch on gzip for XML in the web server.',
  *wire({ gzipped, size }) {
    if (gzipped || size < SMALLEST_WORTH_PACKING) return;
    yield { message: `${counted(size, 'byte')} came uncompressed, although the request accepted gzip.` };
  },
};
