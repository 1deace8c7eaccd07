import type { Problem } from '../../../shared/model/attempt.ts';
import { Failure } from '../failure.ts';
import { fetchSmallFile } from './answers.ts';
import { fetchContent, type Pull, receive } from './delivery.ts';
import { isSnapshotDue, type PositionStore } from './position.ts';

/** Further behind than this, a snapshot is the quicker way. */
const MAX_BACKLOG = 2000;
const GONE = [404, 410];

const wholeNumberIn = (text = ''): number | undefined => (/^\d{1,15}$/.test(text.trim()) ? Number(text) : undefined);

function notNumbered(message: string): Failure {
  return new Failure({ message, remedy: 'Check whether this supplier numbers its updates, as its settings say.' });
}

/** A snapshot's `feedType` is the number of the first update that it lacks. */
async function fetchSnapshot(pull: Pull, positions: PositionStore, conditional: boolean): Promise<void> {
  const position = positions.get();
  const { message, validators } = await fetchContent(pull, conditional ? position : {}, 'snapshot');
  // A snapshot that was held back is asked for again at the next poll, since the third in a row is applied.
  if (message?.outcome === 'outdated')
    return positions.set({ ...position, etag: undefined, lastModified: undefined, snapshotAt: undefined });
  if (!message) return positions.set({ ...position, ...validators, snapshotAt: Date.now() });
  const next = wholeNumberIn(message.exchange.feedType);
  if (next === undefined) throw notNumbered("The snapshot's feedType is not the number of an update.");
  const missed = position.missed !== undefined && position.missed >= next ? position.missed : undefined;
  await positions.set({ ...validators, snapshotAt: Date.now(), next, missed });
}

/** The number that the next update will get. */
async function fetchIndex({ client }: Pull): Promise<number> {
  const { index } = await fetchSmallFile(client, new URL('index.txt', client.home), async (text) => {
    const index = wholeNumberIn(text);
    if (index === undefined) throw notNumbered('index.txt does not hold a number.');
    return { index, result: `The next update will be ${index}` };
  });
  return index;
}

/** One that fails is tried again at the next poll and then passed over, so that it cannot hold up the later ones. */
async function fetchUpdate(pull: Pull, positions: PositionStore, number: number, isNewest: boolean): Promise<void> {
  const position = positions.get();
  const url = new URL(`${number}.xml`, pull.client.home);
  try {
    await pull.client.ask({ url }, (answer) => receive(pull, answer, { mode: 'situation' }));
    await positions.set({
      ...position,
      next: number + 1,
      failed: undefined,
      missed: position.missed === number ? undefined : position.missed,
    });
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const isLost = position.failed === number || (!isNewest && GONE.includes(error.details.status ?? 0));
    if (isLost) return positions.set({ ...position, next: number + 1, missed: Math.max(number, position.missed ?? 0) });
    await positions.set({ ...position, failed: number });
    throw error;
  }
}

/** Follows a snapshot with the files `N.xml` beside it. Returns why the supplier is out of sync, if it is. */
export async function followNumberedUpdates(pull: Pull, positions: PositionStore): Promise<Problem | undefined> {
  const before = positions.get();
  if (before.next === undefined || before.missed !== undefined || isSnapshotDue(before, pull.source, Date.now())) {
    await fetchSnapshot(pull, positions, before.next !== undefined);
  }
  const index = await fetchIndex(pull);
  const backlog = (): number => index - (positions.get().next ?? index);
  if (positions.get().next === before.next && (backlog() < 0 || backlog() > MAX_BACKLOG)) {
    await positions.set({});
    await fetchSnapshot(pull, positions, false);
  }
  if (backlog() > MAX_BACKLOG) throw notNumbered(`index.txt is ${backlog()} updates ahead of the snapshot.`);
  for (let number = index - backlog(); number < index; number++) {
    await fetchUpdate(pull, positions, number, number === index - 1);
  }
  const { missed } = positions.get();
  if (missed === undefined) return undefined;
  return {
    message: `Update ${missed} could not be fetched.`,
    remedy: "The supplier's next snapshot will make up for it.",
  };
}
