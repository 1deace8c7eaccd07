import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { assess, savedSchema } from '../../support/assess.ts';
import { runCli } from '../../support/cli.ts';
import { inEnvelope, publication, record, situation } from '../../support/feeds.ts';
import { writeFiles } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA, testWorkspace } from '../../support/workspace.ts';

/** A profile in which an accident has either a type or a code. */
const schemas = savedSchema(
  readFileSync(OWN_SCHEMA, 'utf8').replace(
    /<xs:sequence>(<xs:element name="accidentType".*)<\/xs:sequence>/,
    '<xs:choice>$1<xs:element name="code" type="xs:int"/></xs:choice>',
  ),
);
const TYPE = '<accidentType>accident</accidentType>';
const feedWith = (details) => publication([situation('A'), situation('B', record('B-1'), record('B-2', { details }))]);

it.each([TYPE, '<code>7</code>'])('takes %s under a profile with a choice, also in an envelope', async (details) => {
  for (const xml of [feedWith(details), inEnvelope(feedWith(details))]) {
    expect(await assess(xml, { schemas })).toMatchObject({ verdict: 'valid', validator: 'libxml2', records: 3 });
  }
});

it.each([
  ['both', `${TYPE}<code>7</code>`, '<code>', '/code'],
  ['neither', '', '<situationRecord xsi:type="Accident" id="B-2"', ''],
  ['a wrong value', '<code>x</code>', '<code>', '/code'],
])('finds %s under a profile with a choice, at its place', async (_, details, tag, path) => {
  const xml = feedWith(details).replaceAll('\n', '');
  expect(await assess(xml, { schemas })).toMatchObject({
    verdict: 'invalid',
    findings: [
      {
        rule: 'schema',
        column: xml.indexOf(tag) + 1,
        path: `/d2LogicalModel/payloadPublication/situation[2]/situationRecord[2]${path}`,
        recordId: 'B-2',
      },
    ],
  });
});

it.each([
  ['pieceBytes', 20_000],
  ['pieceNodes', 1000],
])('reads a message too large for libxml2 under %s, and leaves it unchecked', async (name, limit) => {
  const { ingest, settings } = await testWorkspace({ schemas });
  await settings.update({ limits: { [name]: limit } });
  const xml = publication(Array.from({ length: 100 }, (_, id) => situation(id)));
  expect(await ingest.inspect([Buffer.from(xml)], { updates: 'auto' })).toMatchObject({
    verdict: 'unchecked',
    validator: null,
    records: 100,
    findings: [{ rule: 'schema-missing', message: expect.stringContaining(`limits.${name}`) }],
  });
});

it('says in each form of a report which validator judged', async () => {
  const folder = writeFiles(scratchFolder(), { 'a.xml': feedWith(TYPE) });
  const report = async (format, set = schemas) =>
    (await runCli(['check', join(folder, 'a.xml'), '--schemas', set, '--format', format])).stdout;
  expect(await report('text')).toContain('; judged by libxml2');
  expect(await report('html', OWN_SCHEMA)).toContain('<dt>Judged by</dt><dd>the built-in validator</dd>');
  expect(JSON.parse(await report('json')).messages).toMatchObject([{ verdict: 'valid', validator: 'libxml2' }]);
});
