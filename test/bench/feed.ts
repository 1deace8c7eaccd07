import { closeSync, openSync, writeSync } from 'node:fs';

export interface FeedOptions {
  version: '2' | '3';
  bytes: number;
  /** Each later edition has a later publication time, and one situation in a hundred changed. */
  edition?: number;
  /** Gives the last situation a value that the schema refuses. */
  faultAtEnd?: boolean;
}

const WORDS = (
  'rijstrook dicht wegwerkzaamheden omleiding ingesteld tussen knooppunt afrit toerit brug tunnel vertraging ongeval ' +
  'berging asfalt vangrail maaien nacht weekend verkeer richting Utrecht Zwolle Arnhem Breda Venlo Fryslân België ' +
  'één file snelheid beperkt vrachtverkeer parallelbaan spitsstrook verbindingsweg onderhoud inspectie'
).split(' ');
const TYPES = [
  ['Accident', 'accidentType', ['accident', 'accidentInvolvingHeavyLorries', 'collision']],
  ['VehicleObstruction', 'vehicleObstructionType', ['brokenDownVehicle', 'vehicleOnFire', 'abandonedVehicle']],
  ['AbnormalTraffic', 'abnormalTrafficType', ['stationaryTraffic', 'slowTraffic']],
  ['MaintenanceWorks', 'roadMaintenanceType', ['resurfacingWork', 'roadMarkingWork', 'repairWork']],
  ['ConstructionWorks', 'constructionWorkType', ['constructionWork', 'roadWideningWork']],
  ['RoadOrCarriagewayOrLaneManagement', 'roadOrCarriagewayOrLaneManagementType', ['laneClosures', 'roadClosed']],
];
const HOUR = 3_600_000;
/** Today's midnight, so that most records are live and the same day gives the same feed. */
const TODAY = Math.floor(Date.now() / (24 * HOUR)) * 24 * HOUR;

export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const fraction = () => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39;
    return (state >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(fraction() * limit);
  return {
    fraction,
    below,
    pick: (items) => items[below(items.length)],
    hex: () =>
      below(2 ** 32)
        .toString(16)
        .padStart(8, '0'),
  };
}

/** Elements are `[name, content, attributes]`, with the prefixes of version 3. */
function written([name, content, attributes = ''], version, depth) {
  const plain = (text) => (version === '2' ? text.replace(/\b(sit|com|loc):/g, '') : text);
  const indent = version === '2' ? `\n${'\t'.repeat(depth)}` : '';
  const inner = Array.isArray(content)
    ? content
        .filter(Boolean)
        .map((next) => written(next, version, depth + 1))
        .join('') + indent
    : content;
  return `${indent}<${plain(name + attributes)}>${inner}</${plain(name)}>`;
}

const iso = (time) => new Date(time).toISOString();
const text = (name, value) => [name, [['com:values', [['com:value', value, ' lang="nl"']]]]];
const coordinates = (name, [latitude, longitude]) => [
  name,
  [
    ['loc:latitude', latitude],
    ['loc:longitude', longitude],
  ],
];

function alertC(random, version) {
  const end = (name) => [
    name,
    [
      ['loc:alertCLocation', [['loc:specificLocation', 1 + random.below(30_000)]]],
      ['loc:offsetDistance', [['loc:offsetDistance', random.below(3000)]]],
    ],
  ];
  const direction = [
    ['loc:alertCDirectionCoded', random.pick(['positive', 'negative'])],
    version === '3' && ['loc:alertCAffectedDirection', 'aligned'],
  ];
  const table = [
    ['loc:alertCLocationCountryCode', 8],
    ['loc:alertCLocationTableNumber', '6.13'],
    ['loc:alertCLocationTableVersion', 'A'],
  ];
  const ends = [end('loc:alertCMethod4PrimaryPointLocation'), end('loc:alertCMethod4SecondaryPointLocation')];
  return [
    'loc:alertCLinear',
    [...table, ['loc:alertCDirection', direction], ...ends],
    ' xsi:type="loc:AlertCMethod4Linear"',
  ];
}

function lanes(random, version) {
  const carriageway = ['loc:carriageway', random.pick(['mainCarriageway', 'entrySlipRoad', 'exitSlipRoad'])];
  const closed = Array.from({ length: 1 + random.below(3) }, (_, index) =>
    version === '2' ? ['lane', `lane${index + 1}`] : ['loc:lane', [['loc:laneNumber', index + 1]]],
  );
  const name = version === '2' ? 'affectedCarriagewayAndLanes' : 'loc:carriageway';
  return ['loc:supplementaryPositionalDescription', [[name, [carriageway, ...closed]]]];
}

