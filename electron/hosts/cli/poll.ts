import { Command } from 'commander';
import { MIN_INTERVAL_SECONDS } from '../../../shared/base/time.ts';
import { aboutAddress, type PulledAddress, pulledAddresses } from '../../../shared/contract/suppliers/addresses.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import type { Workspace } from '../../app/workspace.ts';
import { saveSupplier } from '../../config/suppliers/editing.ts';
import { type PolledOptions, settingsFromArguments } from '../../config/suppliers/poll-arguments.ts';
import { type ExchangeContext, exchangeContext } from '../../exchange/context.ts';
import { Failure } from '../../exchange/failure.ts';
import { openDoubtLog } from '../../exchange/health/doubt-log.ts';
import { doubtsOf } from '../../exchange/health/supplier-doubts.ts';
import type { LinkState } from '../../exchange/link.ts';
import { startAutoSave } from '../../outputs/exports/auto-save.ts';
import { addAddressOptions } from './address-options.ts';
import {
  addWorkspaceOptions,
  crsOption,
  updatesOption,
  type WorkspaceOptions,
  wholeNumber,
  withWorkspace,
} from './options.ts';
import { describeMessage } from './outcome.ts';

type PollOptions = WorkspaceOptions & PolledOptions;

type Polled = LinkState & { name?: string };

const HELD_BACK = 'The snapshot is older than the one shown, so it was held back.';

const EXAMPLES = `
Examples:
  datex-viewer poll https://example.org/content.xml --supplier example
  datex-viewer poll https://example.org/pull --soap=3 --user name:password --supplier example
  datex-viewer poll https://example.org/closures --header 'X-Api-Key: 1234' --supplier example
  datex-viewer poll https://example.org/sites.xml --supplier example --address table --every 86400
  datex-viewer poll https://example.org/data --oauth https://example.org/token --client id:secret --supplier example
  datex-viewer poll --supplier example

The supplier is remembered with its secrets, so the address is needed only once, and the app goes on polling it.
With neither a URL nor --address, all of its addresses are polled.`;

/** A doubt is a warning: the poll itself has worked. */
async function reportDoubts(workspace: Workspace, supplier: Supplier, polled: Polled[]): Promise<void> {
  const doubtLog = openDoubtLog(workspace);
  const further = polled.flatMap(({ name, ...state }) => (name ? { ...state, name } : []));
  const doubts = doubtsOf(workspace, supplier, { ...polled.find(({ name }) => !name), further });
  doubtLog.record(supplier.id, doubts);
  for (const doubt of doubts) {
    if (doubt.cause === 'out-of-sync' || doubtLog.isAccepted(supplier.id, doubt)) continue;
    console.error(printable(`${supplier.name} is in doubt. ${doubt.message} ${doubt.remedy}`));
  }
  await doubtLog.flush();
}

/** Gives nothing where the poll has failed. */
async function pollOnce(context: ExchangeContext, supplier: Supplier, address: PulledAddress): Promise<Polled[]> {
  const { poll } = await import('../../exchange/pull/poll.ts');
  const { name, source } = address;
  const warn = (text: string): void =>
    console.error(printable(`${supplier.name}: ${aboutAddress(supplier, name, text)}`));
  function fail({ message, remedy }: Problem): void {
    warn(`${message} ${remedy}`);
    process.exitCode = 1;
  }
  let isNew = false;
  function onMessage(message: Message): void {
    isNew = true;
    if (message.outcome !== 'unreadable') console.log(describeMessage(message));
    if (message.outcome === 'outdated') warn(HELD_BACK);
  }
  try {
    const { outOfSync } = await poll(context, supplier, address, { onMessage });
    if (!isNew) console.log(printable(`${source.url}: nothing new`));
    if (outOfSync) fail(outOfSync);
    return [{ name, outOfSync, lastSuccess: Date.now() }];
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    fail(error.problem);
    return [];
  }
}

function run(url: string | undefined, options: PollOptions): Promise<void> {
  return withWorkspace(options, async (workspace) => {
    const context = exchangeContext(workspace);
    const { input, secrets } = settingsFromArguments(workspace.suppliers.byName(options.supplier), url, options);
    const supplier = await saveSupplier(context, input, secrets);
    const isWanted = ({ name }: PulledAddress): boolean =>
      !(url ?? options.address) || name === options.address?.trim();
    const stopSaving = startAutoSave(workspace, console.error);
    try {
      const polled: Polled[] = [];
      for (const address of pulledAddresses(supplier).filter(isWanted))
        polled.push(...(await pollOnce(context, supplier, address)));
      if (polled.length > 0) await reportDoubts(workspace, supplier, polled);
    } finally {
      await Promise.all([context.flush(), stopSaving()]);
    }
  });
}

export function pollCommand(): Command {
  const command = new Command('poll')
    .description('Poll a supplier once and apply what it has.')
    .argument('[url]', 'the address of the feed, the SOAP service or its WSDL (default: the remembered one)')
    .requiredOption('--supplier <name>', 'whose address it is; added if new')
    .option('--address <name>', "one of the supplier's further addresses; added if new")
    .option('--remove-address <name>', 'take a further address away, and end what only it gave')
    .option(
      '--every <seconds>',
      'how often the app polls this address (default: 60)',
      wholeNumber(MIN_INTERVAL_SECONDS, 604_800),
    )
    .addOption(updatesOption())
    .addOption(crsOption())
    .addHelpText('after', EXAMPLES)
    .action(run);
  return addWorkspaceOptions(addAddressOptions(command));
}
