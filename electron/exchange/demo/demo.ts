import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Hono } from 'hono';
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
import { fault } from '../push/replies.ts';
import { envelope, SOAP, XML_DECLARATION, XML_TYPE } from '../soap.ts';
import { INCIDENTS } from './incidents.ts';
import { writePublication } from './publication.ts';
import { snapshotAt } from './scenario.ts';
import { WORKS } from './works.ts';

export const FEED_PATH = '/demo/content.xml';

/** Both pull profiles at one address: a GET gives the file, a POST answers `getDatex2Data`. */
export function demoFeed(now: () => Time): Hono {
  const scenarios = [...INCIDENTS, ...WORKS];
  return new Hono()
    .use(compress({ encoding: 'gzip' }))
    .get(FEED_PATH, (c) => {
      const snapshot = snapshotAt(scenarios, now());
      const lastModified = new Date(snapshot.changedAt).toUTCString();
      c.header('last-modified', lastModified);
      if (c.req.header('if-modified-since') === lastModified) return c.body(null, 304);
      return c.body(XML_DECLARATION + writePublication(snapshot), 200, { 'content-type': XML_TYPE });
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

const PROFILE = 'demo-profile';

const NEW_DEMO = {
  name: 'Demo (invented data)',
  demo: true,
  timeZone: 'Europe/Berlin',
  source: { kind: 'http', intervalSeconds: 10, url: '' },
} satisfies SupplierInput;

const addressAt = (port: number): string => `http://127.0.0.1:${port}${FEED_PATH}`;
const portOf = ({ url }: PullSource): number => Number(new URL(url).port);

/** One that the user has pointed at another address is theirs now, and is left alone. */
const isDemo = (supplier: Supplier): supplier is DemoSupplier =>
  Boolean(supplier.demo) && 'url' in supplier.source && supplier.source.url === addressAt(portOf(supplier.source));

/** The same address as last time, where the port is still free. */
function serveFeed({ now }: Needs, known: DemoSupplier | undefined): Promise<LoopbackServer> {
  const feed = demoFeed(now);
  return serveOnLoopback(known ? portOf(known.source) : 0, () => feed).catch(() => serveOnLoopback(0, () => feed));
}

async function enrol({ suppliers, schemas }: Needs, known: DemoSupplier | undefined, port: number): Promise<void> {
  const file = `${PROFILE}.xsd`;
  const [profile] = await schemas.importFiles(PROFILE, new Map([[file, await readFile(resourcePath('demo', file))]]));
  const supplier = known ?? { ...NEW_DEMO, schemaSet: profile?.name };
  await suppliers.save({ ...supplier, source: { ...supplier.source, url: addressAt(port) } });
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
    leaving = Promise.allSettled([server.close(), schemas.remove(PROFILE)]);
  });
  return {
    async close() {
      stopWatching();
      await (leaving ?? server.close());
    },
  };
}
