import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Time } from '../../../shared/base/time.ts';
import type { PullSource, Supplier, SupplierInput } from '../../../shared/model/supplier.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import { writeJsonFile } from '../../platform/files/json-file.ts';
import type { Log } from '../../platform/log.ts';
import { resourcePath } from '../../platform/resources.ts';
import type { AppEvents } from '../../platform/signal.ts';
import type { SchemaLibrary } from '../../reference/schemas/library.ts';
import { DEMO_PROFILE } from '../../reference/schemas/schema-source.ts';
import { LAYER_ADDRESSES, originAt, publishDemo } from './feeds.ts';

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

const addressAt = (port: number): string => `${originAt(port)}/demo/content.xml`;
const portOf = ({ url }: PullSource): number => Number(new URL(url).port);

/** One that the user has pointed at another address is theirs now, and is left alone. */
const isDemo = (supplier: Supplier): supplier is DemoSupplier =>
  Boolean(supplier.demo) && 'url' in supplier.source && supplier.source.url === addressAt(portOf(supplier.source));

/** The user may have removed some, or added others. */
function layerSettings(known: DemoSupplier | undefined, port: number): Pick<Supplier, 'addresses' | 'rules'> {
  const urlOf = (name: string): string => `${originAt(port)}/demo/${name}/content.xml`;
  if (known?.addresses) {
    const own = new RegExp(`^${RegExp.escape(originAt(portOf(known.source)))}/demo/([^/]+?)(?:/content)?\\.xml$`);
    return {
      addresses: known.addresses.map((one) => ({ ...one, url: one.url.replace(own, (_, name) => urlOf(name)) })),
    };
  }
  return {
    addresses: LAYER_ADDRESSES.map(({ name, intervalSeconds }) => ({
      name,
      intervalSeconds,
      url: urlOf(name),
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

  // The same address as last time, where the port is still free.
  const server = await publishDemo(needs, known ? portOf(known.source) : 0).catch(() => publishDemo(needs, 0));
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
