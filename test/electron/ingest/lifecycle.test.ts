import { describe, expect, it } from 'vitest';
import { testSupplier } from '../../support/assess.ts';
import { inEnvelope, keepAlive, publication, record, situation } from '../../support/feeds.ts';
import { container, situationV3 } from '../../support/feeds-v3.ts';

const at = (minute) => `2026-01-05T08:${String(minute).padStart(2, '0')}:00Z`;
const snapshot = (situations, time = at(30)) => publication(situations, { method: 'snapshot', time });
const update = (situations, time = at(30)) => publication(situations, { method: 'allElementUpdate', time });
const one = (options, time) => update([situation('A', record('A-1', options))], time);
const rulesOf = (message) => message.findings.map(({ rule }) => rule);

async function supplierWith(first, options = {}) {
  const supplier = await testSupplier(options);
  await supplier.deliver(first);
  return supplier;
}

const twoSituations = () => supplierWith(snapshot([situation('A', record('A-1'), record('A-2')), situation('B')]));
const ALL_LIVE = { 'A-1': 'live', 'A-2': 'live', 'B-1': 'live' };

describe('a delivery', () => {
  it('that was published before the last snapshot ends no record that was made after it', async () => {
    const records = [record('A-1'), record('A-2'), record('A-3', { time: at(25) })];
    const supplier = await supplierWith(snapshot([situation('A', ...records)]));
    await supplier.deliver(update([situation('A')], at(20)));
    expect(await supplier.states()).toEqual({ 'A-1': 'live', 'A-2': 'ended', 'A-3': 'live' });
  });

  it('of many situations, most of them known, changes the same records as a small one', async () => {
    const many = Array.from({ length: 600 }, (_, id) => situation(id));
    const supplier = await supplierWith(
      snapshot([...many, situation('A', record('A-1'), record('A-2')), situation('B')]),
    );
    await supplier.deliver(
      publication([situation('7', record('7-2'))], { method: 'singleElementUpdate', time: at(30) }),
    );
    const { changes } = await supplier.deliver(update([...many, situation('A')]));
    expect(changes).toEqual({ added: 0, updated: 0, ended: 2 });
    expect(await supplier.states()).toMatchObject({ '7-1': 'live', '7-2': 'ended', 'A-2': 'ended', 'B-1': 'live' });
  });

  it('ends as absent what a snapshot leaves out', async () => {
    const supplier = await twoSituations();
    const message = await supplier.deliver(snapshot([situation('A'), situation('C')]));
    expect(await supplier.states()).toEqual({ 'A-1': 'live', 'A-2': 'ended', 'B-1': 'ended', 'C-1': 'live' });
    expect(message.changes).toEqual({ added: 1, updated: 0, ended: 2 });
    expect((await supplier.rows()).filter(({ endReason }) => endReason === 'absent')).toHaveLength(2);
    expect(supplier.store.records.liveCounts()[supplier.target.id]).toBe(2);
  });

  it('ends everything with an empty snapshot', async () => {
    const supplier = await twoSituations();
    await supplier.deliver(snapshot([]));
    expect(await supplier.states({ liveOnly: true })).toEqual({});
  });

  it('replaces only the situations that an allElementUpdate carries', async () => {
    const supplier = await twoSituations();
    await supplier.deliver(update([situation('A')]));
    expect(await supplier.states()).toEqual({ ...ALL_LIVE, 'A-2': 'ended' });
  });

  it('ends nothing with a singleElementUpdate', async () => {
    const supplier = await twoSituations();
    await supplier.deliver(publication([situation('A', record('A-3'))], { method: 'singleElementUpdate' }));
    expect(await supplier.states()).toEqual({ ...ALL_LIVE, 'A-3': 'live' });
  });

  it.each([
    ['pulled', publication([]), 'pull', 'snapshot'],
    ['pushed', publication([]), 'push', 'situation'],
    ['a file', publication([]), 'file', 'situation'],
    ['a full refresh', publication([], { feedType: 'Events - FULL Refresh' }), 'push', 'snapshot'],
    ['of a snapshot protocol', container([], { protocol: 'snapshotPush' }), 'push', 'snapshot'],
    ['a putSnapshotData', container([], { root: 'putSnapshotDataInput' }), 'push', 'snapshot'],
    ['a putData', container([], { root: 'putDataInput' }), 'push', 'situation'],
  ])('that states no method and is %s has the right mode', async (_, xml, channel, mode) => {
    const supplier = await testSupplier({ channel });
    expect((await supplier.deliver(xml)).mode).toBe(mode);
  });

  it.each([
    ['snapshot', { 'A-1': 'live', 'A-2': 'ended', 'B-1': 'ended' }],
    ['situation', { ...ALL_LIVE, 'A-2': 'ended' }],
    ['record', ALL_LIVE],
  ])("follows the supplier's setting %s, whatever it says itself", async (updates, states) => {
    const supplier = await twoSituations();
    supplier.target.updates = updates;
    await supplier.deliver(updates === 'snapshot' ? update([situation('A')]) : snapshot([situation('A')]));
    expect(await supplier.states()).toEqual(states);
  });

  const whole = snapshot([situation('C'), situation('D')]);
  it.each([
    ['a keep-alive', keepAlive(), 'no-situations'],
    [
      'a keep-alive with an empty payload',
      publication([]).replace('<exchange>', '<exchange><keepAlive>true</keepAlive>'),
      'no-situations',
    ],
    ['another publication type', snapshot([]).replace('SituationPublication', 'VmsPublication'), 'no-situations'],
    ['cut off inside a situation', whole.slice(0, -300), /cut off/],
    ['cut off between situations', whole.slice(0, whole.lastIndexOf('<situation ')), /cut off/],
    ['ill-formed', whole.replace('</validity>', '</valid>'), /<\/valid> stands where <\/validity> should/],
    [
      'an HTML page',
      '<!DOCTYPE html><html><title>502 Bad Gateway</title><p>Sorry<br></html>',
      /HTML page \("502 Bad Gateway"\)/,
    ],
    [
      'a SOAP fault',
      inEnvelope('<s:Fault><faultcode>s:Server</faultcode><faultstring>No feed</faultstring></s:Fault>'),
      /SOAP fault.*No feed/,
    ],
    ['empty', '', /empty/],
    ['JSON', '{"error":"quota"}', /JSON/],
    ['other XML', '<rss><channel/></rss>', /not DATEX II.*<rss>/],
  ])('keeps every record when it is %s, and is archived', async (_, xml, expected) => {
    const supplier = await twoSituations();
    const message = await supplier.deliver(xml, { channel: 'pull' });
    expect(await supplier.states()).toEqual(ALL_LIVE);
    expect(message.cause ?? message.outcome).toMatch(expected);
    expect(Buffer.concat(await Array.fromAsync(supplier.store.messages.bytes(message.id))).toString()).toBe(xml);
  });

  it('is not applied when it is a snapshot older than the last', async () => {
    const supplier = await twoSituations();
    const message = await supplier.deliver(snapshot([], at(29)));
    expect(message.outcome).toBe('outdated');
    expect(rulesOf(message)).toContain('publication-time-went-back');
    expect(await supplier.states()).toEqual(ALL_LIVE);
  });

  it('is not held up by an earlier snapshot dated in the future', async () => {
    const supplier = await supplierWith(snapshot([situation('A')], '2036-01-01T00:00:00Z'));
    await supplier.deliver(snapshot([situation('B')]));
    expect(await supplier.states()).toEqual({ 'A-1': 'ended', 'B-1': 'live' });
  });

  it('keeps what a later update brought when it is an earlier snapshot, but not when it is a later one', async () => {
    const supplier = await supplierWith(snapshot([situation('A')], at(10)));
    await supplier.deliver(update([situation('B')], at(30)));
    await supplier.deliver(snapshot([situation('C')], at(20)));
    expect(await supplier.states()).toEqual({ 'A-1': 'ended', 'B-1': 'live', 'C-1': 'live' });
    await supplier.deliver(snapshot([situation('C')], at(40)));
    expect((await supplier.states())['B-1']).toBe('ended');
  });

  it('loses no record where two situations use the same record id', async () => {
    const supplier = await supplierWith(snapshot([situation('A', record('R')), situation('B', record('R'))]));
    expect((await supplier.rows()).map(({ summary }) => summary.situationId)).toEqual(['A', 'B']);
  });
});

