import { quoted } from '../../../base/wording.ts';
import { child, type XmlElement } from '../../../document/element.ts';
import type { Rule } from '../../rule.ts';
import type { ReadRecord } from '../reading/situation.ts';

/** A blank id is refused only by version 1's schema, in which a record's version is an element. */
const placesOf = (owner: XmlElement, record: XmlElement): XmlElement[] =>
  owner.attributes.id === undefined || child(record, 'situationRecordVersion') ? [owner] : [];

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
      const message = `The situation has no id, and is known here as ${quoted(summary.situationId)}.`;
      yield { at: situation, message, schemaPlaces: placesOf(situation, element) };
    }
    if (!element.attributes.id?.trim()) {
      const message = `The record has no id, and is known here as ${quoted(summary.id)}.`;
      yield { at: element, message, schemaPlaces: placesOf(element, element) };
    }
  },
};
