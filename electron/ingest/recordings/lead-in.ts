import { setImmediate } from 'node:timers/promises';
import { MINUTE, type Time } from '../../../shared/base/time.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { Store } from '../../storage/store.ts';

const PAGE = 1000;
/** Measurements that come as updates replace each other, so only the last ones make the picture. */
const RECENT_VALUES_MS = 15 * MINUTE;

async function* newestFirst(store: Store, supplierId: string, to: Time): AsyncGenerator<Message> {
  for (let before: string | undefined; ; await setImmediate()) {
    const page = store.messages.list({ supplierId, to, before, limit: PAGE });
    yield* page;
    if (page.length < PAGE) return;
    before = page.at(-1)?.id;
  }
}

/** The messages that gave each record the state which it had at a moment, and whether it was a live one. */
async function carriersAt(store: Store, supplierId: string, asOf: Time): Promise<Map<string, boolean>> {
  const carriers = new Map<string, boolean>();
  for await (const rows of store.records.rows({ supplierId, asOf })) {
    for (const { revision, state } of rows) {
      const id = store.records.revision(revision)?.messageId;
      if (id) carriers.set(id, carriers.get(id) || state === 'live');
    }
  }
  return carriers;
}

const isSnapshot = ({ mode, outcome, layers }: Message): boolean =>
  mode ? mode === 'snapshot' && outcome === 'applied' : !!layers?.every(({ effect }) => effect === 'snapshot');

/** The messages that make a supplier's picture at a moment, oldest first: each source's last snapshot, and what counts since. */
export async function leadIn(store: Store, supplierId: string, asOf: Time): Promise<Message[]> {
  const carriers = await carriersAt(store, supplierId, asOf);
  const firstLive = [...carriers].flatMap(([id, isLive]) => (isLive ? id : [])).sort()[0];
  const found: Message[] = [];
  /** For each source whose snapshot is found: its earliest part so far. */
  const snapshots = new Map<string, Message>();
  const newest = new Map<string, Time>();
  const series = new Set<string | undefined>();

  function counts(message: Message, source: string): boolean {
    const { id, mode, layers, receivedAt, arrival, exchange, outcome } = message;
    if (outcome === 'outdated' || outcome === 'incomplete' || outcome === 'unreadable') return false;
    if (arrival.page && series.has(arrival.page.series)) return true;
    const snapshot = snapshots.get(source);
    if (snapshot) return Boolean(exchange.morePartsFollow && mode === 'snapshot' && found.at(-1) === snapshot);
    if (isSnapshot(message)) return true;
    if (mode) return carriers.has(id);
    return !!layers?.some(({ side, changes }) =>
      side === 'samples'
        ? receivedAt >= (newest.get(source) ?? receivedAt) - RECENT_VALUES_MS
        : changes && changes.added + changes.updated + changes.ended > 0,
    );
  }

  for await (const message of newestFirst(store, supplierId, asOf)) {
    const { arrival, mode, extension, publication, receivedAt } = message;
    const source = `${arrival.address} ${mode ? '' : (extension ?? publication)}`;
    if (!counts(message, source)) continue;
    found.push(message);
    if (!newest.has(source)) newest.set(source, receivedAt);
    if (isSnapshot(message)) snapshots.set(source, message);
    if (arrival.page) series.add(arrival.page.series);
  }
  // Without a snapshot to start from, what ended before the oldest live record came need not be played.
  const isPast = ({ id, mode }: Message): boolean => !!mode && id < (firstLive ?? '~');
  const hasSnapshot = found.some((message) => message.mode && isSnapshot(message));
  return found.filter((message) => hasSnapshot || !isPast(message)).reverse();
}
