import { quoted, span, utc } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

export const statusOld: Rule = {
  id: 'status-old',
  severity: 'warning',
  group: 'message',
  description: 'A measurement or a count of spaces must not be far older than the message that carries it.',
  why: 'Its source has usually stopped, and consumers that go by the publication time show it as current.',
  remedy: 'Leave out a site that no longer reports, or mark its values as faulty.',
  status({ layer, id, time, values, element }, publicationTime, limit) {
    if (limit === undefined || time === undefined || publicationTime === undefined) return [];
    const age = publicationTime - time;
    if (age <= limit || values.every(({ value }) => value === null)) return [];
    const message = `The values of ${quoted(id)} date from ${utc(time)}, ${span(age)} before the message.`;
    return [{ at: element, group: layer, message }];
  },
};
