import { child } from '../../../document/element.ts';
import type { Rule } from '../../rule.ts';
import type { ReadRecord } from '../reading/situation.ts';

export const endWithoutEndTime: Rule<ReadRecord> = {
  id: 'end-without-end-time',
  severity: 'warning',
  group: 'message',
  description: 'A record that is ended must say when.',
  why: 'A consumer that goes by the times alone keeps the event open, and its duration is lost.',
  source: 'DATEX II data dictionary, LifeCycleManagement',
  remedy: 'Set overallEndTime in the version that sets end to true.',
  *record({ statedEnd, validity, summary }) {
    if (statedEnd?.state !== 'ended' || statedEnd.reason !== 'stated' || validity.end) return;
    // A revocation in words is our reading of the text, and sets no flag that the standard ties to a time.
    if (statedEnd.inWords) return;
    // The time may be there, but misspelt or unreadable.
    const schemaPlaces = child(validity.element, 'validityTimeSpecification')?.children.filter(({ name }) =>
      /end/i.test(name),
    );
    const message = 'The record is ended, but has no overallEndTime.';
    yield { at: statedEnd.element, record: summary, message, schemaPlaces };
  },
};
