import { enumOf, labelOf } from '../../datex/values.ts';
import { child, children, textOf, type XmlElement } from '../../document/element.ts';
import type { ReadingContext } from '../../model/situation.ts';
import { factsOf, identityIn, indexOf, unwrapped, wordsIn } from '../items/fields.ts';
import { type Description, type ReadDescription, readItemPlace } from '../layer.ts';
import { ALL_VEHICLES, lanesIn, vehicleClassOf } from './channel.ts';
import { layer } from './layer.ts';

type SiteChannel = NonNullable<Description['channels']>[number];

/** The other value types each stand for several quantities. */
const QUANTITY_OF_TYPE = new Map(
  Object.entries({
    trafficFlow: 'flow',
    trafficSpeed: 'speed',
    trafficConcentration: 'occupancy',
    trafficHeadway: 'headway',
    travelTimeInformation: 'travel-time',
  }),
);

function readChannel(wrapper: XmlElement, siteLane: string | undefined): SiteChannel {
  const characteristics = unwrapped(wrapper);
  const quantity = QUANTITY_OF_TYPE.get(enumOf(child(characteristics, 'specificMeasurementValueType')) ?? '');
  const vehicles = child(characteristics, 'specificVehicleCharacteristics');
  return {
    index: indexOf(wrapper, 'index'),
    quantity,
    lane: lanesIn(characteristics, 'specificLane') ?? siteLane,
    vehicles: vehicles ? vehicleClassOf(vehicles) : quantity && ALL_VEHICLES,
  };
}

export function readSite(element: XmlElement, context: ReadingContext): ReadDescription[] {
  const place = readItemPlace(child(element, 'measurementSiteLocation'), context);
  // ASTRA has a site for each lane, and names the lane in its location.
  const siteLane = place?.names.lanes?.length === 1 ? place.names.lanes[0] : undefined;
  const characteristics = children(element, 'measurementSpecificCharacteristics');
  const periods = new Set(characteristics.flatMap((wrapper) => textOf(unwrapped(wrapper), 'period') ?? []));
  const facts = factsOf(
    ['Lanes', textOf(element, 'measurementSiteNumberOfLanes')],
    ['Side', wordsIn(children(element, 'measurementSide'))],
    ['Equipment', labelOf(child(element, 'measurementEquipmentTypeUsed'))],
    ['Period', [...periods].map((seconds) => `${seconds.replace(/\.0+$/, '')} s`).join(', ')],
  );
  const name =
    labelOf(child(element, 'measurementSiteName')) ?? labelOf(child(element, 'measurementSiteIdentification'));
  const channels = characteristics.map((wrapper) => readChannel(wrapper, siteLane));
  return [{ layer: layer.name, ...identityIn(element), name, place, channels, values: [], facts, element }];
}
