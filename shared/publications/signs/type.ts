import type { PublicationType } from '../type.ts';
import { layer } from './layer.ts';
import { readSignStatus, readSignUnit } from './read-signs.ts';
import { imageFormat } from './rules/image-format.ts';

const layers = [layer.name];

export const signs: PublicationType = {
  layer,
  parts: [
    {
      publication: 'VmsTablePublication',
      fills: { layers, with: 'descriptions' },
      isItem: (name) => name === 'vmsUnitRecord' || name === 'vmsController',
      read: (element, { context }) => ({ descriptions: readSignUnit(element, context) }),
    },
    {
      publication: 'VmsPublication',
      fills: { layers, with: 'statuses' },
      isItem: (name) => name === 'vmsUnit' || name === 'vmsControllerStatus',
      read: (element, { context }) => ({ statuses: readSignStatus(element, context) }),
    },
  ],
  rules: [imageFormat],
};
