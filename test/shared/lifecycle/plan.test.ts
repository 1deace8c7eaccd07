import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../../shared/base/time.ts';
import { type KnownRecord, recordKey } from '../../../shared/lifecycle/change.ts';
import { planChanges } from '../../../shared/lifecycle/plan.ts';

const at = (minute: number): number => Date.UTC(2026, 0, 5, 9) + minute * MINUTE;
const END = { statedEnd: { state: 'ended', reason: 'stated' } };

/** `a1` is a record of situation `a`. */
function record(id: string, version: number | string = 1, more = {}) {
  const facts = { situationId: id[0], id, version: String(version), inherited: '', ...more };
  return { ...facts, digest: JSON.stringify(facts) };
}

/** A supplier whose records are kept in a map. Each delivery returns its changes as `kind id`. */
function supplier() {
  const records = new Map<string, KnownRecord>();
  const live = () => [...records.values()].filter(({ state }) => state === 'live');
  const known = {
    get: (situationId, id) => records.get(recordKey({ situationId, id })),
    live,
    liveInSituation: (id) => live().filter(({ situationId }) => situationId === id),
    liveWithId: (id) => live().filter((each) => each.id === id),
  };
  const plan = (mode, minute, carried, more = {}) =>
    planChanges(known, {
      mode,
      time: at(minute),
      now: at(minute),
      records: carried,
      situationIds: new Set(carried.map(({ situationId }) => situationId)),
      references: [],
      ...more,
    });
  function deliver(mode, minute, carried, more = {}): string[] {
    const { changes } = plan(mode, minute, carried, more);
    for (const { after } of changes) records.set(recordKey(after), after);
    return changes.map(({ kind, after }) => `${kind} ${after.id}`);
  }
  return { plan, deliver, get: (id: string) => known.get(id[0], id) };
}

function after(...records) {
  const feed = supplier();
  feed.deliver('snapshot', 10, records);
  return feed;
}

describe('what a delivery replaces', () => {
  it.each([
    ['snapshot', ['updated a1', 'added c1', 'ended a2', 'ended b1']],
    ['situation', ['updated a1', 'added c1', 'ended a2']],
    ['record', ['updated a1', 'added c1']],
  ])('in the mode %s', (mode, changes) => {
    const { deliver } = after(record('a1'), record('a2'), record('b1'));
    expect(deliver(mode, 11, [record('a1', 2), record('c1')])).toEqual(changes);
  });

  it('ends all as absent with an empty snapshot, and none with an empty update', () => {
    const { deliver, get } = after(record('a1'), record('b1'));
    expect([deliver('situation', 11, []), deliver('record', 11, [])]).toEqual([[], []]);
    expect(deliver('snapshot', 12, [])).toEqual(['ended a1', 'ended b1']);
    expect(get('a1')).toMatchObject({ state: 'ended', endReason: 'absent' });
  });

  it('keeps one record id in two situations apart', () => {
    const both = [record('a1'), record('a1', 1, { situationId: 'b' })];
    expect(supplier().deliver('snapshot', 10, both)).toEqual(['added a1', 'added a1']);
  });

  it('takes the newer of a record carried twice, and reports one lost to its own version', () => {
    const rival = record('b1', 1, { text: 'other' });
    const { changes, lost } = supplier().plan('snapshot', 10, [record('a1', 2), record('a1'), rival, record('b1')]);
    expect(changes.map(({ carried }) => carried)).toEqual([record('a1', 2), record('b1')]);
    expect(lost).toEqual([rival]);
  });
});

