import { Command, CommanderError } from 'commander';
import { PRODUCT_VERSION } from '../../platform/product.ts';
import { COMMANDS } from './commands.ts';

const EXAMPLES = `
Examples:
  datex-viewer serve --demo --open
  datex-viewer check feed.xml
  datex-viewer poll https://example.org/content.xml --supplier example
  datex-viewer list --format geojson > records.geojson

Exit status: 0 done, 1 the data or the supplier is at fault, 2 the call is wrong or the program could not run.`;

async function main(): Promise<void> {
  const program = new Command('datex-viewer')
    .description('Polls, receives, validates and maps DATEX II road traffic feeds.')
    .version(PRODUCT_VERSION)
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  if (process.argv[2] === 'import') (await import('../../platform/threads/thread.ts')).startEarly('writer-worker');
  const commands = Object.entries(COMMANDS);
  const named = commands.filter(([name]) => name === process.argv[2]);
  for (const [, load] of named.length ? named : commands) program.addCommand((await load()).exitOverride());
  // In `--soap URL` the address would be taken for the version.
  const isBareSoap = (word: string, next = ''): boolean => word === '--soap' && !/^\d$/.test(next);
  await program.parseAsync(process.argv.map((word, at, all) => (isBareSoap(word, all[at + 1]) ? '--soap=2' : word)));
}

// A reader such as `head` closes the pipe when it has had enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`datex-viewer: the output could not be written. ${error.message}`);
  process.exit(error.code === 'EPIPE' ? process.exitCode : 2);
});

try {
  await main();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(`datex-viewer: ${(error as Error).message}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