describe('a record', () => {
  it.each([
    ['a higher version, compared as numbers', { version: '9', time: at(9) }, { version: '10', time: at(1) }],
    ['a version beyond the precision of a double', { version: '90071992547409920' }, { version: '90071992547409921' }],
    ['a later time with an equal version', { time: at(1) }, { time: at(2) }],
    ['a later time with an empty version', { version: '', time: at(1) }, { version: '', time: at(2) }],
    ['a later time with a version that is no number', { version: 'z', time: at(1) }, { version: 'a', time: at(2) }],
    ['changed content alone', {}, { severity: 'high' }],
  ])('becomes current with %s, and the old version keeps its XML', async (_, first, second) => {
    const supplier = await supplierWith(one(first));
    expect((await supplier.deliver(one(second))).changes.updated).toBe(1);
    const { records } = supplier.store;
    const history = records.history((await supplier.rows())[0].key);
    expect(history.map(({ revision }) => records.xml(revision).record)).toEqual([
      record('A-1', first),
      record('A-1', second),
    ]);
  });

  it('changes nothing as a repeat, however it is indented', async () => {
    const supplier = await supplierWith(one({}));
    const message = await supplier.deliver(one({}).replaceAll('\n', '\r\n  '));
    expect(message.changes).toEqual({ added: 0, updated: 0, ended: 0 });
  });

  it('changes nothing when older in an update, but is reported and counts as present', async () => {
    const supplier = await supplierWith(one({ version: '5' }));
    const message = await supplier.deliver(one({ version: '4' }, at(40)));
    expect(rulesOf(message)).toContain('version-went-back');
    expect(await supplier.rows()).toMatchObject([{ state: 'live', summary: { version: '5' } }]);
  });

  it.each([
    ['end', { lifecycle: 'end' }, 'ended'],
    ['cancel', { lifecycle: 'cancel' }, 'cancelled'],
    [
      'a filter exit',
      { management: '<filterExitManagement><filterOutOfRange>true</filterOutOfRange></filterExitManagement>' },
      'ended',
    ],
  ])('is over at %s with an unchanged version, and a replay does not bring it back', async (_, options, state) => {
    const supplier = await supplierWith(one({}));
    await supplier.deliver(one(options));
    expect(await supplier.states()).toEqual({ 'A-1': state });
    await supplier.deliver(one({}));
    expect(await supplier.states()).toEqual({ 'A-1': state });
  });

  it.each([
    ['closed', { id: 'A-1', status: 'closed', version: 2 }, 'ended'],
    ['cancelled', { id: 'A-1', status: 'cancelled' }, 'cancelled'],
    ['closed with its situation', { id: 'A', status: 'closed' }, 'ended'],
    ['closed in an older version only', { id: 'A-1', status: 'closed', version: 1 }, 'live'],
  ])('in version 3 follows being %s', async (_, reference, state) => {
    const supplier = await supplierWith(container([situationV3('A', 2), situationV3('B')]));
    await supplier.deliver(container(undefined, { references: [reference] }));
    expect(await supplier.states()).toEqual({ 'A-1': state, 'B-1': 'live' });
  });

  it('is never live when one message both carries and closes it', async () => {
    const supplier = await supplierWith(
      container([situationV3('A')], { references: [{ id: 'A-1', status: 'closed' }] }),
    );
    expect(await supplier.states()).toEqual({ 'A-1': 'ended' });
  });

  it('is live again, with a finding, when newer after its end', async () => {
    const supplier = await supplierWith(one({ lifecycle: 'end' }));
    expect(rulesOf(await supplier.deliver(one({ version: '2' })))).toContain('update-after-end');
    expect(await supplier.states()).toEqual({ 'A-1': 'live' });
  });

  it('is live again when back after being absent', async () => {
    const supplier = await supplierWith(snapshot([situation('A')]));
    await supplier.deliver(snapshot([], at(31)));
    expect((await supplier.deliver(snapshot([situation('A')], at(32)))).changes.added).toBe(1);
    expect(await supplier.states()).toEqual({ 'A-1': 'live' });
  });
});

