import { describe, expect, it } from 'vitest';
import { RULES } from '../../../shared/rules/registry.ts';
import { testSupplier } from '../../support/assess.ts';
import { point, publication, record, situation } from '../../support/feeds.ts';
import { carPark, parkingTable, publishedAt, site, siteTable, speeds, vacancies } from '../../support/item-stores.ts';
import { expectFinding } from '../../support/rule-cases.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const minute = (number) => `2026-01-05T08:${number}:00Z`;
/** A situation of one record, each in a place of its own. */
const event = (id, options = {}) =>
  situation(id, record(id, { location: point(52 + id.charCodeAt(0) / 1000), ...options }));
const events = (ids) => [...ids].map((id) => event(id));
const by =
  (method) =>
  (at, ...situations) =>
    publication(situations, { method, time: minute(at) });
const [snapshot, update, single] = ['snapshot', 'allElementUpdate', 'singleElementUpdate'].map(by);
const versions = (...options) => options.map((each, index) => update(30 + index, event('A', each)));
const page = (xml, series, last) => [xml, { page: { series, last } }];

const RECORD = '<situationRecord ';
const ENDED = { lifecycle: 'end', end: minute(20) };
const LEFT_FILTER = {
  management: '<filterExitManagement><filterOutOfRange>true</filterOutOfRange></filterExitManagement>',
};
const unplaced = (id, code) =>
  event(id, { location: `<groupOfLocations><predefinedLocationReference id="${code}"/></groupOfLocations>` });
const PAIR = situation('S', record('A'), record('B'));

const SITES = siteTable(site('A'));
const readings = (speedAt, everyMinutes = 10) =>
  Array.from({ length: 10 }, (_, number) => publishedAt(number * everyMinutes, speeds({ A: speedAt(number) })));

