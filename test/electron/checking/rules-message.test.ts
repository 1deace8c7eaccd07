import { describe, expect, it } from 'vitest';
import { RULES } from '../../../shared/rules/registry.ts';
import { assess } from '../../support/assess.ts';
import { point, publication, record, situation, V2 } from '../../support/feeds.ts';
import {
  flow,
  image,
  measured,
  parkingStatus,
  parkingStatuses,
  signShowing,
  siteValues,
  speed,
} from '../../support/item-feeds.ts';
import { carPark, parkingTable } from '../../support/item-stores.ts';
import { expectFinding } from '../../support/rule-cases.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const feed = (options = {}, head = {}) => publication([situation('S', record('R', options))], head);
const edited = (from, to, options = {}) => feed(options).replace(from, to);
const saying = (comment) => feed({ comment });
const placed = (latitude, longitude) => feed({ location: point(latitude, longitude) });
const period = (start, end, name = 'validPeriod') =>
  `<${name}><startOfPeriod>2026-01-${start}:00:00Z</startOfPeriod><endOfPeriod>2026-01-${end}:00:00Z</endOfPeriod></${name}>`;
const during = (periods) => feed({ end: '2026-01-10T08:00:00Z', periods });
const nightly = (from) =>
  during(
    `<validPeriod><recurringTimePeriodOfDay><startTimeOfPeriod>${from}</startTimeOfPeriod></recurringTimePeriodOfDay></validPeriod>`,
  );
const flag = (value) =>
  `<situationRecordExtension><safetyRelatedMessage>${value}</safetyRelatedMessage></situationRecordExtension>`;
const flagged = (value, type = 'Accident', details = '<accidentType>accident</accidentType>') =>
  feed({ type, details: flag(value) + details });
const lanes = (restricted, open = 0) =>
  feed({
    details: `<impact><numberOfLanesRestricted>${restricted}</numberOfLanesRestricted><numberOfOperationalLanes>${open}</numberOfOperationalLanes><originalNumberOfLanes>2</originalNumberOfLanes></impact>`,
  });
const holding = (name, value, beside = '') => feed({ details: `<data>${beside}<${name}>${value}</${name}></data>` });
const line = (numbers, attributes = '') =>
  feed({
    location: `<groupOfLocations><gmlLineString${attributes}><posList>${numbers}</posList></gmlLineString></groupOfLocations>`,
  });
const displayed = (numbers) =>
  line(numbers).replace(
    '<gmlLineString',
    '<locationForDisplay><latitude>52.1</latitude><longitude>5.1</longitude></locationForDisplay>$&',
  );
