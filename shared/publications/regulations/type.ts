import type { PublicationPart, PublicationType } from '../type.ts';
import { layer } from './layer.ts';
import { isOrder, readOrder } from './read-order.ts';

const ZONES = ['controlledZone', 'uvarZone', 'urbanVehicleAccessRegulation'];

const part = (publication: string, isItem: PublicationPart['isItem']): PublicationPart => ({
  publication,
  fills: { layers: [layer.name], with: 'descriptions' },
  isItem,
  read: (element, { context }) => ({ descriptions: [readOrder(element, context)] }),
});

export const regulations: PublicationType = {
  layer,
  parts: [
    part('TrafficRegulationPublication', isOrder),
    part('ControlledZoneTablePublication', (name) => ZONES.includes(name)),
  ],
  rules: [],
};
