import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { compress } from 'hono/compress';
import type { Time } from '../../../shared/base/time.ts';
import type { PullSource, Supplier, SupplierInput } from '../../../shared/model/supplier.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import { writeJsonFile } from '../../platform/files/json-file.ts';
import type { Log } from '../../platform/log.ts';
import { type LoopbackServer, serveOnLoopback } from '../../platform/network/loopback-server.ts';
import { resourcePath } from '../../platform/resources.ts';
import type { AppEvents } from '../../platform/signal.ts';
import type { SchemaLibrary } from '../../reference/schemas/library.ts';
import { DEMO_PROFILE } from '../../reference/schemas/schema-source.ts';
import { fault } from '../push/replies.ts';
import { envelope, SOAP, XML_DECLARATION, XML_TYPE } from '../soap.ts';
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

export const FEED_PATH = '/demo/content.xml';
const LAYER_ADDRESSES = [...MEASUREMENTS, ...SIGNS, ...PARKING, ...CHARGING, ...REGULATIONS, CAMERAS];
const STEP_MS = STATUS_SECONDS * 1000;

function answerWith(c: Context, changedAt: Time, write: () => string): Response {
  const lastModified = new Date(changedAt).toUTCString();
  c.header('last-modified', lastModified);
  if (c.req.header('if-modified-since') === lastModified) return c.body(null, 304);
  return c.body(XML_DECLARATION + write(), 200, { 'content-type': XML_TYPE });
}

/** The situations have both pull profiles at one address: a GET gives the file, a POST answers `getDatex2Data`. */
export function demoFeed(now: () => Time): Hono {
  const scenarios = [...INCIDENTS, ...WORKS];
  return new Hono()
    .use(compress({ encoding: 'gzip' }))
    .get(FEED_PATH, (c) => {
      const snapshot = snapshotAt(scenarios, now());
      return answerWith(c, snapshot.changedAt, () => writePublication(snapshot));
    })
    .get(PICTURE_PATH, (c) => c.body(pictureAt(now()), 200, { 'content-type': 'image/bmp' }))
    .get('/demo/:file', (c) => {
      const address = LAYER_ADDRESSES.find(({ name }) => `${name}.xml` === c.req.param('file'));
      const time = now() - (now() % STEP_MS);
      return address ? answerWith(c, time, () => writePayload(address, time, new URL(c.req.url).origin)) : c.notFound();
    })
    .post(FEED_PATH, bodyLimit({ maxSize: 64 * 1024 }), async (c) => {
      const request = await c.req.text();
      const soap = (['1.1', '1.2'] as const).find((version) => request.includes(SOAP[version].namespace));
      if (!soap) {
        const { body, ...head } = fault('sender', 'The request is no SOAP envelope.', '1.1');
        return new Response(body, head);
      }
      const publication = writePublication(snapshotAt(scenarios, now()));
      return c.body(envelope(soap, `\n${publication}`), 200, { 'content-type': SOAP[soap].contentType });
    });
}

interface Needs {
  dataDir: string;
  suppliers: SupplierDirectory;
  schemas: SchemaLibrary;
  events: AppEvents;
  log: Log;
  now(): Time;
}
type DemoSupplier = Supplier & { source: PullSource };

const NEW_DEMO = {
  name: 'Demo (invented data)',
  demo: true,
  timeZone: 'Europe/Berlin',
  source: { kind: 'http', intervalSeconds: 10, url: '' },
} satisfies SupplierInput;

const originAt = (port: number): string => `http://127.0.0.1:${port}`;
const addressAt = (port: number): string => originAt(port) + FEED_PATH;
const portOf = ({ url }: PullSource): number => Number(new URL(url).port);

/** One that the user has pointed at another address is theirs now, and is left alone. */
const isDemo = (supplier: Supplier): supplier is DemoSupplier =>
  Boolean(supplier.demo) && 'url' in supplier.source && supplier.source.url === addressAt(portOf(supplier.source));

/** The same address as last time, where the port is still free. */
function serveFeed({ now }: Needs, known: DemoSupplier | undefined): Promise<LoopbackServer> {
  const feed = demoFeed(now);
  return serveOnLoopback(known ? portOf(known.source) : 0, () => feed).catch(() => serveOnLoopback(0, () => feed));
}

/** The user may have removed some, or added others. */
function layerSettings(known: DemoSupplier | undefined, port: number): Pick<Supplier, 'addresses' | 'rules'> {
  const origin = originAt(port);
  if (known?.addresses) {
    const before = `${originAt(portOf(known.source))}/`;
    return { addresses: known.addresses.map((one) => ({ ...one, url: one.url.replace(before, `${origin}/`) })) };
  }
  return {
    addresses: LAYER_ADDRESSES.map(({ name, intervalSeconds }) => ({
      name,
      intervalSeconds,
      url: `${origin}/demo/${name}.xml`,
    })),
    // The layers are in version 3, which its own profile does not cover.
    rules: { 'schema-missing': 'off', ...known?.rules },
  };
}

async function enrol({ suppliers, schemas }: Needs, known: DemoSupplier | undefined, port: number): Promise<void> {
  const file = `${DEMO_PROFILE}.xsd`;
  const [profile] = await schemas.importFiles(
    DEMO_PROFILE,
    new Map([[file, await readFile(resourcePath('demo', file))]]),
  );
  const supplier = known ?? { ...NEW_DEMO, schemaSet: profile?.name };
  await suppliers.save({
    ...supplier,
    ...layerSettings(known, port),
    source: { ...supplier.source, url: addressAt(port) },
  });
}

/** Serves the demo for as long as its supplier exists. `when` says whether to add that supplier where it is missing. */
export async function startDemo(
  needs: Needs,
  when: 'first-start' | 'always' | undefined,
): Promise<{ close(): Promise<void> }> {
  const { suppliers, schemas, log } = needs;
  const marker = join(needs.dataDir, 'demo.json');
  const known = suppliers.list().find(isDemo);
  const isWanted = when === 'always' || (when === 'first-start' && !existsSync(marker));
  if (!known && (!isWanted || suppliers.byName(NEW_DEMO.name))) return { close: async () => undefined };

  const server = await serveFeed(needs, known);
  try {
    await enrol(needs, known, server.port);
    await writeJsonFile(marker, { shown: true });
  } catch (error) {
    // A full disk, say. The user's own suppliers matter more than the demo.
    log.error('The demo supplier could not be set up.', error);
  }

  let leaving: Promise<unknown> | undefined;
  const stopWatching = needs.events.listen(({ topic }) => {
    const isRemoved = topic === 'suppliers' && !suppliers.list().some(({ demo }) => demo);
    if (!isRemoved) return;
    stopWatching();
    leaving = Promise.allSettled([server.close(), schemas.remove(DEMO_PROFILE)]);
  });
  return {
    async close() {
      stopWatching();
      await (leaving ?? server.close());
    },
  };
}
