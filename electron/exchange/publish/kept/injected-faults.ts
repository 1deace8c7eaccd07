import type { Fault } from '../../../../shared/model/publishing.ts';
import { createSignal } from '../../../platform/signal.ts';
import { UserError } from '../../../platform/user-error.ts';
import type { Edition, PublicationSource } from '../source.ts';

/** A stale snapshot stays this long, unless the next message comes sooner. */
const STALE_MS = 60_000;

export interface FaultySource extends PublicationSource {
  /** On the current message, which clients see as new. `skip` leaves out the next one. */
  inject(fault: Fault): void;
}

/** A source as pulling clients see it, with the faults that the user injects. Closing it leaves the source open. */
export function withInjectedFaults(source: PublicationSource): FaultySource {
  const changed = createSignal<void>();
  let current = source.current();
  let latest = current.edition;
  let previous: Edition | undefined;
  let number = latest?.number ?? 0;
  let skipsNext = false;
  let timer: NodeJS.Timeout | undefined;

  function show(edition: Edition | undefined, change?: Partial<Edition>): void {
    clearTimeout(timer);
    current = edition ? { edition: { ...edition, number: ++number, since: Date.now(), ...change } } : source.current();
    changed.emit();
  }

  const stopListening = source.changed.listen(() => {
    const { edition } = source.current();
    const isNew = edition !== undefined && edition !== latest;
    if (isNew) [previous, latest] = [latest, edition];
    if (isNew && skipsNext && current.edition) skipsNext = false;
    else show(edition);
  });

  return {
    current: () => current,
    changed,
    inject(fault) {
      if (!current.edition) throw new UserError('Nothing is published at the moment.', 409);
      if (fault === 'skip') skipsNext = true;
      else if (fault !== 'stale-snapshot') show(latest, { fault: fault === 'repeat' ? undefined : fault });
      else if (previous) {
        show(previous, { fault: undefined });
        timer = setTimeout(() => show(latest, { fault: undefined }), STALE_MS);
      } else throw new UserError('A stale snapshot is the message before this one, and there has been none yet.', 409);
    },
    async close() {
      clearTimeout(timer);
      stopListening();
    },
  };
}
