import { useEffect, useEffectEvent, useState } from 'react';
import type { Time } from '../../../../shared/base/time.ts';
import { movePlayhead, type Playback } from '../../../widgets/timeline/playhead.ts';

const TICK_MS = 250;
/** A night between two files is not sat through. */
const LONGEST_WAIT_MS = 90_000;

/** Runs the recording's clock at `speed` times its own, or at one message a second where that is 0. */
export function usePlaying(
  { steps, index }: Playback,
  at: Time,
  speed: number,
  busy: boolean,
): [boolean, (on: boolean) => void] {
  const [playing, setPlaying] = useState(false);
  const next = steps[index + 1];
  if (playing && !next) setPlaying(false);

  const advance = useEffectEvent(() => {
    if (busy || !next) return;
    if (speed === 0) return movePlayhead({ index: index + 1 });
    const moment = Math.max(at + speed * TICK_MS, next.time - speed * LONGEST_WAIT_MS);
    const reached = steps.findLastIndex(({ time }) => time <= moment);
    movePlayhead(reached === steps.length - 1 ? {} : { index: reached, moment });
  });
  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(advance, speed === 0 ? 1000 : TICK_MS);
    return () => clearInterval(timer);
  }, [playing, speed]);

  function play(on: boolean): void {
    if (on && !next) movePlayhead({ index: 0 });
    setPlaying(on);
  }
  return [playing, play];
}
