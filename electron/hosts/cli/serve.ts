import { Command, Option } from 'commander';
import { PRODUCT_NAME, PRODUCT_VERSION } from '../../platform/product.ts';
import { writeFaultError } from '../../platform/storage-faults.ts';
import {
  addWorkspaceOptions,
  untilInterrupted,
  type WorkspaceOptions,
  wholeNumber,
  workspaceOptionsOf,
} from './options.ts';

interface ServeOptions extends WorkspaceOptions {
  port?: number;
  demo?: true;
  firstStartDemo?: true;
  config?: string;
  open?: true;
}

const EXAMPLES = `
Examples:
  datex-viewer serve --demo --open
  datex-viewer serve --port 8080 --data ./traffic --config suppliers.json

The first line printed is the address to open. Programs send its token as "Authorization: Bearer TOKEN".`;

async function serve(options: ServeOptions): Promise<void> {
  const [{ startServices }, { startBrowserHost, openInBrowser }, { unknownRuleWarnings }] = await Promise.all([
    import('../../app/services.ts'),
    import('../browser/browser-host.ts'),
    import('../../../shared/rules/unknown-rules.ts'),
  ]);
  const demo = options.demo ? 'always' : options.firstStartDemo && 'first-start';
  const services = await startServices({ ...workspaceOptionsOf(options), demo, config: options.config });
  process.on('uncaughtExceptionMonitor', (error) => services.log.error('Unexpected error.', error));
  try {
    const host = await startBrowserHost(services.app, options.port ?? 0);
    const interrupted = untilInterrupted();
    services.log.info(`${PRODUCT_NAME} ${PRODUCT_VERSION} started as the browser host.`);
    console.log(host.url);
    console.error(`Open that address in a browser. Data is kept in ${services.dataDir}. Ctrl+C stops.`);
    if (services.role.current() === 'following')
      console.error(
        `Another ${PRODUCT_NAME} polls and receives for this data folder. This one takes over when it ends.`,
      );
    for (const warning of unknownRuleWarnings(services.suppliers.list())) console.error(warning);
    if (services.maintenance.notice()) console.error(services.maintenance.notice());
    services.maintenance.noticed.listen(console.error);
    const fault = services.maintenance.writeFault();
    if (fault) console.error(writeFaultError(fault, services.dataDir).message);
    if (options.open) openInBrowser(host.url);
    await interrupted;
    await host.close();
  } finally {
    await services.close();
  }
}

export function serveCommand(): Command {
  const command = new Command('serve')
    .description('Poll the suppliers and serve the interface to a browser on this machine.')
    .option('--port <number>', 'the port on 127.0.0.1 (default: a free one)', wholeNumber(0, 65535))
    .option('--demo', 'run the demo supplier, also if it was removed')
    .option('--config <file>', 'add or update the suppliers in an exported settings file')
    .option('--open', 'open the default browser')
    // For "npm start", which stands in for the desktop app where that cannot run.
    .addOption(new Option('--first-start-demo').hideHelp())
    .addHelpText('after', EXAMPLES)
    .action(serve);
  return addWorkspaceOptions(command);
}
