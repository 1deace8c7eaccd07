import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { exampleMessage } from '../../../renderer/views/scratch/example.ts';
import { assess, assessSequence } from '../../support/assess.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';

const at = '2026-12-01T00:00:00Z';
const feed = (...path) => readFileSync(corpus('feeds', ...path));

describe.skipIf(!hasCorpus)('on real feeds', () => {
  it('finds no error in a valid feed, and no warning but those known to be true', async () => {
    const rows = feed('expected.tsv')
      .toString()
      .split('\n')
      .map((row) => row.split('\t'));
    const raised = [];
    for (const [file] of rows.filter((row) => row[7] === 'valid')) {
      const { ruleCounts } = await assess(feed(file), { at });
      for (const { rule, severity, count } of ruleCounts)
        if (severity !== 'info') raised.push(`${file}: ${count} ${severity} ${rule}`);
    }
    expect(raised).toEqual([
      'situations/fi-alertc-only.xml: 3 warning location-missing',
      'situations/nl-ndw-brugopeningen.xml.gz: 4 warning expired-still-published',
      'other/de-aachen-parking-realtime.xml: 3 warning status-old',
      'other/de-aachen-parking-static.xml: 1 warning time-format',
      'other/gb-ha-v1-journeytimes.xml: 1 warning value-unofficial-mark',
      'other/no-npra-measureddata.xml: 1 warning status-old',
      'other/no-npra-sitetable.xml: 1 warning location-outside-country',
    ]);
  });

  it.each([
    ['accident-starts-next-year', 'incident-in-future'],
    ['capacity-500', 'capacity-over-normal'],
    ['closed-with-open-lanes', 'closed-but-open'],
    ['dangling-cause', 'reference-unknown'],
    ['dangling-related', 'reference-unknown'],
    ['delay-in-ms', 'delay-implausible'],
    ['height-in-cm', 'size-implausible'],
    ['lanes-open-over-original', 'lanes-open-over-original'],
    ['line-one-vertex-far', 'location-stray-vertex'],
    ['weight-in-kg', 'size-implausible'],
  ])('finds the one fault of meaning in %s', async (name, rule) => {
    const message = await assess(readFileSync(corpus('cases/verdicts', `meaning-${name}.xml`)), { at });
    expect(message).toMatchObject({ verdict: 'valid', findings: [{ rule, severity: 'warning' }] });
  });

  it("takes NTIS's related situations for links out of its feed", async () => {
    const { findings } = await assess(feed('sequences/gb-ntis-refresh/3.FullRefresh-BD.xml'), { at });
    expect(findings.map(({ rule }) => rule)).not.toContain('reference-unknown');
  });

  it("reports NTIS's empty versions, and nothing else, over thirty pushes", async () => {
    const pushes = readdirSync(corpus('feeds/sequences/gb-ntis-push'))
      .sort()
      .map((file) => feed('sequences/gb-ntis-push', file));
    const messages = await assessSequence(pushes, { at: '2015-04-29T09:00:00Z', schemas: corpus('profiles/gb-ntis') });
    expect(new Set(messages.flatMap(({ findings }) => findings.map(({ rule }) => rule)))).toEqual(
      new Set(['version-format']),
    );
  });

  it("finds just its two intended faults in the scratch pad's example", async () => {
    const { findings } = await assess(exampleMessage(Date.parse(at)), { at });
    expect(findings.map(({ rule }) => rule)).toEqual(['location-outside-country', 'schema']);
  });

  it("reports a bad value in the last record as well as the root's namespace", async () => {
    const xml = feed('situations/fr-tipi-soap-a.xml')
      .toString()
      .replace(/(.*probabilityOfOccurrence>)\w+/s, '$1certian');
    const { findings } = await assess(xml, { at });
    expect(findings[0]).toMatchObject({ rule: 'schema', message: expect.stringContaining('is in no namespace') });
    const planted = findings.find(({ message }) => message.includes('"certian"'));
    expect(planted.recordId).toBe([...xml.matchAll(/situationRecord [^>]*?\bid="([^"]+)"/g)].at(-1)[1]);
  });
});
