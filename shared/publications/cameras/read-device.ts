import { enumOf, labelOf } from '../../datex/values.ts';
import { child, descendant, textOf, type XmlElement } from '../../document/element.ts';
import { describePlace } from '../../locations/place-names.ts';
import type { ReadingContext } from '../../model/situation.ts';
import { factsOf, identityIn, wordsIn } from '../items/fields.ts';
import { type ReadDescription, readItemPlace } from '../layer.ts';
import { layer as measurements } from '../measurements/layer.ts';
import { layer as signs } from '../signs/layer.ts';
import { layer as cameras } from './layer.ts';

export const DEVICE_LAYERS = [cameras.name, signs.name, measurements.name];

function layerOf(type: string): string {
  if (/camera|cctv|webcam/i.test(type)) return cameras.name;
  return /^vms$|messageSign/i.test(type) ? signs.name : measurements.name;
}

/** A list of devices is the table of cameras, of signs, and of whatever else a supplier sends values for. */
export function readDevice(element: XmlElement, context: ReadingContext): ReadDescription {
  const url = descendant(element, 'deviceUrl') ?? descendant(element, 'urlLinkAddress');
  const type = child(element, 'typeOfDevice');
  const layer = layerOf(enumOf(type) ?? (url ? 'camera' : ''));
  const place = readItemPlace(child(element, 'pointLocation'), context);
  const ownName = labelOf(child(element, 'physicalDeviceDetails', 'name'));
  return {
    layer,
    ...identityIn(element),
    name: ownName ?? place?.names.road ?? (place && describePlace(place.names, true)),
    place,
    values: url && layer === cameras.name ? [{ quantity: 'url', value: textOf(url) ?? null, element: url }] : [],
    facts: factsOf(
      ['Place', place && describePlace(place.names, true)],
      ['Province', labelOf(descendant(element, 'province'))],
      ['Note', labelOf(child(element, 'additionalDeviceInformation'))],
      ['Device', layer === measurements.name && wordsIn([type])],
    ),
    needsValues: layer === measurements.name || undefined,
    element,
  };
}
