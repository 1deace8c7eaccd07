import { quoted } from '../../../base/wording.ts';
import { child } from '../../../document/element.ts';
import type { Rule } from '../../rule.ts';
import type { ReadRecord } from '../reading/situation.ts';

export const idMissing: Rule<ReadRecord> = {
  id: 'id-missing',
  severity: 'error',
  group: 'message',
  description: 'Every situation and every record must have an id.',
  why: 'Without one, no consumer can tell an update from a new event, or knows what an end refers to.',
  source: 'Developers Guide 7.6',
  remedy: 'Give each situation and each record an id, and keep it for life.',
  *record({ element, situation, summary }) {
    if (!situation.attributes.id?.trim() && child(situation, 'situationRecord') === element) {
      yield { at: situation, message: `The situation has no id, and is known here as ${quoted(summary.situationId)}.` };
    }
    if (!element.attributes.id?.trim()) {
      yield { at: element, message: `The record has no id, and is known here as ${quoted(summary.id)}.` };
    }
  },
};
