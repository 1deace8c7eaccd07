import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { assess } from '../../support/assess.ts';
import { runCli } from '../../support/cli.ts';
import { carPark, parkingTable, vacancies } from '../../support/item-stores.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const JOINED = ['item-unknown', 'spaces-over-capacity'];
const joinedIn = ({ findings }) => findings.map(({ rule }) => rule).filter((rule) => JOINED.includes(rule));
const [TABLE, STATUSES] = [parkingTable(carPark('A', 10)), vacancies({ A: 11, X: 1 })];

it("checks statuses against their table in any order, and not against another publisher's", async () => {
  const folder = scratchFolder();
  for (const [index, xml] of [STATUSES, TABLE, STATUSES, STATUSES.replace('TEST', 'OTHER')].entries())
    writeFileSync(join(folder, `${index}.xml`), xml);
  const { stdout } = await runCli([
    'check',
    folder,
    '--format',
    'json',
    '--schemas',
    OWN_SCHEMA,
    '--data',
    scratchFolder(),
  ]);
  const both = ['spaces-over-capacity', 'item-unknown'];
  expect(JSON.parse(stdout).messages.map(joinedIn)).toEqual([both, [], both, []]);
});

it('checks the statuses of a container against the table that follows them', async () => {
  const [payload] = /<payloadPublication.*<\/payloadPublication>/s.exec(TABLE);
  const container = STATUSES.replace('</d2LogicalModel>', `${payload}$&`);
  expect(joinedIn(await assess(container, { schemas: OWN_SCHEMA }))).toEqual(['spaces-over-capacity', 'item-unknown']);
});
