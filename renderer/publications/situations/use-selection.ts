import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { statusAt } from '../../../shared/datex/validity/status.ts';
import type { RecordRevision } from '../../../shared/model/record.ts';
import { type Entry, entryAt } from '../../../shared/publications/situations/filter/entry.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { recordsGeneration } from '../../platform/api/events.ts';
import { useCell } from '../../platform/cell.ts';
import { recordedTime } from '../../widgets/timeline/playhead.ts';
import type { SituationsViewModel } from './view-model.ts';

export interface SelectedRecord extends Entry {
  row: RecordRevision;
  geometry: RecordRevision['geometry'];
}

export interface Selection {
  /** As it was at the moment shown; missing while it loads, or where it had not been received by then. */
  record: SelectedRecord | undefined;
  /** Oldest first. */
  history: RecordRevision[] | undefined;
  error: Error | null;
}

/** The selected record comes from its history, so that it stays in sight when it ends or leaves the filter. */
export function useSelection(key: number | undefined, { liveRows, time, momentOf }: SituationsViewModel): Selection {
  const revision = useMemo(() => liveRows.find((row) => row.key === key)?.revision, [liveRows, key]);
  const { data, error } = useQuery({
    queryKey: ['history', key, revision, useCell(recordsGeneration)],
    queryFn: () =>
      unwrap(api.records[':key'].history.$get({ param: { key: String(key) } })) as Promise<RecordRevision[]>,
    enabled: key !== undefined,
    placeholderData: (previous) => previous,
    gcTime: 0,
  });
  const stored = key === undefined ? undefined : data;
  const steps = time.playback?.steps;
  const history = useMemo(
    () => (steps ? stored?.map((one) => ({ ...one, since: recordedTime({ steps }, one.since) })) : stored),
    [stored, steps],
  );
  const row = history?.[stored?.findLastIndex(({ since }) => since <= (time.asOf ?? since)) ?? -1];
  const status = row && statusAt(row, momentOf(row));
  // It is made anew only when its status changes, or each tick of the clock would paint the map again.
  const record = useMemo(() => row && { ...entryAt(row, momentOf(row)), row, geometry: row.geometry }, [row, status]);
  return { record, history, error };
}
