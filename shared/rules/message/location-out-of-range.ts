import type { Rule } from '../../publications/rule.ts';
import { withChildren } from '../../publications/schema-places.ts';
import { coordinateChecks } from './coordinate-checks.ts';

export const locationOutOfRange: Rule = {
  id: 'location-out-of-range',
  severity: 'error',
  group: 'message',
  description: 'Coordinates must be degrees, unless they name another system.',
  why: 'The schema takes any number, but no consumer can place a latitude beyond 90.',
  source: 'DATEX II data dictionary, PointCoordinates',
  remedy: 'Send ETRS89 degrees, or give a GML geometry with its srsName.',
  ...coordinateChecks(({ element, fault, written, system }) => {
    const pair = written.join(', ');
    if (fault === 'unreadable') {
      const message = 'The coordinates are incomplete or are not numbers, and were not used.';
      return { message, schemaPlaces: withChildren(element) };
    }
    if (fault === 'out-of-range') {
      return {
        message: `The coordinates ${pair} were not used: a latitude lies within ±90 and a longitude within ±180.`,
        schemaPlaces: element.children.filter(({ name }) => name.endsWith('itude')),
      };
    }
    if (fault !== 'assumed-system') return undefined;
    return {
      severity: 'warning',
      message: `The coordinates ${pair} are metres where degrees belong. They were read as ${system}.`,
    };
  }),
};
