import { child, children, type XmlElement } from '../document/element.ts';
import { enumOf, enumsOf, numberOf } from './values.ts';
import { isInformative, wordsFor } from './words.ts';

export const COMPARISONS = new Map(
  Object.entries({
    greaterThan: 'over',
    greaterThanOrEqualTo: 'from',
    lessThan: 'under',
    lessThanOrEqualTo: 'up to',
  }),
);
export const MEASURES = new Map(
  Object.entries({
    grossWeightCharacteristic: 't',
    heaviestAxleWeightCharacteristic: 't on an axle',
    heightCharacteristic: 'm high',
    lengthCharacteristic: 'm long',
    widthCharacteristic: 'm wide',
    numberOfAxlesCharacteristic: 'axles',
  }),
);

export function describeVehicles(vehicles: XmlElement): string | undefined {
  const kinds = ['vehicleType', 'vehicleUsage', 'loadType']
    .flatMap((name) => enumsOf(vehicles, name))
    .filter((value) => isInformative(value) && value !== 'anyVehicle');
  const measures = vehicles.children.flatMap((measure) => {
    const unit = MEASURES.get(measure.name);
    const value = unit && measure.children.map(numberOf).find((number) => number !== undefined);
    const comparison = COMPARISONS.get(enumOf(child(measure, 'comparisonOperator')) ?? '') ?? 'of';
    return value ? `${comparison} ${value} ${unit}` : [];
  });
  if (kinds.length + measures.length === 0) return undefined;
  return `${kinds.map(wordsFor).join(', ') || 'vehicles'} ${measures.join(' and ')}`.trim();
}

/** Such as "vehicles over 4.6 m high", where a measure is not meant for all traffic. */
export function vehiclesConcerned(record: XmlElement): string | undefined {
  const groups = children(record, 'forVehiclesWithCharacteristicsOf').map(describeVehicles);
  return groups.length > 0 && groups.every(Boolean) ? groups.join(' or ') : undefined;
}
