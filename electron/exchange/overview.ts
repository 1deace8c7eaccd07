import type { Time } from '../../shared/model/record.ts';
import type { Health, Supplier, SupplierOverview } from '../../shared/model/supplier.ts';
import type { MessageReader } from '../store/store.ts';
import type { LinkState } from './link.ts';

const RECENT_FILES = 25;

function healthOf({ paused, source }: Supplier, { failure, outOfSync, lastSuccess }: LinkState): Health {
  if (source.kind === 'file') return 'static';
  if (paused) return 'paused';
  if (failure) return 'failing';
  if (lastSuccess === undefined) return 'waiting';
  return outOfSync ? 'stale' : 'ok';
}

export function overviewOf(supplier: Supplier, state: LinkState, liveRecords: number): SupplierOverview {
  const problem = state.failure ?? (state.lastSuccess === undefined ? undefined : state.outOfSync);
  return {
    supplier,
    health: healthOf(supplier, state),
    outOfSync: state.outOfSync !== undefined && state.lastSuccess !== undefined,
    problem: problem?.message ?? null,
    remedy: problem?.remedy ?? null,
    lastSuccess: state.lastSuccess ?? null,
    nextPoll: state.nextPoll ?? null,
    polling: state.polling ?? false,
    liveRecords,
    frozenAt: null,
    pushUrl: state.pushUrl ?? null,
  };
}

export function fileTimesOf(
  messages: MessageReader,
  supplierId: string,
  now: Time,
): Pick<SupplierOverview, 'lastSuccess' | 'frozenAt'> {
  const read = messages.list({ supplierId, limit: RECENT_FILES }).filter(({ outcome }) => outcome !== 'unreadable');
  const published = read.flatMap(({ outcome, publicationTime }) => (outcome === 'applied' && publicationTime) || []);
  const latest = Math.max(...published);
  return { lastSuccess: read[0]?.receivedAt ?? null, frozenAt: published.length > 0 && latest < now ? latest : null };
}
