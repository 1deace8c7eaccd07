import { useQuery } from '@tanstack/react-query';
import type { Geometry } from 'geojson';
import { useMemo } from 'react';
import type { RecordSummary } from '../../../../shared/model/record.ts';
import type { Entry } from '../../../../shared/publications/situations/filter/entry.ts';
import { touching } from '../../../../shared/publications/situations/filter/match.ts';
import { inSameSituation } from '../../../../shared/publications/situations/filter/order.ts';
import { api, unwrap } from '../../../platform/api/client.ts';
import type { Viewport } from '../../../widgets/map/viewport.ts';
import { type Shape, shapeOf } from './shapes.ts';

/** More lines than this would hide the map. Where more are in sight, those of highest priority are drawn. */
const MAX_SHAPES = 400;
/** With this many in sight the map is too far out for any. */
const MAX_SHAPES_IN_VIEW = 4000;
/** A shape that is smaller than this, in pixels, would lie under its own symbol. */
const MIN_SIZE = 24;
/** Farther out, only the detours of the selected situation are drawn. */
const DETOURS_FROM_ZOOM = 10;
const MAX_DETOURS = 60;

/** Keyed by summary, which is replaced when its record changes or is located again, so no entry goes stale. */
const FETCHED = {
  geometry: new WeakMap<RecordSummary, Geometry | null>(),
  detour: new WeakMap<RecordSummary, Geometry | null>(),
};

function entriesToDraw(entries: readonly Entry[], { area, world }: Viewport): Entry[] {
  const leastSpan = (MIN_SIZE * 360e6) / world;
  const inView = entries.filter(({ span }) => span > leastSpan).filter(touching(area));
  return inView.length > MAX_SHAPES_IN_VIEW ? [] : inView.sort((a, b) => b.priority - a.priority).slice(0, MAX_SHAPES);
}

function useGeometries(wanted: Entry[], of: keyof typeof FETCHED): [Entry, Geometry][] {
  const geometries = FETCHED[of];
  const missing = useMemo(
    () => wanted.map(({ row }) => row).filter(({ summary }) => !geometries.has(summary)),
    [wanted],
  );
  const revisions = missing.map(({ revision }) => revision);
  const { data: fetched } = useQuery({
    queryKey: ['geometries', of, revisions],
    queryFn: ({ signal }) =>
      unwrap(api.records.geometries.$post({ json: { revisions, of } }, { init: { signal } })) as Promise<
        (Geometry | null)[]
      >,
    enabled: revisions.length > 0,
    gcTime: 0,
  });
  return useMemo(() => {
    if (fetched) for (const [index, { summary }] of missing.entries()) geometries.set(summary, fetched[index] ?? null);
    return wanted.flatMap((entry): [Entry, Geometry][] => {
      const geometry = geometries.get(entry.row.summary);
      return geometry ? [[entry, geometry]] : [];
    });
  }, [wanted, missing, fetched]);
}

/** The shapes in sight, highest priority first. Geometry is fetched only for them. */
export function useShapes(entries: readonly Entry[], viewport: Viewport): Shape[] {
  const wanted = useMemo(() => entriesToDraw(entries, viewport), [entries, viewport]);
  const found = useGeometries(wanted, 'geometry');
  return useMemo(() => found.map(([entry, geometry]) => shapeOf(entry, geometry, viewport)), [found, viewport]);
}

/** The selected record's detour, else those in force in its situation, and from close by all in force. */
export function useDetours(
  entries: readonly Entry[],
  selected: Entry | undefined,
  { area, zoom }: Viewport,
): { geometry: Geometry; selected: boolean }[] {
  const inForce = useMemo(
    () => entries.filter(({ status, row }) => status === 'active' && row.summary.detourBounds),
    [entries],
  );
  const own = useMemo(() => {
    if (!selected) return [];
    return selected.row.summary.detourBounds ? [selected] : inForce.filter((entry) => inSameSituation(entry, selected));
  }, [inForce, selected]);
  const wanted = useMemo(() => {
    const isInSight = ({
      row: {
        summary: { detourBounds: box },
      },
    }: Entry): boolean => !!box && box[0] <= area[2] && box[2] >= area[0] && box[1] <= area[3] && box[3] >= area[1];
    const others = zoom < DETOURS_FROM_ZOOM ? [] : inForce.filter((entry) => !own.includes(entry) && isInSight(entry));
    return [...own, ...others].slice(0, MAX_DETOURS).reverse();
  }, [inForce, own, area, zoom]);
  const found = useGeometries(wanted, 'detour');
  return useMemo(() => found.map(([entry, geometry]) => ({ geometry, selected: own.includes(entry) })), [found, own]);
}
