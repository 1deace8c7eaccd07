import { quoted } from '../../base/wording.ts';
import { enumOf } from '../../datex/values.ts';
import type { Rule } from '../../publications/rule.ts';

const STATUSES = ['securityExercise', 'technicalExercise', 'test'];

export const notReal: Rule = {
  id: 'not-real',
  severity: 'warning',
  group: 'message',
  description: 'A production feed should hold no test or exercise data.',
  why: 'Many consumers never look at the information status, and pass the event on as real.',
  source: 'DATEX II data dictionary, InformationStatusEnum',
  remedy: 'Keep test data in a feed of its own. For a test feed, switch this rule off.',
  element: {
    wants: (name) => name === 'informationStatus',
    check(element) {
      const status = enumOf(element);
      if (!status || status === 'real') return undefined;
      const subject = element.parent?.parent?.name === 'situation' ? 'situation' : 'information';
      return {
        message: `The ${subject} is marked ${quoted(status)}, not "real".`,
        schemaPlaces: STATUSES.includes(status) ? [] : [element],
      };
    },
  },
};
