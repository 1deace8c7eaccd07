import { dateTime, documentOf } from './elements.ts';
import type { CodedPlace, RoadPlace, Waypoint } from './places.ts';
import type { DemoRecord, DemoSituation, Snapshot } from './scenario.ts';

const SUPPLIER = { country: 'other', nationalIdentifier: 'DEMO' };

const multilingual = (texts: Record<string, string>): object => ({
  values: { value: Object.entries(texts).map(([language, text]) => ({ '@lang': language, '#text': text })) },
});

const tpegPoint = ({ name, latitude, longitude }: Waypoint, road: string): object => ({
  '@xsi:type': 'TpegNonJunctionPoint',
  pointCoordinates: { latitude, longitude },
  name: [
    { descriptor: multilingual({ en: name }), tpegOtherPointDescriptorType: 'townName' },
    { descriptor: multilingual({ en: road }), tpegOtherPointDescriptorType: 'linkName' },
  ],
});

const codedLocation = ({ alertC }: CodedPlace): object => ({
  '@xsi:type': 'Point',
  alertCPoint: {
    '@xsi:type': 'AlertCMethod2Point',
    alertCLocationCountryCode: '4',
    alertCLocationTableNumber: '63',
    alertCLocationTableVersion: '1.0',
    alertCDirection: { alertCDirectionCoded: 'positive' },
    alertCMethod2PrimaryPointLocation: { alertCLocation: { specificLocation: alertC } },
  },
});

/** Version 2 has no line with bends, so a stretch is an itinerary from junction to junction. */
function roadLocation({ road, direction, waypoints }: RoadPlace): object {
  const points = waypoints.map((waypoint) => tpegPoint(waypoint, road));
  if (points.length === 1) {
    const tpeg = { tpegDirection: direction, tpegSimplePointLocationType: 'nonLinkedPoint', point: points[0] };
    return { '@xsi:type': 'Point', tpegPointLocation: { '@xsi:type': 'TpegSimplePoint', ...tpeg } };
  }
  const segments = points.slice(1).map((to, index) => ({
    '@index': index,
    location: {
      '@xsi:type': 'Linear',
      tpegLinearLocation: { tpegDirection: direction, tpegLinearLocationType: 'segment', to, from: points[index] },
    },
  }));
  return { '@xsi:type': 'ItineraryByIndexedLocations', locationContainedInItinerary: segments };
}

const validity = ({ start, end, recurs }: DemoRecord): object => ({
  validityStatus: 'definedByValidityTimeSpec',
  validityTimeSpecification: {
    overallStartTime: dateTime(start),
    overallEndTime: end && dateTime(end),
    validPeriod: recurs && {
      recurringTimePeriodOfDay: {
        '@xsi:type': 'TimePeriodByHour',
        startTimeOfPeriod: recurs.from,
        endTimeOfPeriod: recurs.to,
      },
      recurringDayWeekMonthPeriod: { applicableDay: recurs.days },
    },
  },
});

const impact = ({ lanes, delayMinutes }: DemoRecord): object => ({
  numberOfLanesRestricted: lanes?.closed,
  numberOfOperationalLanes: lanes && lanes.of - lanes.closed,
  originalNumberOfLanes: lanes?.of,
  delays: delayMinutes && { delayTimeValue: delayMinutes * 60 },
});

const situationRecord = (record: DemoRecord): object => ({
  '@xsi:type': record.what.type,
  '@id': record.id,
  '@version': record.version,
  situationRecordCreationTime: dateTime(record.createdAt),
  situationRecordVersionTime: dateTime(record.changedAt),
  probabilityOfOccurrence: record.probability ?? 'certain',
  severity: record.severity,
  validity: validity(record),
  impact: (record.lanes || record.delayMinutes) && impact(record),
  generalPublicComment: record.comments && { comment: multilingual(record.comments) },
  urlLink: record.link && { urlLinkAddress: record.link },
  groupOfLocations: 'alertC' in record.where ? codedLocation(record.where) : roadLocation(record.where),
  management: record.ending && { lifeCycleManagement: { [record.ending]: true } },
  situationRecordExtension: record.what.safetyRelated && {
    situationRecordExtendedApproved: { safetyRelatedMessage: true },
  },
  ...record.what.details,
});

const situation = ({ id, version, exercise, records }: DemoSituation): object => ({
  '@id': id,
  '@version': version,
  headerInformation: { confidentiality: 'noRestriction', informationStatus: exercise ? 'technicalExercise' : 'real' },
  situationRecord: records.map(situationRecord),
});

/** The snapshot as a version 2 `d2LogicalModel`, without an XML declaration. */
export function writePublication({ changedAt, situations }: Snapshot): string {
  const model = {
    '@xmlns': 'http://datex2.eu/schema/2/2_0',
    '@modelBaseVersion': '2',
    exchange: { supplierIdentification: SUPPLIER },
    payloadPublication: {
      '@xsi:type': 'SituationPublication',
      '@lang': 'en',
      feedType: 'Demonstration: invented events, with a few deliberate faults',
      publicationTime: dateTime(changedAt),
      publicationCreator: SUPPLIER,
      situation: situations.map(situation),
    },
  };
  return documentOf('d2LogicalModel', model);
}
