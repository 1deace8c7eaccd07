import { Command } from 'commander';
import { pullSourceOf } from '../../../shared/contract/suppliers/placeholders.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { Message, UpdateSetting } from '../../../shared/model/message.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import type { Workspace } from '../../app/workspace.ts';
import { type AddressOptions, sourceFromArguments } from '../../config/suppliers/address-arguments.ts';
import { saveSupplier } from '../../config/suppliers/editing.ts';
import { type ExchangeContext, exchangeContext } from '../../exchange/context.ts';
import { Failure } from '../../exchange/failure.ts';
import { openDoubtLog } from '../../exchange/health/doubt-log.ts';
import { doubtsOf } from '../../exchange/health/supplier-doubts.ts';
import { startAutoSave } from '../../outputs/exports/auto-save.ts';
import { UserError } from '../../platform/user-error.ts';
import { addAddressOptions } from './address-options.ts';
import { addWorkspaceOptions, updatesOption, type WorkspaceOptions, withWorkspace } from './options.ts';
import { describeMessage } from './outcome.ts';

interface PollOptions extends WorkspaceOptions, AddressOptions {
  supplier: string;
  updates?: UpdateSetting;
}

const HELD_BACK = 'The snapshot is older than the one shown, so it was held back.';

const EXAMPLES = `
Examples:
  datex-viewer poll https://example.org/content.xml --supplier example
  datex-viewer poll https://example.org/pull --soap=3 --user name:password --supplier example
  datex-viewer poll https://example.org/closures --header 'X-Api-Key: 1234' --supplier example
  datex-viewer poll --supplier example

The supplier is remembered with its secrets, so the address is needed only once, and the app goes on polling it.`;

/** For a supplier that pushes, the address becomes its snapshot address: its push address must not be lost. */
function upsertSupplier(context: ExchangeContext, url: string | undefined, options: PollOptions): Promise<Supplier> {
  const known = context.suppliers.byName(options.supplier);
  const remembered = known && pullSourceOf(known.source);
  const address = url ?? remembered?.url;
  if (!address) throw new UserError(`No address is remembered for "${options.supplier}". Give one to poll.`);
  const { source: pulled, secrets } = sourceFromArguments(address, options, remembered);
  const source = known?.source.kind === 'push' ? { ...known.source, snapshot: pulled } : pulled;
  const updates = options.updates ?? known?.updates;
  return saveSupplier(context, { ...known, name: options.supplier, source, updates }, secrets);
}

/** A doubt is a warning: the poll itself has worked. */
async function reportDoubts(workspace: Workspace, supplier: Supplier, outOfSync?: Problem): Promise<void> {
  const doubtLog = openDoubtLog(workspace);
  const doubts = doubtsOf(workspace, supplier, { outOfSync, lastSuccess: Date.now() });
  doubtLog.record(supplier.id, doubts);
  for (const doubt of doubts) {
    if (doubt.cause === 'out-of-sync' || doubtLog.isAccepted(supplier.id, doubt)) continue;
    console.error(printable(`${supplier.name} is in doubt. ${doubt.message} ${doubt.remedy}`));
  }
  await doubtLog.flush();
}

async function pollOnce(workspace: Workspace, context: ExchangeContext, supplier: Supplier): Promise<void> {
  const { poll } = await import('../../exchange/pull/poll.ts');
  const source = pullSourceOf(supplier.source);
  let isNew = false;
  function onMessage(message: Message): void {
    isNew = true;
    if (message.outcome !== 'unreadable') console.log(describeMessage(message));
    if (message.outcome === 'outdated') console.error(printable(`${supplier.name}: ${HELD_BACK}`));
  }
  if (!source) return;
  try {
    const { outOfSync } = await poll(context, supplier, source, { onMessage });
    if (!isNew) console.log(printable(`${source.url}: nothing new`));
    await reportDoubts(workspace, supplier, outOfSync);
    if (outOfSync) throw new Failure(outOfSync);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    console.error(printable(`${supplier.name}: ${error.message}`));
    process.exitCode = 1;
  }
}

function run(url: string | undefined, options: PollOptions): Promise<void> {
  return withWorkspace(options, async (workspace) => {
    const context = exchangeContext(workspace);
    const supplier = await upsertSupplier(context, url, options);
    const stopSaving = startAutoSave(workspace, console.error);
    await pollOnce(workspace, context, supplier).finally(() => Promise.all([context.flush(), stopSaving()]));
  });
}

export function pollCommand(): Command {
  const command = new Command('poll')
    .description('Poll a supplier once and apply what it has.')
    .argument('[url]', 'the address of the feed, the SOAP service or its WSDL (default: the remembered one)')
    .requiredOption('--supplier <name>', 'whose address it is; added if new')
    .addOption(updatesOption())
    .addHelpText('after', EXAMPLES)
    .action(run);
  return addWorkspaceOptions(addAddressOptions(command));
}
