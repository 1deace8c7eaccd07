import { Command } from 'commander';
import type { UpdateSetting } from '../../../shared/model/message.ts';
import { startAutoSave } from '../../outputs/exports/auto-save.ts';
import { borrowedChunksOf } from '../../platform/files/borrowed-chunks.ts';
import type { MessageFile } from '../../platform/files/message-files.ts';
import { messageFilesFor } from './file-arguments.ts';
import { addWorkspaceOptions, crsOption, updatesOption, type WorkspaceOptions, withWorkspace } from './options.ts';
import { describeMessage } from './outcome.ts';

interface ImportOptions extends WorkspaceOptions {
  supplier: string;
  updates?: UpdateSetting;
  crs?: string;
}

const EXAMPLES = `
Examples:
  datex-viewer import snapshot.xml.gz --supplier ndw --updates snapshot
  datex-viewer import ./pushes --supplier ntis`;

async function importFiles(paths: string[], options: ImportOptions): Promise<void> {
  const files: MessageFile[][] = [];
  for (const path of paths) files.push(await messageFilesFor(path, options.data));
  await withWorkspace(options, async (workspace) => {
    // Read now, the schemas are there when the first message asks. That also reports what is wrong with them.
    workspace.schemas.list().catch(() => {});
    let supplier = await workspace.suppliers.ensure(options.supplier, { kind: 'file' });
    if (options.crs && options.crs !== supplier.crs) {
      supplier = await workspace.suppliers.save({ ...supplier, crs: options.crs });
      await workspace.ingest.reread(supplier);
    }
    const target = { ...supplier, updates: options.updates ?? supplier.updates };
    const stopSaving = startAutoSave(workspace, console.error);
    for (const { name, path, size } of files.flat()) {
      const message = await workspace.ingest.deliver(
        target,
        borrowedChunksOf(path),
        { channel: 'file', source: name },
        { length: size },
      );
      const hasFailed = message.outcome === 'unreadable' || Boolean(message.notStored);
      if (hasFailed) process.exitCode = 1;
      (hasFailed ? console.error : console.log)(describeMessage(message));
    }
    await stopSaving();
  });
}

export const importCommand = (): Command =>
  addWorkspaceOptions(
    new Command('import')
      .description("Apply files as one supplier's deliveries, in the order given, a folder's by name.")
      .argument('<paths...>', 'files, folders, archives or patterns; - for standard input')
      .requiredOption('--supplier <name>', 'whose deliveries they are; added if new')
      .addOption(updatesOption())
      .addOption(crsOption()),
  )
    .addHelpText('after', EXAMPLES)
    .action(importFiles);