const translated = (language, text) => saying(`Crash</value><value lang="${language}">${text}`);
const noted = (type) => saying('Crash').replace('</comment>', `</comment><commentType>${type}</commentType>`);
const declaring = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${feed()}`;
const sites = (location) =>
  publication([
    `<measurementSiteTable id="T" version="1"><measurementSiteRecord id="M" version="1">${location}</measurementSiteRecord></measurementSiteTable>`,
  ]).replace('SituationPublication', 'MeasurementSiteTablePublication');
const impact = (figures, measure = 'laneClosures', beside = '') =>
  feed({
    type: 'RoadOrCarriagewayOrLaneManagement',
    details: `<impact>${Object.entries(figures)
      .map(([name, value]) => `<${name}>${value}</${name}>`)
      .join(
        '',
      )}</impact>${beside}<roadOrCarriagewayOrLaneManagementType>${measure}</roadOrCarriagewayOrLaneManagementType>`,
  });
const open = (numberOfOperationalLanes, originalNumberOfLanes) => ({ numberOfOperationalLanes, originalNumberOfLanes });
/** As version 3 has it: the road's lanes are in the location. */
const onCarriageways = (numberOfOperationalLanes, ...counts) =>
  impact(
    { numberOfOperationalLanes },
    'laneClosures',
    `<locationReference><supplementaryPositionalDescription>${counts
      .map((count) => `<carriageway><originalNumberOfLanes>${count}</originalNumberOfLanes></carriageway>`)
      .join('')}</supplementaryPositionalDescription></locationReference>`,
  );
const delayed = (seconds, band, name = 'delayBand') =>
  holding('delayTimeValue', seconds, band && `<${name}>${band}</${name}>`);
const stops = (...latitudes) =>
  feed({
    location: `<groupOfLocations>${latitudes
      .map(
        (latitude, index) =>
          `<locationContainedInItinerary index="${index}">${point(latitude)}</locationContainedInItinerary>`,
      )
      .join('')}</groupOfLocations>`,
  });
const NEXT_YEAR = '2027-01-05T09:00:00Z';
const obstruction = (type) =>
  feed({
    start: NEXT_YEAR,
    type: 'VehicleObstruction',
    details: `<vehicleObstructionType>${type}</vehicleObstructionType>`,
  });
const caused = (reference) => feed({ details: `<cause>${reference}</cause>` });
const related = (...references) => edited('<headerInformation>', `${references.join('')}$&`);
const relatedTo = (...ids) => related(...ids.map((id) => `<relatedSituation id="${id}" version="1"/>`));

const EMPTY_LOCATION = '<groupOfLocations xsi:type="Point"/>';
const BY_REFERENCE =
  '<groupOfLocations xsi:type="LocationByReference"><predefinedLocationReference id="L7" version="1"/></groupOfLocations>';
const WORKS = ['MaintenanceWorks', '<roadMaintenanceType>maintenanceWork</roadMaintenanceType>'];
const QUEUE = ['AbnormalTraffic', '<abnormalTrafficType>slowTraffic</abnormalTrafficType>'];

/** `fires`: a message, the start of the element at fault, what is said, and a severity other than the rule's own. */
const CASES = {
  xml: {
    fires: [[edited('</probabilityOfOccurrence>', '</probability>'), '<', /probabilityOfOccurrence/]],
    spares: [saying('a &lt; b')],
  },
  json: {
    fires: [['{"payload": {"modelBaseVersionG": "3",}}', ',}', /Remove the comma/]],
    spares: ['{"payload": {"modelBaseVersionG": "3"}}'],
  },
  encoding: {
    fires: [[declaring('UTF-16'), '<?xml', /declares UTF-16, but it is UTF-8/]],
    spares: [declaring('utf-8')],
  },
  limit: {
    fires: [[`<!DOCTYPE d2LogicalModel [<!ENTITY a "b">]>\n${feed()}`, '<!DOCTYPE', /entit/i]],
    spares: [`<!DOCTYPE d2LogicalModel>\n${feed()}`],
  },
  schema: {
    fires: [[edited('>certain<', '>certian<'), '<probabilityOfOccurrence', /Did you mean "certain"/]],
    spares: [feed()],
  },
  'schema-missing': {
    fires: [[edited(V2, 'http://levelC/schema/2/2_0'), '<d2LogicalModel', /no schema for/]],
    spares: [feed()],
  },
  'id-missing': {
    fires: [
      [edited(' id="R"', ''), '<situationRecord ', /record has no id/],
      [edited('id="S"', 'id=" "'), '<situation ', /situation has no id/],
    ],
    spares: [edited('id="R"', 'id="0"')],
  },
  'type-missing': {
    fires: [
      [edited(' xsi:type="Accident"', ''), '<situationRecord ', /record has no xsi:type/],
      [edited(' xsi:type="SituationPublication"', ''), '<payloadPublication', /read as a SituationPublication/],
      [edited('"Accident"', `"{${V2}}Accident"`), '<situationRecord ', /not a QName/],
      [edited('"Accident"', '"Acident"'), '<situationRecord ', /xsi:type "Acident", and was read as "Accident"/],
      [edited('"SituationPublication"', '"Events"'), '<payloadPublication', /"Events", and was read as a Situation/],
    ],
    spares: [
      feed().replaceAll('xsi:', 'i:').replace('xmlns:xsi', 'xmlns:i'),
      feed({ type: 'Incident' }),
      edited('"SituationPublication', '"NationalSituationPublication'),
    ],
  },
  'duplicate-id': {
    fires: [
      [
        publication([situation('A', record('R')), situation('B', record('R', { version: 2 }))]),
        '<situationRecord xsi:type="Accident" id="R" version="2"',
        /"R"/,
      ],
    ],
    spares: [publication([situation('A', record('A'))])],
  },
  'version-format': {
    fires: [
      [feed({ version: '' }), '<situationRecord ', /version is "",/],
      [feed({ version: '1.0' }), '<situationRecord ', /"1\.0"/],
      [feed({ version: '-1' }), '<situationRecord ', /"-1"/],
      [edited('id="R" version="1"', 'id="R"'), '<situationRecord ', /has no version/],
      [edited('id="S" version="1"', 'id="S" version="latest"'), '<situation ', /situation's version/],
    ],
    spares: [feed({ version: '0' }), feed({ version: '1767600000000000001' }), edited('id="S" version="1"', 'id="S"')],
  },
  'time-format': {
    fires: [
      [feed({ start: '2026-01-05T08:00:00' }), '<overallStartTime', /no time zone.*Europe\/Amsterdam/],
      [feed({ start: '2026-01-05T08:00:00+0100' }), '<overallStartTime', /no colon.*07:00:00Z/, 'error'],
      [feed({ start: '2026-01-05T08:00:00+01:07' }), '<overallStartTime', /offset that no time zone has/],
      [feed({ start: '2026-01-05 08:00:00Z' }), '<overallStartTime', /not in the form/, 'error'],
      [feed({ end: '2026-02-30T08:00:00Z' }), '<overallEndTime', /could not be read/, 'error'],
      [feed({ end: '10000-01-01T00:59:59+01:00' }), '<overallEndTime', /past the year 9999/],
      [feed({ end: '0001-01-01T00:00:00Z' }), '<overallEndTime', /never set/],
      [feed({}, { time: '05/01/2026' }), '<publicationTime', /could not be read/, 'error'],
      [holding('lastUpdate', '2026-01-05 08:00'), '<lastUpdate', /not in the form/],
      [nightly('9pm'), '<startTimeOfPeriod', /not a time of day/, 'error'],
    ],
    spares: [
      feed({ start: ' 2025-12-31T08:00:00.1234567+05:45 ' }),
      nightly('21:00:00'),
      feed({ details: '<travelTime>2026</travelTime>' }),
    ],
  },
  'time-missing': {
    fires: [
      [edited(/<overallStartTime>.*Time>/, ''), '<validity>', /no overallStartTime/],
      [edited(/<situationRecordVersionTime>.*Time>/, ''), '<situationRecord ', /no situationRecordVersionTime/],
      [edited(/<publicationTime>.*Time>/, ''), '<payloadPublication', /no publicationTime/],
    ],
    spares: [feed({ start: 'soon' })],
  },
  'time-order': {
    fires: [
      [feed({ time: '2026-01-05T06:00:00Z' }), '<situationRecordVersionTime', /2 hours before the record's creation/],
      [feed({}, { time: '2026-01-05T07:00:00Z' }), '<situationRecordVersionTime', /60 minutes after the message/],
    ],
    spares: [feed({ time: '2026-01-05T07:59:00Z' }), feed({ time: '2026-01-06T08:00:00Z' })],
  },
  'time-in-future': {
    fires: [
      [feed({ time: '2026-01-05T11:00:00Z' }), '<situationRecordVersionTime', /2 hours in the future/],
      [
        feed({ time: '2026-01-05T11:00:00Z' }, { time: '2026-01-05T11:00:00Z' }),
        '<publicationTime',
        /publication time/,
      ],
    ],
    spares: [feed({ start: '2027-01-01T00:00:00Z' }, { time: '2026-01-05T09:04:00Z' })],
  },
  'validity-end-before-start': {
    fires: [
      [feed({ end: '2026-01-05T08:30:00+01:00' }), '<overallEndTime', /Ends at 2026-01-05T08:30:00\+01:00, before/],
      [feed({ end: '2026-01-04T08:00:00Z', lifecycle: 'end' }), '<overallEndTime', /before its start/, 'info'],
    ],
    spares: [feed({ end: '2026-01-05T07:00:00-01:00' }), feed({ end: '0001-01-01T00:00:00Z' })],
  },
  'validity-period': {
    fires: [
      [during('<validPeriod/>'), '<validPeriod', /is empty/],
      [during(period('06T08', '06T08')), '<validPeriod', /is empty/],
      [during(period('07T08', '06T08', 'exceptionPeriod')), '<exceptionPeriod', /before its start/],
      [during(period('02T08', '03T08')), '<validPeriod', /before the record starts/],
      [during(period('11T08', '12T08')), '<validPeriod', /after the record ends/],
      [during(period('09T08', '12T08')), '<validPeriod', /ends 2 days after/, 'info'],
    ],
    spares: [
      during(period('05T08', '10T08')),
      during(period('05T07', '06T08')),
      nightly('21:00:00'),
      feed({ periods: period('11T08', '12T08') }),
    ],
  },
  'expired-still-published': {
    fires: [
      [
        feed({ end: '2026-01-05T08:30:00Z' }, { time: '2026-01-08T08:30:00Z' }),
        '<overallEndTime',
        /3 days before this/,
      ],
      [
        edited(/<publicationTime>.*Time>/, '', { end: '2026-01-05T06:00:00Z' }),
        '<overallEndTime',
        /3 hours ago/,
        'info',
      ],
    ],
    spares: [
      feed({ end: '2026-01-05T08:30:00Z' }),
      feed({ end: '2026-01-02T08:00:00Z', lifecycle: 'end' }),
      feed({ end: '2026-01-02T08:00:00Z', status: 'active' }),
      feed({ end: '2026-01-02T08:00:00Z' }, { time: '2026-01-01T08:00:00Z' }),
    ],
  },
  'status-against-times': {
    fires: [
      [
        feed({ status: 'active', start: '2026-01-01T08:00:00Z', end: '2026-01-02T09:00:00Z' }),
        '<validityStatus',
        /ran out at 2026-01-02.*3 days before/,
      ],
      [
        feed({ status: 'active', periods: period('08T09', '09T09') }),
        '<validityStatus',
        /does not begin until 2026-01-08/,
      ],
    ],
    spares: [
      feed({ status: 'active', end: '2026-01-05T08:30:00Z' }),
      feed({ status: 'active', end: '2026-01-02T09:00:00Z', lifecycle: 'end' }),
      feed({ status: 'planned', start: '2026-02-01T08:00:00Z' }),
    ],
  },
  'end-without-end-time': {
    fires: [[feed({ lifecycle: 'end' }), '<end>', /no overallEndTime/]],
    spares: [feed({ lifecycle: 'cancel' }), feed({ lifecycle: 'end', end: '2026-01-05T08:30:00Z' })],
  },
  'decimal-comma': {
    fires: [[placed('52,1', 5.1), '<latitude', /"52,1" has a decimal comma/]],
    spares: [
      saying('1,5'),
      feed({ location: '<groupOfLocations><posList>52.1,5.1 52.2,5.2</posList></groupOfLocations>' }),
    ],
  },
  'location-missing': {
    fires: [
      [feed({ location: '' }), '<situationRecord ', /has no location/],
      [feed({ location: EMPTY_LOCATION }), EMPTY_LOCATION, /is empty/],
      [
        publication([situation('S', record('A'), record('B', { location: EMPTY_LOCATION }))]),
        EMPTY_LOCATION,
        /not inherited/,
        'warning',
      ],
    ],
    spares: [feed({ location: BY_REFERENCE })],
  },
  'location-out-of-range': {
    fires: [
      [placed(152.1, 5.1), '<latitude', /152\.1, 5\.1 were not used/],
      [placed(52.1, 205.1), '<longitude', /were not used/],
      [placed('north', 5.1), '<latitude', /not numbers/],
      [placed(463000, 155000), '<latitude', /read as EPSG:28992/, 'warning'],
      [holding('alternativeRoute', point(152.1, 5.1)), '<latitude>152', /were not used/],
      [sites(point(152.1, 5.1)), '<latitude', /were not used/],
    ],
    spares: [placed(90, 180), sites(point())],
  },
  'location-outside-country': {
    fires: [
      [placed(0, 0), '<latitude', /0, 0 stand for no position/],
      [placed(5.1, 52.1), '<latitude', /swapped/],
      [placed(0, 0.00001), '<latitude', /all but 0, 0/],
      [placed(41.9, 12.5), '<latitude', /far outside the publisher's country \(NL\)\.$/],
    ],
    spares: [placed(51.2, 4.4), placed(12.15, -68.27), placed(41.9, 12.5).replaceAll('>nl<', '>other<')],
  },
  'location-display-point': {
    fires: [
      [displayed('5.1 52.1 5.2 52.2').replaceAll('>nl<', '>other<'), '<posList', /seem swapped/],
      [displayed('53.1 6.5 53.2 6.6'), '<groupOfLocations', /52.1, 5.1 lies far/],
    ],
    spares: [displayed('52.1 5.1 52.2 5.2')],
  },
  'location-unresolved': {
    fires: [[feed({ location: BY_REFERENCE }), '<groupOfLocations', /predefined location L7/]],
    spares: [feed(), feed({ location: '' })],
  },
  'location-incomplete': {
    fires: [
      [line('52.1 5.1 52.2'), '<posList', /3 numbers/],
      [line(' 52.1 5.1 '), '<posList', /only one position/],
      [line('52.1 5.1 52.2 5.2', ' srsDimension="3"'), '<posList', /positions of 3/],
    ],
    spares: [
      line(' 52.1 5.1\t52.2  5.2 '),
      line('52.1 5.1 0 52.2 5.2 0 52.3 5.3 0', ' srsDimension="3"'),
      line('52.1,5.1 52.2,5.2 52.3,5.3'),
    ],
  },
  'lane-count': {
    fires: [
      [lanes(3), '<numberOfLanesRestricted', /2 lanes, 3 are/],
      [lanes(2, 2), '<numberOfLanesRestricted', /2 as restricted and 2 as open/, 'info'],
    ],
    spares: [lanes(2), lanes(1, 1), lanes(0, 3)],
  },
  'value-implausible': {
    fires: [
      [holding('temporarySpeedLimit', '1.0'), '<temporarySpeedLimit', /1 km\/h.*under 5/],
      [holding('bearing', 361), '<bearing', /over 360/],
      [holding('travelTime', '-1.0'), '<travelTime', /no value/, 'info'],
    ],
    spares: [
      holding('temporarySpeedLimit', 5),
      holding('bearing', 360),
      holding('speed', -1, '<dataError>true</dataError>'),
      holding('temperature', -12),
    ],
  },
  'value-impossible': {
    fires: [
      [measured(siteValues('S', [speed(480)])), '<speed', /speed of "S" is "480", which cannot be/],
      [
        parkingStatuses(parkingStatus('P', '<parkingNumberOfVacantSpaces>-7</parkingNumberOfVacantSpaces>')),
        '<parkingNumberOfV',
        /vacant spaces/,
      ],
    ],
    spares: [measured(siteValues('S', [speed(190), flow(0), speed(480, '<dataError>true</dataError>')]))],
  },
  'value-unofficial-mark': {
    fires: [
      [measured(siteValues('S', [speed(-1)])), '<speed', /"-1", which seems to stand for no value/],
      [measured(siteValues('S', [speed(255)])), '<speed', /"255"/],
    ],
    spares: [
      measured(
        siteValues('S', [speed(0), speed(-1, '<dataError>true</dataError>'), '<airTemperature>-1</airTemperature>']),
      ),
    ],
  },
  'status-old': {
    fires: [[measured(siteValues('S', [speed(80)], '2026-01-02T09:00:00Z')), '<siteMeasurements', /3 days before/]],
    spares: [measured(siteValues('S', [speed(80)], '2026-01-05T08:00:00Z'))],
  },
  'item-repeated': {
    fires: [
      [
        measured(siteValues('S', [speed(80)]), siteValues('S', [speed(70)])),
        '<siteMeasurements',
        /"S" has a status .* line 4/,
      ],
      [parkingTable(carPark('A'), carPark('A', 5)), '<parkingRecord', /"A" is in the table already/],
    ],
    spares: [
      measured(siteValues('S', [speed(80)]), siteValues('S', [flow(60)])),
      measured(siteValues('S', [speed(80)]), siteValues('S', [speed(70)], '2026-01-05T08:59:00Z')),
    ],
  },
  'item-id-missing': {
    fires: [[measured(siteValues('', [speed(80)])), '<siteMeasurements', /names no id/]],
    spares: [measured(siteValues('0', [speed(80)]))],
  },
  'image-format': {
    fires: [
      [signShowing(image('Qk06AAAA', 'png')), '<imageData', /labelled "png", but is a BMP/],
      [signShowing(image('PHN2Zz4=', 'png')), '<imageData', /no picture that we know/],
    ],
    spares: [signShowing(image('iVBORw0K\nGgoAAAAN', 'png')), signShowing(image('/9j/4AAQ', 'image/jpg'))],
  },
  'size-implausible': {
    fires: [
      [holding('vehicleHeight', 380), '<vehicleHeight', /380 metres.*in centimetres/],
      [holding('vehicleWidth', 2550), '<vehicleWidth', /in millimetres/],
      [holding('vehicleLength', 1200), '<vehicleLength', /over 150/],
      [holding('grossVehicleWeight', 3500), '<grossVehicleWeight', /3500 tonnes.*in kilograms/],
      [holding('heaviestAxleWeight', -8), '<heaviestAxleWeight', /under 0/],
    ],
    spares: [holding('vehicleHeight', 0), holding('vehicleLength', 90), holding('grossVehicleWeight', 400)],
  },
  'lanes-open-over-original': {
    fires: [
      [impact(open(4, 2)), '<numberOfOperationalLanes', /has 2 lanes, but the record gives 4 as open/],
      [onCarriageways(5, 2), '<numberOfOperationalLanes', /has 2 lanes/],
    ],
    spares: [impact(open(3, 2)), impact(open(3, 0)), onCarriageways(4, 2, 2), onCarriageways(5)],
  },
  'closed-but-open': {
    fires: [
      [
        impact({ capacityRemaining: 50, ...open(1, 2) }, 'roadClosed'),
        '<numberOfOp',
        /roadClosed, but gives 1 of 2 lanes/,
      ],
      [impact({ capacityRemaining: 50 }, 'roadClosed'), '<capacityRemaining', /50 per cent/],
      [impact({ ...open(2, 2), trafficConstrictionType: 'carriagewayBlocked' }), '<numberOfOp', /carriagewayBlocked/],
      [
        impact({
          impactDetails:
            '<numberOfOperationalLanes>1</numberOfOperationalLanes><trafficRestrictionType>roadBlocked</trafficRestrictionType>',
        }),
        '<numberOfOp',
        /roadBlocked, but gives 1 lane as open/,
      ],
    ],
    spares: [
      impact({ capacityRemaining: 0, ...open(0, 2) }, 'roadClosed'),
      impact(open(1, 2)),
      impact(open(1, 2), 'carriagewayClosures'),
      impact(open(2, 2), 'roadClosed', '<forVehiclesWithCharacteristicsOf/>'),
      impact(
        open(2, 2),
        'roadClosed',
        '<management><lifeCycleManagement><end>true</end></lifeCycleManagement></management>',
      ),
    ],
  },
  'capacity-over-normal': {
    fires: [
      [impact({ capacityRemaining: 120 }), '<capacityRemaining', /120 per cent/],
      [impact({ capacityRemaining: 500, ...open(3, 2) }), '<capacityRemaining', /500 per cent/],
    ],
    spares: [
      impact({ capacityRemaining: 100 }),
      impact({ capacityRemaining: 150, ...open(3, 2) }),
      impact({ capacityRemaining: 133 }, 'hardShoulderRunningInOperation'),
    ],
  },
  'delay-implausible': {
    fires: [
      [delayed(600_000, 'upToTenMinutes'), '<delayTimeValue', /7 days.*upToTenMinutes.*in milliseconds/],
      [delayed(45, 'betweenThirtyMinutesAndOneHour'), '<delayTimeValue', /in minutes/],
      [delayed(7200, 'delayLessThanThirtyMinutes', 'delayCoded'), '<delayTimeValue', /ThirtyMinutes\.$/],
      [delayed(600_000), '<delayTimeValue', /implausible.*in milliseconds/],
    ],
    spares: [
      delayed(720, 'upToTenMinutes'),
      delayed(0, 'longerThanSixHours'),
      delayed(86_400, 'longerThanSixHours'),
      delayed(5),
    ],
  },
  'incident-in-future': {
    fires: [
      [feed({ start: NEXT_YEAR }), '<overallStartTime', /365 days after this publication/],
      [obstruction('brokenDownVehicle'), '<overallStartTime', /cannot be foreseen/],
    ],
    spares: [
      feed({ start: '2026-01-05T09:30:00Z' }),
      feed({ start: NEXT_YEAR, type: WORKS[0], details: WORKS[1] }),
      obstruction('abnormalLoad'),
      edited('>certain<', '>riskOf<', { start: NEXT_YEAR }),
      feed({ start: NEXT_YEAR, status: 'active' }),
    ],
  },
  'location-stray-vertex': {
    fires: [
      [line('52.1 5.1 52.11 5.11 51.12 5.12 52.13 5.13'), '<posList', /51\.12, 5\.12 lies 110.* km off/],
      [line('53.1 5.1 52.11 5.11 52.12 5.12'), '<posList', /53\.1, 5\.1 lies/],
      [line('52.1 5.1 52.11 5.11 52.12 6.12'), '<posList', /52\.12, 6\.12 lies/],
      [line('53.1 5.1 52.11 5.11 52.12 5.12 52.1 5.13 53.1 5.1'), '<posList', /53\.1, 5\.1 lies/],
      [stops(52.1, 51.11, 52.12), '<latitude>51.11', /off the rest/],
    ],
    spares: [
      line('51.5 5.1 53.1 6.1'),
      line('51.5 5.1 52.3 6.4 53.1 6.1'),
      line('52.1 5.1 52.101 5.101 52.3 5.3'),
      line('52.1 5.1 52.101 5.101 53.1 6.1 53.101 6.101'),
      line('52.1 5.1 12.11 5.11 52.12 5.12'),
    ],
  },
  'reference-unknown': {
    fires: [
      [caused('<managedCause>X</managedCause>'), '<managedCause', /cause "X" is no record of this message\.$/],
      [caused('<managedCause id="S" version="1"/>'), '<managedCause', /That is the id of a situation/],
      [caused('<managedCause><objectReference id="X"/></managedCause>'), '<managedCause', /"X"/],
      [relatedTo('S', 'X'), '<relatedSituation id="X"', /related situation "X" is no situation/],
      [related('<relatedSituation><objectReference id="X"/></relatedSituation>'), '<relatedSituation', /"X"/],
    ],
    spares: [
      caused('<managedCause id=" R " version="7"/>'),
      caused(
        '<managedCause><externalPublicationIdentifier>plans</externalPublicationIdentifier><objectReference id="X"/></managedCause>',
      ),
      feed({ lifecycle: 'end', details: '<cause><managedCause id="X"/></cause>' }),
      relatedTo('X', 'Y', 'Z'),
    ],
  },
  'text-placeholder': {
    fires: [
      [translated('nl', ' '), '<value lang="nl"', /is empty/],
      ...['null', 'Unknown', '--', '{{comment}}'].map((text) => [saying(text), '<value lang', `only "${text}"`]),
    ],
    spares: [saying('Duration unknown'), saying('Test'), holding('value', '')],
  },
  'text-language-repeated': {
    fires: [[translated('en', 'Take care'), '<value lang="en">Take', /2 values in the language "en"/]],
    spares: [translated('nl', 'Ongeval'), translated('en', '')],
  },
  'not-public': {
    fires: [
      [noted('internalNote'), '<commentType', /internal note/],
      [edited('noRestriction', 'internalUse'), '<confidentiality', /internal use/],
    ],
    spares: [
      noted('description'),
      noted('internalNote').replaceAll('generalPublic', 'nonGeneralPublic'),
      edited('noRestriction', 'restrictedToAuthorities'),
    ],
  },
  'text-garbled': {
    fires: [
      ...['MÃ¼nchen', 'StraÃŸe', 'lâ€™A7', 'WrocÅ‚aw', 'Å\u0081owicz', 'Ð¡Ð¾Ñ„Ð¸Ñ\u008f'].map((text) => [
        saying(text),
        '<value',
        /read as Latin-1/,
      ]),
      ...['DĂˇlnice', 'GyĹ‘r', 'PĹ™erov'].map((text) => [saying(text), '<value', /read as Windows-1250/]),
      [saying('K\ufffdln'), '<value', /replacement character/],
      [saying('A1 \u0096 A2'), '<value', /control character/],
      [saying('K&amp;ouml;ln'), '<value', /escaped twice/],
      [saying('Hauptstra?e gesperrt'), '<value', /question mark/],
    ],
    spares: [
      'SÃO JOÃO, Âncora',
      'E10 Å–Reine',
      'STRADĂ ÎNCHISĂ, DĹŽKA',
      '”PÄÄ” Châlons, Île',
      'Dicht? Zie https://example.org/a?b of kaart?id=1',
      'B&amp;Q; София',
    ].map(saying),
  },
  'link-local': {
    fires: [
      'http://localhost:8080/a',
      'https://10.1.2.3/',
      'http://172.31.0.1',
      'http://[::1]/',
      'http://cms01/a',
      'http://web.internal/',
    ].map((link) => [saying(`See ${link}`), '<value', link]),
    spares: ['http://172.32.0.1/', 'https://localhost.example.org/', 'https://10.example.org.', 'km 10.1.2.3'].map(
      saying,
    ),
  },
  'not-real': {
    fires: [
      [edited('>real<', '>technicalExercise<'), '<informationStatus', /situation is marked "technicalExercise"/],
      [sites('<informationStatus>test</informationStatus>'), '<informationStatus', /information is marked "test"/],
    ],
    spares: [saying('test')],
  },
  'srti-flag': {
    fires: [
      [flagged(false), '<safetyRelatedMessage', /category c, but safetyRelatedMessage is false/],
      [flagged(true, ...QUEUE), '<safetyRelatedMessage', /none of the eight/, 'info'],
      [
        feed().replaceAll('groupOfLocations', 'locationReference'),
        '<situationRecord ',
        /has no safetyRelatedMessage/,
        'info',
      ],
    ],
    spares: [feed(), flagged(true), flagged(false, ...WORKS), flagged(false, ...QUEUE)],
  },
};

const findingsOf = async (xml, options = {}) => (await assess(xml, { schemas: OWN_SCHEMA, ...options })).findings;

describe.each(RULES.filter(({ group }) => group === 'message'))('$id', (rule) => {
  it('fires at the element at fault', async () => {
    // Beside the schema's error for the same fault, a rule's finding is only a note.
    const rules = rule.id === 'schema' ? {} : { schema: 'off' };
    for (const [xml, at, says, severity = rule.severity] of CASES[rule.id].fires) {
      expectFinding(xml, await findingsOf(xml, { rules }), rule.id, { at, says, severity });
    }
  });

  it('spares a near miss', async () => {
    for (const xml of CASES[rule.id].spares) {
      const findings = await findingsOf(xml);
      expect(findings.filter((finding) => finding.rule === rule.id || finding.rule === 'xml')).toEqual([]);
    }
  });
});

it('finds nothing in a sound message', async () => {
  expect(await findingsOf(saying('Ongeval bij Utrecht'))).toEqual([]);
});

it("regrades and silences rules by the supplier's settings", async () => {
  const rules = { 'version-format': 'error', 'location-outside-country': 'off' };
  const findings = await findingsOf(feed({ version: '', location: point(0, 0) }), { rules });
  expect(findings).toMatchObject([{ rule: 'version-format', severity: 'error', recordId: 'R' }]);
});
