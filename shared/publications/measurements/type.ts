import type { PublicationType } from '../type.ts';
import { layer } from './layer.ts';
import { readSite } from './read-site.ts';
import { readElaboratedData, readSiteMeasurements } from './read-values.ts';

const layers = [layer.name];

export const measurements: PublicationType = {
  layer,
  parts: [
    {
      publication: 'MeasurementSiteTablePublication',
      fills: { layers, with: 'descriptions' },
      isItem: (name) => name === 'measurementSiteRecord' || name === 'measurementSite',
      read: (element, { context }) => ({ descriptions: readSite(element, context) }),
    },
    {
      publication: 'MeasuredDataPublication',
      fills: { layers, with: 'samples' },
      isItem: (name) => name === 'siteMeasurements',
      read: (element, options) => ({ samples: readSiteMeasurements(element, options) }),
    },
    {
      publication: 'ElaboratedDataPublication',
      fills: { layers, with: 'samples' },
      isItem: (name) => name === 'elaboratedData' || name === 'physicalQuantity',
      read: (element, options) => ({ samples: readElaboratedData(element, options) }),
    },
  ],
  rules: [],
};
