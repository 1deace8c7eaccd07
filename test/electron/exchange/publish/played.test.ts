import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { composeMessage, composeSignal } from '../../../../electron/exchange/publish/compose.ts';
import { playOrder } from '../../../../electron/exchange/publish/sources/play-order.ts';
import { corpus } from '../../../support/corpus.ts';
import { keepAlive, publication, record, situation } from '../../../support/feeds.ts';
import { container, situationV3 } from '../../../support/feeds-v3.ts';
import { canValidate, editionsOf, playing, VALID, xmllint } from '../../../support/publishing.ts';
import { feed } from '../../../support/viewer.ts';

const FAST = { everySeconds: 0.01 };
const idsOf = ({ situations }) =>
  [...situations.values()].flatMap(({ records }) => records.map(({ id }) => id)).join(' ');
const statesOf = async (bodies) =>
  Promise.all((await editionsOf(await playing(bodies, FAST), bodies.length)).map((edition) => edition.state()));

describe('the order of play', () => {
  const messages = [0, 60_000, 30_000, 120_000].map((time, index) => ({ name: 'ABCD'[index], time }));
  const order = (options) =>
    playOrder(messages, options)
      .map(({ message, due }) => `${message.name}${due / 1000}`)
      .join(' ');

  it.each([
    [{ everySeconds: 2 }, 'A0 B2 C4 D6'],
    [{ speed: 10 }, 'A0 B6 C6 D12'],
    [{ everySeconds: 1, fault: { name: 'skip' } }, 'A0 C2 D3'],
    [{ everySeconds: 1, fault: { name: 'repeat', message: 3 } }, 'A0 B1 C2 C3 D4'],
    [{ everySeconds: 1, fault: { name: 'stale-snapshot' } }, 'A0 B1 A2 C3 D4'],
    [{ everySeconds: 1, fault: { name: 'stale-snapshot', message: 4 } }, 'A0 B1 C2 D3 C4 D5'],
  ])('for %j is %s', (options, expected) => {
    expect(order(options)).toBe(expected);
  });

  it('refuses a fault at a message that is not there', () => {
    expect(() => order({ fault: { name: 'stall', message: 5 } })).toThrow('message 5 of 4');
  });
});

it('plays every message, a broken one too, and stays on the last', async () => {
  const bodies = [feed('A'), feed('B').slice(0, 700), 'not XML', feed('C')];
  const source = await playing(bodies, FAST);
  expect((await editionsOf(source, 4)).map(({ body }) => String(body))).toEqual(bodies);
  await source.close();
  expect(source.current().edition.number).toBe(4);
});

it('shifts times so that each message is published as it is played, and an unchanged record stays the same', async () => {
  const works = situation('A', record('A-1', { start: '2026-01-05T10:00:00+02:00', end: '9999-12-31T00:00:00Z' }));
  const bodies = ['09', '15'].map((hour) => publication([works], { time: `2026-01-05T${hour}:00:00Z` }));
  const before = Date.now();
  const texts = (await editionsOf(await playing(bodies, { ...FAST, shiftTimes: true }), 2)).map(({ body }) =>
    String(body),
  );
  const [first, second] = texts.map((text) => Date.parse(/publicationTime>([^<]+)/.exec(text)[1]));
  expect([first > before - 1000, first <= Date.now(), second - first]).toEqual([true, true, 10]);
  expect(Date.parse(/overallStartTime>([^<]+\+02:00)</.exec(texts[0])[1])).toBe(first - 3600_000);
  expect(texts[0]).toContain('9999-12-31');
  expect(texts[0].split('<situation ')[1]).toBe(texts[1].split('<situation ')[1]);
  expect(texts[0].replace(/\d/g, '0')).toBe(bodies[0].replace(/\d/g, '0'));
});

describe('the state after each played message', () => {
  it('follows snapshots and both kinds of update, and passes over signals and broken messages', async () => {
    const states = await statesOf([
      publication([situation('A', record('A1'), record('A2')), situation('B')], { method: 'snapshot' }),
      publication([situation('A', record('A1', { lifecycle: 'cancel' }), record('A3'))], {
        method: 'singleElementUpdate',
      }),
      keepAlive(),
      feed('', { method: 'snapshot' }).slice(0, -20),
      publication([situation('A', record('A3'))], { method: 'allElementUpdate' }),
      feed('C', { method: 'snapshot' }),
    ]);
    expect(states.map(idsOf)).toEqual(['A1 A2 B-1', ...Array(3).fill('A2 A3 B-1'), 'A3 B-1', 'C-1']);
    expect([states[1].departureOf('A', 'A1'), states[4].departureOf('A', 'A2')]).toEqual(['cancel', 'end']);
  });

  it('follows the references of version 3', async () => {
    const states = await statesOf([
      container([situationV3('A'), situationV3('B')]),
      container(undefined, { references: [{ id: 'A', status: 'cancelled' }] }),
    ]);
    expect([idsOf(states[1]), states[1].departureOf('A', 'A-1')]).toEqual(['B-1', 'cancel']);
  });

  it('takes files that say nothing for snapshots where they evidently are, and else for updates', async () => {
    expect(idsOf((await statesOf([feed('ABC'), feed('ABD')]))[1])).toBe('A-1 B-1 D-1');
    expect(idsOf((await statesOf([feed('AB'), feed('C')]))[1])).toBe('A-1 B-1 C-1');
  });
});

it.skipIf(!canValidate).each([
  ['1', () => readFileSync(corpus('feeds/situations/gb-ha-v1-unplanned.xml'), 'utf8').replace(/(?<=>)\s+/g, '')],
  ['2', () => publication([situation('A', record('A1', { end: '2099-01-01T00:00:00Z' }), record('A2'), record('A3'))])],
  ['3', () => container([...'ABC'].map((id) => situationV3(id)))],
])('composes a valid update of version %s that ends what it says', async (version, body) => {
  const [state] = await statesOf([body()]);
  const departures = ['end', 'cancel', 'filter'];
  const left = [...departures];
  const situations = [...state.situations.values()].map((one) => ({
    ...one,
    records: one.records.map((own) => ({ ...own, departure: left.shift() })),
  }));
  const facts = {
    time: Date.now(),
    mode: 'record',
    push: { address: 'http://127.0.0.1/?a&b', since: 0 },
    sessionId: '1',
  };
  const update = await composeMessage(state.frame, situations, facts);
  expect(xmllint(update, version)).toBe(VALID);
  if (version !== '3') expect(xmllint(composeSignal(state.frame, { time: 0, keepAlive: true }), version)).toBe(VALID);
  const [, after] = await statesOf([body(), update]);
  const departed = situations.flatMap(({ id, records }) => records.map((own) => [id, own.id])).slice(0, 3);
  expect(idsOf(after)).toBe(idsOf(state).split(' ').slice(3).join(' '));
  expect(departed.map((ids) => after.departureOf(...ids))).toEqual(
    departures.with(2, version === '3' ? 'end' : 'filter'),
  );
});
