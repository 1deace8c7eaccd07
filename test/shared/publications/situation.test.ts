import { describe, expect, it } from 'vitest';
import { commentsIn } from '../../../shared/publications/situations/reading/comments.ts';
import { outlineOf } from '../../../shared/publications/situations/reading/outline.ts';
import { record, situation } from '../../support/feeds.ts';
import { readOne, readXml, tag, words } from '../../support/reading.ts';

const summaryOf = (type, ...details) => readOne({ type, details: details.join('') }).summary;
const outline = (xml) => outlineOf(readXml(xml)[0], ({ name, start }) => ({ line: 1, column: start + 1, path: name }));
const higherThan = (metres) =>
  tag(
    'forVehiclesWithCharacteristicsOf',
    tag('heightCharacteristic', tag('comparisonOperator', 'greaterThan'), tag('vehicleHeight', metres)),
  );
const measure = (value) => tag('roadOrCarriagewayOrLaneManagementType', value);

describe('what a record is about', () => {
  // biome-ignore format: one case a line
  it.each([
    ['VehicleObstruction', tag('vehicleObstructionType', 'brokenDownVehicle'), 'obstruction', 'Broken-down vehicle', 'b'],
    ['VehicleObstruction', tag('vehicleObstructionType', 'vehicleOnWrongCarriageway'), 'obstruction', 'Wrong-way driver', 'f'],
    ['Accident', tag('accidentType', 'accident') + tag('accidentType', 'collision'), 'accident', 'Collision', 'c'],
    ['Accident', '', 'accident', 'Accident', 'c'],
    ['WeatherRelatedRoadConditions', tag('weatherRelatedRoadConditionType', 'blackIce'), 'surface', 'Black ice', 'a'],
    ['PoorEnvironmentConditions', tag('poorEnvironmentType', 'denseFog'), 'weather', 'Dense fog', 'e'],
    ['PoorEnvironmentConditions', tag('poorEnvironmentType', 'hail'), 'weather', 'Hail', 'h'],
    ['MaintenanceWorks', tag('roadMaintenanceType', 'roadMarkingWork'), 'roadworks', 'Road marking work', 'd'],
    ['GeneralObstruction', tag('trafficConstrictionType', 'roadBlocked') + tag('obstructionType', 'other'), 'obstruction', 'Obstruction', 'g'],
    ['GeneralObstruction', tag('obstructionType _extendedValue="policeInOperation"', '_extended'), 'obstruction', 'Police in operation', undefined],
    ['RoadOrCarriagewayOrLaneManagement', measure('roadClosed'), 'closure', 'Road closed', undefined],
    ['RoadOrCarriagewayOrLaneManagement', higherThan(4.6) + measure('roadClosed'), 'restriction', 'Road closed for vehicles over 4.6 m high', undefined],
    ['EquipmentOrSystemFault', tag('equipmentOrSystemFaultType', 'notWorking') + tag('faultyEquipmentOrSystemType', 'trafficSignals'), 'equipment', 'Traffic signals: not working', undefined],
    ['GenericSituationRecord', tag('cause', tag('causeType', 'accident')), 'accident', 'Accident', 'c'],
    ['GenericSituationRecord', tag('cause', tag('detailedCauseType', tag('roadMaintenanceType', 'roadworks'))), 'roadworks', 'Roadworks', undefined],
    ['x:AvalancheWarning', '', 'other', 'Avalanche warning', undefined],
  ])('%s with %s', (type, details, kind, what, srti) => {
    expect(summaryOf(type, details)).toMatchObject({ kind, what, srti });
  });

  it('takes the class from the content where the type is missing', () => {
    const [{ summary }] = readXml(situation('s', record('r').replace('xsi:type="Accident"', '')));
    expect(summary).toMatchObject({ type: 'Accident', kind: 'accident' });
  });

  it("heeds the supplier's safety flag, also in version 2's extension", () => {
    const flag = (value) => tag('situationRecordExtension', tag('approved', tag('safetyRelatedMessage', value)));
    const works = tag('roadMaintenanceType', 'maintenanceWork');
    expect(summaryOf('GeneralObstruction', flag(true)).srti).toBe('b');
    expect(summaryOf('MaintenanceWorks', flag(false), works).srti).toBeUndefined();
    expect(summaryOf('MaintenanceWorks', tag('roadworksDuration', 'longTerm'), works).srti).toBeUndefined();
  });
});

