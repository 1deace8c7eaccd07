import { randomUUID } from 'node:crypto';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { computerClock, DAY, HOUR, MINUTE } from '../../support/computer-clock.ts';
import { propertyOptions } from '../../support/property.ts';
import { pictureOf, rebuilt } from '../../support/rebuild.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { simulatedSupplier } from '../../support/simulated-supplier.ts';
import { testWorkspace } from '../../support/workspace.ts';

const LONG = { timeout: 3_600_000 };
const ids = fc.constantFrom('A1', 'A2', 'B1', 'C1');
const style = fc.record({ method: fc.constantFrom('allElementUpdate', 'singleElementUpdate'), numbered: fc.boolean() });

/** Each entry of `copies` is one arrival, so many steps late. With none, the delivery is lost. */
const deliveries = (copies) => [
  { weight: 5, arbitrary: fc.record({ act: fc.constant('change'), value: ids, copies }) },
  { weight: 3, arbitrary: fc.record({ act: fc.constant('end'), value: ids, copies }) },
  { weight: 2, arbitrary: fc.record({ act: fc.constant('snapshot'), copies }) },
];
const slip = (act, ...values) => ({
  weight: 1,
  arbitrary: fc.record({ act: fc.constant(act), value: fc.constantFrom(undefined, ...values) }),
});
const history = (...kinds) => fc.array(fc.oneof(...kinds), { minLength: 4, maxLength: 14 });
const lateBy = fc.constantFrom(0, 0, 1, 2, 5);

async function bench() {
  const clock = computerClock();
  const workspace = await testWorkspace({ schemas: scratchFolder() });

  async function play(steps, options) {
    const target = { id: randomUUID(), name: 'Simulated', updates: 'auto' };
    const supplier = simulatedSupplier(clock.trueTime, options);
    const queue = [];
    const send = (xml) => {
      clock.pass(1000);
      return workspace.ingest.deliver(target, [Buffer.from(xml)], { channel: 'push', source: 'test' });
    };
    const sendDue = async (step) => {
      queue.sort((a, b) => a.due - b.due);
      while (queue[0]?.due <= step) await send(queue.shift().xml);
    };
    for (const [step, { act, value = 0, copies = [] }] of steps.entries()) {
      clock.pass(MINUTE);
      if (act === 'cleanUp') await workspace.maintenance.cleanUp(Date.now() + 1000 * DAY);
      const xml = act === 'setWrongBy' ? clock.setWrongBy(value) : supplier[act]?.(value);
      if (xml) queue.push(...copies.map((late) => ({ due: step + late, xml })));
      await sendDue(step);
    }
    await sendDue(Number.POSITIVE_INFINITY);
    return { supplier, send, supplierId: target.id, picture: () => pictureOf(workspace, { supplierId: target.id }) };
  }
  return { clock, workspace, play };
}

const WRONG_CLOCKS = [
  slip('setClockWrongBy', 3 * MINUTE, -3 * MINUTE, HOUR, -HOUR, DAY, -DAY, 365 * DAY),
  slip('setWrongBy', DAY, -HOUR, -365 * DAY),
];
const anything = [...deliveries(fc.array(lateBy, { maxLength: 2 })), slip('restartCounters'), ...WRONG_CLOCKS];

it('shows the true state after three sound snapshots, whatever came before', LONG, async () => {
  const { clock, play } = await bench();
  await fc.assert(
    fc.asyncProperty(history(...anything), style, fc.boolean(), async (steps, options, isClockMended) => {
      const { supplier, send, picture } = await play(steps, options);
      if (isClockMended) supplier.setClockWrongBy(0);
      for (const id of ['A1', 'B1', 'C1']) {
        clock.pass(MINUTE);
        supplier[id === 'B1' ? 'end' : 'change'](id);
        await send(supplier.snapshot());
      }
      expect(await picture()).toEqual(supplier.truth());
    }),
    propertyOptions(60),
  );
});

it.each([
  ['late and repeated deliveries', deliveries(fc.array(lateBy, { minLength: 1, maxLength: 2 }))],
  [
    'counters that start again and a wrong clock of ours',
    [...deliveries(fc.constant([0])), slip('restartCounters'), WRONG_CLOCKS[1]],
  ],
])('needs no snapshot to show the true state after %s', LONG, async (_, kinds) => {
  const { play } = await bench();
  await fc.assert(
    fc.asyncProperty(history(...kinds), style, async (steps, options) => {
      const { supplier, picture } = await play(steps, options);
      expect(await picture()).toEqual(supplier.truth());
    }),
    propertyOptions(40),
  );
});

it.each([
  ['whole', anything],
  ['cleaned up', [...anything, slip('cleanUp')]],
])('rebuilds the same picture from an archive that is %s', LONG, async (_, kinds) => {
  const { workspace, play } = await bench();
  const played = [];
  for (const [steps, options] of await fc.sample(fc.tuple(history(...kinds), style), propertyOptions(25))) {
    const { supplierId, picture } = await play(steps, options);
    played.push({ steps, options, supplierId, picture: await picture() });
  }
  expect(played.some(({ picture }) => Object.keys(picture).length > 1)).toBe(true);
  const again = await rebuilt(workspace);
  for (const { supplierId, picture, ...input } of played) {
    expect(await pictureOf(again, { supplierId }), JSON.stringify(input)).toEqual(picture);
  }
});
