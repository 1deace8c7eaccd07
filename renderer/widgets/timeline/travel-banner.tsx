import { CalendarClock, History } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../../ui/button.tsx';
import { formatDateTime, formatRelative, formatWeekday } from '../../ui/format.ts';
import { travelTo, type ViewTime } from './time-travel.ts';

/** It lies over the map, so that nothing moves under the pointer that is dragging the timeline. */
export function TravelBanner({ time: { now, at, mode } }: { time: ViewTime }): ReactElement | null {
  if (mode === 'live' || mode === 'recorded') return null;
  const Icon = mode === 'past' ? History : CalendarClock;
  return (
    <div className="travel-banner row" role="status">
      <Icon size={16} aria-hidden />
      <span className="fill">
        <strong>Not live.</strong> {mode === 'past' ? 'What was known on' : 'What is planned for'}{' '}
        <strong className="numeric">{`${formatWeekday(at)} ${formatDateTime(at)}`}</strong>{' '}
        <span className="travel-distance">({formatRelative(at, now)})</span>
      </span>
      <Button size="small" onClick={() => travelTo(null)}>
        Back to live
      </Button>
    </div>
  );
}
