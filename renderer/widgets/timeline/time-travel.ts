import { useQuery } from '@tanstack/react-query';
import type { Time } from '../../../shared/base/time.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { currentRoute } from '../../platform/navigation.ts';
import { useNow } from '../../ui/use-now.ts';
import { movePlayhead, type Playback, usePlayback } from './playhead.ts';

/** Null for the live view. */
const chosenMoment = createCell<Time | null>(null);

export function travelTo(moment: Time | null): void {
  if (moment !== null && currentRoute('situations').recording) movePlayhead({ moment });
  else chosenMoment.set(moment === null ? null : Math.max(0, Math.round(moment)));
}

export interface ViewTime {
  now: Time;
  /** The moment shown. */
  at: Time;
  mode: 'live' | 'past' | 'future' | 'recorded';
  /** What had been received by then is shown. Missing for all of it. */
  asOf?: Time;
  playback?: Playback;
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
  const playback = usePlayback();
  if (playback) {
    const { step, steps, moment } = playback;
    const asOf = step === steps.at(-1) ? undefined : step?.asOf;
    return { now, at: moment ?? step?.time ?? now, mode: 'recorded', asOf, earliest: steps[0]?.time ?? null, playback };
  }
  if (chosen === null) return { now, at: now, mode: 'live', earliest };
  if (chosen < now) return { now, at: chosen, mode: 'past', asOf: chosen, earliest };
  return { now, at: chosen, mode: 'future', earliest };
}
