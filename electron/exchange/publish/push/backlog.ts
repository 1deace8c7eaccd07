import type { WireFault } from '../../../../shared/model/publishing.ts';
import type { Edition } from '../source.ts';

const MAX_EDITIONS = 1000;
const MAX_BYTES = 128 * 1024 * 1024;

/** The editions that one client has not taken yet, in order. */
export interface Backlog {
  /** True where the client is so far behind that editions were dropped, and it needs a snapshot. */
  add(edition: Edition): boolean;
  /** Lets those that are waiting go. With `onlyNewest`, one edition about situations stands for all. */
  release(onlyNewest: boolean): void;
  /** The first that was released. */
  next(): Edition | undefined;
  remove(edition: Edition): void;
  /** Drops the editions about situations that a snapshot of the newest would make up for. */
  keepNewest(): void;
  /** The edition's own fault, the first time that it is asked for. */
  takeFault(edition: Edition): WireFault | undefined;
  /** It continues a snapshot in parts. */
  isLaterPart(edition: Edition): boolean;
  size(): number;
}

/** No state is worked out from JSON, and a part needs the others. */
const isReplaceable = ({ mode, head }: Edition): boolean =>
  mode !== null && !head.exchange.morePartsFollow && (!head.encoding || mode === 'snapshot');

export function createBacklog(): Backlog {
  let waiting: Edition[] = [];
  let [added, released, faulted] = [0, 0, 0];
  const laterParts = new WeakSet<Edition>();
  let isInParts = false;
  const isTooLong = (): boolean =>
    waiting.length > MAX_EDITIONS || waiting.reduce((sum, { body }) => sum + body.length, 0) > MAX_BYTES;

  function keepNewest(): void {
    const newest = waiting.findLastIndex(isReplaceable);
    waiting = waiting.filter((edition, index) => index >= newest || edition.mode === null);
  }

  return {
    add(edition) {
      if (edition.number <= added) return false;
      added = edition.number;
      if (edition.mode && isInParts) laterParts.add(edition);
      if (edition.mode) isInParts = Boolean(edition.head.exchange.morePartsFollow);
      waiting.push(edition);
      if (waiting.length === 1 || !isTooLong()) return false;
      keepNewest();
      while (waiting.length > 1 && isTooLong()) waiting.shift();
      return true;
    },
    release(onlyNewest) {
      if (onlyNewest) keepNewest();
      released = added;
    },
    next: () => waiting.find(({ number }) => number <= released),
    remove(edition) {
      waiting = waiting.filter((one) => one !== edition);
    },
    keepNewest,
    takeFault({ number, fault }) {
      if (number <= faulted) return undefined;
      faulted = number;
      return fault;
    },
    isLaterPart: (edition) => laterParts.has(edition),
    size: () => waiting.length,
  };
}
