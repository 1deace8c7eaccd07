import type { Command } from 'commander';

/** Loaded by name, so that a command does not wait for the others' libraries. */
export const COMMANDS: Record<string, () => Promise<Command>> = {
  check: async () => (await import('./check.ts')).checkCommand(),
  import: async () => (await import('./import.ts')).importCommand(),
  poll: async () => (await import('./poll.ts')).pollCommand(),
  receive: async () => (await import('./receive.ts')).receiveCommand(),
  list: async () => (await import('./list.ts')).listCommand(),
  export: async () => (await import('./export.ts')).exportCommand(),
  serve: async () => (await import('./serve.ts')).serveCommand(),
};
