import type { Bounds } from '../../../../shared/locations/geometry.ts';
import type { Entry } from '../../../../shared/publications/situations/filter/entry.ts';
import { mapRequest } from '../../../widgets/map/map-state.ts';
import { extend } from '../../../widgets/map/viewport.ts';

export function areaOfEntries(entries: readonly Entry[]): Bounds | undefined {
  const area: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { longitude, latitude } of entries) extend(area, longitude, latitude);
  return Number.isFinite(area[0]) ? area : undefined;
}

export function zoomToRecord(entry: Entry): void {
  const { bounds, detourBounds } = entry.row.summary;
  const own = bounds ?? areaOfEntries([entry]);
  const area = detourBounds && ([...detourBounds] as Bounds);
  if (area && own) {
    extend(area, own[0], own[1]);
    extend(area, own[2], own[3]);
  }
  mapRequest.set(area ?? own ?? null);
}
