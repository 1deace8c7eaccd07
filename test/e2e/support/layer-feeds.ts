import { publication } from '../../support/feeds.ts';

const text = (words) => `<values><value lang="en">${words}</value></values>`;
const coordinates = ([latitude, longitude]) =>
  `<pointByCoordinates><pointCoordinates><latitude>${latitude}</latitude><longitude>${longitude}</longitude></pointCoordinates></pointByCoordinates>`;
const HEADER =
  '<headerInformation><confidentiality>noRestriction</confidentiality><informationStatus>real</informationStatus></headerInformation>';

const version2 = (type, parts, time) => publication(parts, { time }).replace('SituationPublication', type);

/** Each site is `{ id, name, at: [latitude, longitude], speeds }`, with one speed for each lane, or null for none. */
export function siteTable(sites, time) {
  const lane = (_, index) =>
    `<measurementSpecificCharacteristics index="${index + 1}"><measurementSpecificCharacteristics><specificLane>lane${index + 1}</specificLane>` +
    '<specificMeasurementValueType>trafficSpeed</specificMeasurementValueType></measurementSpecificCharacteristics></measurementSpecificCharacteristics>';
  const site = ({ id, name, at, speeds }) =>
    `<measurementSiteRecord id="${id}" version="1"><measurementSiteName>${text(name)}</measurementSiteName>${speeds.map(lane).join('')}` +
    `<measurementSiteLocation xsi:type="Point">${coordinates(at)}</measurementSiteLocation></measurementSiteRecord>`;
  const table = [
    HEADER,
    '<measurementSiteTable id="LOOPS" version="1">',
    ...sites.map(site),
    '</measurementSiteTable>',
  ];
  return version2('MeasurementSiteTablePublication', table, time);
}

export function measuredSpeeds(sites, time) {
  const value = (speed, index) =>
    `<measuredValue index="${index + 1}"><measuredValue><basicData xsi:type="TrafficSpeed"><averageVehicleSpeed>` +
    `${speed === null ? '<dataError>true</dataError>' : ''}<speed>${speed ?? 0}</speed></averageVehicleSpeed></basicData></measuredValue></measuredValue>`;
  const site = ({ id, speeds }) =>
    `<siteMeasurements><measurementSiteReference id="${id}" version="1" targetClass="MeasurementSiteRecord"/>` +
    `<measurementTimeDefault>${time}</measurementTimeDefault>${speeds.map(value).join('')}</siteMeasurements>`;
  const table = '<measurementSiteTableReference id="LOOPS" version="1" targetClass="MeasurementSiteTable"/>';
  return version2('MeasuredDataPublication', [table, HEADER, ...sites.map(site)], time);
}

const charging = (type, parts, time) =>
  '<d2:payload xmlns:d2="http://datex2.eu/schema/3/d2Payload" xmlns:com="http://datex2.eu/schema/3/common" ' +
  'xmlns="http://datex2.eu/schema/3/energyInfrastructure" xmlns:fac="http://datex2.eu/schema/3/facilities" ' +
  'xmlns:loc="http://datex2.eu/schema/3/locationReferencing" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ' +
  `xsi:type="EnergyInfrastructure${type}Publication" lang="en" modelBaseVersion="3"><com:publicationTime>${time}</com:publicationTime>` +
  '<com:publicationCreator><com:country>nl</com:country><com:nationalIdentifier>TEST</com:nationalIdentifier></com:publicationCreator>\n' +
  `${parts.join('\n')}\n</d2:payload>`;

/** Each site is `{ id, name, at, statuses }`, with one status for each refill point. */
export function chargingTable(sites, time) {
  const point = (id) =>
    `<refillPoint xsi:type="ElectricChargingPoint" id="${id}" version="1"><connector><connectorType>iec62196T2</connectorType>` +
    '<maxPowerAtSocket>22000</maxPowerAtSocket></connector></refillPoint>';
  const site = ({ id, name, at, statuses }) =>
    `<energyInfrastructureSite id="${id}" version="1"><fac:name>${text(name).replace(/<\/?/g, '$&com:')}</fac:name>` +
    `<fac:locationReference xsi:type="loc:PointLocation">${coordinates(at).replace(/<\/?/g, '$&loc:')}</fac:locationReference>` +
    `<energyInfrastructureStation id="${id}-S" version="1">${statuses.map((_, index) => point(`${id}-${index}`)).join('')}` +
    '</energyInfrastructureStation></energyInfrastructureSite>';
  const table = [
    '<energyInfrastructureTable id="PLUGS" version="1">',
    ...sites.map(site),
    '</energyInfrastructureTable>',
  ];
  return charging('Table', table, time);
}

export function chargingStatus(sites, time) {
  const reference = (id) => `<fac:reference targetClass="fac:FacilityObject" id="${id}" version="1"/>`;
  const point = (id, status) =>
    `<refillPointStatus xsi:type="ElectricChargingPointStatus">${reference(id)}<status>${status}</status></refillPointStatus>`;
  const site = ({ id, statuses }) =>
    `<energyInfrastructureSiteStatus>${reference(id)}<energyInfrastructureStationStatus>${reference(`${id}-S`)}` +
    `${statuses.map((status, index) => point(`${id}-${index}`, status)).join('')}</energyInfrastructureStationStatus></energyInfrastructureSiteStatus>`;
  return charging('Status', sites.map(site), time);
}
