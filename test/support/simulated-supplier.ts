import { publication, record, situation } from './feeds.ts';

/** A supplier with a known true state. Record `A1` is in situation `A`. `trueTime` gives the real time. */
export function simulatedSupplier(trueTime, { method, numbered }) {
  const live = new Map();
  const counters = new Map();
  let [clockError, edits] = [0, 0];
  const now = () => new Date(trueTime() + clockError).toISOString();

  function nextVersion(id, options) {
    counters.set(id, (counters.get(id) ?? 0) + 1);
    return { version: numbered ? counters.get(id) : '', time: now(), comment: `Edit ${++edits}`, ...options };
  }
  function situationsOf(records) {
    const groups = Map.groupBy(records, ([id]) => id[0]);
    return [...groups].map(([id, own]) => situation(id, ...own.map((one) => record(...one))));
  }
  function updateOn(id, options) {
    const others =
      method === 'allElementUpdate' ? [...live].filter(([other]) => other[0] === id[0] && other !== id) : [];
    return publication(situationsOf([[id, options], ...others]), { method, time: now() });
  }

  return {
    truth: () => Object.fromEntries([...live].map(([id, { comment }]) => [id, comment])),
    snapshot: () => publication(situationsOf([...live]), { method: 'snapshot', time: now() }),
    /** Adds the record or changes it, and gives the update that says so. */
    change(id) {
      live.set(id, nextVersion(id));
      return updateOn(id, live.get(id));
    },
    end(id) {
      return live.delete(id) ? updateOn(id, nextVersion(id, { lifecycle: 'end' })) : undefined;
    },
    restartCounters: () => counters.clear(),
    setClockWrongBy(ms) {
      clockError = ms;
    },
  };
}