/** `fires`: deliveries, and for the last of them the element at fault, what is said, and an unusual severity. */
const CASES = {
  'item-unknown': {
    fires: [
      [[SITES, speeds({ A: 80, X: 80 })], '<siteMeasurements', /"X", which the table does not have/],
      [[SITES, speeds({ W: 1, X: 1, Y: 1, Z: 1 })], '<siteMeasurements', /first of 4 such cases/],
    ],
    spares: [[speeds({ X: 80 })], [SITES, speeds({ X: 80 }).replace('"SITES"', '"OTHER"')]],
  },
  'table-version-differs': {
    fires: [
      [[SITES, speeds({ A: 80 }).replace('"A" version="1"', '"A" version="2"')], '<siteMeasurements', /"2" of "A"/],
      [
        [SITES, speeds({ A: 80 }).replace('"SITES" version="1"', '"SITES" version="2"')],
        '<measurementSiteTableR',
        /table "SITES"/,
      ],
    ],
    spares: ['version="1.0"', ''].map((version) => [SITES, speeds({ A: 80 }).replaceAll('version="1"', version)]),
  },
  'index-unknown': {
    fires: [[[SITES, speeds({ A: 80 }).replace('index="1"', 'index="7"')], '<siteMeasurements', /index 7/]],
    spares: [[SITES, speeds({ A: 80 })]],
  },
  'spaces-over-capacity': {
    fires: [[[parkingTable(carPark('A', 10)), vacancies({ A: 11 })], '<parkingRecordStatus', /11 free .* of 10/]],
    spares: [[parkingTable(carPark('A', 10)), vacancies({ A: 10 })], [vacancies({ A: 11 })]],
  },
  'sensor-stuck': {
    fires: [[readings(() => 80), '<siteMeasurements', /same in 10 readings/]],
    spares: [
      readings(() => 0),
      readings((number) => (number === 5 ? 81 : 80)),
      readings(() => 80, 1),
      readings(() => 80, 0),
    ],
  },
  'changed-without-version': {
    fires: [
      [versions({}, { comment: 'Two lanes' }), RECORD, /content changed, but its version is still "1"/],
      [versions({}, { time: minute(10) }), RECORD, /version time moved on/, 'warning'],
      [versions({}, ENDED), RECORD, /now ended/, 'warning'],
    ],
    spares: [
      versions({}, { comment: 'Two lanes', version: 2 }),
      versions({ version: '' }, { version: '', time: minute(10), comment: 'Two lanes' }),
      [update(30, event('A')), update(31, event('A').replaceAll('\n', '\n    '))],
    ],
  },
  'version-went-back': {
    fires: [
      [versions({ version: 10 }, { version: 9 }), RECORD, /Version 9 comes after version 10/],
      [versions({ version: '', time: minute(10) }, { version: '' }), RECORD, /10 minutes before/, 'warning'],
      [[update(31, event('A', { version: 2 })), snapshot(30, event('A'))], RECORD, /overtook/, 'info'],
    ],
    spares: [versions({ version: 9 }, { version: 10 }), versions({}, {})],
  },
  'update-after-end': {
    fires: [
      [versions({}, { version: 2, ...ENDED }, { version: 3 }), RECORD, /was ended, and now comes again as live/],
      [versions({ lifecycle: 'cancel' }, { version: 2 }), RECORD, /was cancelled/],
      [versions(ENDED, { version: 2, ...ENDED }), RECORD, /version 2 follows/, 'info'],
    ],
    spares: [
      versions({}, { version: 2, ...ENDED }, { version: 2, ...ENDED }),
      versions({}, { version: 2, ...LEFT_FILTER }, { version: 3 }),
      [snapshot(30, event('A')), snapshot(31), snapshot(32, event('A', { version: 2 }))],
    ],
  },
  'removed-without-end': {
    fires: [
      [
        [update(30, PAIR), update(31, situation('S', record('A')))],
        '<situation id="S"',
        /"S" comes without its record "B"/,
      ],
    ],
    spares: [snapshot, single].map((deliver) => [update(30, PAIR), deliver(31, situation('S', record('A')))]),
  },
  'record-flapping': {
    fires: [
      [[snapshot(30, event('A')), snapshot(31), snapshot(32, event('A'))], RECORD, /missing from an earlier delivery/],
    ],
    spares: [[update(30, event('A')), update(31, event('B')), update(32, event('A'))]],
  },
  'id-churn': {
    fires: [
      [[snapshot(30, situation('A')), snapshot(31, situation('B'))], RECORD, /wording of "A-1"/],
      [[snapshot(30, unplaced('A', 'L1')), snapshot(31, unplaced('B', 'L1'))], RECORD, /wording of "A"/],
      [
        [snapshot(30, situation('A', record('R'))), snapshot(31, situation('B', record('R')))],
        RECORD,
        /moved here from situation "A"/,
      ],
    ],
    spares: [
      [snapshot(30, event('A')), snapshot(31, event('B'))],
      [snapshot(30, unplaced('A', 'L1')), snapshot(31, unplaced('B', 'L2'))],
      [snapshot(30, situation('A')), snapshot(31, situation('A'), situation('B'))],
      [
        update(30, situation('A')),
        update(31, situation('A', record('A-1', { version: 2, lifecycle: 'cancel' })), situation('B')),
      ],
    ],
  },
  'publication-time-frozen': {
    fires: [
      [
        [snapshot(30, event('A')), snapshot(30, ...events('AB'))],
        '<publicationTime',
        /still 2026-01-05T08:30:00Z, although 1 record/,
      ],
      [[update(30, event('A')), update(30, event('A', { version: 2 }))], '<publicationTime', /still/],
    ],
    spares: [
      [snapshot(30, event('A')), snapshot(30, event('A'))],
      [update(30, event('A')), update(30, event('B'))],
    ],
  },
  'publication-time-went-back': {
    fires: [
      [[snapshot(30, event('A')), snapshot(20)], '<publicationTime', /not applied/],
      [[update(30, event('A')), update(20, event('B'))], '<publicationTime', /10 minutes before the previous/],
    ],
    spares: [[snapshot(30), publication([], { method: 'snapshot', time: '2026-01-05T07:31:00-01:00' })]],
  },
  'snapshot-shrank': {
    fires: [
      [[snapshot(30, ...events('ABCDE')), snapshot(31, ...events('AB'))], '<payloadPublication', /3 of 5 live records/],
      [[snapshot(30, ...events('ABC')), snapshot(31, event('A'))], '<payloadPublication', /2 of 3/, 'info'],
    ],
    spares: [
      [snapshot(30, ...events('ABCDEF')), snapshot(31, ...events('ABC'))],
      [snapshot(30, ...events('ABC')), snapshot(31, ...events('DEF'))],
      [snapshot(30, event('A')), snapshot(31)],
    ],
  },
  'records-not-stored': {
    fires: [
      [[snapshot(30, `<situations>${event('A')}</situations>`)], RECORD, /1 record could not be stored.*situation/],
      [[snapshot(30, situation('S', record('A'), record('A', { comment: 'Another' })))], RECORD, /same id and version/],
    ],
    spares: [[snapshot(30, situation('S', record('A'), record('A', { version: 2 })))], [snapshot(30, PAIR, PAIR)]],
  },
  'feed-stale': {
    fires: [
      [[publication([], { time: '2026-01-02T09:00:00Z' })], '<publicationTime', /3 days old/],
      [[publication([], { time: '2026-01-05T06:00:00Z' })], '<publicationTime', /3 hours old/, 'info'],
    ],
    spares: [[snapshot(10)], [[publication([], { time: '2020-01-01T00:00:00Z' }), { channel: 'file' }]]],
  },
  'snapshot-incomplete': {
    fires: [[[page(snapshot(30, event('A')), 'one', false), page(snapshot(31, event('B')), 'two', true)], '<', /./]],
    spares: [[page(snapshot(30, event('A')), 'one', false), page(snapshot(30, event('B')), 'one', true)]],
  },
};

/** The findings of each delivery, as they stand after the last. */
async function findingsOf(deliveries) {
  const { deliver, store } = await testSupplier({ schemas: OWN_SCHEMA });
  const ids = [];
  for (const delivery of deliveries) ids.push((await deliver(...[delivery].flat())).id);
  return ids.map((id) => store.messages.findings(id));
}

describe.each(RULES.filter(({ group }) => group === 'delivery'))('$id', (rule) => {
  it('fires at the element at fault', async () => {
    for (const [deliveries, at, says, severity = rule.severity] of CASES[rule.id].fires) {
      const [xml] = [deliveries.at(-1)].flat();
      expectFinding(xml, (await findingsOf(deliveries)).flat(), rule.id, { at, says, severity });
    }
  });

  it('spares a near miss', async () => {
    for (const deliveries of CASES[rule.id].spares) {
      const findings = (await findingsOf(deliveries)).flat();
      expect(findings.filter((finding) => finding.rule === rule.id || finding.rule === 'xml')).toEqual([]);
    }
  });
});
