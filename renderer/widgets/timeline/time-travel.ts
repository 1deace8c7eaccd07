import { useQuery } from '@tanstack/react-query';
import type { Time } from '../../../shared/base/time.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { useNow } from '../../ui/use-now.ts';

/** Null for the live view. */
const chosenMoment = createCell<Time | null>(null);

export const travelTo = (moment: Time | null): void =>
  chosenMoment.set(moment === null ? null : Math.max(0, Math.round(moment)));

export interface ViewTime {
  now: Time;
  /** The moment shown. */
  at: Time;
  mode: 'live' | 'past' | 'future';
  /** When the oldest change still kept was received. */
  earliest: Time | null;
}

export function useViewTime(): ViewTime {
  const { data: clock, dataUpdatedAt } = useQuery({
    queryKey: ['records', 'clock'],
    queryFn: () => unwrap(api.records.clock.$get()),
  });
  // Each delivery moves the time on too: a record that starts as it is delivered must not look planned for a moment.
  const latest = Math.max(useNow(2000), dataUpdatedAt);
  const now = clock?.fixedAt ?? Math.ceil(latest / 1000) * 1000;
  const chosen = useCell(chosenMoment);
  const earliest = clock?.earliest ?? null;
  if (chosen === null) return { now, at: now, mode: 'live', earliest };
  return { now, at: chosen, mode: chosen < now ? 'past' : 'future', earliest };
}
