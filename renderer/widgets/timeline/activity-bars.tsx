import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useMemo } from 'react';
import type { Time } from '../../../shared/base/time.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { BUCKETS, type Scale } from './scale.ts';

interface ActivityBarsProps {
  scale: Scale;
  now: Time;
  startTimes: readonly Time[];
}

/** Square roots, so that one first snapshot does not flatten everything else. */
export function barsOf(counts: number[]): string {
  const most = Math.max(4, ...counts);
  return counts
    .map((count, index) => (count ? `M${index + 0.12} 1h.76v-${Math.max(0.1, Math.sqrt(count / most))}h-.76z` : ''))
    .join('');
}

/** Changes received in the past, and items that start in the future. */
export function ActivityBars({ scale: { from, to, step }, now, startTimes }: ActivityBarsProps): ReactElement {
  const { data: activity = [] } = useQuery({
    // Under `messages`, so that counting changes never holds up the records themselves.
    queryKey: ['messages', 'activity', from, to],
    queryFn: () =>
      unwrap(
        api.records.activity.$get({ query: { from: `${Math.max(0, from)}`, to: `${to}`, buckets: `${BUCKETS}` } }),
      ),
    gcTime: 0,
  });
  const firstFuture = Math.max(0, Math.ceil((now - from) / step));
  const starts = useMemo(() => {
    const counts = new Array<number>(BUCKETS).fill(0);
    for (const start of startTimes) {
      const bucket = Math.floor((start - from) / step);
      if (bucket >= firstFuture && bucket < BUCKETS) counts[bucket] = (counts[bucket] ?? 0) + 1;
    }
    return counts;
  }, [startTimes, from, step, firstFuture]);
  return (
    <svg className="timeline-bars" viewBox={`0 0 ${BUCKETS} 1`} preserveAspectRatio="none" aria-hidden>
      <path
        className="timeline-received"
        d={barsOf(activity.map(({ added, updated, ended }) => added + updated + ended))}
      />
      <path className="timeline-starting" d={barsOf(starts)} />
    </svg>
  );
}
