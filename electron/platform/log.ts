import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Log {
  info(text: string): void;
  error(text: string, cause?: unknown): void;
  path: string;
}

const ROTATE_AT_BYTES = 2 * 1024 * 1024;
const MAX_ENTRY_LENGTH = 8000;

// Only the stack and the causes: an error's other properties can hold a request with its credentials.
function describe(cause: unknown, depth = 0): string {
  if (!(cause instanceof Error)) return String(cause);
  const own = cause.stack ?? cause.message;
  return cause.cause && depth < 3 ? `${own}\nCaused by ${describe(cause.cause, depth + 1)}` : own;
}

/** Further lines are indented and control characters removed, so that a supplier's text cannot pose as an entry. */
function formatEntry(level: string, text: string): string {
  const lines = text.slice(0, MAX_ENTRY_LENGTH).split(/\r\n|[\r\n]/);
  return `${new Date().toISOString()} ${level} ${lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n  ')}\n`;
}

/** Keeps the current file and the one before it, 4 MiB in all. Several processes may write to it. */
export function openLog(dataDir: string): Log {
  const path = join(dataDir, 'logs', 'viewer.log');

  function write(level: string, text: string): void {
    try {
      const size = statSync(path, { throwIfNoEntry: false })?.size;
      if (size === undefined) mkdirSync(dirname(path), { recursive: true });
      else if (size >= ROTATE_AT_BYTES) renameSync(path, join(dirname(path), 'viewer.previous.log'));
      appendFileSync(path, formatEntry(level, text), { mode: 0o600 });
    } catch {
      // Logging must not throw when the disk is full.
    }
  }

  return {
    path,
    info: (text) => write('INFO ', text),
    error: (text, cause) => write('ERROR', cause === undefined ? text : `${text}\n${describe(cause)}`),
  };
}
