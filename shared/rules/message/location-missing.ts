import type { Rule } from '../rule.ts';

export const locationMissing: Rule = {
  id: 'location-missing',
  severity: 'error',
  group: 'message',
  description: 'A record must say where it is.',
  why: 'An event without a place can be shown on no map and matched to no route.',
  source: 'DATEX II data dictionary, SituationRecord',
  remedy: 'Add a location, with coordinates for display at least.',
  *record({ element, location, statedEnd }) {
    if (!location.missing) return;
    const message = location.element ? 'The location is empty.' : 'The record has no location.';
    // An end is matched by its id.
    yield { at: location.element ?? element, message, severity: statedEnd && 'info' };
  },
};
