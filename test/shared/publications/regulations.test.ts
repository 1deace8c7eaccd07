import { describe, expect, it } from 'vitest';
import { statusAt } from '../../../shared/datex/validity/status.ts';
import { nest, readItems, valuesOf } from '../../support/item-feeds.ts';
import { gml, tag, words } from '../../support/reading.ts';

const NOT = tag('negate', true);
const condition = (...content) => tag('conditions', ...content);
const set = (operator, ...members) => tag('operator', operator) + members.join('');
const vehicles = (content, more = '') => condition(more, tag('vehicleCharacteristics', content));
const times = (from, until = '', more = '') =>
  nest(
    'validityByOrder/validityTimeSpecification',
    tag('overallStartTime', `${from}T00:00:00Z`),
    until && tag('overallEndTime', `${until}T00:00:00Z`),
    more,
  );
const NO_ENTRY = tag('typeOfRegulation xsi:type="AccessRestriction"', tag('accessRestrictionType', 'noEntry'));
const regulation = (conditions, type = NO_ENTRY) => tag('trafficRegulation', type, tag('condition', conditions));
const order = (...content) => readItems(tag('trafficRegulationOrder id="O"', ...content)).descriptions[0];
const statusesOn = ({ validity }, ...days) =>
  days.map((day) => statusAt({ state: 'live', summary: { validity } }, Date.parse(`${day}T12:00:00Z`)));

describe('in words', () => {
  const heavy = vehicles(
    tag('vehicleType', 'lorry') +
      tag('grossWeightCharacteristic', tag('comparisonOperator', 'greaterThan'), tag('grossVehicleWeight', 7.5)),
  );
  const buses = vehicles(tag('vehicleType', 'bus'), NOT);

  it('says what holds for whom and when', () => {
    const conditions = set('and', condition(times('2026-03-01', '2999-01-01')), heavy, buses);
    expect(order(regulation(conditions)).facts).toEqual([
      ['What', 'No entry'],
      ['Who', 'Lorry over 7.5 t'],
      ['Exempt', 'Bus'],
      ['When', 'From 2026-03-01 00:00 UTC'],
    ]);
  });

  it('takes negated vehicles in a list of alternatives for exempt', () => {
    expect(order(regulation(set('or', heavy, buses))).facts).toContainEqual(['Exempt', 'Bus']);
  });

  it('keeps the brackets of nested conditions', () => {
    const clean = condition(
      set('and', vehicles(tag('fuelType', 'diesel')), vehicles(nest('emissions/emissionClassificationEuro', 'euro6'))),
    );
    const exempt = condition(NOT, set('or', clean, vehicles(tag('fuelType', 'battery'))));
    expect(order(regulation(set('and', exempt))).facts).toContainEqual(['Exempt', '(diesel and euro 6) or battery']);
  });

  it.each([
    [
      'SpeedLimit',
      tag('maxValue', tag('numericValue', 50), tag('unitOfMeasure', 'kilometresPerHour')),
      'speed limit 50 km/h',
      50,
    ],
    ['MaxSpeedLimit', tag('numericalValue', 30) + tag('unitOfMeasure', 'milesPerHour'), 'speed limit 30 mph', 48],
    ['CompulsoryMinSpeed', tag('numericalValue', 60), 'compulsory min speed 60 km/h', undefined],
  ])('reads a %s', (type, content, kind, limit) => {
    expect(valuesOf(order(regulation('', tag(`typeOfRegulation xsi:type="${type}"`, content))))).toEqual({
      kind,
      'speed-limit': limit,
    });
  });
});

describe('in force', () => {
  it('is while any of its regulations is, within the order', () => {
    const read = order(
      times('2026-02-01'),
      regulation(times('2026-01-01', '2026-03-01')),
      regulation(times('2026-05-01', '2026-06-01')),
    );
    expect(statusesOn(read, '2026-01-15', '2026-02-15', '2026-04-01', '2026-05-15', '2026-07-01')).toEqual([
      'planned',
      'active',
      'paused',
      'active',
      'expired',
    ]);
  });

  it('is not ended by the end of an exemption', () => {
    const exemption = condition(
      NOT,
      set('and', vehicles(tag('fuelType', 'diesel')), condition(times('2026-01-01', '2026-02-01'))),
    );
    expect(
      statusesOn(order(regulation(set('and', condition(times('2026-01-01')), exemption))), '2026-01-15', '2026-03-01'),
    ).toEqual(['active', 'active']);
  });

  it('pauses in a negated period', () => {
    const read = order(regulation(set('and', condition(NOT, times('2026-08-01', '2026-09-01')))));
    expect(statusesOn(read, '2026-07-15', '2026-08-15')).toEqual(['active', 'paused']);
  });

  it('is not once withdrawn, whatever its times', () => {
    expect(statusesOn(order(tag('status', 'withdrawn'), regulation(times('2026-01-01'))), '2026-02-01')).toEqual([
      'suspended',
    ]);
  });
});

describe('its place', () => {
  const shapesOf = ({ place }) => place.sites.flatMap(({ shapes }) => shapes.map(({ coordinates }) => coordinates));
  const line = [
    [5, 52],
    [5.1, 52.1],
  ];

  it('is longitude first in GeoJSON and latitude first in GML, and no exempt place', () => {
    const json = nest(
      'locationByOrder/geoJsonGeometry',
      JSON.stringify({ type: 'MultiLineString', coordinates: [line] }),
    );
    const exempt = condition(NOT, tag('locationByOrder', gml('53 6 53.1 6.1')));
    const conditions = set('and', condition(json), condition(tag('implementedLocation', gml('52 5 52.1 5.1'))), exempt);
    expect(shapesOf(order(regulation(conditions)))).toEqual([line, line]);
  });

  it.each(['{"type":', 'null', '{"type":"LineString","coordinates":[["a",1],7]}'])(
    'is none for the GeoJSON %s',
    (text) => {
      expect(shapesOf(order(regulation(nest('locationByOrder/geoJsonGeometry', text))))).toEqual([]);
    },
  );
});

it.each(['controlledZone', 'uvarZone', 'urbanVehicleAccessRegulation'])(
  'reads a %s with its orders as one item',
  (name) => {
    const inner = tag(
      'trafficRegulationOrder id="O"',
      words('issuingAuthority', 'Town'),
      regulation(times('2026-01-01')),
    );
    const { descriptions } = readItems(
      tag(`${name} id="Z"`, words('name', 'Centre'), tag('controlledZoneType', 'lowEmissionZone'), inner),
    );
    expect(descriptions).toMatchObject([{ id: 'Z', name: 'Centre', validity: { start: Date.UTC(2026, 0) } }]);
    expect(valuesOf(descriptions[0])).toEqual({ kind: 'low emission zone', authority: 'Town' });
  },
);
