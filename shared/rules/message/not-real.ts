import { child } from '../../xml/element.ts';
import type { Rule } from '../rule.ts';
import { quoted } from '../support/words.ts';

export const notReal: Rule = {
  id: 'not-real',
  severity: 'warning',
  group: 'message',
  description: 'A production feed should hold no test or exercise data.',
  why: 'Many consumers never look at the information status, and pass the event on as real.',
  source: 'DATEX II data dictionary, InformationStatusEnum',
  remedy: 'Keep test data in a feed of its own. For a test feed, switch this rule off.',
  *record({ element, situation, summary: { notReal } }) {
    if (!notReal || child(situation, 'situationRecord') !== element) return;
    const at = child(situation, 'headerInformation', 'informationStatus') ?? situation;
    yield { at, message: `The situation is marked ${quoted(notReal)}, not "real".` };
  },
};
