import { describe, expect, it } from 'vitest';
import { summarise } from '../../../shared/publications/measurements/summarise.ts';
import { flow, nest, readItems, siteValues, speed, valuesOf } from '../../support/item-feeds.ts';
import { at, tag, words } from '../../support/reading.ts';

const TIME = '2026-01-05T08:55:00Z';
const sampleOf = (xml, defaults = undefined) => readItems(xml, defaults).samples[0];
const numbersOf = (...values) => sampleOf(siteValues('S', values)).values.map(({ value }) => value);
const reference = nest('pertinentLocation', '<predefinedLocationReference id="L1" version="2"/>');
const travelTime = (seconds) => nest('travelTime/duration', seconds);
const elaborated = (data, more = '') => tag('elaboratedData', more, tag('basicData xsi:type="TravelTimeData"', data));

describe('a site', () => {
  const length = (operator, metres) =>
    tag('lengthCharacteristic', tag('comparisonOperator', operator), tag('vehicleLength', metres));
  const channel = (index, lane, vehicles) =>
    nest(
      `measurementSpecificCharacteristics index="${index}"/measurementSpecificCharacteristics`,
      lane,
      tag('specificMeasurementValueType', 'trafficFlow'),
      vehicles && tag('specificVehicleCharacteristics', vehicles),
    );

  it('names the lane and the vehicles of each index', () => {
    const [site] = readItems(
      tag(
        'measurementSite id="S" version="4"',
        words('measurementSiteName', 'Bridge'),
        channel(0, tag('specificLane', 'lane2'), length('lessThan', 5.6)),
        channel(11, nest('specificLane/laneNumber', 3), tag('vehicleType', 'anyVehicle')),
        channel(101, '', tag('fuelType', 'battery')),
        channel(102, '', ''),
      ),
    ).descriptions;
    expect(site).toMatchObject({ id: 'S', version: '4', name: 'Bridge' });
    expect(site.channels.map(({ index, lane, vehicles }) => [index, lane, vehicles])).toEqual([
      [0, 'lane 2', 'under 5.6 m'],
      [11, 'lane 3', 'all'],
      [101, undefined, 'other'],
      [102, undefined, 'all'],
    ]);
  });

  it('takes the lane from its location where that names one', () => {
    const location = nest('measurementSiteLocation/affectedCarriagewayAndLanes/lane', 'lane1');
    const [site] = readItems(tag('measurementSiteRecord id="S"', channel(1, '', ''), location)).descriptions;
    expect(site.channels[0].lane).toBe('lane 1');
  });

  it('is also a predefined location, once there are values for it', () => {
    const xml = tag(
      'predefinedLocationContainer id="L1"',
      words('predefinedLocationName', 'A to B'),
      tag('location', at('locationForDisplay', 52, 5)),
    );
    expect(readItems(xml).descriptions).toMatchObject([
      { layer: 'measurements', id: 'L1', name: 'A to B', needsValues: true },
    ]);
  });
});

describe('measured values', () => {
  it('tells no data from 0', () => {
    const error = tag('dataError', true);
    const fromNothing = nest('averageVehicleSpeed numberOfInputValuesUsed="0"/speed', 0);
    const noFlow = nest('vehicleFlow numberOfInputValuesUsed="0"/vehicleFlowRate', 0);
    expect(numbersOf(speed(0), flow(0), noFlow)).toEqual([0, 0, 0]);
    expect(
      numbersOf(speed('-1.0'), speed(255), speed(80, error), flow(0, error), fromNothing, speed('NaN'), speed('')),
    ).toEqual(Array(7).fill(null));
  });

  it.each([
    ['version 2', 'measuredValue index="1"/measuredValue', tag('measurementEquipmentFault'), 'basicData', speed(80)],
    ['version 3', 'physicalQuantity index="1"/physicalQuantity', tag('physicalQuantityFault'), 'basicData', speed(80)],
    ['version 1', 'measuredValue index="1"', '', 'basicDataValue', tag('fault', true) + tag('averageVehicleSpeed', 80)],
  ])('gives no value beside a fault in %s', (_, path, fault, name, data) => {
    const xml = tag('siteMeasurements', tag('measurementSiteReference', 'S'), nest(path, fault, tag(name, data)));
    expect(sampleOf(xml)).toMatchObject({ id: 'S', values: [{ quantity: 'speed', value: null, index: 1 }] });
  });

  it('gives wind in km/h in every version', () => {
    const winds = [nest('wind/windSpeed', 36), nest('wind/windSpeed/speed', 36), nest('wind/windSpeed/windSpeed', 10)];
    expect(numbersOf(...winds)).toEqual([36, 36, 36]);
  });

  it("does not take an extension's speed for a standard one", () => {
    expect(numbersOf(speed(80) + nest('trafficSpeedExtension/probes/speed', 70))).toEqual([80]);
  });

  it('keeps a time that differs from the default, and a position of its own', () => {
    const own = tag('measurementOrCalculationTime', TIME) + tag('pertinentLocation', at('locationForDisplay', 52, 5));
    const { values, place } = sampleOf(siteValues('S', [own + speed(80), flow(60)]));
    expect(values.map(({ time }) => time)).toEqual([Date.parse(TIME), undefined]);
    expect(place.sites[0].display).toEqual([5, 52]);
  });
});

