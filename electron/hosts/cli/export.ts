import { Command, Option } from 'commander';
import { counted } from '../../../shared/base/wording.ts';
import { VERDICTS } from '../../../shared/model/message.ts';
import type { MessageQuery } from '../../storage/store.ts';
import {
  addWorkspaceOptions,
  namedSupplier,
  outputPath,
  time,
  type WorkspaceOptions,
  withWorkspace,
} from './options.ts';

interface ExportOptions extends WorkspaceOptions, Pick<MessageQuery, 'from' | 'to' | 'verdict'> {
  out: string;
  supplier?: string;
}

const EXAMPLES = `
Examples:
  datex-viewer export --out received
  datex-viewer export --out invalid.zip --supplier ndw --verdict invalid --from 2026-03-14

Exit status: 0 all written, 1 the archive has lost a message and the rest is written, 2 the call is wrong.`;

async function exportReceived(options: ExportOptions): Promise<void> {
  const { describeLosses, exportMessages } = await import('../../outputs/exports/messages.ts');
  const { out, from, to, verdict } = options;
  await withWorkspace(options, async (workspace) => {
    const supplierId = namedSupplier(workspace, options.supplier)?.id;
    const { files, lost } = await exportMessages(
      workspace,
      workspace.store.messages.list({ supplierId, from, to, verdict }),
      out,
    );
    console.log(`${counted(files, 'message')} written to ${out}`);
    if (!lost) return;
    console.error(describeLosses(lost));
    process.exitCode = 1;
  });
}

export const exportCommand = (): Command =>
  addWorkspaceOptions(
    new Command('export')
      .description('Write the received messages byte for byte, with a manifest.')
      .requiredOption('--out <path>', 'a folder, or a new .zip file', outputPath)
      .option('--supplier <name>', "only this supplier's")
      .option('--from <time>', 'only those received from then on', time)
      .option('--to <time>', 'only those received until then', time)
      .addOption(new Option('--verdict <verdict>', 'only those with this verdict').choices(VERDICTS)),
  )
    .addHelpText('after', EXAMPLES)
    .action(exportReceived);
