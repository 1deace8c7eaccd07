import { existsSync } from 'node:fs';
import { COMMANDS } from './commands.ts';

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
