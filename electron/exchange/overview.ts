import type { Time } from '../../shared/base/time.ts';
import type { Doubt } from '../../shared/model/doubt.ts';
import type { Health, SupplierOverview } from '../../shared/model/overview.ts';
import type { Supplier } from '../../shared/model/supplier.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import type { MessageReader, Store } from '../storage/store.ts';
import { savingProblemOf } from '../storage/unsaved.ts';
import type { DoubtLog } from './health/doubt-log.ts';
import { doubtsOf } from './health/supplier-doubts.ts';
import type { LinkState } from './link.ts';

const RECENT_FILES = 25;

function healthOf({ paused, source }: Supplier, { failure, lastSuccess }: LinkState, doubts: Doubt[]): Health {
  if (source.kind === 'file') return 'static';
  if (paused) return 'paused';
  if (failure) return 'failing';
  if (doubts.length > 0) return 'stale';
  return lastSuccess === undefined ? 'waiting' : 'ok';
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
    const problem = state.failure ?? doubts[0];
    return {
      supplier,
      health: healthOf(supplier, state, doubts),
      outOfSync: doubts.length > 0,
      doubts,
      acceptedDoubts: all.filter((doubt) => !doubts.includes(doubt)),
      problem: problem?.message ?? null,
      remedy: problem?.remedy ?? null,
      savingProblem: savingProblemOf(store.notes, supplier),
      lastSuccess: state.lastSuccess ?? null,
      nextPoll: state.nextPoll ?? null,
      polling: state.polling ?? false,
      liveRecords: liveCounts[supplier.id] ?? 0,
      frozenAt: null,
      pushUrl: state.pushUrl ?? null,
      ...(supplier.source.kind === 'file' && fileTimesOf(store.messages, supplier.id, now())),
    };
  });
}
