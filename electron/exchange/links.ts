import pLimit from 'p-limit';
import { furtherAddresses } from '../../shared/contract/suppliers/addresses.ts';
import type { Supplier } from '../../shared/model/supplier.ts';
import type { ExchangeContext } from './context.ts';
import type { Link } from './link.ts';
import { openPullLink } from './pull/pull-link.ts';
import { createListeners, freePort } from './push/listeners.ts';
import { openPushLink } from './push/push-link.ts';

/** A link for each supplier that has one, kept in step with the directory. */
export interface Links {
  get(supplierId: string): Link | undefined;
  all(): Link[];
  /** Opens and closes links to match the directory. The supplier named is opened afresh in any case. */
  reconcile(reopenId?: string): Promise<void>;
  close(): Promise<void>;
}

/** The settings whose change requires the link to be reopened. */
const restartSettings = ({ source, addresses, paused }: Supplier): string =>
  JSON.stringify([source, addresses, source.kind === 'push' && !paused]);

function joined(main: Link, further: { name: string; link: Link }[]): Link {
  if (further.length === 0) return main;
  const all = [main, ...further.map(({ link }) => link)];
  return {
    state: () => ({ ...main.state(), further: further.map(({ name, link }) => ({ ...link.state(), name })) }),
    tick(now) {
      for (const link of all) link.tick(now);
    },
    pollNow: async () => void (await Promise.all(all.map((link) => link.pollNow?.()))),
    wake() {
      for (const link of all) link.wake();
    },
    markInSync: main.markInSync,
    close: async () => void (await Promise.all(all.map((link) => link.close()))),
  };
}

export function createLinks(context: ExchangeContext, isWanted: (supplier: Supplier) => boolean): Links {
  const entries = new Map<string, { link: Link; supplier: Supplier }>();
  const mount = createListeners(context.log);
  const enqueue = pLimit(1);
  let isClosed = false;

  /** If no port is free, the link reports the problem. */
  async function withPort(supplier: Supplier): Promise<Supplier> {
    const { source } = supplier;
    const port = source.kind === 'push' && source.port === 0 && (await freePort(source.host).catch(() => 0));
    return port ? context.suppliers.save({ ...supplier, source: { ...source, port } }) : supplier;
  }

  async function open(listed: Supplier): Promise<void> {
    const supplier = await withPort(listed);
    const { id, source } = supplier;
    if (source.kind === 'file') return;
    const current = (): Supplier => entries.get(id)?.supplier ?? supplier;
    const link =
      source.kind === 'push'
        ? await openPushLink(context, mount, current, source)
        : openPullLink(context, current, { source });
    const further = furtherAddresses(supplier).map((address) => ({
      name: address.name as string,
      link: openPullLink(context, current, address),
    }));
    entries.set(id, { link: joined(link, further), supplier });
  }

  async function match(reopenId: string | undefined): Promise<void> {
    const wanted = isClosed ? [] : context.suppliers.list().filter(isWanted);
    const outdated: Link[] = [];
    for (const [id, entry] of entries) {
      const supplier = wanted.find((one) => one.id === id);
      if (supplier && id !== reopenId && restartSettings(supplier) === restartSettings(entry.supplier)) {
        entry.supplier = supplier;
      } else {
        entries.delete(id);
        outdated.push(entry.link);
      }
    }
    await Promise.all(outdated.map((link) => link.close()));
    for (const supplier of wanted) if (!entries.has(supplier.id)) await open(supplier);
  }

  const reconcile = (reopenId?: string): Promise<void> => enqueue(() => match(reopenId));

  return {
    get: (supplierId) => entries.get(supplierId)?.link,
    all: () => [...entries.values()].map(({ link }) => link),
    reconcile,
    close() {
      isClosed = true;
      return reconcile();
    },
  };
}
