import type { Time } from '../../shared/base/time.ts';
import { aboutAddress } from '../../shared/contract/suppliers/addresses.ts';
import type { Problem } from '../../shared/model/attempt.ts';
import type { Doubt } from '../../shared/model/doubt.ts';
import type { AddressOverview, Health, SupplierOverview } from '../../shared/model/overview.ts';
import type { Supplier } from '../../shared/model/supplier.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import type { MessageReader, Store } from '../storage/store.ts';
import { savingProblemOf } from '../storage/unsaved.ts';
import type { DoubtLog } from './health/doubt-log.ts';
import { doubtsOf } from './health/supplier-doubts.ts';
import { type LinkState, stateAt } from './link.ts';

const RECENT_FILES = 25;
const WORST_FIRST: Health[] = ['static', 'paused', 'failing', 'stale', 'waiting', 'ok'];

function healthOf({ paused, source }: Supplier, { failure, lastSuccess }: LinkState, doubts: Doubt[]): Health {
  if (source.kind === 'file') return 'static';
  if (paused) return 'paused';
  if (failure) return 'failing';
  if (doubts.length > 0) return 'stale';
  return lastSuccess === undefined ? 'waiting' : 'ok';
}

function addressOverview(supplier: Supplier, name: string | undefined, link: LinkState, all: Doubt[]): AddressOverview {
  const state = stateAt(link, name);
  const doubts = all.filter(({ address }) => address === name);
  return {
    name: name ?? null,
    health: healthOf(supplier, state, doubts),
    problem: (state.failure ?? doubts[0])?.message ?? null,
    lastSuccess: state.lastSuccess ?? null,
    nextPoll: state.nextPoll ?? null,
  };
}

/** Names every address that fails, and gives the first one's remedy. */
function failureOf(supplier: Supplier, names: (string | undefined)[], link: LinkState): Problem | undefined {
  const failures = names.flatMap((name) => {
    const { failure } = stateAt(link, name);
    return failure ? { ...failure, message: aboutAddress(supplier, name, failure.message) } : [];
  });
  return failures[0] && { ...failures[0], message: failures.map(({ message }) => message).join(' ') };
}

function fileTimesOf(
  messages: MessageReader,
  supplierId: string,
  now: Time,
): Pick<SupplierOverview, 'lastSuccess' | 'frozenAt'> {
  const read = messages.list({ supplierId, limit: RECENT_FILES }).filter(({ outcome }) => outcome !== 'unreadable');
  const published = read.filter(({ outcome }) => outcome === 'applied').flatMap((one) => one.publicationTime ?? []);
  const latest = Math.max(...published);
  return { lastSuccess: read[0]?.receivedAt ?? null, frozenAt: published.length > 0 && latest < now ? latest : null };
}

type Needs = { suppliers: SupplierDirectory; store: Store; now(): Time };

export function overviewsOf(
  { suppliers, store, now }: Needs,
  stateOf: (supplierId: string) => LinkState,
  doubtLog: Pick<DoubtLog, 'isAccepted'>,
): SupplierOverview[] {
  const liveCounts = store.records.liveCounts();
  return suppliers.list().map((supplier): SupplierOverview => {
    const state = stateOf(supplier.id);
    const all = doubtsOf({ store, now }, supplier, state);
    const doubts = all.filter((doubt) => !doubtLog.isAccepted(supplier.id, doubt));
    const names = [undefined, ...(supplier.addresses ?? []).map(({ name }) => name)];
    const addresses = names.map((name) => addressOverview(supplier, name, state, doubts));
    const problem = failureOf(supplier, names, state) ?? doubts[0];
    const nextPolls = addresses.flatMap(({ nextPoll }) => nextPoll ?? []);
    return {
      supplier,
      health: WORST_FIRST.find((health) => addresses.some((one) => one.health === health)) as Health,
      addresses,
      outOfSync: doubts.length > 0,
      doubts,
      acceptedDoubts: all.filter((doubt) => !doubts.includes(doubt)),
      problem: problem?.message ?? null,
      remedy: problem?.remedy ?? null,
      savingProblem: savingProblemOf(store.notes, supplier),
      lastSuccess: state.lastSuccess ?? null,
      nextPoll: nextPolls.length > 0 ? Math.min(...nextPolls) : null,
      polling: names.some((name) => stateAt(state, name).polling),
      liveRecords: liveCounts[supplier.id] ?? 0,
      frozenAt: null,
      pushUrl: state.pushUrl ?? null,
      ...(supplier.source.kind === 'file' && fileTimesOf(store.messages, supplier.id, now())),
    };
  });
}
