import type { Problem } from '../../../shared/model/attempt.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { Time } from '../../../shared/model/record.ts';
import type { PullSource, Supplier } from '../../../shared/model/supplier.ts';
import { secretNames } from '../../../shared/suppliers/placeholders.ts';
import type { ExchangeContext } from '../context.ts';
import { type ClientOptions, withClient } from '../http/client.ts';
import type { KnownRequest } from './content-request.ts';
import { fetchContent, type Pull } from './delivery.ts';
import { checkHeartbeat } from './heartbeat.ts';
import { followNumberedUpdates } from './numbered-updates.ts';
import { type Bookmark, isSnapshotDue, openBookmark } from './position.ts';

export interface PollOptions {
  signal?: AbortSignal;
  known?: KnownRequest;
  /** Forgets what was fetched before, and asks for everything. */
  full?: boolean;
  onMessage?(message: Message): void;
}

export interface PollResult {
  /** The poll worked, and yet the records may be stale. */
  outOfSync?: Problem;
  retryAt?: Time;
}

async function followSnapshots(pull: Pull, bookmark: Bookmark): Promise<PollResult> {
  const { validators, retryAt } = await fetchContent(pull, bookmark.get());
  if (validators) await bookmark.set(validators);
  return { retryAt };
}

/** Such a supplier need not send Last-Modified, and may call its delta a snapshot. */
async function followDeltas(pull: Pull, bookmark: Bookmark): Promise<PollResult> {
  const position = bookmark.get();
  const full = isSnapshotDue(position, pull.source, Date.now());
  const fetched = await (full ? fetchContent(pull, {}, 'snapshot') : fetchContent(pull, position, 'situation'));
  if (fetched.message) {
    const lastModified = fetched.validators?.lastModified ?? fetched.answeredAt;
    await bookmark.set({ lastModified, snapshotAt: full ? Date.now() : position.snapshotAt });
  }
  return { retryAt: fetched.retryAt };
}

async function follow(pull: Pull, bookmark: Bookmark): Promise<PollResult> {
  const { increments } = pull.source;
  if (increments === 'numbered') return { outOfSync: await followNumberedUpdates(pull, bookmark) };
  return increments === 'modified-since' ? followDeltas(pull, bookmark) : followSnapshots(pull, bookmark);
}

/** Polls an address once and applies what it has. Throws a `Failure` where the supplier is at fault. */
export function poll(
  context: ExchangeContext,
  supplier: Supplier,
  source: PullSource,
  { signal, known = {}, full, onMessage }: PollOptions,
): Promise<PollResult> {
  const options: ClientOptions = {
    supplierName: supplier.name,
    secrets: context.secrets.read(supplier, secretNames(source)),
    defaultProxy: context.settings.get().proxy,
    signal,
    log: (attempt) => context.logAttempt(supplier.id, attempt),
  };
  const deliver: Pull['deliver'] = async (body, arrival, length) => {
    const message = await context.intake.deliver(supplier, body, arrival, { signal, length });
    onMessage?.(message);
    return message;
  };
  return withClient(source, options, async (client) => {
    const bookmark = openBookmark(context.store.notes, supplier.id, source);
    if (full) await bookmark.set({});
    const result = await follow({ client, source, known, deliver }, bookmark);
    if (source.heartbeat) result.outOfSync ??= await checkHeartbeat(client);
    await context.store.notes.set(supplier.id, 'lastSuccess', Date.now());
    return result;
  });
}
