import { useQuery } from '@tanstack/react-query';
import type { Geometry } from 'geojson';
import { useMemo } from 'react';
import type { RecordSummary } from '../../../../shared/model/record.ts';
import type { Entry } from '../../../../shared/publications/situations/filter/entry.ts';
import { touching } from '../../../../shared/publications/situations/filter/match.ts';
import { api, unwrap } from '../../../platform/api/client.ts';
import type { Frame } from '../../../widgets/map/viewport.ts';
import { type Shape, shapeOf } from './shapes.ts';

/** More lines than this would hide the map. Where more are in sight, those that matter most are drawn. */
const MOST_SHAPES = 400;
/** With this many in sight the map is too far out for any. */
const CROWD = 4000;
/** A shape that is smaller than this, in pixels, would lie under its own symbol. */
const LEAST_SIZE = 24;

/** A summary is replaced whenever its record changes or is placed anew, and takes its geometry with it. */
const geometries = new WeakMap<RecordSummary, Geometry | null>();

function worthDrawing(entries: readonly Entry[], { area, world }: Frame): Entry[] {
  const leastSpan = (LEAST_SIZE * 360e6) / world;
  const inSight = entries.filter(({ span }) => span > leastSpan).filter(touching(area));
  return inSight.length > CROWD ? [] : inSight.sort((a, b) => b.priority - a.priority).slice(0, MOST_SHAPES);
}

/** The shapes in sight, those that matter most first. Geometry is fetched only for them. */
export function useShapes(entries: readonly Entry[], frame: Frame): Shape[] {
  const wanted = useMemo(() => worthDrawing(entries, frame), [entries, frame]);
  const missing = useMemo(
    () => wanted.map(({ row }) => row).filter(({ summary }) => !geometries.has(summary)),
    [wanted],
  );
  const revisions = missing.map(({ revision }) => revision);
  const { data: fetched } = useQuery({
    queryKey: ['geometries', revisions],
    queryFn: ({ signal }) =>
      unwrap(api.records.geometries.$post({ json: { revisions } }, { init: { signal } })) as Promise<
        (Geometry | null)[]
      >,
    enabled: revisions.length > 0,
    gcTime: 0,
  });
  return useMemo(() => {
    if (fetched) for (const [index, { summary }] of missing.entries()) geometries.set(summary, fetched[index] ?? null);
    return wanted.flatMap((entry) => {
      const geometry = geometries.get(entry.row.summary);
      return geometry ? [shapeOf(entry, geometry, frame)] : [];
    });
  }, [wanted, missing, fetched, frame]);
}
