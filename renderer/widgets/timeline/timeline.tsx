import './timeline.css';
import { Pause, Play } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useEffectEvent, useState } from 'react';
import type { Time } from '../../../shared/base/time.ts';
import type { DoubtPeriod } from '../../../shared/model/doubt.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { useKeys } from '../../platform/shortcuts.ts';
import { IconButton } from '../../ui/button.tsx';
import { Select } from '../../ui/fields.tsx';
import { formatDateTime, formatTime } from '../../ui/format.ts';
import { ActivityBars } from './activity-bars.tsx';
import { MomentPicker } from './moment-picker.tsx';
import { RANGES, type RangeName, rangeForHistory, type Scale, scaleFor, shareOf } from './scale.ts';
import { travelTo, type ViewTime } from './time-travel.ts';
import { covers } from './use-doubt-periods.ts';

const PLAY_STEP_MS = 400;
const STEPS_BY_KEY: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const RANGE_OPTIONS = (Object.keys(RANGES) as RangeName[]).map((value) => ({ value, label: value }));

const chosenRange = createCell<RangeName | undefined>(undefined);

interface TrackProps {
  time: ViewTime;
  scale: Scale;
  startTimes: readonly Time[];
  doubtPeriods: DoubtPeriod[];
  onStep(steps: number): void;
}

function Track({ time: { now, at, mode }, scale, startTimes, doubtPeriods, onStep }: TrackProps): ReactElement {
  const [pointed, setPointed] = useState<Time>();
  const left = (time: Time): { left: string } => ({ left: `${shareOf(scale, time) * 100}%` });
  function onKeyDown(event: KeyboardEvent): void {
    const steps = STEPS_BY_KEY[event.key];
    if (!steps) return;
    event.preventDefault();
    onStep(steps);
  }
  return (
    <div className="timeline-track">
      <div className="timeline-future" style={left(now)} />
      {doubtPeriods.map(({ supplierId, id, from, to }) => (
        <div
          key={`${supplierId} ${id} ${from} ${to}`}
          className="timeline-doubt"
          style={{ ...left(from), right: `${(1 - shareOf(scale, to ?? now)) * 100}%` }}
        />
      ))}
      <ActivityBars scale={scale} now={now} startTimes={startTimes} />
      {scale.marks.map(({ time, label }) => (
        <span key={time} className="timeline-mark muted numeric" style={left(time)} aria-hidden>
          {label}
        </span>
      ))}
      <input
        type="range"
        aria-label="Moment shown"
        aria-valuetext={mode === 'live' ? 'Live' : formatDateTime(at)}
        min={scale.from}
        max={scale.to}
        step={1000}
        value={at}
        onKeyDown={onKeyDown}
        onPointerMove={({ nativeEvent, currentTarget }) =>
          setPointed(scale.from + (nativeEvent.offsetX / currentTarget.clientWidth) * (scale.to - scale.from))
        }
        onPointerLeave={() => setPointed(undefined)}
        onChange={({ target }) => {
          const moment = target.valueAsNumber;
          travelTo(Math.abs(moment - now) < scale.step / 3 ? null : moment);
        }}
      />
      <div className="timeline-thumb" style={left(at)} />
      {pointed !== undefined && (
        <span
          className="timeline-pointed numeric"
          style={{ ...left(pointed), translate: `${-shareOf(scale, pointed) * 100}%` }}
          aria-hidden
        >
          {formatTime(pointed, now, 'minutes')}
          {pointed <= now && doubtPeriods.some((period) => covers(period, pointed)) && ' · in doubt'}
        </span>
      )}
    </div>
  );
}

export interface TimelineProps {
  time: ViewTime;
  startTimes: readonly Time[];
  /** The moment shown is still being fetched, so playing waits. */
  busy: boolean;
  doubtPeriods: DoubtPeriod[];
}

export function Timeline({ time, startTimes, busy, doubtPeriods }: TimelineProps): ReactElement {
  const { now, at, mode, earliest } = time;
  const range = useCell(chosenRange) ?? rangeForHistory(now - (earliest ?? now));
  const [playing, setPlaying] = useState(false);
  const isInDoubt = mode === 'live' && doubtPeriods.some(({ to }) => to === null);
  const present = isInDoubt ? 'Live, in doubt' : 'Live';
  const scale = scaleFor(range, now, at);
  const periodsInReach = doubtPeriods.filter(({ from, to }) => from < scale.to && (to ?? now) > scale.from);
  if (playing && mode === 'live') setPlaying(false);

  /** A step across the present stops at the present. */
  function step(steps: number): void {
    const next = at + steps * scale.step;
    travelTo(mode !== 'live' && (at - now) * (next - now) <= 0 ? null : next);
  }

  function togglePlaying(): void {
    if (mode === 'live') travelTo(Math.min(now - scale.step, Math.max(scale.from, earliest ?? scale.from)));
    setPlaying(!playing);
  }

  const advance = useEffectEvent(() => busy || step(1));
  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(advance, PLAY_STEP_MS);
    return () => clearInterval(timer);
  }, [playing]);
  useKeys({ '[': () => step(-1), ']': () => step(1), p: togglePlaying, l: () => travelTo(null) });

  return (
    <section className="timeline stack" aria-label="Timeline" data-mode={mode}>
      <div className="timeline-controls row wrap small">
        <IconButton icon={playing ? Pause : Play} label={playing ? 'Pause' : 'Play'} onClick={togglePlaying} />
        <MomentPicker now={now} at={at} />
        <button
          type="button"
          className="timeline-live"
          data-live={mode === 'live'}
          data-doubt={isInDoubt}
          onClick={() => travelTo(null)}
        >
          {mode === 'live' ? present : 'Not live'}
        </button>
        <span className="spacer" />
        {periodsInReach.length > 0 && (
          <span className="timeline-key muted" data-bars="doubt">
            In doubt
          </span>
        )}
        <span className="timeline-key muted" data-bars="received">
          Changes received
        </span>
        <span className="timeline-key muted" data-bars="starting">
          Due to start
        </span>
        <Select aria-label="Reach of the timeline" value={range} options={RANGE_OPTIONS} onChange={chosenRange.set} />
      </div>
      <Track time={time} scale={scale} startTimes={startTimes} doubtPeriods={periodsInReach} onStep={step} />
    </section>
  );
}
