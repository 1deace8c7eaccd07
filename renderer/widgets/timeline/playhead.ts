import { useMemo } from 'react';
import type { Time } from '../../../shared/base/time.ts';
import type { Playlist, Recording, Step } from '../../../shared/model/recording.ts';
import type { FrozenTimes } from '../../../shared/publications/situations/filter/moment.ts';
import { usePlaylist, useRecordings } from '../../platform/api/use-recordings.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { currentRoute, useRoute } from '../../platform/navigation.ts';

/** A step, a moment, or a moment that follows a certain step. */
interface Position {
  index?: number;
  moment?: Time;
}

/** For each recording. One that is missing stands at its end. */
const positions = createCell(new Map<string | undefined, Position>());
const NO_PLAYLIST: Playlist = { steps: [], snapshots: null };

export const movePlayhead = (to: Position, id: string | undefined = currentRoute('situations').recording): void =>
  positions.set(new Map(positions.get()).set(id, to));

/** The recording on the map, and where it stands. */
export interface Playback extends Playlist {
  /** Missing while it loads, and once it is closed. */
  recording: Recording | undefined;
  isLoading: boolean;
  error: Error | null;
  index: number;
  step: Step | undefined;
  /** Where it stands between two messages, or after the last. */
  moment: Time | undefined;
  /** Publishers whose messages are over. Each is judged at its own last, however much later the others go on. */
  frozen: FrozenTimes;
}

export function usePlayback(): Playback | undefined {
  const { recording: id } = useRoute('situations');
  const all = useRecordings();
  const recording = all?.find((one) => one.id === id);
  const { data, error } = usePlaylist(recording);
  const { steps, snapshots } = (recording && data) ?? NO_PLAYLIST;
  const { moment, ...position } = useCell(positions).get(id) ?? {};
  const reached = (): number => steps.findLastIndex(({ time }) => moment === undefined || time <= moment);
  const index = Math.max(0, Math.min(position.index ?? reached(), steps.length - 1));
  const isPastEnd = (moment ?? 0) > (steps.at(-1)?.time ?? 0);
  const frozen = useMemo(() => {
    const lastSteps = new Map(steps.map(({ supplierId, time }, own) => [supplierId, { time, own }]));
    const over = [...lastSteps].filter(([, { own }]) => own < index && !isPastEnd);
    return Object.fromEntries(over.map(([supplierId, { time }]) => [supplierId, time]));
  }, [steps, index, isPastEnd]);
  if (id === undefined) return undefined;
  const isLoading = !all || (!!recording && !data);
  return { recording, isLoading, error, steps, snapshots, index, step: steps[index], moment, frozen };
}

/** When something that the store received at `asOf` came in the recording. */
export const recordedTime = ({ steps }: Pick<Playback, 'steps'>, asOf: Time): Time =>
  (steps.find((step) => step.asOf >= asOf) ?? steps.at(-1))?.time ?? asOf;
