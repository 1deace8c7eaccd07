import type { PublicationType } from '../type.ts';
import { layer } from './layer.ts';
import { readCarPark } from './read-car-park.ts';
import { readOccupancy } from './read-occupancy.ts';
import { spacesOverCapacity } from './rules/spaces-over-capacity.ts';

const layers = [layer.name];
const CAR_PARKS = ['parkingRecord', 'parkingFacility', 'parkingArea', 'hierarchyElementGeneral'];
const STATUSES = ['parkingRecordStatus', 'parkingFacilityStatus', 'parkingAreaStatus', 'parkingStatusInformation'];

export const parking: PublicationType = {
  layer,
  parts: [
    {
      publication: 'ParkingTablePublication',
      extensions: ['parkingTablePublication', 'parkingFacilityTablePublication'],
      fills: { layers, with: 'descriptions' },
      isItem: (name) => CAR_PARKS.includes(name),
      read: (element, { context }) => ({ descriptions: readCarPark(element, context) }),
    },
    {
      publication: 'ParkingStatusPublication',
      extensions: ['parkingStatusPublication', 'parkingFacilityTableStatusPublication'],
      fills: { layers, with: 'statuses' },
      isItem: (name) => STATUSES.includes(name),
      read: (element, options) => ({ statuses: readOccupancy(element, options) }),
    },
    {
      publication: 'ParkingPublicationLight',
      // A site is its own status, which ages even where its bytes stay the same.
      fills: { layers, with: 'statuses' },
      isItem: (name) => name === 'parkingSite',
      read: (element, options) => ({
        descriptions: readCarPark(element, options.context),
        statuses: readOccupancy(element, options),
      }),
    },
  ],
  rules: [spacesOverCapacity],
};