describe('elaborated values', () => {
  it.each([
    [
      'version 1',
      nest(
        'elaboratedData id="changes"/basicDataValue',
        tag('time', TIME),
        nest('affectedLocation/locationContainedInGroup/predefinedLocationReference', 'L1'),
        tag('travelTime', 90),
      ),
    ],
    ['version 2', elaborated(tag('measurementOrCalculationTime', TIME) + reference + travelTime(90))],
    [
      'version 3',
      tag(
        'physicalQuantity',
        reference,
        tag('basicData', nest('measurementOrCalculationTime/period/endOfPeriod', TIME), travelTime(90)),
      ),
    ],
  ])('finds the section, the time and the travel time in %s', (_, xml) => {
    const sample = sampleOf(xml);
    expect(sample).toMatchObject({ id: 'L1', time: Date.parse(TIME), place: undefined });
    expect(valuesOf(sample)).toEqual({ 'travel-time': 90 });
  });

  it('says that a section without a travel time has none', () => {
    const sample = sampleOf(elaborated(reference + nest('freeFlowTravelTime/duration', 60)));
    expect(valuesOf(sample)).toEqual({ 'free-flow-travel-time': 60, 'travel-time': null });
  });

  it('keeps a forecast apart from the present, also by default', () => {
    const ahead = tag('measurementOrCalculationTime', '2026-01-05T09:15:00Z') + reference + travelTime(90);
    const forecast = sampleOf(elaborated(ahead, tag('forecast', true)), { time: Date.parse(TIME) });
    expect(forecast).toMatchObject({ time: Date.parse(TIME), values: [{ quantity: 'forecast-travel-time' }] });
    expect(valuesOf(sampleOf(elaborated(ahead), { isForecast: true }))).toEqual({ 'forecast-travel-time': 90 });
    expect(valuesOf(sampleOf(elaborated(ahead, tag('forecast', false)), { isForecast: true }))).toEqual({
      'travel-time': 90,
    });
  });

  it('knows an entry without a reference by its location', () => {
    const idAt = (latitude, seconds) =>
      sampleOf(elaborated(tag('pertinentLocation', at('locationForDisplay', latitude, 5)) + travelTime(seconds))).id;
    expect(idAt(52, 90)).toBe(idAt(52, 120));
    expect(idAt(52, 90)).not.toBe(idAt(53, 90));
  });

  it('gives each value of a time profile its own time', () => {
    const step = (time, seconds) =>
      tag('basicData', nest('measurementOrCalculationTime/timeValue', time), travelTime(seconds));
    const { time, values } = sampleOf(
      tag('physicalQuantity', reference, step('2026-01-05T08:50:00Z', 80), step(TIME, 90)),
    );
    expect(values.map((value) => value.time ?? time)).toEqual([Date.parse('2026-01-05T08:50:00Z'), Date.parse(TIME)]);
  });
});

describe("a site's summary", () => {
  const value = (quantity, number, lane = undefined, vehicles = undefined) => ({
    quantity,
    value: number,
    lane,
    vehicles,
  });

  it('counts each vehicle once', () => {
    const flows = [
      value('flow', 600, '1', 'car'),
      value('flow', 700, '1', 'all'),
      value('flow', null, '2', 'all'),
      value('flow', 60, '2', 'car'),
      value('flow', 40, '2', 'lorry'),
    ];
    expect(summarise(flows).flow).toBe(800);
    expect(summarise([...flows, value('flow', 810, 'all lanes', 'all')]).flow).toBe(810);
    expect(summarise([value('flow', 600), value('flow', 100), value('flow', 700)]).flow).toBe(700);
  });

  it('weights speeds by their flows, also where lanes have no names', () => {
    const lanes = [900, 100].map((number) => value('flow', number, undefined, 'all'));
    const speeds = [100, 50].map((number) => value('speed', number, undefined, 'all'));
    expect(summarise([...lanes, ...speeds])).toEqual({ flow: 1000, speed: 95 });
    expect(summarise(speeds).speed).toBe(75);
  });

  it('has no data only where no lane has any', () => {
    expect(summarise([value('speed', null, '1'), value('speed', 0, '2')]).speed).toBe(0);
    expect(summarise([value('speed', null, '1'), value('speed', null, '2')]).speed).toBeNull();
  });
});
