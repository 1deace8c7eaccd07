import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Time } from '../../../shared/base/time.ts';
import type { PullSource, Supplier, SupplierInput } from '../../../shared/model/supplier.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import { writeJsonFile } from '../../platform/files/json-file.ts';
import type { Log } from '../../platform/log.ts';
import { type LoopbackServer, serveOnLoopback } from '../../platform/network/loopback-server.ts';
import { resourcePath } from '../../platform/resources.ts';
import type { AppEvents } from '../../platform/signal.ts';
import type { SchemaLibrary } from '../../reference/schemas/library.ts';
import { demoFeed, FEED_PATH } from './feed.ts';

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

/** Calls back once, when the user has removed the demo. Returns the function that stops watching. */
function onRemoval({ events, suppliers }: Needs, removed: () => void): () => void {
  const stop = events.listen(({ topic }) => {
    if (topic !== 'suppliers' || suppliers.list().some(({ demo }) => demo)) return;
    stop();
    removed();
  });
  return stop;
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
  const stopWatching = onRemoval(needs, () => {
    leaving = Promise.allSettled([server.close(), schemas.remove(PROFILE)]);
  });
  return {
    async close() {
      stopWatching();
      await (leaving ?? server.close());
    },
  };
}