describe('impact', () => {
  it("tells of version 1's change to the road layout", () => {
    const impactOf = (effect) => summaryOf('MaintenanceWorks', tag('effectOnRoadLayout', effect)).impact;
    expect(['narrowLanes', 'roadLayoutUnchanged'].map(impactOf)).toEqual([['Narrow lanes'], undefined]);
  });

  const impact = (...content) => summaryOf('SpeedManagement', tag('impact', ...content)).impact;

  it('calls lanes closed only where the open ones are counted', () => {
    const [restricted, total] = [tag('numberOfLanesRestricted', 2), tag('originalNumberOfLanes', 3)];
    expect(impact(restricted, tag('numberOfOperationalLanes', 1), total)).toEqual(['2 of 3 lanes closed']);
    expect(impact(restricted, total)).toEqual(['2 of 3 lanes restricted']);
    expect(impact(tag('numberOfLanesRestricted', 0), tag('numberOfOperationalLanes', 3), total)).toBeUndefined();
  });

  it('gives a delay in minutes, hours or as its band', () => {
    expect(impact(tag('delays', tag('delayTimeValue', '600,0')))).toEqual(['Delay 10 min']);
    expect(impact(tag('delays', tag('delayTimeValue', 9000)))).toEqual(['Delay 2.5 h']);
    expect(impact(tag('delays', tag('delayBand', 'upToTenMinutes')))).toEqual(['Delay up to 10 min']);
  });

  it('tells of queue, speed limit, diversion, vehicles and cause', () => {
    const details = [
      tag('cause', tag('causeType', 'roadMaintenance')),
      tag('queueLength', 2616) + tag('temporarySpeedLimit', '70.0') + higherThan(4),
      words('reroutingItineraryDescription', 'Follow U4') + tag('signedRerouting', true),
    ];
    expect(summaryOf('SpeedManagement', ...details).impact).toEqual([
      'Queue 2.6 km',
      'Speed limit 70 km/h',
      'Signed diversion: Follow U4',
      'Applies to vehicles over 4 m high',
      'Due to roadworks',
    ]);
  });
});

describe('comments', () => {
  const comment = (text, lang) => tag('generalPublicComment', words('comment', text, lang));
  const texts = (comments, language) => commentsIn(comments, language).map(({ text }) => text);

  it('offers those in the preferred language, else in English, else in the first', () => {
    const { comments } = summaryOf('Accident', comment('Ongeval', 'nl'), comment('Unfall', 'de-AT'), comment('Crash'));
    expect(texts(comments, 'de')).toEqual(['Unfall']);
    expect(texts(comments, 'fr')).toEqual(['Crash']);
    expect(texts(comments.slice(0, 2), 'fr')).toEqual(['Ongeval']);
  });

  it("takes a description from the record's extension where there is no comment", () => {
    const extension = tag('_situationRecordExtension', tag('description', 'Lorry in the ditch'));
    expect(texts(summaryOf('Accident', extension).comments)).toEqual(['Lorry in the ditch']);
    expect(texts(summaryOf('Accident', comment('Crash'), extension).comments)).toEqual(['Crash']);
  });

  it('keeps each text once, and a comment without a language for every reader', () => {
    const bare = tag('generalPublicComment', tag('comment', '&lt;b&gt; km 4'));
    const { comments } = summaryOf('Accident', comment('Ongeval', 'nl'), comment('Ongeval', 'nl'), bare);
    expect(texts(comments, 'en')).toEqual(['Ongeval', '<b> km 4']);
  });
});

describe('a stated end', () => {
  const lifeCycle = (name, value) => tag('lifeCycleManagement', tag(name, value));
  const extension = (content) => tag('_situationRecordExtension', tag('national', content));

  it.each([
    [tag('management', lifeCycle('end', true)), 'ended', 'stated'],
    [tag('management', tag('lifeCycleManagement', tag('end', 1), tag('cancel', ' true '))), 'cancelled', 'stated'],
    [tag('management', tag('filterExitManagement', tag('filterOutOfRange', true))), 'ended', 'filter'],
    [extension(lifeCycle('cancel', true)), 'cancelled', 'stated'],
    [extension(tag('managementStatus', 'closed')), 'ended', 'stated'],
  ])('is read from %s', (details, state, reason) => {
    expect(readOne({ details }).statedEnd).toMatchObject({ state, reason });
  });

  it.each([
    tag('management', lifeCycle('end', false)),
    extension(tag('laneStatus', 'closed')),
    extension(tag('otherRecord id="x"', tag('management', lifeCycle('end', true)))),
  ])('is not read into %s', (details) => expect(readOne({ details }).statedEnd).toBeUndefined());

  it("in the situation's extension ends all its records", () => {
    const records = readXml(
      situation('s', record('a'), record('b'), tag('situationExtension', lifeCycle('end', true))),
    );
    expect(records.map(({ statedEnd }) => statedEnd.state)).toEqual(['ended', 'ended']);
  });
});

