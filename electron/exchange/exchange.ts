import type { Time } from '../../shared/base/time.ts';
import { pulledAddresses } from '../../shared/contract/suppliers/addresses.ts';
import type { Doubt, DoubtPeriod } from '../../shared/model/doubt.ts';
import type { SupplierOverview } from '../../shared/model/overview.ts';
import type { Supplier, SupplierInput } from '../../shared/model/supplier.ts';
import { unknownRuleWarnings } from '../../shared/rules/unknown-rules.ts';
import { importSettings, readTransfer, saveSupplier, type Transfer } from '../config/suppliers/editing.ts';
import type { SecretCipher, SecretStore, Secrets } from '../config/suppliers/secrets.ts';
import type { AppEvents } from '../platform/signal.ts';
import { UserError } from '../platform/user-error.ts';
import { type ExchangeNeeds, exchangeContext } from './context.ts';
import { openDoubtLog } from './health/doubt-log.ts';
import { doubtsOf } from './health/supplier-doubts.ts';
import type { LinkState } from './link.ts';
import { createLinks } from './links.ts';
import { overviewsOf } from './overview.ts';
import type { PollingRole } from './sharing/polling-role.ts';
import type { PollingRequest } from './sharing/requests.ts';

/** Polls and receives for all suppliers, and follows changes in the directory by itself. */
export interface Exchange {
  overviews(): SupplierOverview[];
  /** Resolves when the poll is over, whatever came of it. Also polls a paused supplier. */
  pollNow(id: string): Promise<void>;
  pollAll(): Promise<void>;
  /** The computer has slept. */
  wake(): void;
  /** The user accepts the records despite the present doubts. */
  markInSync(id: string): Promise<void>;
  doubtPeriods(): DoubtPeriod[];
  failurePeriods(): DoubtPeriod[];
  /** Those that the user has not accepted. */
  doubtsOf(supplierId: string): Doubt[];
  save(input: SupplierInput, secrets?: Secrets, allowPlain?: boolean): Promise<Supplier>;
  import(transfer: Transfer): Promise<Supplier[]>;
  /** With its secrets, messages and records. */
  remove(id: string): Promise<void>;
  secrets: Omit<SecretStore, 'write'>;
  close(): Promise<void>;
}

export interface ExchangeOptions {
  cipher?: SecretCipher;
  /** A file of supplier settings to import first. */
  config?: string;
  /** The id of the one supplier to run. */
  only?: string;
  /** Without one, it polls whatever other processes do. */
  role?: PollingRole;
}

const TICK_MS = 250;
/** No tick for this long means that the process was not running. */
const SLEEP_MS = 30_000;

