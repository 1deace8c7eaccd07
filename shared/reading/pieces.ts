import { typeOf, type XmlElement } from '../xml/element.ts';

const OF_A_PUBLICATION = [
  'situation',
  'siteMeasurements',
  'elaboratedData',
  'physicalQuantity',
  'vmsUnit',
  'vmsControllerStatus',
  'predefinedLocationContainer',
  'predefinedLocationReference',
  'parkingStatusInformation',
  'energyInfrastructureSiteStatus',
  'trafficView',
  'device',
  'status',
  'allFaultsOfSingleDevice',
  'activationStatus',
  'predefinedCondition',
  'tmplanOperation',
  'warningWithoutRegulation',
];

/** By parent, the repeated children at which a large message can be cut. */
const PIECES = new Map<string, string[]>(
  Object.entries({
    payload: OF_A_PUBLICATION,
    payloadPublication: OF_A_PUBLICATION,
    D2Payload: OF_A_PUBLICATION,
    measurementSiteTable: ['measurementSiteRecord', 'measurementSite'],
    vmsUnitTable: ['vmsUnitRecord'],
    vmsControllerTable: ['vmsController'],
    predefinedLocationSet: ['predefinedLocation'],
    predefinedLocationContainer: ['predefinedLocation'],
    predefinedLocationReference: ['predefinedLocation'],
    parkingTable: ['parkingRecord', 'hierarchyElementGeneral'],
    parkingStatusPublication: ['parkingRecordStatus'],
    parkingVehiclesPublication: ['parkingVehicle'],
    parkingFacilityTable: ['parkingArea', 'parkingFacility'],
    parkingFacilityTableStatusPublication: ['parkingAreaStatus', 'parkingFacilityStatus'],
    energyInfrastructureTable: ['energyInfrastructureSite'],
    controlledZoneTable: ['controlledZone', 'uvarZone'],
    deviceTable: ['device'],
    trafficRegulationsFromCompetentAuthorities: ['trafficRegulationOrder'],
  }),
);

/** National Highways writes version 3's JSON form as XML, under the root `D2Payload`. */
export const isPublication = ({ name }: XmlElement): boolean => PIECES.get(name) === OF_A_PUBLICATION;

/** Whether an element, known by its start tag, is read and validated apart from the rest of its message. */
export function isPiece(element: XmlElement): boolean {
  const parent = element.parent;
  if (!parent || !PIECES.get(parent.name)?.includes(element.name)) return false;
  // One group may hold a whole country's locations, so it is cut further.
  return !(
    element.name.startsWith('predefinedLocation') &&
    isPublication(parent) &&
    typeOf(element)?.endsWith('Group')
  );
}
