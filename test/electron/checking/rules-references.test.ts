import { expect, it } from 'vitest';
import { assess, testSupplier } from '../../support/assess.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { container, situationV3 } from '../../support/feeds-v3.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const schemas = OWN_SCHEMA;
const QUEUE = situation('Q', record('Q-1', { details: '<cause><managedCause id="A-1" version="1"/></cause>' }));
const unknown = ({ findings }) => findings.filter(({ rule }) => rule === 'reference-unknown');

it('finds a cause before or after the record that names it', async () => {
  expect(unknown(await assess(publication([situation('A'), QUEUE]), { schemas }))).toEqual([]);
  expect(unknown(await assess(publication([QUEUE, situation('A')]), { schemas }))).toEqual([]);
});

it('judges an unchanged situation anew in each snapshot, at its place there', async () => {
  const supplier = await testSupplier({ schemas, channel: 'pull' });
  expect(unknown(await supplier.deliver(publication([QUEUE, situation('A')])))).toEqual([]);
  const without = publication([situation('B'), QUEUE]);
  const line = without.split('\n').findIndex((text) => text.includes('<managedCause')) + 1;
  expect(unknown(await supplier.deliver(without))).toMatchObject([
    { line, column: 8, situationId: 'Q', recordId: 'Q-1' },
  ]);
  expect(unknown(await supplier.deliver(publication([QUEUE, situation('A')])))).toEqual([]);
});

it('lets an update refer to what an earlier message brought', async () => {
  expect(unknown(await assess(publication([QUEUE], { method: 'allElementUpdate' }), { schemas }))).toEqual([]);
  expect(unknown(await assess(publication([QUEUE]), { schemas, updates: 'situation' }))).toEqual([]);
  const supplier = await testSupplier({ schemas, channel: 'push' });
  expect(unknown(await supplier.deliver(publication([QUEUE])))).toEqual([]);
  expect(unknown(await supplier.deliver(publication([QUEUE], { method: 'snapshot' })))).toHaveLength(1);
});

it('lets a page or a part refer to what another holds', async () => {
  const supplier = await testSupplier({ schemas, channel: 'pull' });
  expect(unknown(await supplier.deliver(publication([QUEUE]), { page: { series: 'a', last: true } }))).toEqual([]);
  const reference = '<sit:relatedSituation><sit:objectReference id="A"/></sit:relatedSituation>';
  const related = situationV3('Q').replace('</sit:situation>', `${reference}$&`);
  const sent = async (options) =>
    unknown(await assess(container([related], { method: 'snapshot', ...options }), { schemas }));
  expect(await sent({})).toHaveLength(1);
  for (const part of [{ completed: false }, { completed: true }, { sequence: 2 }]) expect(await sent(part)).toEqual([]);
});
