import './timeline.css';
import { Pause, Play } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useEffectEvent, useState } from 'react';
import type { Entry } from '../../shared/filter/match.ts';
import type { Time } from '../../shared/model/record.ts';
import { useKeys } from '../app/shortcuts.ts';
import { IconButton } from '../ui/button.tsx';
import { Input, Select } from '../ui/fields.tsx';
import { formatDateTime } from '../ui/format.ts';
import { ActivityBars } from './activity-bars.tsx';
import { RANGES, type RangeName, type Scale, scaleFor, shareOf } from './scale.ts';
import { travelTo, type ViewTime } from './time-travel.ts';

const FRAME_MS = 400;
const STEPS_BY_KEY: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const RANGE_OPTIONS = (Object.keys(RANGES) as RangeName[]).map((value) => ({ value, label: value }));

const asLocalInput = (time: Time): string =>
  new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);

/** Keeps what is being typed, which passes through years such as 0002, until it is a moment worth going to. */
function MomentInput({ at }: { at: Time }): ReactElement {
  const [draft, setDraft] = useState<string>();
  return (
    <Input
      type="datetime-local"
      aria-label="Go to a moment"
      max="9999-12-31T23:59"
      value={draft ?? asLocalInput(at)}
      onBlur={() => setDraft(undefined)}
      onChange={({ target: { value } }) => {
        setDraft(value);
        if (Date.parse(value) > 0) travelTo(Date.parse(value));
      }}
    />
  );
}

interface TrackProps {
  time: ViewTime;
  scale: Scale;
  entries: readonly Entry[];
  onStep(steps: number): void;
}

function Track({ time: { now, at, mode }, scale, entries, onStep }: TrackProps): ReactElement {
  const left = (time: Time): { left: string } => ({ left: `${shareOf(scale, time) * 100}%` });
  function onKeyDown(event: KeyboardEvent): void {
    const steps = STEPS_BY_KEY[event.key];
    if (!steps) return;
    event.preventDefault();
    onStep(steps);
  }
  return (
    <div className="timeline-track" title="Bars: changes received, and ahead of now the records that start">
      <div className="timeline-future" style={left(now)} />
      <ActivityBars scale={scale} now={now} entries={entries} />
      {scale.marks.map(({ time, label }) => (
        <span key={time} className="timeline-mark" style={left(time)} aria-hidden>
          {label}
        </span>
      ))}
      <input
        type="range"
        aria-label="Moment shown"
        aria-valuetext={mode === 'live' ? 'Live' : formatDateTime(at)}
        min={0}
        max={scale.to - scale.from}
        step={1000}
        value={at - scale.from}
        onKeyDown={onKeyDown}
        onChange={({ target }) => {
          const moment = scale.from + target.valueAsNumber;
          travelTo(Math.abs(moment - now) < scale.step / 3 ? null : moment);
        }}
      />
      <div className="timeline-thumb" style={left(at)} />
    </div>
  );
}

interface TimelineProps {
  time: ViewTime;
  entries: readonly Entry[];
  /** The moment shown is still being fetched, so playing waits. */
  busy: boolean;
}

export function Timeline({ time, entries, busy }: TimelineProps): ReactElement {
  const { now, at, mode, earliest } = time;
  const [range, setRange] = useState<RangeName>('± 6 hours');
  const [playing, setPlaying] = useState(false);
  const scale = scaleFor(range, now, at);
  if (playing && mode === 'live') setPlaying(false);

  /** Passing the present stops there. */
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
    const timer = setInterval(advance, FRAME_MS);
    return () => clearInterval(timer);
  }, [playing]);
  useKeys({ '[': () => step(-1), ']': () => step(1), p: togglePlaying, l: () => travelTo(null) });

  return (
    <section className="timeline" aria-label="Timeline" data-mode={mode}>
      <div className="timeline-controls">
        <IconButton icon={playing ? Pause : Play} label={playing ? 'Pause' : 'Play'} onClick={togglePlaying} />
        <MomentInput at={at} />
        <button type="button" className="timeline-live" aria-pressed={mode === 'live'} onClick={() => travelTo(null)}>
          {mode === 'live' ? 'Live' : 'Not live'}
        </button>
        <span className="spacer" />
        <Select aria-label="Reach of the timeline" value={range} options={RANGE_OPTIONS} onChange={setRange} />
      </div>
      <Track time={time} scale={scale} entries={entries} onStep={step} />
    </section>
  );
}
