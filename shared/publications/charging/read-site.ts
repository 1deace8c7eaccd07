import { enumOf, labelOf, numberOf } from '../../datex/values.ts';
import { wordsFor } from '../../datex/words.ts';
import { child, children, descendant, textOf, typeOf, type XmlElement } from '../../document/element.ts';
import type { ReadValue } from '../../model/item.ts';
import type { ReadingContext } from '../../model/situation.ts';
import { addressIn, organisationName } from '../items/address.ts';
import { factsOf, identityIn, numberValue, type Range, wordsIn } from '../items/fields.ts';
import { readTimes, timesInWords } from '../items/times.ts';
import { type ItemPlace, type ReadDescription, readItemPlace } from '../layer.ts';
import { pointIdentity } from './identity.ts';
import { layer } from './layer.ts';
import { ratesOf } from './prices.ts';

/** Anything less is kilowatts written as watts. */
const WATTS: Range = [401, 10_000_000];

const CONNECTORS = new Map(
  Object.entries({
    iec62196T1: 'Type 1',
    iec62196T1COMBO: 'CCS 1',
    iec62196T2: 'Type 2',
    iec62196T2COMBO: 'CCS 2',
    iec62196T3A: 'Type 3A',
    iec62196T3C: 'Type 3C',
    chademo: 'CHAdeMO',
    domesticF: 'Schuko',
    mcs: 'MCS',
  }),
);

function connectorName(connector: XmlElement): string {
  const type = enumOf(child(connector, 'connectorType')) ?? 'other';
  const other = type === 'other' ? labelOf(child(connector, 'otherConnector')) : undefined;
  return CONNECTORS.get(type) ?? other ?? wordsFor(type);
}

function connectorWords(connector: XmlElement): string {
  const [watts, volts, amperes] = ['maxPowerAtSocket', 'voltage', 'maximumCurrent'].map((name) =>
    numberOf(child(connector, name)),
  );
  const power = watts && (watts < 1000 ? `${watts} W` : `${watts / 1000} kW`);
  const format = wordsIn([child(connector, 'connectorFormat')]);
  return [connectorName(connector), power, volts && `${volts} V`, amperes && `${amperes} A`, format]
    .filter(Boolean)
    .join(', ');
}

function valuesOf(point: XmlElement, connectors: XmlElement[]): ReadValue[] {
  const sockets = connectors.flatMap((connector) => child(connector, 'maxPowerAtSocket') ?? []);
  const powers = (sockets.length ? sockets : children(point, 'availableChargingPower'))
    .map((power) => numberValue('power', power, WATTS))
    .sort((a, b) => Number(b.value) - Number(a.value));
  const names = [...new Set(connectors.map(connectorName))].join(', ');
  return [...powers.slice(0, 1), ...(names ? [{ quantity: 'connectors', value: names, element: point }] : [])];
}

/** An outline would be repeated for each point of its site, so a site that has a symbol's position is only that. */
function placeOf(facility: XmlElement, context: ReadingContext): ItemPlace | undefined {
  const place = readItemPlace(child(facility, 'locationReference'), context);
  if (!place?.sites.length) return undefined;
  for (const site of place.sites) if (site.display) site.shapes = [{ type: 'Point', coordinates: site.display }];
  return place;
}

function hoursOf(facility: XmlElement, context: ReadingContext): string | undefined {
  const hours = child(facility, 'operatingHours');
  const period = child(hours, 'overallPeriod');
  if (period) return timesInWords({ ...readTimes(period, context), start: undefined });
  return typeOf(hours) === 'OpenAllHours' ? 'always' : undefined;
}

/** A station or a site that lists no points stands for one, so that it is not lost. */
const membersOf = (owner: XmlElement, name: string): XmlElement[] =>
  child(owner, name) ? children(owner, name) : [owner];

export function readChargingSite(site: XmlElement, context: ReadingContext): ReadDescription[] {
  const siteName = labelOf(child(site, 'name')) ?? labelOf(child(site, 'additionalInformation'));
  const sitePlace = placeOf(site, context);
  const group = identityIn(site).id;
  return membersOf(site, 'energyInfrastructureStation').flatMap((station) => {
    const first = <Value>(read: (facility: XmlElement) => Value): Value => read(station) || read(site);
    const address = first((facility) => addressIn(descendant(child(facility, 'locationReference'), 'address')));
    const place = sitePlace ?? placeOf(station, context);
    const shared = factsOf(
      ['Operator', first((facility) => organisationName(child(facility, 'operator')))],
      ['Address', address],
      ['Open', first((facility) => hoursOf(facility, context))],
      ['Access by', wordsIn(children(station, 'authenticationAndIdentificationMethods'))],
      ['Station', station !== site && identityIn(station).id],
    );
    return membersOf(station, 'refillPoint').map((point): ReadDescription => {
      const connectors = children(point, 'connector');
      const rates = [point, station, site].values().map((owner) => ratesOf(owner, context));
      return {
        layer: layer.name,
        ...pointIdentity(site, station, point),
        name: siteName ?? labelOf(child(station, 'name')) ?? (address || undefined),
        group,
        place: place ?? placeOf(point, context),
        values: valuesOf(point, connectors),
        facts: [
          ...factsOf(
            ...connectors.map((connector): [string, string] => ['Connector', connectorWords(connector)]),
            ['Current', enumOf(child(point, 'currentType'))?.toUpperCase()],
            ['EVSE id', textOf(point, 'evseId')],
          ),
          ...(rates.find((facts) => facts.length > 0) ?? []),
          ...shared,
        ],
        element: point,
      };
    });
  });
}
