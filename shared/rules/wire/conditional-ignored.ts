import type { Rule } from '../../publications/rule.ts';

export const conditionalIgnored: Rule = {
  id: 'conditional-ignored',
  severity: 'warning',
  group: 'wire',
  description: 'A conditional request for unchanged content must be answered with 304.',
  why: 'Otherwise every client downloads and reads the same content at every poll.',
  source: 'Exchange 2020, annex K',
  remedy: 'Compare If-Modified-Since and If-None-Match with the content, and answer 304 where it is unchanged.',
  *wire({ profile, conditional }) {
    if (profile !== 'http' || !conditional) return;
    if (conditional.status === 200 && conditional.sameBody) {
      yield { message: 'Asked whether anything had changed, the supplier sent the same content again instead of 304.' };
    } else if (conditional.status === 400 || conditional.status === 412) {
      yield { message: `The supplier refused a conditional request with status ${conditional.status}.` };
    }
  },
};
