import 'leaflet/dist/leaflet.css';
import './map.css';
import type L from 'leaflet';
import { Minus, Plus, Scan } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useLayoutEffect, useMemo, useState } from 'react';
import type { Entry } from '../../../shared/publications/situations/filter/entry.ts';
import { useCell } from '../../platform/cell.ts';
import { useKeys } from '../../platform/shortcuts.ts';
import { clustersOf } from '../../publications/situations/map/clusters.ts';
import { Legend } from '../../publications/situations/map/legend.tsx';
import { RecordLayer, type RecordLayerProps } from '../../publications/situations/map/record-layer.tsx';
import { IconButton } from '../../ui/button.tsx';
import { useDarkTheme } from '../../ui/use-dark-theme.ts';
import { BaseMap } from './base-map.tsx';
import { areaOfEntries, mapRequest, showArea, useStage } from './map-surface.ts';
import { type Palette, readPalette } from './palette.ts';

/** A selected record that lies farther from the middle than this share of the map is brought there. */
const EDGE_SHARE = 0.2;

function usePalette(dark: boolean): Palette {
  const [palette, setPalette] = useState(readPalette);
  useEffect(() => {
    // A canvas does not paint again by itself when the theme changes or its font arrives.
    void document.fonts.ready.then(() => setPalette(readPalette()));
  }, [dark]);
  return palette;
}

/** Moves the map where it is asked to go, and tells whether it is about to. */
function useRequests(map: L.Map | undefined, entries: readonly Entry[]): boolean {
  const request = useCell(mapRequest);
  const area = useMemo(() => {
    if (!request || Array.isArray(request)) return request;
    return areaOfEntries(entries.filter(({ supplierId }) => request.suppliers?.includes(supplierId) ?? true));
  }, [request, entries]);
  useLayoutEffect(() => {
    if (!map || !area) return;
    // The pane of details may have opened in this very render.
    showArea(map.invalidateSize({ pan: false }), area);
    mapRequest.set(null);
  }, [map, area]);
  return !!area;
}

/** Keeps the selected record in sight, without moving one that was clicked on the map from under the pointer. */
function useFollowing(map: L.Map | undefined, anchor: [number, number] | undefined): void {
  const [longitude, latitude] = anchor ?? [];
  useEffect(() => {
    if (!map || longitude === undefined || latitude === undefined) return;
    const place: L.LatLngTuple = [latitude, longitude];
    map.invalidateSize({ pan: false });
    if (map.getContainer().matches(':focus')) map.panInside(place, { padding: [48, 48], animate: false });
    else if (!map.getBounds().pad(-EDGE_SHARE).contains(place)) map.panTo(place, { animate: false });
  }, [map, longitude, latitude]);
}

interface SituationMapProps extends RecordLayerProps {
  loading: boolean;
  /** Along the top edge. */
  banner: ReactNode;
  notices: ReactNode;
}

export function SituationMap({ loading, banner, notices, ...layer }: SituationMapProps): ReactElement {
  const [stage, attach] = useStage();
  const dark = useDarkTheme();
  const palette = usePalette(dark);
  const { map, frame } = stage ?? {};
  const { entries, selected } = layer;
  const isAboutToMove = useRequests(map, entries);
  const marks = useMemo(
    () => (frame && !isAboutToMove ? clustersOf(entries, frame) : []),
    [entries, frame, isAboutToMove],
  );
  useFollowing(map, selected?.row.summary.anchor);

  const fit = (): void => mapRequest.set(areaOfEntries(entries) ?? null);
  useKeys({ f: fit });

  return (
    <section className="map" aria-label="Map" data-dark={dark}>
      <div ref={attach} className="map-canvas" role="application" aria-label="Map of the records" />
      {stage && <BaseMap stage={stage} palette={palette} marks={marks} unhurried={!loading} />}
      {stage && <RecordLayer stage={stage} palette={palette} clusters={marks} {...layer} />}
      <div className="map-top">
        {banner}
        <div className="map-notices">{notices}</div>
        <div className="map-buttons">
          <IconButton icon={Plus} label="Zoom in" onClick={() => map?.zoomIn()} />
          <IconButton icon={Minus} label="Zoom out" onClick={() => map?.zoomOut()} />
          <IconButton icon={Scan} label="Fit the map to the records" onClick={fit} />
        </div>
      </div>
      <Legend />
    </section>
  );
}
