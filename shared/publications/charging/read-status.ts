import { isTrue, labelOf, numberOf } from '../../datex/values.ts';
import { child, children, type XmlElement } from '../../document/element.ts';
import type { ReadValue } from '../../model/item.ts';
import { factsOf, timeOf, wordValue } from '../items/fields.ts';
import type { ReadStatus } from '../layer.ts';
import type { ReadOptions } from '../type.ts';
import { pointIdentity } from './identity.ts';
import { layer } from './layer.ts';
import { newPricesOf } from './prices.ts';

const WORDS_WITH_CAPITALS = new Map(['outOfOrder', 'outOfStock'].map((word) => [word.toLowerCase(), word]));

/** Some suppliers pass on OCPI's upper-case words. */
function statusOf(point: XmlElement): ReadValue {
  const read = wordValue('status', child(point, 'status') ?? point);
  if (typeof read.value !== 'string' || !/^[A-Z][A-Za-z_]+$/.test(read.value)) return read;
  const word = read.value.toLowerCase().replaceAll('_', '');
  return { ...read, value: WORDS_WITH_CAPITALS.get(word) ?? word };
}

export function readChargingStatus(site: XmlElement, { context, defaults }: ReadOptions): ReadStatus[] {
  return children(site, 'energyInfrastructureStationStatus').flatMap((station) => {
    const isAvailable = child(station, 'isAvailable');
    return children(station, 'refillPointStatus').map((point): ReadStatus => {
      const updated = child(point, 'lastUpdated') ?? child(station, 'lastUpdated') ?? child(site, 'lastUpdated');
      const watts = numberOf(child(point, 'currentChargingPower'));
      const seconds = numberOf(child(point, 'remainingChargingTime'));
      return {
        layer: layer.name,
        ...pointIdentity(site, station, point),
        table: defaults?.table?.id,
        time: timeOf(updated, context),
        values: [statusOf(point)],
        facts: factsOf(
          ['New price', newPricesOf(point, context) || newPricesOf(station, context)],
          ['Charging at', watts !== undefined && `${watts / 1000} kW`],
          ['Time left', seconds !== undefined && `${Math.round(seconds / 60)} min`],
          ['Station status', isAvailable && !isTrue(isAvailable) && 'not available'],
          ['Note', labelOf(child(point, 'statusDescription'))],
        ),
        element: point,
      };
    });
  });
}
