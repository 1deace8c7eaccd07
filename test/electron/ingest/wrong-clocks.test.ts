import { describe, expect, it } from 'vitest';
import { testSupplier } from '../../support/assess.ts';
import { computerClock, DAY, HOUR, MINUTE } from '../../support/computer-clock.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { pictureOf, rebuilt } from '../../support/rebuild.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { testWorkspace } from '../../support/workspace.ts';

/** Minutes from 09:00, which is the tests' present. */
const at = (minute) => new Date(Date.parse('2026-01-05T09:00:00Z') + minute * MINUTE).toISOString();
const snapshot = (minute, ...situations) =>
  publication(
    situations.map((one) => (one.length === 1 ? situation(one) : one)),
    { method: 'snapshot', time: at(minute) },
  );
const accident = (minute, options) => situation('A', record('A-1', { time: at(minute), ...options }));
const update = (minute, options) =>
  publication([accident(minute, options)], { method: 'allElementUpdate', time: at(minute) });
const rulesOf = (message) => message.findings.map(({ rule }) => rule);

async function after(xmls, options) {
  const supplier = await testSupplier(options);
  const messages = [];
  for (const xml of xmls) messages.push(await supplier.deliver(xml));
  return { ...supplier, messages, picture: () => pictureOf(supplier, { supplierId: supplier.target.id }) };
}

describe("a supplier's counter", () => {
  it('may start again, and the end under its new numbers counts', async () => {
    const supplier = await after([update(-30, { version: 7, comment: 'Old' }), update(-20, { comment: 'New' })]);
    expect(await supplier.picture()).toEqual({ 'A-1': 'New' });
    expect(rulesOf(supplier.messages[1])).toContain('version-went-back');
    await supplier.deliver(update(-10, { version: 2, lifecycle: 'end' }));
    await supplier.deliver(update(-30, { version: 7, comment: 'Old' }));
    expect(await supplier.picture()).toEqual({});
  });

  const old = { version: 5, comment: 'Old' };
  it.each([
    ['ended', [update(-30, old), update(-20, { version: 6, lifecycle: 'end' })]],
    ['been absent', [snapshot(-30, accident(-30, old)), snapshot(-20)]],
  ])('may give a new accident an id that had %s', async (_, before) => {
    for (const next of [update(-10, { comment: 'New' }), snapshot(-10, accident(-10, { comment: 'New' }))]) {
      expect(await (await after([...before, next])).picture()).toEqual({ 'A-1': 'New' });
    }
  });

  it('does not stand against a snapshot, even with an earlier version time', async () => {
    const supplier = await after([snapshot(-20, accident(-20, old)), snapshot(-10, accident(-40, { comment: 'New' }))]);
    expect(await supplier.picture()).toEqual({ 'A-1': 'New' });
    expect(rulesOf(supplier.messages[1])).toContain('version-went-back');
  });
});

describe("a supplier's clock", () => {
  it('holds up no later update or end with one version time a year ahead', async () => {
    const supplier = await after([
      update(-30, { version: '', time: '2027-01-05T08:30:00Z', comment: 'First' }),
      update(-20, { version: '', comment: 'Second' }),
    ]);
    expect(await supplier.picture()).toEqual({ 'A-1': 'Second' });
    await supplier.deliver(update(-10, { version: '', lifecycle: 'end' }));
    expect(await supplier.picture()).toEqual({});
  });

  it('that steps back holds back two snapshots, and the third sets the mark anew', async () => {
    const { messages, picture } = await after([0, -60, -59, -58, -57, -59].map((at, n) => snapshot(at, 'ABCDEF'[n])));
    const outcomes = ['applied', 'outdated', 'outdated', 'applied', 'applied', 'outdated'];
    expect(messages.map(({ outcome }) => outcome)).toEqual(outcomes);
    expect(await picture()).toEqual({ 'E-1': '' });
  });

  it('does not count against a new address', async () => {
    const supplier = await after([snapshot(0, 'A')], { channel: 'pull' });
    await supplier.deliver(snapshot(-600, 'B'), { source: 'another address' });
    expect(await supplier.picture()).toEqual({ 'B-1': '' });
  });

  it.each([3, 60, 600])('that is %i minutes ahead keeps its protection against a stale server', async (ahead) => {
    const { picture } = await after([snapshot(ahead - 1, 'B'), snapshot(ahead, 'A', 'B'), snapshot(ahead - 1, 'B')]);
    expect(await picture()).toEqual({ 'A-1': '', 'B-1': '' });
  });

  it('sets no mark with one jump far ahead', async () => {
    const { picture } = await after([snapshot(-2, 'A'), snapshot(60 * 24, 'B'), snapshot(0, 'C')]);
    expect(await picture()).toEqual({ 'C-1': '' });
  });
});

it('revives nothing with an update that is sent again after a snapshot ended its record', async () => {
  expect(await (await after([update(-20), snapshot(-10), update(-20)])).picture()).toEqual({});
});

describe.each([
  ['a day ahead', DAY],
  ['an hour back', -HOUR],
])("with this computer's clock %s for one delivery", (_, error) => {
  it('the picture, its history and a rebuild follow the order of receipt', async () => {
    const clock = computerClock();
    const workspace = await testWorkspace({ schemas: scratchFolder() });
    const moments = [];
    for (const [minute, id] of [...'ABC'].entries()) {
      clock.setWrongBy(id === 'B' ? error : 0);
      const body = [Buffer.from(snapshot(minute, id))];
      await workspace.ingest.deliver({ id: 's', name: 'S', updates: 'auto' }, body, { channel: 'pull', source: 'x' });
      expect(await pictureOf(workspace)).toEqual({ [`${id}-1`]: '' });
      moments.push(clock.trueTime());
      clock.pass(MINUTE);
    }
    for (const one of [workspace, await rebuilt(workspace)]) {
      const history = await Array.fromAsync(moments, (moment) => pictureOf(one, { asOf: moment + 1000 }));
      expect([...history, await pictureOf(one)].flatMap(Object.keys)).toEqual(['A-1', 'B-1', 'C-1', 'C-1']);
      expect(one.store.messages.list().map(({ receivedAt }) => receivedAt)).toEqual(moments.toReversed());
    }
  });
});
