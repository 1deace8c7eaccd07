import type { PublicationType } from '../type.ts';
import { layer } from './layer.ts';
import { DEVICE_LAYERS, readDevice } from './read-device.ts';

export const cameras: PublicationType = {
  layer,
  parts: [
    {
      publication: 'DevicePublication',
      fills: { layers: DEVICE_LAYERS, with: 'descriptions' },
      isItem: (name) => name === 'device',
      read: (element, { context }) => ({ descriptions: [readDevice(element, context)] }),
    },
  ],
  rules: [],
};
