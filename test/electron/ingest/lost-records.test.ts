import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { testSupplier } from '../../support/assess.ts';
import { runCli } from '../../support/cli.ts';
import { DAY } from '../../support/computer-clock.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { container, situationV3 } from '../../support/feeds-v3.ts';
import { pictureOf, rebuilt } from '../../support/rebuild.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA, testWorkspace } from '../../support/workspace.ts';

describe('what a message says of itself', () => {
  it.each([
    ['pull', { protocol: 'deltaPull' }, 'live'],
    ['pull', { protocol: 'deltaPull', method: 'snapshot' }, 'live'],
    ['push', { protocol: 'deltaPush' }, 'live'],
    ['push', { protocol: 'deltaPush', root: 'putSnapshotDataInput' }, 'ended'],
  ])('beats the transport in a %s with %o', async (channel, options, state) => {
    const supplier = await testSupplier({ channel });
    await supplier.deliver(container([situationV3('A')], { protocol: 'snapshotPull' }));
    await supplier.deliver(container([situationV3('B')], options));
    expect(await supplier.states()).toEqual({ 'A-1': state, 'B-1': 'live' });
  });
});

it('keeps through a clean-up what a rebuild needs, and little else', async () => {
  const workspace = await testWorkspace({ schemas: scratchFolder() });
  const deliveries = [
    ['snapshot', situation('Z')],
    ['snapshot', situation('A'), situation('B'), situation('C')],
    ['allElementUpdate', situation('A', record('A-1', { version: 2, lifecycle: 'end' }))],
    ['allElementUpdate', situation('B', record('B-1', { version: 2, comment: 'Replaced' }))],
    ['allElementUpdate', situation('B', record('B-1', { version: 3, comment: 'Worse' }))],
    ['allElementUpdate', situation('D')],
  ];
  for (const [minute, [method, ...situations]] of deliveries.entries()) {
    const body = [Buffer.from(publication(situations, { method, time: `2026-01-05T08:0${minute}:00Z` }))];
    await workspace.ingest.deliver({ id: 's', name: 'S', updates: 'auto' }, body, { channel: 'push', source: 'x' });
  }
  await workspace.maintenance.cleanUp(Date.now() + 1000 * DAY);
  expect(workspace.store.messages.list()).toHaveLength(3);
  expect(await pictureOf(await rebuilt(workspace))).toEqual({ 'B-1': 'Worse', 'C-1': '', 'D-1': '' });
});

it.each([
  ['outside any situation', publication([record('A-1'), situation('B')])],
  ['with the id and version of another', publication([situation('A', record('R'), record('R', { comment: 'Other' }))])],
])('says loudly that it did not store a record %s', async (_, xml) => {
  const [file, data] = [join(scratchFolder(), 'feed.xml'), scratchFolder()];
  writeFileSync(file, xml);
  const { status, stdout, stderr } = await runCli([
    'import',
    file,
    '--supplier',
    'S',
    '--data',
    data,
    '--schemas',
    OWN_SCHEMA,
  ]);
  expect(stdout + stderr).toMatch(/NOT STORED/);
  expect(status).toBe(1);
});
