import { setTimeout } from 'node:timers/promises';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { testSupplier } from '../../support/assess.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { propertyOptions } from '../../support/property.ts';

const records = fc.uniqueArray(
  fc.record({
    id: fc.nat(1),
    version: fc.integer({ min: 1, max: 3 }),
    lifecycle: fc.constantFrom(undefined, undefined, undefined, 'end', 'cancel'),
  }),
  { minLength: 1, selector: ({ id }) => id },
);
const delivery = fc
  .record({
    method: fc.constantFrom('snapshot', 'allElementUpdate', 'singleElementUpdate'),
    minute: fc.integer({ min: 10, max: 15 }),
    situations: fc.dictionary(fc.constantFrom('A', 'B', 'C'), records),
  })
  .map(({ method, minute, situations }) =>
    publication(
      Object.entries(situations).map(([id, own]) => situation(id, ...own.map((one) => record(`${id}-${one.id}`, one)))),
      { method, time: `2026-01-05T08:${minute}:00Z` },
    ),
  );

const essence = (rows) =>
  rows
    .map(({ state, endReason, summary }) => ({ state, endReason, summary }))
    .sort((a, b) => a.summary.id.localeCompare(b.summary.id));

it('gives as of any moment what replaying the deliveries up to it gives', { timeout: 3_600_000 }, () =>
  fc.assert(
    fc.asyncProperty(fc.array(delivery, { minLength: 2, maxLength: 6 }), async (deliveries) => {
      const [whole, replay] = [await testSupplier(), await testSupplier()];
      const moments = [];
      for (const xml of deliveries) {
        moments.push((await whole.deliver(xml)).receivedAt);
        await setTimeout(2);
      }
      for (const [index, xml] of deliveries.entries()) {
        expect(essence(await whole.rows({ asOf: moments[index] - 1 }))).toEqual(essence(await replay.rows()));
        await replay.deliver(xml);
        expect(essence(await whole.rows({ asOf: moments[index] }))).toEqual(essence(await replay.rows()));
      }
      expect(whole.store.records.liveCounts()[whole.target.id]).toBe((await whole.rows({ liveOnly: true })).length);
    }),
    propertyOptions(25),
  ),
);
