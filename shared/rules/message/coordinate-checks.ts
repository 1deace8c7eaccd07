import { child, type XmlElement } from '../../document/element.ts';
import { type Coordinates, readPoint } from '../../locations/coordinates.ts';
import { OTHER_PLACE_ELEMENTS } from '../../locations/sites.ts';
import type { ReadingContext } from '../../model/situation.ts';
import type { ElementNotice, Rule } from '../../publications/rule.ts';
import type { ReadRecord } from '../../publications/situations/reading/situation.ts';

type CoordinateCheck = (coordinates: Coordinates, context: ReadingContext) => ElementNotice | undefined;

/** Whether a point belongs to a record's own place, and not to its diversion or to no record at all. */
const isRecordsPlace = (element: XmlElement | undefined): boolean =>
  element !== undefined &&
  !OTHER_PLACE_ELEMENTS.has(element.name) &&
  (element.name === 'situationRecord' || isRecordsPlace(element.parent));

function faultyElementOf({ element, fault, written: [latitude] }: Coordinates): XmlElement {
  const onlyLongitude = (fault === 'out-of-range' || fault === 'unreadable') && Math.abs(latitude) <= 90;
  return child(element, onlyLongitude ? 'longitude' : 'latitude') ?? element;
}

/** Checks a record's coordinates, reporting the first at fault, and each other point by itself. */
export function coordinateChecks(check: CoordinateCheck): Pick<Rule<ReadRecord>, 'record' | 'element'> {
  return {
    record({ location }, context) {
      for (const coordinates of location.coordinates) {
        const notice = coordinates.fault && check(coordinates, context);
        if (notice) return [{ ...notice, at: faultyElementOf(coordinates) }];
      }
      return [];
    },
    element: {
      wants: (name) => name === 'latitude',
      check: ({ parent }, context) =>
        !parent || isRecordsPlace(parent) ? undefined : check(readPoint(parent, context), context),
    },
  };
}
