import { enumOf, numberOf } from '../../datex/values.ts';
import { describeVehicles } from '../../datex/vehicles.ts';
import { wordsFor } from '../../datex/words.ts';
import { child, children, type XmlElement } from '../../document/element.ts';

export const ALL_VEHICLES = 'all';
export const ALL_LANES = 'all lanes';

function laneWords(lane: XmlElement): string | undefined {
  const number = numberOf(child(lane, 'laneNumber'));
  if (number !== undefined) return `lane ${number}`;
  const usage = enumOf(child(lane, 'laneUsage') ?? lane);
  return usage === 'allLanesCompleteCarriageway' ? ALL_LANES : usage && wordsFor(usage);
}

export const lanesIn = (element: XmlElement | undefined, name: string): string | undefined =>
  children(element, name)
    .flatMap((lane) => laneWords(lane) ?? [])
    .join(', ') || undefined;

/** Such as "lorry" or "under 5.6 m". */
export function vehicleClassOf(vehicles: XmlElement): string {
  const words = describeVehicles(vehicles)?.replace(/^vehicles | long\b/g, '');
  // A class that we cannot put in words is still no total.
  const stated = enumOf(child(vehicles, 'vehicleType'));
  const isTotal = stated ? stated === 'anyVehicle' : vehicles.children.length === 0;
  return words ?? (isTotal ? ALL_VEHICLES : wordsFor(stated ?? 'other'));
}
