import { child, type XmlElement } from '../../../document/element.ts';
import type { Rule } from '../../rule.ts';
import { withChildren, withDescendants } from '../../schema-places.ts';
import type { ReadRecord } from '../reading/situation.ts';

const hasLocation = (record: XmlElement): boolean =>
  Boolean((child(record, 'groupOfLocations') ?? child(record, 'locationReference'))?.children.length);

const located = new WeakMap<XmlElement, XmlElement[]>();

/** Remembered, or a situation of many records without a location would take quadratic time. */
function withLocation(situation: XmlElement): XmlElement[] {
  const records = located.get(situation) ?? situation.children.filter(hasLocation);
  located.set(situation, records);
  return records;
}

export const locationMissing: Rule<ReadRecord> = {
  id: 'location-missing',
  severity: 'error',
  group: 'message',
  description: 'A record must say where it is.',
  why: 'An event without a place can be shown on no map and matched to no route.',
  source: 'DATEX II data dictionary, SituationRecord',
  remedy: 'Add a location, with coordinates for display at least.',
  *record({ element, situation, location, statedEnd }) {
    if (!location.missing) return;
    const at = location.element ?? element;
    const message = location.element ? 'The location is empty.' : 'The record has no location.';
    const schemaPlaces = location.element ? withDescendants(at) : withChildren(at);
    if (statedEnd) {
      // An end is matched by its id.
      yield { at, message, severity: 'info' };
    } else if (withLocation(situation).some((other) => other !== element)) {
      yield {
        at,
        message: `${message} Another record of the situation has one, but it is not inherited.`,
        severity: 'warning',
        schemaPlaces,
      };
    } else {
      yield { at, message, schemaPlaces };
    }
  },
};