describe('a snapshot in parts', () => {
  const part = (id, sequence, completed) => container([situationV3(id)], { method: 'snapshot', sequence, completed });

  it('is applied as one when its last part has come', async () => {
    const supplier = await supplierWith(part('old', 1, true));
    const first = await supplier.deliver(part('A', 2, false));
    expect(first.outcome).toBe('held');
    expect(await supplier.states()).toEqual({ 'old-1': 'live' });
    await supplier.deliver(part('B', 3, true));
    expect(await supplier.states()).toEqual({ 'old-1': 'ended', 'A-1': 'live', 'B-1': 'live' });
    expect(supplier.store.messages.get(first.id)).toMatchObject({ outcome: 'applied', changes: { added: 1 } });
  });

  it('is not applied when a part is missing', async () => {
    const supplier = await supplierWith(part('old', 1, true));
    const first = await supplier.deliver(part('A', 2, false));
    const last = await supplier.deliver(part('C', 4, true));
    expect([supplier.store.messages.get(first.id).outcome, last.outcome]).toEqual(['incomplete', 'incomplete']);
    expect(await supplier.states()).toEqual({ 'old-1': 'live' });
  });

  it('leaves out the pages of a pull that broke off', async () => {
    const supplier = await testSupplier({ channel: 'pull' });
    await supplier.deliver(snapshot([situation('A')]), { page: { series: 'first', last: false } });
    await supplier.deliver(snapshot([situation('B')]), { page: { series: 'second', last: false } });
    await supplier.deliver(snapshot([situation('C')]), { page: { series: 'second', last: true } });
    expect(await supplier.states()).toEqual({ 'B-1': 'live', 'C-1': 'live' });
  });
});
