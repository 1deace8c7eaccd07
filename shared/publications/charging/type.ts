import type { PublicationType } from '../type.ts';
import { layer } from './layer.ts';
import { readChargingSite } from './read-site.ts';
import { readChargingStatus } from './read-status.ts';

const layers = [layer.name];

export const charging: PublicationType = {
  layer,
  parts: [
    {
      publication: 'EnergyInfrastructureTablePublication',
      fills: { layers, with: 'descriptions' },
      isItem: (name) => name === 'energyInfrastructureSite',
      read: (element, { context }) => ({ descriptions: readChargingSite(element, context) }),
    },
    {
      publication: 'EnergyInfrastructureStatusPublication',
      fills: { layers, with: 'statuses' },
      isItem: (name) => name === 'energyInfrastructureSiteStatus',
      read: (element, options) => ({ statuses: readChargingStatus(element, options) }),
    },
  ],
  rules: [],
};
