import { useQuery } from '@tanstack/react-query';
import type { Geometry } from 'geojson';
import { useMemo } from 'react';
import type { RecordSummary } from '../../../../shared/model/record.ts';
import type { Entry } from '../../../../shared/publications/situations/filter/entry.ts';
import { touching } from '../../../../shared/publications/situations/filter/match.ts';
import { api, unwrap } from '../../../platform/api/client.ts';
import type { Viewport } from '../../../widgets/map/viewport.ts';
import { type Shape, shapeOf } from './shapes.ts';

/** More lines than this would hide the map. Where more are in sight, those of highest priority are drawn. */
const MAX_SHAPES = 400;
/** With this many in sight the map is too far out for any. */
const MAX_SHAPES_IN_VIEW = 4000;
/** A shape that is smaller than this, in pixels, would lie under its own symbol. */
const MIN_SIZE = 24;

/** Keyed by summary, which is replaced when its record changes or is located again, so no entry goes stale. */
const geometries = new WeakMap<RecordSummary, Geometry | null>();

function entriesToDraw(entries: readonly Entry[], { area, world }: Viewport): Entry[] {
  const leastSpan = (MIN_SIZE * 360e6) / world;
  const inView = entries.filter(({ span }) => span > leastSpan).filter(touching(area));
  return inView.length > MAX_SHAPES_IN_VIEW ? [] : inView.sort((a, b) => b.priority - a.priority).slice(0, MAX_SHAPES);
}

/** The shapes in sight, highest priority first. Geometry is fetched only for them. */
export function useShapes(entries: readonly Entry[], viewport: Viewport): Shape[] {
  const wanted = useMemo(() => entriesToDraw(entries, viewport), [entries, viewport]);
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
      return geometry ? [shapeOf(entry, geometry, viewport)] : [];
    });
  }, [wanted, missing, fetched, viewport]);
}
