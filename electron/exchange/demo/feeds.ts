import type { Time } from '../../../shared/base/time.ts';
import { OPENING_BYTES } from '../../platform/bytes/opening.ts';
import type { Log } from '../../platform/log.ts';
import { servePull } from '../publish/pull/serve.ts';
import type { Edition, PublicationSource } from '../publish/source.ts';
import { headIn } from '../publish/sources/message-parts.ts';
import { createListeners, type Endpoint } from '../push/listeners.ts';
import { XML_DECLARATION, XML_TYPE } from '../soap.ts';
import { INCIDENTS } from './incidents.ts';
import { CAMERAS, PICTURE_PATH, pictureAt } from './layers/cameras.ts';
import { CHARGING, PARKING } from './layers/facilities.ts';
import { MEASUREMENTS } from './layers/measurements.ts';
import { STATUS_SECONDS, writePayload } from './layers/payload.ts';
import { REGULATIONS } from './layers/regulations.ts';
import { SIGNS } from './layers/signs.ts';
import { writePublication } from './publication.ts';
import { snapshotAt } from './scenario.ts';
import { WORKS } from './works.ts';

export const LAYER_ADDRESSES = [...MEASUREMENTS, ...SIGNS, ...PARKING, ...CHARGING, ...REGULATIONS, CAMERAS];
const SCENARIOS = [...INCIDENTS, ...WORKS];
const STEP_MS = STATUS_SECONDS * 1000;
const HOST = '127.0.0.1';

export const originAt = (port: number): string => `http://${HOST}:${port}`;

/** Writes a message when it is first asked for. */
function sourceOf(
  name: string,
  changedAt: () => Time,
  write: (time: Time) => string,
): Pick<PublicationSource, 'current'> {
  let edition: Edition | undefined;
  return {
    current() {
      const since = changedAt();
      if (edition?.since === since) return { edition };
      const text = XML_DECLARATION + write(since);
      edition = {
        number: (edition?.number ?? 0) + 1,
        since,
        name,
        head: headIn(text.slice(0, OPENING_BYTES)).head,
        mode: 'snapshot',
        body: Buffer.from(text),
        contentType: XML_TYPE,
        state: async () => undefined,
      };
      return { edition };
    },
  };
}

const pictureEndpoint = (now: () => Time): Endpoint => ({
  async answer(_request, response) {
    response.writeHead(200, { 'content-type': 'image/bmp' }).end(pictureAt(now()));
    return undefined;
  },
  logRejectedSender() {},
});

/** Publishes the situations in `/demo`, and each layer in a folder below it. */
export async function publishDemo(
  { now, log }: { now(): Time; log: Log },
  wantedPort: number,
): Promise<{ port: number; close(): Promise<void> }> {
  const mount = createListeners(log);
  const running = new AsyncDisposableStack();
  const options = { host: HOST, checkAccess: () => undefined };
  const situations = sourceOf(
    'situations',
    () => snapshotAt(SCENARIOS, now()).changedAt,
    (time) => writePublication(snapshotAt(SCENARIOS, time)),
  );
  const { port, close } = await servePull(mount, situations, { ...options, port: wantedPort, path: '/demo' });
  running.defer(close);
  for (const address of LAYER_ADDRESSES) {
    const source = sourceOf(
      address.name,
      () => now() - (now() % STEP_MS),
      (time) => writePayload(address, time, originAt(port)),
    );
    running.defer((await servePull(mount, source, { ...options, port, path: `/demo/${address.name}` })).close);
  }
  running.defer(await mount({ host: HOST, port, path: PICTURE_PATH }, undefined, pictureEndpoint(now)));
  return { port, close: () => running.disposeAsync() };
}
