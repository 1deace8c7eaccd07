import { describe, expect, it } from 'vitest';
import { createSupplierAlerts } from '../../../electron/outputs/alerts/supplier-alerts.ts';
import { createAlertThrottle } from '../../../electron/outputs/alerts/throttle.ts';
import { trackView } from '../../../electron/outputs/alerts/view-tracker.ts';
import { filterSchema } from '../../../shared/publications/situations/filter/filter.ts';
import { rowOf } from '../../support/rows.ts';

const viewOf = (name, filter = {}) => ({ id: name, name, alert: true, filter: filterSchema.parse(filter) });

describe('a watched view', () => {
  it.each([
    [{ severity: 'low' }, { severity: 'high' }, 'worsened'],
    [{ severity: 'high' }, { severity: 'low' }, undefined],
    [{ severity: 'high' }, { severity: 'high', version: '2' }, undefined],
    [{}, { severity: 'low' }, undefined],
    [{}, { severity: 'medium' }, 'worsened'],
    [{ kind: 'restriction' }, { kind: 'closure' }, 'worsened'],
    [{}, { state: 'ended' }, undefined],
  ])('takes %o becoming %o as %s', (before, after, cause) => {
    const watch = trackView(viewOf('All'));
    expect(watch.observe(rowOf({ key: 1, ...before }), 0).cause).toBe('entered');
    expect(watch.observe(rowOf({ key: 1, ...after }), 0)?.cause).toBe(cause);
  });

  it('sees planned works enter when their time comes, and only once', () => {
    const watch = trackView(viewOf('Now', { status: ['active'] }));
    expect(watch.observe(rowOf({ validity: { start: 100 } }), 0)).toBeUndefined();
    const [works] = watch.candidates();
    expect([99, 100, 101].map((at) => watch.observe(works, at)?.cause)).toEqual([undefined, 'entered', undefined]);
  });
});

describe('the pacing of alerts', () => {
  const view = viewOf('All');
  const change = (summary, of = view) => trackView(of).observe(rowOf(summary), 0);
  const titles = (drafts) => drafts.map(({ title }) => title);

  it('tells of a record once, however many views it enters', () => {
    const accident = { key: 7, what: 'Accident', where: 'A2' };
    const drafts = createAlertThrottle().alertsFor([change(accident), change(accident, viewOf('Other'))]);
    expect(drafts).toMatchObject([{ title: 'Accident · A2', hash: '#/situations?record=7' }]);
  });

  it('names the foremost record of a burst', () => {
    const burst = [...Array.from({ length: 9 }, () => change()), change({ kind: 'accident', what: 'Accident' })];
    expect(createAlertThrottle().alertsFor(burst)).toMatchObject([
      { title: '10 records are new or worse in “All”', body: 'Among them: Accident.' },
    ]);
  });

  it('holds a stream of single pushes for the next round, and loses none', () => {
    const throttle = createAlertThrottle();
    expect(Array.from({ length: 300 }).flatMap(() => throttle.alertsFor([change()]))).toHaveLength(6);
    expect(titles(throttle.startRound([], [view]))).toEqual(['294 records are new or worse in “All”']);
    expect(throttle.startRound([], [view])).toEqual([]);
    expect(titles(throttle.alertsFor([change({ what: 'Fog', notReal: 'test' })]))).toEqual(['Test: Fog']);
  });

  it('drops what was held for a view that alerts no more', () => {
    const throttle = createAlertThrottle();
    for (let count = 0; count < 20; count++) throttle.alertsFor([change()]);
    expect(throttle.startRound([], [])).toEqual([]);
  });
});

describe('a supplier', () => {
  const DOUBTS = { stale: ['out-of-sync'], still: ['still'], both: ['still', 'vanished'] };
  function overviews(state) {
    const doubts = (DOUBTS[state] ?? []).map((cause) => ({ id: cause, cause, message: cause }));
    const health = doubts.length ? 'stale' : state.replace('all-', '');
    const addresses = [
      { name: null, health },
      { name: 'table', health: state === 'all-failing' ? 'failing' : 'ok' },
    ];
    return [
      {
        supplier: { id: 'a', name: 'A' },
        health,
        addresses,
        problem: null,
        doubts,
        acceptedDoubts: [],
        liveRecords: 1,
      },
    ];
  }

  it.each([
    ['alerts once for each spell of trouble', 'ok failing failing stale ok failing', 'failing recovered failing'],
    [
      'alerts again when a further address fails too',
      'ok failing all-failing all-failing ok',
      'failing failing recovered',
    ],
    ['alerts for each new doubt, and when all are over', 'waiting still still both still ok', 'stale stale recovered'],
    ['does not repeat a doubt after a restart, but tells of its end', 'still still ok', 'recovered'],
    ['alerts when it goes stale', 'ok stale stale', 'stale'],
    ['is no news for being stale at a start', 'stale stale ok', ''],
    ['is no news for being paused', 'ok paused ok', ''],
  ])('%s', (_, healths, expected) => {
    const [atStart, ...later] = healths.split(' ').map(overviews);
    const look = createSupplierAlerts(atStart);
    const causes = later.flatMap((state) => [...look(state).values()]).map(({ cause }) => cause);
    expect(causes.join(' ').replaceAll('supplier-', '')).toBe(expected);
  });
});
