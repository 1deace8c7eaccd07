import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { byName } from '../../../shared/base/text-order.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { FolderSource, Supplier } from '../../../shared/model/supplier.ts';
import { bytesOfFile, isMessageName } from '../../platform/files/message-files.ts';
import type { ExchangeContext } from '../context.ts';
import { Failure } from '../failure.ts';
import { logEntryOf, unreadableProblem } from '../outcome.ts';
import type { PollResult } from './poll.ts';

interface FolderState {
  path: string;
  /** Size and time of change, by file name. */
  files: Record<string, string | undefined>;
  /** The last file that was read, if it was unreadable. */
  problem?: Problem;
}

/** A file that has changed within this time may still be being written. */
const SETTLE_MS = 1000;
const SAVE_EVERY = 100;

async function messageNames(path: string): Promise<string[]> {
  try {
    return (await readdir(path)).filter((name) => !name.startsWith('.') && isMessageName(name)).sort(byName);
  } catch (error) {
    throw new Failure({
      message: `The folder ${path} could not be read (${(error as NodeJS.ErrnoException).code}).`,
      remedy: 'Check that it exists, and that its drive is connected.',
    });
  }
}

/** Why a file cannot be opened. Its stamp does not change when a lock is lifted or its permissions are mended. */
async function accessProblemOf(path: string): Promise<Problem | undefined> {
  try {
    await (await open(path)).close();
    return undefined;
  } catch (error) {
    return {
      message: `The file ${path} could not be opened (${(error as NodeJS.ErrnoException).code}).`,
      remedy: 'Check its permissions, and whether another program holds it. It is tried again at each look.',
    };
  }
}

/** Applies the files that are new or changed, by name, and leaves them where they are. */
export async function pollFolder(
  context: ExchangeContext,
  supplier: Supplier,
  { path }: FolderSource,
  signal: AbortSignal,
): Promise<PollResult> {
  const saved = context.store.notes.get<FolderState>(supplier.id, 'files');
  const before = saved?.path === path ? saved : undefined;
  const names = await messageNames(path);
  const files = Object.fromEntries(names.map((name) => [name, before?.files[name]]));
  const seen: FolderState = { path, files, problem: before?.problem };
  const save = (): Promise<void> => context.store.notes.set(supplier.id, 'files', seen);

  async function deliverFile(file: string): Promise<Message> {
    const at = Date.now();
    const arrival = { channel: 'file', source: file, current: true } as const;
    const message = await context.ingest.deliver(supplier, bytesOfFile(file), arrival, { signal });
    const request = { method: 'READ', url: file, headers: {} };
    const entry = logEntryOf(message);
    context.logAttempt(supplier.id, { at, direction: 'file', durationMs: Date.now() - at, request, ...entry });
    return message;
  }

  let delivered = 0;
  let passedOver: Problem | undefined;
  try {
    for (const name of names) {
      const stats = await stat(join(path, name)).catch(() => undefined);
      const stamp = `${stats?.size} ${stats?.mtimeMs}`;
      if (!stats?.isFile() || files[name] === stamp) continue;
      // The later files wait for it, so that the order holds.
      if (Math.abs(Date.now() - stats.mtimeMs) < SETTLE_MS) break;
      const accessProblem = await accessProblemOf(join(path, name));
      passedOver ??= accessProblem;
      if (accessProblem) continue;
      const message = await deliverFile(join(path, name));
      files[name] = stamp;
      seen.problem = undefined;
      if (message.outcome === 'unreadable')
        seen.problem = { ...unreadableProblem(message), message: `${name}: ${message.cause}` };
      if (++delivered % SAVE_EVERY === 0) await save();
    }
  } finally {
    if (delivered > 0) await save();
  }
  // Not a failure, because the back-off would delay noticing that the file was fixed.
  return { outOfSync: passedOver ?? seen.problem };
}
