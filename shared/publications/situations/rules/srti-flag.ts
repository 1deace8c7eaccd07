import { quoted } from '../../../base/wording.ts';
import { child } from '../../../document/element.ts';
import type { SrtiCategory } from '../../../model/record.ts';
import type { Rule } from '../../rule.ts';
import type { ReadRecord } from '../reading/situation.ts';

/** Whether works are short-term, or a blockage unmanaged, only the supplier knows. */
const BY_JUDGEMENT: SrtiCategory[] = ['d', 'g'];

export const srtiFlag: Rule<ReadRecord> = {
  id: 'srti-flag',
  severity: 'warning',
  group: 'message',
  description: 'The safetyRelatedMessage flag must agree with what the record says.',
  why: 'Services that pass on safety-related information pick records by this flag alone.',
  source: 'EU regulation 886/2013; the recommended SRTI profile',
  remedy: 'Set safetyRelatedMessage to true on records in the eight safety-related categories, and only on those.',
  *record({ element, safetyFlag, listedSrti, summary, statedEnd }) {
    if (statedEnd) return;
    if (safetyFlag?.value) {
      if (summary.srti) return;
      const message = `${quoted(summary.what)} is flagged as safety-related, but is in none of the eight categories.`;
      yield { at: safetyFlag.element, message, severity: 'info' };
    } else if (listedSrti && !BY_JUDGEMENT.includes(listedSrti)) {
      const listed = `${quoted(summary.what)} is in safety-related category ${listedSrti}`;
      if (safetyFlag) {
        const at = safetyFlag.element;
        const isFalse = /^\s*(false|0)\s*$/.test(at.text);
        const message = `${listed}, but safetyRelatedMessage is ${isFalse ? 'false' : quoted(at.text.trim())}.`;
        yield { at, message, schemaPlaces: isFalse ? [] : [at] };
      } else if (child(element, 'locationReference')) {
        // Before version 3 the flag is only an extension, which a supplier need not use.
        yield { at: element, message: `${listed}, but has no safetyRelatedMessage.`, severity: 'info' };
      }
    }
  },
};
