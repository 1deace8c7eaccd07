import { expect, it } from 'vitest';
import { nest, readItems, valuesOf } from '../../support/item-feeds.ts';
import { at, tag, words } from '../../support/reading.ts';

const connector = (type, watts) => tag('connector', tag('connectorType', type), tag('maxPowerAtSocket', watts));
const station = (id, ...content) => tag(`energyInfrastructureStation id="${id}"`, ...content);
const pointsOf = (...content) => readItems(tag('energyInfrastructureSite id="Site"', ...content)).descriptions;
const statusOf = (stationId, pointId, ...content) =>
  readItems(
    nest(
      `energyInfrastructureSiteStatus id="Site"/energyInfrastructureStationStatus id="${stationId}"/refillPointStatus`,
      `<reference id="${pointId}"/>`,
      ...content,
    ),
  ).statuses[0];

it("gives a point its site's name, its station's position, and its greatest power", () => {
  const point = tag(
    'refillPoint id="NL*TST*E0001*1"',
    connector('iec62196T2', 22_000),
    connector('iec62196T2COMBO', 150_000),
  );
  const [read] = pointsOf(
    words('additionalInformation', 'Market'),
    station('A', tag('locationReference', at('coordinatesForDisplay', 52, 5)), point),
  );
  expect(read).toMatchObject({
    id: 'NL*TST*E0001*1',
    name: 'Market',
    group: 'Site',
    place: { sites: [{ display: [5, 52] }] },
  });
  expect(valuesOf(read)).toEqual({ power: 150_000, connectors: 'Type 2, CCS 2' });
  expect(read.facts).toContainEqual(['Connector', 'CCS 2, 150 kW']);
  expect(statusOf('another', 'NL*TST*E0001*1').key).toBe(read.key);
});

it('tells points apart whose ids start again in each station', () => {
  const points = pointsOf(station('A', tag('refillPoint id="1"')), station('B', tag('refillPoint id="1"')));
  expect(points.map(({ key }) => key === statusOf('B', '1').key)).toEqual([false, true]);
});

it('keeps a site that lists no points', () => {
  expect(pointsOf(words('name', 'Depot'))).toMatchObject([{ id: 'Site', name: 'Depot' }]);
});

it('takes kilowatts written as watts for impossible', () => {
  const [point] = pointsOf(station('A', tag('refillPoint id="1"', connector('chademo', 50))));
  expect(point.values[0]).toMatchObject({ quantity: 'power', value: null, flaw: 'impossible' });
});

it('puts prices in words', () => {
  const price = (type, value, more = '') => tag('energyPrice', tag('priceType', type), tag('value', value), more);
  const tax = tag('taxIncluded', false) + tag('taxRate', 21);
  const late = tag('timeBasedApplicability', tag('fromMinute', 45), tag('toMinute', 0));
  const rate = nest(
    'energyProduct/energyRate',
    tag('ratePolicy', 'adHoc'),
    tag('applicableCurrency', 'EUR'),
    price('pricePerKWh', 0.5, tax),
    price('pricePerMinute', 0.1, late),
  );
  expect(pointsOf(station('A', tag('refillPoint id="1"'), rate))[0].facts).toContainEqual([
    'Price, ad hoc',
    '0.50 EUR per kWh plus 21% tax; 0.10 EUR per minute after 45 min',
  ]);
  expect(statusOf('A', '1', tag('energyRateUpdate', price('pricePerKWh', 0.45))).facts).toEqual([
    ['New price', '0.45 per kWh'],
  ]);
});

it.each([
  ['outOfOrder', 'outOfOrder'],
  ['OUTOFORDER', 'outOfOrder'],
  ['Available', 'available'],
])("gives the status %s in the standard's word", (written, word) => {
  expect(valuesOf(statusOf('A', '1', tag('status', written)))).toEqual({ status: word });
});
