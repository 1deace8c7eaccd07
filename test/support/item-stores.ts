import {
  measured,
  nest,
  PUBLISHED,
  parkingStatus,
  parkingStatuses,
  publicationOf,
  siteValues,
  speed,
} from './item-feeds.ts';
import { tag } from './reading.ts';

export const minute = (number) => new Date(Date.parse(PUBLISHED) + number * 60_000).toISOString();
export const publishedAt = (number, xml) => xml.replaceAll(PUBLISHED, minute(number));

const coordinates = (latitude) =>
  nest('pointByCoordinates/pointCoordinates', tag('latitude', latitude), tag('longitude', 5));

export const carPark = (id, capacity = 100, place = coordinates(52)) =>
  tag(
    `parkingRecord id="${id}" version="1"`,
    nest('parkingName/values/value', `Car park ${id}`),
    tag('parkingNumberOfSpaces', capacity),
    tag('parkingLocation', place),
  );

export const parkingTable = (...carParks) =>
  publicationOf(
    'GenericPublication',
    nest('genericPublicationExtension/parkingTablePublication/parkingTable id="T" version="1"', ...carParks),
  );

/** `vacancies({ A: 5 })` says that A has 5 free spaces. */
export const vacancies = (counts) =>
  parkingStatuses(
    ...Object.entries(counts).map(([id, count]) => parkingStatus(id, tag('parkingNumberOfVacantSpaces', count))),
  );

export const site = (id, place = coordinates(52)) =>
  tag(
    `measurementSiteRecord id="${id}" version="1"`,
    nest('measurementSpecificCharacteristics index="1"/measurementSpecificCharacteristics/specificLane', 'lane2'),
    tag('measurementSiteLocation', place),
  );

export const siteTable = (...sites) =>
  publicationOf('MeasurementSiteTablePublication', tag('measurementSiteTable id="SITES" version="1"', ...sites));

const TABLE_REFERENCE = '<measurementSiteTableReference id="SITES" version="1"/>';

export const speeds = (values) =>
  measured(TABLE_REFERENCE, ...Object.entries(values).map(([id, value]) => siteValues(id, [speed(value)])));

/** Delivers to one supplier of a workspace: by default snapshots, as a pull gives them. */
export function layersOf({ ingest, store }, settings = {}) {
  const target = { id: 'layers', name: 'layers', updates: 'auto', ...settings };
  const query = (layer, more) => ({ layer, supplierId: target.id, ...more });
  const items = async (layer, more = {}) => (await Array.fromAsync(store.items.items(query(layer, more)))).flat();
  const deliver = (xml, arrival = {}) =>
    ingest.deliver(target, [Buffer.from(xml)], { channel: 'pull', source: 'test', ...arrival });
  const values = async (layer, quantity, more) =>
    Object.fromEntries(
      (await items(layer, more)).map(({ id, values }) => [id, values.find((one) => one.quantity === quantity)?.value]),
    );
  return {
    target,
    deliver,
    items,
    update: (xml) => deliver(xml, { channel: 'push' }),
    item: (layer, key, more = {}) => store.items.item(query(layer, { key, ...more })),
    holdings: async () => (await store.items.holdings()).filter(({ supplierId }) => supplierId === target.id),
    vacant: (more = {}) => values('parking', 'vacant-spaces', more),
    capacities: (more = {}) => values('parking', 'capacity', more),
    speeds: (more = {}) => values('measurements', 'speed', more),
  };
}
