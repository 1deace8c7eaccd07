import { existsSync } from 'node:fs';
import type { Command } from 'commander';

/** Loaded by name, so that a command does not wait for the others' libraries. */
export const COMMANDS: Record<string, () => Promise<Command>> = {
  check: async () => (await import('./check.ts')).checkCommand(),
  import: async () => (await import('./import.ts')).importCommand(),
  poll: async () => (await import('./poll.ts')).pollCommand(),
  receive: async () => (await import('./receive.ts')).receiveCommand(),
  publish: async () => (await import('./publish.ts')).publishCommand(),
  list: async () => (await import('./list.ts')).listCommand(),
  series: async () => (await import('./series.ts')).seriesCommand(),
  report: async () => (await import('./report.ts')).reportCommand(),
  export: async () => (await import('./export.ts')).exportCommand(),
  serve: async () => (await import('./serve.ts')).serveCommand(),
};

const PROGRAM_WORDS = ['help', '--help', '-h', '--version', '-V'];
/** What resources/linux/datex-viewer adds for Chromium. */
const LAUNCHER_SWITCHES = ['--no-sandbox', '--log-level=3'];

/** The command line's arguments, if the desktop app's arguments ask for a command and not for the window. */
export function commandArguments(args: string[]): string[] | undefined {
  const own = args.filter((word) => !LAUNCHER_SWITCHES.includes(word));
  const [first = ''] = own;
  const isMistypedCommand = /^[a-z]+$/.test(first) && !existsSync(first);
  return Object.hasOwn(COMMANDS, first) || PROGRAM_WORDS.includes(first) || isMistypedCommand ? own : undefined;
}
