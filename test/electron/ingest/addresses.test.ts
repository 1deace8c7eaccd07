import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { testSupplier } from '../../support/assess.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { propertyOptions } from '../../support/property.ts';
import { pictureOf, rebuilt } from '../../support/rebuild.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { testWorkspace } from '../../support/workspace.ts';

const at = (minute) => `2026-01-05T08:${String(minute).padStart(2, '0')}:00Z`;
const snapshot = (situations, minute = 30) => publication(situations, { method: 'snapshot', time: at(minute) });
const WORKS = { address: 'works' };

describe('situations from two addresses of one supplier', () => {
  it('are ended only by the address that carried them', async () => {
    const supplier = await testSupplier();
    await supplier.deliver(snapshot([situation('A'), situation('B')]));
    await supplier.deliver(snapshot([situation('C'), situation('D')]), WORKS);
    await supplier.deliver(snapshot([situation('A')], 31));
    await supplier.deliver(snapshot([situation('D')], 31), WORKS);
    expect(await supplier.states()).toEqual({ 'A-1': 'live', 'B-1': 'ended', 'C-1': 'ended', 'D-1': 'live' });
    expect(supplier.store.records.liveCounts()[supplier.target.id]).toBe(2);
  });

  it.each([
    ['main', {}, WORKS],
    ['further', WORKS, {}],
  ])('that both carry end when both have dropped them, the %s one first', async (_, first, second) => {
    const supplier = await testSupplier();
    await supplier.deliver(snapshot([situation('A', record('A-1'), record('A-2'))]));
    await supplier.deliver(snapshot([situation('A', record('A-1'))]), WORKS);
    expect(await supplier.states()).toEqual({ 'A-1': 'live', 'A-2': 'live' });
    await supplier.deliver(snapshot([], 31), first);
    expect(await supplier.states()).toMatchObject({ 'A-1': 'live' });
    await supplier.deliver(snapshot([], 31), second);
    expect(await supplier.states()).toEqual({ 'A-1': 'ended', 'A-2': 'ended' });
  });

  it('are not held back by the later publication time of the other', async () => {
    const supplier = await testSupplier();
    await supplier.deliver(snapshot([situation('A')], 50));
    const message = await supplier.deliver(snapshot([situation('B')], 10), WORKS);
    expect(message.outcome).toBe('applied');
    expect(message.findings.map(({ rule }) => rule)).not.toContain('publication-time-went-back');
  });

  it('keep the newer version and the stated end against the older copy of the other', async () => {
    const supplier = await testSupplier();
    const old = (minute) => supplier.deliver(snapshot([situation('A')], minute), WORKS);
    await old(20);
    await supplier.deliver(snapshot([situation('A', record('A-1', { version: 2 }))]));
    expect((await old(40)).changes).toEqual({ added: 0, updated: 0, ended: 0 });
    await supplier.deliver(snapshot([situation('A', record('A-1', { version: 3, lifecycle: 'end' }))], 41));
    await old(50);
    expect(await supplier.states()).toEqual({ 'A-1': 'ended' });
  });

  it('end with the address that alone carried them, once that is removed', async () => {
    const supplier = await testSupplier();
    await supplier.deliver(snapshot([situation('A')]));
    await supplier.deliver(snapshot([situation('A'), situation('B')]), WORKS);
    supplier.target.addresses = [];
    await supplier.deliver(snapshot([situation('A')], 31));
    expect(await supplier.states()).toEqual({ 'A-1': 'live', 'B-1': 'ended' });
    await supplier.deliver(snapshot([], 32));
    expect(await supplier.states()).toEqual({ 'A-1': 'ended', 'B-1': 'ended' });
  });
});

it('shows what the last snapshot of any address holds, also after a clean-up and a rebuild', async () => {
  const step = fc.tuple(fc.constantFrom(undefined, 'works', 'safety'), fc.subarray([...'ABCDE']));
  const workspace = await testWorkspace({ schemas: scratchFolder() });
  async function play(where, { id, steps, last }, from, to) {
    for (const [index, [address, ids]] of steps.slice(from, to).entries()) {
      const xml = snapshot(
        ids.map((one) => situation(one)),
        from + index,
      );
      await where.ingest.deliver({ id, name: id, updates: 'auto' }, [Buffer.from(xml)], {
        channel: 'pull',
        source: 'test',
        address,
      });
      last.set(address, ids);
      const live = Object.keys(await pictureOf(where, { supplierId: id })).map(([letter]) => letter);
      expect(live.sort()).toEqual([...new Set([...last.values()].flat())].sort());
    }
  }
  const histories = (await fc.sample(fc.array(step, { minLength: 12, maxLength: 12 }), propertyOptions(12))).map(
    (steps, index) => ({ id: `s${index}`, steps, last: new Map() }),
  );
  for (const history of histories) await play(workspace, history, 0, 8);
  await workspace.maintenance.cleanUp(Date.now() + 1000 * 86_400_000);
  const copy = await rebuilt(workspace);
  for (const history of histories) await play(copy, history, 8, 12);
});
