import type { Time } from '../../../shared/base/time.ts';
import type { PulledAddress } from '../../../shared/contract/suppliers/addresses.ts';
import { withDates } from '../../../shared/contract/suppliers/dates.ts';
import { secretsOfAddress } from '../../../shared/contract/suppliers/placeholders.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import type { ExchangeContext } from '../context.ts';
import { type ClientOptions, withClient } from '../http/client.ts';
import { checkHeartbeat } from './answers.ts';
import type { KnownRequest } from './content-request.ts';
import { type Fetched, fetchContent, fetchPages, type Pull } from './delivery.ts';
import { followNumberedUpdates } from './numbered-updates.ts';
import { followPackets } from './packets.ts';
import { isSnapshotDue, noteName, openPositionStore, type Position, type PositionStore } from './position.ts';
import { afterUnchanged, CLOCK_SLACK_MS, isFromFuture, needsPlainRequest } from './validators.ts';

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

async function followSnapshots(pull: Pull, positions: PositionStore): Promise<PollResult> {
  const { validators, retryAt } = await fetchContent(pull, positions.get());
  if (validators) await positions.set(validators);
  return { retryAt };
}

/** Such a supplier need not send Last-Modified. */
function deltaPosition({ validators, answeredAt }: Fetched, snapshotAt: Time | undefined): Position {
  return { lastModified: validators?.lastModified ?? answeredAt, receivedAt: Date.now(), snapshotAt };
}

async function pullEverything(pull: Pull, positions: PositionStore): Promise<PollResult> {
  const fetched = await fetchPages(pull, {}, 'snapshot');
  // Deltas do not build on a snapshot that was held back, so the next poll asks for everything again.
  if (fetched.message)
    await positions.set(fetched.message.outcome === 'outdated' ? {} : deltaPosition(fetched, Date.now()));
  return { retryAt: fetched.retryAt };
}

/** Such a supplier may call its delta a snapshot. */
async function followDeltas(pull: Pull, positions: PositionStore): Promise<PollResult> {
  const position = positions.get();
  const now = Date.now();
  if (isSnapshotDue(position, pull.source, now) || needsPlainRequest(position, now))
    return pullEverything(pull, positions);
  const fetched = await fetchPages(pull, position, 'situation');
  if (isFromFuture(position.lastModified, fetched.headers.date, CLOCK_SLACK_MS)) {
    // We asked for the changes since a time that has not come, and so were given none.
    await positions.set({});
    return pullEverything(pull, positions);
  }
  await positions.set(
    fetched.message ? deltaPosition(fetched, position.snapshotAt) : { ...position, ...afterUnchanged(position) },
  );
  return { retryAt: fetched.retryAt };
}

async function follow(pull: Pull, positions: PositionStore): Promise<PollResult> {
  const { increments } = pull.source;
  if (increments === 'numbered') return { outOfSync: await followNumberedUpdates(pull, positions) };
  if (increments === 'packets') return followPackets(pull, positions);
  return increments === 'modified-since' ? followDeltas(pull, positions) : followSnapshots(pull, positions);
}

/** Polls an address once and applies what it has. Throws a `Failure` where the supplier is at fault. */
export function poll(
  context: ExchangeContext,
  supplier: Supplier,
  pulled: PulledAddress,
  { signal, known = {}, full, onMessage }: PollOptions,
): Promise<PollResult> {
  const { name: address, updates = supplier.updates } = pulled;
  const source = withDates(pulled.source, Date.now(), supplier.timeZone);
  const undated = source.url === pulled.source.url ? undefined : pulled.source.url;
  if (undated || source.body !== pulled.source.body) known.request = undefined;
  const options: ClientOptions = {
    supplierName: supplier.name,
    secrets: context.secrets.read(supplier, secretsOfAddress(source)),
    defaultProxy: context.settings.get().proxy,
    signal,
    log: (attempt) => context.logAttempt(supplier.id, { ...attempt, address }),
  };
  const deliver: Pull['deliver'] = async (body, arrival, length) => {
    const message = await context.ingest.deliver(
      { ...supplier, updates },
      body,
      { ...arrival, address, undated },
      { signal, length },
    );
    onMessage?.(message);
    return message;
  };
  return withClient(source, options, async (client) => {
    const positions = openPositionStore(context.store.notes, supplier, { ...pulled, source });
    if (full) await positions.set({});
    const result = await follow({ client, source, known, deliver }, positions);
    if (source.heartbeat) result.outOfSync ??= await checkHeartbeat(client);
    await context.store.notes.set(supplier.id, noteName('lastSuccess', address), Date.now());
    return result;
  });
}
