import { counted } from '../../../base/wording.ts';
import { textOf, type XmlElement } from '../../../document/element.ts';
import { numberCountOf } from '../../../locations/number-list.ts';
import type { Rule } from '../../rule.ts';

const dimensionAt = (element: XmlElement | undefined): string | undefined =>
  element &&
  (element.attributes.srsDimension?.trim() ?? textOf(element, 'srsDimension') ?? dimensionAt(element.parent));

export const locationIncomplete: Rule = {
  id: 'location-incomplete',
  severity: 'warning',
  group: 'message',
  description: 'A posList must hold whole positions, and at least two of them.',
  why: 'Geometry libraries refuse such a line. Where a number is lost in the middle, every position after it is swapped.',
  remedy:
    'Send a latitude and a longitude for each position, and srsDimension="3" with heights. Send one position as a point.',
  element: {
    wants: (name) => name === 'posList',
    check(element) {
      const count = numberCountOf(element);
      // With commas, white space does not tell how many numbers there are.
      if (count === 0 || element.text.includes(',')) return undefined;
      const dimension = dimensionAt(element) === '3' ? 3 : 2;
      if (count === dimension) return { message: 'The line has only one position.', schemaPlaces: [element] };
      if (count % dimension === 0) return undefined;
      return {
        message: `The list has ${counted(count, 'number')}, which do not make positions of ${dimension} each.`,
        schemaPlaces: [element],
      };
    },
  },
};
