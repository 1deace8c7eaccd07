import 'leaflet/dist/leaflet.css';
import './map.css';
import { Minus, Plus, Scan } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useLayoutEffect, useState } from 'react';
import { useKeys } from '../app/shortcuts.ts';
import { IconButton } from '../ui/button.tsx';
import { useCell } from '../ui/cell.ts';
import { useDarkTheme } from '../ui/use-dark-theme.ts';
import { BaseMap } from './base-map.tsx';
import { Legend } from './legend.tsx';
import { type Palette, readPalette } from './palette.ts';
import { RecordLayer, type RecordLayerProps } from './record-layer.tsx';
import { areaOfEntries, mapRequest, showArea, useStage } from './stage.ts';

const OVERVIEW_ZOOM = 12;

function usePalette(dark: boolean): Palette {
  const [palette, setPalette] = useState(readPalette);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the theme decides what the tokens resolve to.
  useEffect(() => {
    // A canvas does not paint again by itself when its font arrives.
    void document.fonts.ready.then(() => setPalette(readPalette()));
  }, [dark]);
  return palette;
}

interface SituationMapProps extends RecordLayerProps {
  loading: boolean;
  /** Banners along the top edge. */
  children: ReactNode;
}

export function SituationMap({ loading, children, ...layer }: SituationMapProps): ReactElement {
  const [stage, attach] = useStage();
  const dark = useDarkTheme();
  const palette = usePalette(dark);
  const request = useCell(mapRequest);
  const map = stage?.map;
  const { entries } = layer;

  useLayoutEffect(() => {
    if (!map || !request) return;
    if (Array.isArray(request)) showArea(map, request);
    else {
      const { suppliers } = request;
      const area = areaOfEntries(
        entries.filter(({ row }) => suppliers.length === 0 || suppliers.includes(row.supplierId)),
      );
      if (!area) return;
      showArea(map, area, OVERVIEW_ZOOM);
    }
    mapRequest.set(null);
  }, [map, request, entries]);

  const [longitude, latitude] = layer.selected?.row.summary.anchor ?? [];
  useEffect(() => {
    if (longitude === undefined || latitude === undefined) return;
    map?.invalidateSize({ pan: false }).panInside([latitude, longitude], { padding: [60, 60], animate: false });
  }, [map, longitude, latitude]);

  const fit = (): void => mapRequest.set(areaOfEntries(entries) ?? null);
  useKeys({ f: fit });

  return (
    <section className="map" aria-label="Map" data-dark={dark}>
      <div ref={attach} className="map-canvas" role="application" aria-label="Map of the records" />
      {stage && <BaseMap stage={stage} palette={palette} unhurried={!loading} />}
      {stage && <RecordLayer stage={stage} palette={palette} {...layer} />}
      <div className="map-top">
        {children}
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
