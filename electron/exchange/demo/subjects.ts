import type { Subject } from './scenario.ts';

const of =
  (type: string, element: string, before: Subject['details'] = {}) =>
  (value: string, after: Subject['details'] = {}): Subject => ({
    type,
    details: { ...before, [element]: value, ...after },
  });

const MANDATORY = { complianceOption: 'mandatory' };

export const accident = of('Accident', 'accidentType');
export const traffic = of('AbnormalTraffic', 'abnormalTrafficType');
export const vehicle = of('VehicleObstruction', 'vehicleObstructionType');
export const obstruction = of('GeneralObstruction', 'obstructionType');
export const animals = of('AnimalPresenceObstruction', 'animalPresenceType');
export const nature = of('EnvironmentalObstruction', 'environmentalObstructionType');
export const weather = of('PoorEnvironmentConditions', 'poorEnvironmentType');
export const wetRoad = of('WeatherRelatedRoadConditions', 'weatherRelatedRoadConditionType');
export const soiledRoad = of('NonWeatherRelatedRoadConditions', 'nonWeatherRelatedRoadConditionType');
export const maintenance = of('MaintenanceWorks', 'roadMaintenanceType');
export const construction = of('ConstructionWorks', 'constructionWorkType');
export const publicEvent = of('PublicEvent', 'publicEventType');
export const fault = of('EquipmentOrSystemFault', 'equipmentOrSystemFaultType');
export const measure = of('RoadOrCarriagewayOrLaneManagement', 'roadOrCarriagewayOrLaneManagementType', MANDATORY);
export const diversion = of('ReroutingManagement', 'reroutingManagementType', { complianceOption: 'advisory' });

export const speedLimit = (temporarySpeedLimit: number): Subject =>
  of('SpeedManagement', 'speedManagementType', MANDATORY)('speedRestrictionInOperation', { temporarySpeedLimit });

export const safety = (subject: Subject): Subject => ({ ...subject, safetyRelated: true });
