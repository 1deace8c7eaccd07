import { expect, it } from 'vitest';
import { assess, assessSequence } from '../../support/assess.ts';
import { flow, measured, publicationOf, siteValues, speed } from '../../support/item-feeds.ts';
import { at, tag } from '../../support/reading.ts';

const NO_SCHEMA = { rules: { schema: 'off', 'schema-missing': 'off' } };
const sites = (count, ...values) => Array.from({ length: count }, (_, number) => siteValues(`S${number}`, values));

it('makes one finding of a fault in every piece and batch, and tells it from another', async () => {
  const xml = measured(...sites(3000, speed(-1), speed(-1)), siteValues('Last', [flow(-1)]));
  const { findings, ruleCounts } = await assess(xml, NO_SCHEMA);
  expect(findings).toMatchObject([
    {
      rule: 'value-unofficial-mark',
      line: 4,
      count: 6000,
      message: expect.stringMatching(/first of 6,000 such cases; others are at 4:\d+ and 5:/),
    },
    { rule: 'value-unofficial-mark', line: 3004, message: expect.stringMatching(/^The flow of "Last"/) },
  ]);
  expect(ruleCounts).toEqual([{ rule: 'value-unofficial-mark', severity: 'warning', count: 2 }]);
});

it('lists a few cases each at its place', async () => {
  const { findings, ruleCounts } = await assess(measured(...sites(3, speed(900))), NO_SCHEMA);
  expect(findings.map(({ rule, line, count }) => [rule, line, count])).toEqual(
    [4, 5, 6].map((line) => ['value-impossible', line, undefined]),
  );
  expect(ruleCounts).toMatchObject([{ count: 3 }]);
});

it("groups the findings of any rule in a table's rows, under the user's settings", async () => {
  const rows = [1, 2, 3, 4, 5].map((number) =>
    tag(
      `measurementSiteRecord id="S${number}"`,
      tag('measurementSiteLocation', at('locationForDisplay', 100 + number, 500)),
    ),
  );
  const xml = publicationOf('MeasurementSiteTablePublication', tag('measurementSiteTable', ...rows));
  const judged = (severity) => assess(xml, { rules: { ...NO_SCHEMA.rules, 'location-out-of-range': severity } });
  expect((await judged('info')).findings).toMatchObject([
    { rule: 'location-out-of-range', severity: 'info', count: 5 },
  ]);
  expect(await judged('off')).toMatchObject({ findings: [], ruleCounts: [] });
});

it('still places a fault when a table comes again without its first rows', async () => {
  const table = (from) =>
    publicationOf(
      'MeasurementSiteTablePublication',
      tag(
        'measurementSiteTable',
        ...[1, 2, 3, 4, 5]
          .slice(from)
          .map((number) => tag(`measurementSiteRecord id="S${number}"`, at('locationForDisplay', 100, 500))),
      ),
    );
  const [, again] = await assessSequence([table(0), table(4)], NO_SCHEMA);
  expect(again.findings.filter(({ rule }) => rule === 'location-out-of-range')).toHaveLength(1);
});
