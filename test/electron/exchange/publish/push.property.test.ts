import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { liveSource } from '../../../../electron/exchange/publish/sources/live.ts';
import { UPDATE_MODES } from '../../../../shared/model/publication.ts';
import { publication, record, situation } from '../../../support/feeds.ts';
import { container, situationV3 } from '../../../support/feeds-v3.ts';
import { startPeer } from '../../../support/peers.ts';
import { propertyOptions } from '../../../support/property.ts';
import { pushTo, until } from '../../../support/push-client.ts';
import { sharedViewer } from '../../../support/viewer.ts';

const [sender, receiver] = [sharedViewer(), sharedViewer()];

/** A record is absent, or has any version, so versions go back and ended records return. */
const version = fc.option(fc.integer({ min: 1, max: 3 }), { nil: undefined, freq: 3 });
const picture = fc.record({ A: fc.tuple(version, version), B: fc.tuple(version, version), C: fc.tuple(version) });
/** Most steps change one situation and only raise its versions, which an update can carry. */
const step = fc.record({
  picture,
  changes: fc.constantFrom('A', 'B', 'C', 'AB', 'ABC'),
  raises: fc.integer({ min: 0, max: 4 }),
});
const linkStates = fc.array(fc.constantFrom('up', 'up', 'up', 'refused', 'request lost', 'answer lost'), {
  minLength: 8,
});

function picturesOf(steps) {
  let before = {};
  return steps.map(({ picture, changes, raises }, index) => {
    const changed = [...changes].map((id) => [
      id,
      picture[id].map((number) => number && number + (raises ? index * 3 : 0)),
    ]);
    before = { ...before, ...Object.fromEntries(changed) };
    return Object.entries(before)
      .map(([id, versions]) => [
        id,
        versions.flatMap((number, place) => (number ? { id: `${id}-${place + 1}`, number } : [])),
      ])
      .filter(([, records]) => records.length > 0);
  });
}

const recordV3 = (own) => /<sit:situationRecord .*Record>/.exec(situationV3('X', own.number))[0].replace('X-1', own.id);
const WRITERS = [
  (situations, time) =>
    publication(
      situations.map(([id, records]) =>
        situation(id, ...records.map((own) => record(own.id, { version: own.number }))),
      ),
      { method: 'snapshot', time },
    ),
  (situations, time) =>
    container(
      situations.map(([id, records]) =>
        situationV3(id).replace(/<sit:situationRecord .*Record>/, records.map(recordV3).join('')),
      ),
      { protocol: 'snapshotPull', time },
    ),
];

const recordsOf = async (supplier) =>
  (await supplier.rows()).map(({ summary }) => `${summary.id} ${summary.version}`).sort();

function unreliableLink(url, states) {
  const left = [...states];
  return startPeer(async ({ headers: { soapaction }, body, socket }) => {
    const state = left.shift() ?? 'up';
    if (state === 'refused') return { status: 503 };
    if (state === 'request lost') return void socket.destroy();
    const response = await fetch(url, { method: 'POST', headers: { soapaction }, body });
    const answer = { status: response.status, body: await response.text() };
    return state === 'up' ? answer : void socket.destroy();
  });
}

async function pushHistory(write, pictures, states) {
  const own = await sender.add({ kind: 'file' });
  const { services } = sender;
  const source = await liveSource(services, { supplierId: own.id, doubts: () => [] });
  const clients = await Promise.all(
    UPDATE_MODES.map(async (updates) => {
      const supplier = await receiver.add({ kind: 'push' });
      return {
        supplier,
        pusher: pushTo((await unreliableLink(supplier.pushUrl, states)).url, source, { updates, retryMs: 1 }),
      };
    }),
  );
  try {
    for (const [index, situations] of pictures.entries()) {
      const body = Buffer.from(write(situations, new Date(Date.UTC(2026, 0, 5, 9, index)).toISOString()));
      await services.ingest.deliver(services.suppliers.get(own.id), [body], { channel: 'pull', source: 'test' });
      const expected = situations.flatMap(([, records]) => records.map(({ id, number }) => `${id} ${number}`)).sort();
      const published = () => String(source.current().edition.body).matchAll(/ id="(\w-\d)" version="(\d+)"/g);
      await until(() =>
        expect(Array.from(published(), ([, id, number]) => `${id} ${number}`).sort()).toEqual(expected),
      );
    }
    for (const { supplier, pusher } of clients) {
      await pusher.settled();
      expect(await recordsOf(supplier)).toEqual(await recordsOf(own));
      expect(pusher.faults).toEqual([]);
    }
  } finally {
    await Promise.all([source, ...clients.map(({ pusher }) => pusher)].map((one) => one.close()));
  }
}

it(
  'leaves two viewers with the same records, in both versions, by every update method and over a failing link',
  async () => {
    const history = fc.array(step, { minLength: 5, maxLength: 8 });
    const property = fc.asyncProperty(history, linkStates, async (steps, states) => {
      await Promise.all(WRITERS.map((write) => pushHistory(write, picturesOf(steps), states)));
    });
    await fc.assert(property, { ...propertyOptions(3), endOnFailure: true });
  },
  120_000 * Number(process.env.FUZZ_FACTOR ?? 1),
);
