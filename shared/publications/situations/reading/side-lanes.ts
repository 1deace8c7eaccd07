import { enumOf, numberOf } from '../../../datex/values.ts';
import { wordsFor } from '../../../datex/words.ts';
import { child, type XmlElement } from '../../../document/element.ts';

/** The parts of a road on which through traffic does not drive. */
const SIDE_LANES = new Set(['hardShoulder', 'emergencyLane', 'layBy', 'verge', 'centralReservation', 'escapeLane']);

/** Adds the lanes named below an element, and an undefined for a carriageway that is named without any. */
function collect(element: XmlElement, lanes: (string | undefined)[]): void {
  const before = lanes.length;
  for (const next of element.children) {
    if (next.name === 'lane' || next.name === 'lanes') lanes.push(enumOf(child(next, 'laneUsage') ?? next));
    else if (next.children.length > 0 && next.name !== 'destination') collect(next, lanes);
  }
  if (lanes.length === before && child(element, 'carriageway')) lanes.push(undefined);
}

/** Such as "hard shoulder", where a record names lanes and traffic drives on none of them. */
export function onlySideLanes(record: XmlElement): string | undefined {
  if (numberOf(child(record, 'impact', 'numberOfOperationalLanes')) === 0) return undefined;
  const location = child(record, 'locationReference') ?? child(record, 'groupOfLocations');
  const lanes: (string | undefined)[] = [];
  if (location) collect(location, lanes);
  if (!lanes.every((lane): lane is string => SIDE_LANES.has(lane ?? ''))) return undefined;
  return [...new Set(lanes)].map(wordsFor).join(' and ') || undefined;
}