describe('identity', () => {
  const unnamed = (options) => record('', options).replace(' id=""', '');
  const keys = (xml) => readXml(xml).map(({ summary }) => `${summary.situationId}/${summary.id}`);

  it('keeps records without ids apart, and knows them again in their next version', () => {
    const first = keys(situation('s', unnamed(), unnamed(), unnamed({ type: 'GeneralObstruction' })));
    expect(new Set(first).size).toBe(3);
    expect(keys(situation('s', unnamed({ version: '2', comment: 'Worse' })))).toEqual([first[0]]);
  });

  it('keeps situations without ids apart', () => {
    const situations = [unnamed({ comment: 'One' }), unnamed({ comment: 'Two' }), record('a'), record('b')];
    expect(new Set(situations.flatMap((content) => keys(situation('', content)))).size).toBe(4);
  });

  it("reads version 1's version element and overall impact", () => {
    const content = tag('situationRecord id="r"', tag('situationRecordVersion', 7));
    const [{ summary }] = readXml(tag('situation id="s"', tag('overallImpact', 'high'), content));
    expect(summary).toMatchObject({ version: '7', severity: 'high' });
  });

  it('takes severity and test status from the situation, and notices when they change', () => {
    const real = situation('s', record('a', { severity: 'unknown' }), record('b', { severity: 'low' }));
    const exercise = real.replace('>real<', '>test<').replace('<header', `${tag('overallSeverity', 'high')}<header`);
    expect(readXml(exercise).map(({ summary }) => [summary.severity, summary.notReal])).toEqual([
      ['high', 'test'],
      ['low', 'test'],
    ]);
    expect(outline(exercise).inherited).not.toBe(outline(real).inherited);
  });
});

describe('the outline', () => {
  const plain = situation('s', record('r', { comment: 'Two cars', end: '2026-01-05T10:00:00Z' }));

  it('has the same digest whatever the prefixes, indentation and order of attributes', () => {
    const other = plain
      .replace(/<(\/?)/g, '<$1d2:')
      .replaceAll('><d2:', '>\r\n    <d2:')
      .replace('xsi:type="Accident" id="r"', 'xmlns:d2="urn:x" id="r" t:type="d2:Accident"')
      .replace('Two cars', ' Two\n cars ');
    expect(outline(other).digest).toBe(outline(plain).digest);
  });

  it('has another digest for any other content', () => {
    const changes = [
      ['Two cars', 'Twocars'],
      ['52.1', '52.2'],
      ['lang="en"', 'lang="nl"'],
      [/latitude/g, 'altitude'],
      ['Accident', 'Obstruction'],
    ];
    const digests = changes.map(([from, to]) => outline(plain.replace(from, to)).digest);
    expect(new Set([outline(plain).digest, ...digests]).size).toBe(changes.length + 1);
  });

  it('has one fingerprint for the same event under another id, and none without a place', () => {
    expect(outline(situation('t')).fingerprint).toBe(outline(plain).fingerprint);
    expect(outline(plain.replace('52.1', '52.2')).fingerprint).not.toBe(outline(plain).fingerprint);
    expect(outline(situation('s', record('r', { location: '' }))).fingerprint).toBeUndefined();
  });

  it('expires at the overall end, unless the status overrides it', () => {
    expect(outline(plain)).toMatchObject({
      expiry: Date.UTC(2026, 0, 5, 10),
    });
    expect(outline(plain.replace('definedByValidityTimeSpec', 'active')).expiry).toBeUndefined();
  });
});

it('reads a situation in the shape of the JSON encoding like any other', () => {
  const line = tag(
    'gmlLineString',
    tag('locGmlLineString', tag('srsName', 'EPSG::4326'), tag('posList', '53 -2 53.1 -2')),
  );
  const road = tag(
    'linearWithinLinearElement',
    tag('linearElement', tag('locLinearElementByCode', tag('roadName', 'M99'))),
  );
  const content = [
    tag('idG', 'r'),
    tag('versionG', 4),
    tag('validity', tag('validityStatus', 'planned')),
    tag('generalPublicComment', tag('comment', 'Shut for the night')),
    tag('locationReference', tag('locLinearLocation', line), tag('locSingleRoadLinearLocation', road)),
    tag('roadOrCarriagewayOrLaneManagementType', tag('value', 'extendedG'), tag('extendedValueG', 'roadClosed')),
  ];
  const record = tag('situationRecord', tag('sitRoadOrCarriagewayOrLaneManagement', ...content));
  expect(readXml(tag('situation', tag('idG', 's'), record), {})[0].summary).toMatchObject({
    situationId: 's',
    id: 'r',
    version: '4',
    type: 'RoadOrCarriagewayOrLaneManagement',
    what: 'Road closed',
    road: 'M99',
    validity: { status: 'planned' },
    comments: [{ text: 'Shut for the night' }],
    bounds: [-2, 53, -2, 53.1],
  });
});
