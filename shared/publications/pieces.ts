import { typeOf, type XmlElement } from '../document/element.ts';
import { isPublication } from '../model/outer-elements.ts';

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
  'parkingRecordStatus',
  'parkingSite',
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
    controlledZoneTable: ['controlledZone', 'uvarZone', 'urbanVehicleAccessRegulation'],
    parkingPublicationLight: ['parkingSite'],
    deviceTable: ['device'],
    trafficRegulationsFromCompetentAuthorities: ['trafficRegulationOrder'],
    trafficRegulationsByAuthorisedActors: ['activatedRegulation'],
    adHocTrafficRegulations: ['adHocTrafficRegulation'],
    dynamicTrafficRegulations: ['dynamicTrafficRegulation'],
    trafficRegulationsWithoutTrafficRegulationOrder: ['trafficRegulation'],
  }),
);

export const PIECE_NAMES = new Set([...OF_A_PUBLICATION, ...[...PIECES.values()].flat()]);

const piecesOf = (element: XmlElement): string[] | undefined =>
  PIECES.get(element.name) ?? (isPublication(element) ? OF_A_PUBLICATION : undefined);

/** Whether an element, known by its start tag, is read and validated apart from the rest of its message. */
export function isPiece(element: XmlElement): boolean {
  const parent = element.parent;
  if (!parent || !piecesOf(parent)?.includes(element.name)) return false;
  // One group may hold a whole country's locations, so it is cut further.
  return !(
    element.name.startsWith('predefinedLocation') &&
    isPublication(parent) &&
    typeOf(element)?.endsWith('Group')
  );
}

/** The same by names alone, for JSON, where an object's class may follow its content. */
export const isPieceName = (parent: string, name: string): boolean =>
  (parent === 'payload' ? OF_A_PUBLICATION : PIECES.get(parent))?.includes(name) ?? false;

export const holdsPieces = (name: string): boolean => name === 'payload' || PIECES.has(name);