function cause(random, version) {
  const description = text('sit:causeDescription', `${random.pick(WORDS)} ${random.pick(WORDS)}`);
  const type = ['sit:causeType', random.pick(['accident', 'obstruction'])];
  return ['sit:cause', [description, type], version === '2' ? ' xsi:type="NonManagedCause"' : ''];
}

function location(random, version) {
  const [latitude, longitude] = [51.5 + random.fraction() * 1.3, 4.7 + random.fraction() * 1.4];
  const along = (step) =>
    [latitude + step * 0.0007 + random.fraction() / 1e4, longitude + step * 0.0009].map((value) => value.toFixed(6));
  const name = version === '2' ? 'groupOfLocations' : 'sit:locationReference';
  if (random.below(3) === 0) {
    const type = version === '2' ? 'Point' : 'loc:PointLocation';
    return [
      name,
      [
        lanes(random, version),
        ['loc:pointByCoordinates', [['loc:bearing', random.below(360)], coordinates('loc:pointCoordinates', along(0))]],
      ],
      ` xsi:type="${type}"`,
    ];
  }
  if (version === '2')
    return [
      name,
      [coordinates('locationForDisplay', along(0)), lanes(random, version), alertC(random, version)],
      ' xsi:type="Linear"',
    ];
  const line = Array.from({ length: 2 + random.below(24) }, (_, step) => along(step).join(' ')).join(' ');
  const gml = ['loc:gmlLineString', [['loc:posList', line]], ' srsName="WGS 84"'];
  return [name, [lanes(random, version), gml, alertC(random, version)], ' xsi:type="loc:SingleRoadLinearLocation"'];
}

function validity(random, created) {
  const start = created + random.below(4) * 24 * HOUR;
  const period = (day) => [
    'com:validPeriod',
    [
      ['com:startOfPeriod', iso(start + day * 24 * HOUR)],
      ['com:endOfPeriod', iso(start + (day * 24 + 8) * HOUR)],
    ],
  ];
  const periods = random.below(8) === 0 ? [period(0), period(7), period(14)] : [];
  const times = [
    ['com:overallStartTime', iso(start)],
    random.below(2) && ['com:overallEndTime', iso(TODAY + (20 + random.below(90)) * 24 * HOUR)],
  ];
  return [
    'sit:validity',
    [
      ['com:validityStatus', 'definedByValidityTimeSpec'],
      ['com:validityTimeSpecification', [...times, ...periods]],
    ],
  ];
}

function situationRecord(random, id, version, revision, probability) {
  const [type, field, values] = random.pick(TYPES);
  const created = TODAY - 24 * HOUR - random.below(30 * 24 * HOUR);
  const comment = `A${1 + random.below(79)} ${Array.from({ length: 4 + random.below(30) }, () => random.pick(WORDS)).join(' ')}`;
  const content = [
    ['sit:situationRecordCreationReference', `${random.hex()}-${random.hex()}`],
    ['sit:situationRecordCreationTime', iso(created)],
    ['sit:situationRecordVersionTime', iso(created + revision * 60_000)],
    ['sit:probabilityOfOccurrence', probability],
    ['sit:severity', random.pick(['low', 'medium', 'high', 'highest'])],
    ['sit:source', [text('com:sourceName', `District ${random.pick(WORDS)}`)]],
    validity(random, created),
    random.below(2) && [
      'sit:impact',
      [
        ['sit:numberOfLanesRestricted', 1],
        ['sit:numberOfOperationalLanes', 1 + random.below(3)],
        ['sit:delays', [['sit:delayTimeValue', 60 * random.below(40)]]],
      ],
    ],
    cause(random, version),
    ['sit:generalPublicComment', [text('sit:comment', comment)]],
    location(random, version),
    type.endsWith('Management') && ['sit:complianceOption', 'mandatory'],
    [`sit:${field}`, random.pick(values)],
  ];
  return ['sit:situationRecord', content, ` xsi:type="sit:${type}" id="${id}" version="${revision}"`];
}

