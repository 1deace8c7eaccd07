import { Command } from 'commander';
import { pullSourceOf } from '../../../shared/contract/suppliers/addresses.ts';
import type { UpdateSetting } from '../../../shared/model/message.ts';
import { type SupplierOverview, stateOfDoubt } from '../../../shared/model/overview.ts';
import type { ReplyAs, Supplier, SupplierInput } from '../../../shared/model/supplier.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import type { Workspace } from '../../app/workspace.ts';
import { splitUser } from '../../config/suppliers/address-arguments.ts';
import { saveSupplier } from '../../config/suppliers/editing.ts';
import { exchangeContext } from '../../exchange/context.ts';
import { startBackgroundJobs } from '../../ingest/background-jobs.ts';
import { startAutoSave } from '../../outputs/exports/auto-save.ts';
import { UserError } from '../../platform/user-error.ts';
import {
  addWorkspaceOptions,
  untilInterrupted,
  updatesOption,
  type WorkspaceOptions,
  wholeNumber,
  withWorkspace,
} from './options.ts';
import { describeMessage } from './outcome.ts';

interface ReceiveOptions extends WorkspaceOptions {
  supplier: string;
  port?: number;
  host?: string;
  user?: string;
  keepAlive?: number;
  replyAs?: string;
  updates?: UpdateSetting;
}

const FLUSH_MS = 2000;

const EXAMPLES = `
Examples:
  datex-viewer receive --supplier ntis
  datex-viewer receive --supplier ntis --host 0.0.0.0 --port 8090 --user ntis:password --keep-alive 60

The first line printed is the address to hand to the supplier. It is remembered, with the options, for the next run.`;

function readReplyAs(argument: string): ReplyAs {
  const [, country, nationalIdentifier = ''] = /^(?:([a-z]{2}):)?(.*)$/is.exec(argument) ?? [];
  return { country, nationalIdentifier };
}

/** A supplier that was polled until now keeps that address for its snapshots. */
function upsertSupplier(workspace: Workspace, options: ReceiveOptions): Promise<Supplier> {
  const known = workspace.suppliers.byName(options.supplier);
  const before = known?.source.kind === 'push' ? known.source : undefined;
  const login = options.user === undefined ? undefined : splitUser(options.user);
  const source: SupplierInput['source'] = {
    ...before,
    kind: 'push',
    snapshot: known && pullSourceOf(known.source),
    host: options.host ?? before?.host,
    port: options.port ?? before?.port,
    user: login?.user ?? before?.user,
    keepAliveSeconds: options.keepAlive ?? before?.keepAliveSeconds,
    replyAs: options.replyAs === undefined ? before?.replyAs : readReplyAs(options.replyAs),
  };
  const input = {
    ...known,
    name: options.supplier,
    source,
    updates: options.updates ?? known?.updates,
    paused: undefined,
  };
  return saveSupplier(exchangeContext(workspace), input, login && { 'push-password': login.password });
}

/** Says on standard error when the supplier's problem begins, changes or ends. */
function reportProblems({ events }: Workspace, overview: () => SupplierOverview | undefined): () => void {
  let lastReported: string | null = null;
  return events.listen(({ topic }) => {
    const now = topic === 'suppliers' ? overview() : undefined;
    if (!now || now.problem === lastReported) return;
    console.error(
      now.problem
        ? printable(`${now.health === 'stale' ? `${stateOfDoubt(now)}. ` : ''}${now.problem} ${now.remedy}`)
        : 'All is well again.',
    );
    lastReported = now.problem;
  });
}

function receive(options: ReceiveOptions): Promise<void> {
  return withWorkspace(options, async (workspace) => {
    const { startExchange } = await import('../../exchange/exchange.ts');
    const { id } = await upsertSupplier(workspace, options);
    const running = new AsyncDisposableStack();
    try {
      running.defer(startBackgroundJobs(workspace));
      running.defer(startAutoSave(workspace, console.error));
      const exchange = await startExchange(workspace, { only: id });
      running.defer(exchange.close);
      const overview = (): SupplierOverview | undefined =>
        exchange.overviews().find(({ supplier }) => supplier.id === id);
      const { health, problem, remedy, pushUrl } = overview() ?? {};
      if (health === 'failing') throw new UserError(`${problem} ${remedy}`);
      const interrupted = untilInterrupted();
      console.log(pushUrl);
      running.defer(workspace.ingest.delivered.listen((message) => console.log(describeMessage(message))));
      running.defer(reportProblems(workspace, overview));
      await interrupted;
    } finally {
      await running.disposeAsync();
    }
  });
}

/** A caller may read only the address. Its closed pipe must not end the receiver, nor its full pipe hold up the exit. */
async function run(options: ReceiveOptions): Promise<void> {
  process.stdout.removeAllListeners('error').on('error', () => {});
  await receive(options);
  setTimeout(() => process.exit(), FLUSH_MS).unref();
}

export const receiveCommand = (): Command =>
  addWorkspaceOptions(
    new Command('receive')
      .description("Receive a supplier's pushes until interrupted.")
      .requiredOption('--supplier <name>', 'who pushes; added if new')
      .option('--port <number>', 'the port to listen on (default: the last one, or a free one)', wholeNumber(0, 65535))
      .option('--host <address>', 'the address to listen on; 0.0.0.0 for all (default: 127.0.0.1)')
      .option('--user <user:password>', 'ask the sender for Basic authentication')
      .option('--keep-alive <seconds>', 'longer silence puts the supplier out of sync', wholeNumber(1, 604_800))
      .option('--reply-as <[country:]identifier>', 'how the replies name you, such as nl:EXAMPLE')
      .addOption(updatesOption()),
  )
    .addHelpText('after', EXAMPLES)
    .action(run);
