import '../../../widgets/timeline/timeline.css';
import { Pause, Play, StepBack, StepForward } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useMemo } from 'react';
import type { Time } from '../../../../shared/base/time.ts';
import type { Step } from '../../../../shared/model/recording.ts';
import { createCell, useCell } from '../../../platform/cell.ts';
import { useKeys } from '../../../platform/shortcuts.ts';
import { IconButton } from '../../../ui/button.tsx';
import { Select } from '../../../ui/fields.tsx';
import { formatDateTime } from '../../../ui/format.ts';
import { barsOf } from '../../../widgets/timeline/activity-bars.tsx';
import { MomentPicker } from '../../../widgets/timeline/moment-picker.tsx';
import { movePlayhead, type Playback } from '../../../widgets/timeline/playhead.ts';
import { BUCKETS } from '../../../widgets/timeline/scale.ts';
import type { ViewTime } from '../../../widgets/timeline/time-travel.ts';
import { StepChanges } from './step-changes.tsx';
import { usePlaying } from './use-playing.ts';

const SPEEDS = [
  { value: '0', label: '1 message a second' },
  { value: '1', label: 'Real time' },
  ...[10, 60, 600, 3600].map((factor) => ({ value: `${factor}`, label: `${factor} × faster` })),
];
const chosenSpeed = createCell('0');

/** Where each step lies on the track, from 0 to 1. Messages that all bear one time are spread evenly. */
function sharesOf(steps: Step[]): number[] {
  const [from = 0, to = 0] = [steps[0]?.time, steps.at(-1)?.time];
  return steps.map(({ time }, index) => (to > from ? (time - from) / (to - from) : index / (steps.length - 1)));
}

function Track({
  playback: { steps, index },
  at,
  goTo,
}: {
  playback: Playback;
  at: Time;
  goTo(index: number): void;
}): ReactElement {
  const [from = 0, to = 0] = [steps[0]?.time, steps.at(-1)?.time];
  const shares = useMemo(() => sharesOf(steps), [steps]);
  const bars = useMemo(() => {
    const counts = new Array<number>(BUCKETS).fill(0);
    for (const [own, { changes }] of steps.entries()) {
      const bucket = Math.min(BUCKETS - 1, Math.floor((shares[own] ?? 0) * BUCKETS));
      counts[bucket] = (counts[bucket] ?? 0) + Math.max(0.1, changes.added + changes.updated + changes.ended);
    }
    return barsOf(counts);
  }, [steps, shares]);
  const share = to > from ? Math.min(1, Math.max(0, (at - from) / (to - from))) : (shares[index] ?? 0);
  const targets: Record<string, number> = {
    ArrowLeft: index - 1,
    ArrowDown: index - 1,
    ArrowRight: index + 1,
    ArrowUp: index + 1,
    Home: 0,
    End: steps.length - 1,
  };
  function onKeyDown(event: KeyboardEvent): void {
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    goTo(target);
  }
  function goNear(wanted: number): void {
    const distance = (own: number): number => Math.abs((shares[own] ?? 0) - wanted);
    goTo(shares.reduce((nearest, _, own) => (distance(own) <= distance(nearest) ? own : nearest), 0));
  }
  return (
    <div className="timeline-track player-track">
      <svg className="timeline-bars" viewBox={`0 0 ${BUCKETS} 1`} preserveAspectRatio="none" aria-hidden>
        <path className="timeline-received" d={bars} />
      </svg>
      <div className="player-ends row muted numeric" aria-hidden>
        <span>{formatDateTime(from)}</span>
        <span>{formatDateTime(to)}</span>
      </div>
      <input
        type="range"
        aria-label="Message shown"
        aria-valuetext={`${index + 1} of ${steps.length}, ${formatDateTime(at)}`}
        min={0}
        max={1}
        step={0.001}
        value={share}
        onKeyDown={onKeyDown}
        onChange={({ target }) => goNear(target.valueAsNumber)}
      />
      <div className="timeline-thumb" style={{ left: `${share * 100}%` }} />
    </div>
  );
}

interface PlayerProps {
  playback: Playback;
  time: ViewTime;
  /** The picture is still being fetched, so playing waits. */
  busy: boolean;
}

/** A recording's timeline. One of a single message has only its moment. */
export function Player({ playback, time: { now, at }, busy }: PlayerProps): ReactElement {
  const { steps, index, step } = playback;
  const speed = useCell(chosenSpeed);
  const [playing, play] = usePlaying(playback, at, Number(speed), busy);
  function goTo(target: number): void {
    play(false);
    movePlayhead({ index: Math.max(0, Math.min(target, steps.length - 1)) });
  }
  useKeys({ '[': () => goTo(index - 1), ']': () => goTo(index + 1), p: () => play(!playing) });
  const canPlay = steps.length > 1;
  return (
    <section className="timeline stack" aria-label="Timeline of the recording" data-mode="recorded">
      <div className="timeline-controls row wrap small">
        {canPlay && (
          <div className="player-buttons row">
            <IconButton icon={StepBack} label="Previous message" onClick={() => goTo(index - 1)} />
            <IconButton
              icon={playing ? Pause : Play}
              label={playing ? 'Pause' : 'Play'}
              onClick={() => play(!playing)}
            />
            <IconButton icon={StepForward} label="Next message" onClick={() => goTo(index + 1)} />
          </div>
        )}
        {step && <MomentPicker now={now} at={at} isRecorded />}
        {canPlay && <Select aria-label="Speed" value={speed} options={SPEEDS} onChange={chosenSpeed.set} />}
        {step && <StepChanges step={step} index={index} count={steps.length} />}
      </div>
      {canPlay && <Track playback={playback} at={at} goTo={goTo} />}
    </section>
  );
}