export function situationXml(number, version, revision = 1, probability = 'certain') {
  const random = seeded(number);
  const id = `GEN_${number}_${random.hex()}`;
  const records = Array.from({ length: random.pick([1, 1, 1, 1, 1, 1, 1, 2, 2, 3]) }, (_, index) =>
    situationRecord(random, `${id}_${index}`, version, revision, probability),
  );
  const header = [
    'sit:headerInformation',
    [
      ['com:confidentiality', 'noRestriction'],
      ['com:informationStatus', 'real'],
    ],
  ];
  return written(
    ['sit:situation', [header, ...records], ` id="${id}"${version === '2' ? ' version="1"' : ''}`],
    version,
    2,
  );
}

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** The text before and after a publication's repeated children. */
export function frame(version, type, edition = 0) {
  const time = iso(TODAY + edition * 1000);
  const creator = [
    ['com:country', 'nl'],
    ['com:nationalIdentifier', 'GENERATED'],
  ];
  const header = [
    ['com:publicationTime', time],
    ['com:publicationCreator', creator],
  ]
    .map((element) => written(element, version, 2))
    .join('');
  const declaration = '<?xml version="1.0" encoding="UTF-8"?>';
  if (version === '2') {
    const exchange = written(['exchange', [['supplierIdentification', creator]]], version, 1);
    const root = `<d2LogicalModel xmlns="http://datex2.eu/schema/2/2_0" ${XSI} modelBaseVersion="2">`;
    return [
      `${declaration}\n${root}${exchange}\n<payloadPublication xsi:type="${type}" lang="nl">${header}`,
      '\n</payloadPublication>\n</d2LogicalModel>\n',
    ];
  }
  const names = {
    con: 'messageContainer',
    com: 'common',
    sit: 'situation',
    loc: 'locationReferencing',
    ex: 'exchangeInformation',
  };
  const namespaces = Object.entries(names)
    .map(([prefix, name]) => `xmlns:${prefix}="http://datex2.eu/schema/3/${name}"`)
    .join(' ');
  const context = [
    'ex:exchangeContext',
    [
      ['ex:codedExchangeProtocol', 'snapshotPull'],
      ['ex:exchangeSpecificationVersion', '3'],
      ['ex:supplierOrCisRequester', ''],
    ],
  ];
  const dynamic = [
    'ex:dynamicInformation',
    [
      ['ex:exchangeStatus', 'online'],
      ['ex:messageGenerationTimestamp', time],
    ],
  ];
  return [
    `${declaration}<con:messageContainer ${namespaces} ${XSI} modelBaseVersion="3"><con:payload xsi:type="sit:${type}" lang="nl" modelBaseVersion="3">${header}`,
    `</con:payload>${written(['con:exchangeInformation', [context, dynamic], ' modelBaseVersion="3"'], version, 0)}</con:messageContainer>`,
  ];
}

/** Writes children until the file has the size, and returns their number. */
function writeRepeated(path, [head, tail], bytes, childAt) {
  const file = openSync(path, 'w');
  let [size, count] = [writeSync(file, head), 0];
  while (size < bytes) size += writeSync(file, childAt(count++, false));
  writeSync(file, childAt(count++, true) + tail);
  closeSync(file);
  return count;
}

/** Version 2 is indented, and version 3 is on a single line. */
export const writeFeed = (path, { version, bytes, edition = 0, faultAtEnd }: FeedOptions) =>
  writeRepeated(path, frame(version, 'SituationPublication', edition), bytes, (number, isLast) =>
    situationXml(number, version, number % 100 < edition ? 2 : 1, faultAtEnd && isLast ? 'certian' : 'certain'),
  );

const HEADER =
  '<headerInformation><confidentiality>noRestriction</confidentiality><informationStatus>real</informationStatus></headerInformation>';

export function writeMeasurements(path, bytes) {
  const [head, tail] = frame('2', 'MeasuredDataPublication');
  const table = '<measurementSiteTableReference id="T" version="1" targetClass="MeasurementSiteTable"/>';
  return writeRepeated(path, [head + table + HEADER, tail], bytes, (number) => {
    const random = seeded(number);
    const flow = () => [
      ['basicData', [['vehicleFlow', [['vehicleFlowRate', random.below(2000)]]]], ' xsi:type="TrafficFlow"'],
    ];
    const values = Array.from({ length: 8 }, (_, index) => [
      'measuredValue',
      [['measuredValue', flow()]],
      ` index="${index}"`,
    ]);
    const site = ['measurementSiteReference', '', ` id="S${number}" version="1" targetClass="MeasurementSiteRecord"`];
    return written(['siteMeasurements', [site, ['measurementTimeDefault', iso(TODAY)], ...values]], '2', 2);
  });
}

export function writeLocations(path, bytes) {
  const [head, tail] = frame('2', 'PredefinedLocationsPublication');
  const group = '<predefinedLocationContainer xsi:type="PredefinedNonOrderedLocationGroup" id="G" version="1">';
  return writeRepeated(path, [head + HEADER + group, `</predefinedLocationContainer>${tail}`], bytes, (number) => {
    const random = seeded(number);
    const content = [
      text('predefinedLocationName', random.pick(WORDS)),
      ['location', ...location(random, '2').slice(1)],
    ];
    return written(['predefinedLocation', content, ` id="L${number}" version="1"`], '2', 2);
  });
}