export async function startExchange(
  workspace: ExchangeNeeds & { events: AppEvents; now(): Time },
  { cipher, config, only, role }: ExchangeOptions = {},
): Promise<Exchange> {
  const { suppliers, events, log } = workspace;
  const news = new Set<'attempts' | 'suppliers'>();
  const context = exchangeContext(workspace, cipher, () => news.add('attempts'));
  const isWanted = ({ id }: Supplier): boolean => only === undefined || id === only;
  const isPolling = (): boolean => !role || role.current() === 'polling';
  const isFollowing = (): boolean => role?.current() === 'following';
  const links = createLinks(context, (supplier) => isPolling() && isWanted(supplier));
  const doubtLog = openDoubtLog(workspace);
  const doubtsNow = (supplier: Supplier): Doubt[] => doubtsOf(workspace, supplier, stateOf(supplier.id));
  let lastTick = Date.now();
  let lastState = '';

  function stateOf(id: string): LinkState {
    const link = links.get(id);
    if (link) return link.state();
    return !role || isPolling() || suppliers.get(id)?.source.kind === 'file' ? {} : role.stateOf(id);
  }

  const allStates = (): Record<string, LinkState> =>
    Object.fromEntries(suppliers.list().map(({ id }) => [id, stateOf(id)]));

  function wake(): void {
    lastTick = Date.now();
    for (const link of links.all()) link.wake();
  }

  function recordDoubts(): Doubt[] {
    return suppliers
      .list()
      .filter(isWanted)
      .flatMap((supplier) => {
        const doubts = doubtsNow(supplier);
        if (isPolling()) doubtLog.record(supplier.id, doubts);
        if (isPolling()) doubtLog.recordFailures(supplier, stateOf(supplier.id));
        return doubts;
      });
  }

  /** Changes are announced once a tick, however many messages come. */
  function advance(): void {
    if (Date.now() - lastTick > SLEEP_MS) wake();
    lastTick = Date.now();
    for (const link of links.all()) link.tick(lastTick);
    const states = allStates();
    if (isPolling()) void role?.report(states);
    if (isFollowing() && doubtLog.reload()) news.add('suppliers');
    const state = JSON.stringify([suppliers.list(), suppliers.faults(), states, recordDoubts()]);
    if (state !== lastState) news.add('suppliers');
    if (state !== lastState && isFollowing()) news.add('attempts');
    lastState = state;
    for (const topic of news) events.emit({ topic });
    news.clear();
  }

  const tick = (reopenId?: string): Promise<void> => links.reconcile(reopenId).then(advance);

  async function pollNow(id: string): Promise<void> {
    if (role && !isPolling() && canBePolled(id)) return askFor({ action: 'poll', supplierId: id });
    await links.reconcile();
    const poll = links.get(id)?.pollNow;
    if (!poll) throw new UserError('This supplier has no address or folder to poll.', 409);
    await poll();
    await context.flush();
    advance();
  }

  function canBePolled(id: string): boolean {
    const supplier = suppliers.get(id);
    return supplier !== undefined && (supplier.source.kind === 'folder' || pulledAddresses(supplier).length > 0);
  }

  /** Forwards the request to the process that polls, which may be this one once it has started. */
  async function askFor(request: PollingRequest): Promise<void> {
    await role?.ask(request);
    advance();
  }

  async function markInSync(id: string): Promise<void> {
    const supplier = suppliers.get(id);
    if (!supplier) return;
    if (!isPolling()) return askFor({ action: 'mark-in-sync', supplierId: id });
    doubtLog.accept(
      id,
      doubtsNow(supplier).filter(({ cause }) => cause !== 'out-of-sync'),
    );
    links.get(id)?.markInSync?.();
    news.add('suppliers');
    advance();
  }

  async function answer({ action, supplierId }: PollingRequest): Promise<void> {
    await { poll: pollNow, 'mark-in-sync': markInSync, reopen: tick }[action](supplierId);
    await Promise.all([doubtLog.flush(), role?.report(allStates())]);
  }

  if (config) await importSettings(context, readTransfer(config));
  for (const fault of [...suppliers.faults(), ...unknownRuleWarnings(suppliers.list())]) log.error(fault);
  await tick();
  let lastFault = '';
  const timer = setInterval(() => {
    if (isPolling()) void role?.serve(answer);
    tick().catch((error: Error) => {
      if (error.message !== lastFault) log.error('The suppliers could not be started.', error);
      lastFault = error.message;
    });
  }, TICK_MS);
  const stopListening = events.listen(({ topic }) => {
    // An overview holds the number of live records.
    if (topic === 'records' || topic === 'records-reset') news.add('suppliers');
  });

  return {
    overviews: () => overviewsOf(workspace, stateOf, doubtLog),
    doubtPeriods: doubtLog.periods,
    failurePeriods: () => doubtLog.periods('failures'),
    doubtsOf(id) {
      const supplier = suppliers.get(id);
      return supplier ? doubtsNow(supplier).filter((doubt) => !doubtLog.isAccepted(id, doubt)) : [];
    },
    pollNow,
    wake,
    secrets: context.secrets,
    async pollAll() {
      const polled = suppliers.list().filter(({ id, paused }) => !paused && canBePolled(id));
      await Promise.all(polled.map(({ id }) => pollNow(id)));
    },
    markInSync,
    async save(input, secrets = {}, allowPlain = false) {
      const { id } = await saveSupplier(context, input, secrets, allowPlain);
      await tick(Object.keys(secrets).length > 0 ? id : undefined);
      if (isFollowing() && Object.keys(secrets).length > 0)
        askFor({ action: 'reopen', supplierId: id }).catch((error) => log.error('A secret is not in use yet.', error));
      return suppliers.get(id) as Supplier;
    },
    async import(transfer) {
      const imported = await importSettings(context, transfer);
      await tick();
      return imported;
    },
    async remove(id) {
      await suppliers.remove(id);
      await tick();
      await context.flush();
      await context.secrets.write(id, {}, []);
      doubtLog.forget(id);
      await workspace.ingest.forget(id);
    },
    async close() {
      clearInterval(timer);
      stopListening();
      await links.close();
      await Promise.all([context.flush(), doubtLog.flush()]);
    },
  };
}