describe('deliveries out of order', () => {
  it('takes a snapshot as the truth, whatever the versions say', () => {
    const { deliver, get } = after(record('a1', 5), record('b1', 5, END));
    expect(deliver('snapshot', 11, [record('a1', 2), record('b1', 2)])).toEqual(['updated a1', 'revived b1']);
    expect(get('a1').version).toBe('2');
  });

  it('keeps what an update brought against a snapshot published before it', () => {
    const { deliver } = after(record('a1'), record('b1'), record('d1'));
    deliver('record', 20, [record('a1', 2), record('b1', 2, END), record('c1')]);
    const changes = deliver('snapshot', 15, [record('a1'), record('b1')]);
    expect(changes).toEqual(['ended d1', 'passed-over a1', 'passed-over b1']);
  });

  it('revives nothing with an update published before the last snapshot', () => {
    const { deliver } = after(record('a1'), record('b1', 1, END));
    deliver('snapshot', 20, []);
    const changes = deliver('record', 15, [record('a1', 2), record('b1', 2)], { predatesSnapshot: true });
    expect(changes).toEqual(['passed-over a1', 'passed-over b1']);
  });

  it('lets such an update end no record whose version was made after it', () => {
    const { deliver } = after(
      record('a1'),
      record('a2', 1, { versionTime: at(9) }),
      record('a3', 1, { versionTime: at(1) }),
    );
    expect(deliver('situation', 5, [record('a1')], { predatesSnapshot: true })).toEqual(['ended a3']);
  });
});

describe('which version is newer', () => {
  const version = (number, minute, more = {}) => record('a1', number, { versionTime: at(minute), ...more });

  it.each([
    ['a higher number', version(9, 5), version(10, 1), 'updated'],
    ['a lower number', version(10, 5), version(9, 5), 'passed-over'],
    ['a number too long for a double', version('9007199254740993', 5), version('9007199254740992', 5), 'passed-over'],
    ['an equal number, made later', version(1, 5), version(1, 6), 'updated'],
    ['an equal number, made earlier', version(1, 5), version(1, 4), 'passed-over'],
    ['no version, made later', version('', 5), version('', 6), 'updated'],
    ['no number, made earlier', version('a', 5), version('b', 4), 'passed-over'],
    ['a counter that starts again', version(7, 5), version(1, 6), 'updated'],
    ['changed content', version(1, 5), version(1, 5, { text: 'other' }), 'updated'],
    ['a change in its situation', version(1, 5), { ...version(1, 5), inherited: 'high' }, 'updated'],
    ['a version after one dated beyond its publication', version(1, 600), version(1, 11), 'updated'],
  ])('%s', (_, known, carried, kind) => {
    expect(after(known).deliver('record', 11, [carried])).toEqual([`${kind} a1`]);
  });
});

describe('a record in an update', () => {
  it('counts as present if it is the same or older', () => {
    const { deliver, get } = after(record('a1'), record('a2', 2));
    expect(deliver('situation', 11, [record('a1'), record('a2')])).toEqual(['passed-over a2']);
    expect(get('a2')).toMatchObject({ state: 'live', version: '2' });
  });

  it.each(['ended', 'cancelled'])('is %s under the same version, once, and a replay revives nothing', (state) => {
    const { deliver } = after(record('a1'));
    const end = record('a1', 1, { statedEnd: { state, reason: 'stated' } });
    expect(deliver('record', 11, [end])).toEqual([`${state} a1`]);
    expect(deliver('record', 12, [end])).toEqual([]);
    expect(deliver('record', 13, [record('a1')])).toEqual(['passed-over a1']);
  });

  it.each([
    [{ id: 'a1', ending: 'cancelled' }, ['cancelled a1']],
    [{ id: 'a', ending: 'ended' }, ['ended a1', 'ended a2']],
    [{ id: 'a', objectClass: 'SituationRecord', ending: 'ended' }, []],
  ])('is ended by the reference %j', (reference, changes) => {
    const { deliver } = after(record('a1'), record('a2'), record('b1'));
    expect(deliver('record', 11, [], { references: [reference] })).toEqual(changes);
  });

  it('is live again if it is newer than its end', () => {
    const { deliver } = after(record('a1', 2, END));
    expect(deliver('record', 11, [record('a1', 1)])).toEqual(['passed-over a1']);
    expect(deliver('record', 12, [record('a1', 3)])).toEqual(['revived a1']);
  });

  it('is live again, as it then is, if it is published after it was absent', () => {
    const { deliver, get } = after(record('a1', 2));
    deliver('snapshot', 20, []);
    expect(deliver('record', 19, [record('a1', 2)])).toEqual(['passed-over a1']);
    expect(deliver('record', 21, [record('a1', 1)])).toEqual(['revived a1']);
    expect(get('a1')).toMatchObject({ state: 'live', version: '1', returns: 1 });
  });
});
