import type L from 'leaflet';
import { type ReactElement, useEffect, useLayoutEffect, useState } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import type { BaseMap as BaseMapSettings } from '../../../shared/model/settings.ts';
import { useSettings } from '../../platform/api/use-settings.ts';
import type { Cluster } from '../../publications/situations/map/clusters.ts';
import { useCountries } from './atlas.ts';
import { useCities } from './cities.ts';
import { hasTiles, type Stage } from './map-surface.ts';
import { paintAtlas } from './paint-atlas.ts';
import { paintNames } from './paint-names.ts';
import type { Palette } from './palette.ts';
import { QueuedTileLayer } from './tile-layer.ts';

const RETRY_MS = 60_000;

/** Adds the tiles that the settings ask for, and tells whether none of them can be had. */
function useTiles(map: L.Map, baseMap: BaseMapSettings | undefined): boolean {
  const [failing, setFailing] = useState(false);
  useEffect(() => {
    setFailing(false);
    if (!baseMap || baseMap.kind === 'none') return;
    const layer = new QueuedTileLayer();
    let loaded = 0;
    let retry = 0;
    layer.on('loading', () => {
      loaded = 0;
    });
    layer.on('tileload', () => loaded++);
    layer.on('load', () => {
      setFailing(loaded === 0);
      clearTimeout(retry);
      if (loaded === 0) retry = window.setTimeout(() => layer.remove().addTo(map), RETRY_MS);
    });
    layer.addTo(map);
    return () => {
      clearTimeout(retry);
      layer.remove();
    };
  }, [map, baseMap]);
  return failing;
}

interface BaseMapProps {
  stage: Stage;
  palette: Palette;
  marks: Cluster[];
  /** The records are there, so the finer detail may load. */
  unhurried: boolean;
}

/** The bundled map, the tiles over it, and the credit for whichever is seen. */
export function BaseMap({ stage, palette, marks, unhurried }: BaseMapProps): ReactElement {
  const { map, frame, atlasSheet, nameSheet } = stage;
  const baseMap = useSettings()?.baseMap;
  const failing = useTiles(map, baseMap);
  const countries = useCountries(frame.zoom, unhurried);
  const cities = useCities(unhurried && !!countries);
  useLayoutEffect(
    () => paintAtlas(atlasSheet(frame), frame, palette, countries ?? []),
    [atlasSheet, frame, palette, countries],
  );
  useLayoutEffect(
    () => paintNames(nameSheet(frame), frame, palette, { countries: countries ?? [], cities: cities ?? [], marks }),
    [nameSheet, frame, palette, countries, cities, marks],
  );
  const kind = failing ? 'none' : (baseMap?.kind ?? 'none');
  useLayoutEffect(() => hasTiles.set(kind !== 'none'), [kind]);
  return (
    <p className="map-credit truncate">
      {failing && (
        <>
          <a href={routeTo('settings', { section: 'map' })}>Map tiles are out of reach</a> ·{' '}
        </>
      )}
      {kind === 'none' && 'Built-in map: Natural Earth'}
      {kind === 'osm' && (
        <>
          ©{' '}
          <a href="https://www.openstreetmap.org/copyright" target="_blank" rel="noreferrer">
            OpenStreetMap
          </a>{' '}
          contributors
        </>
      )}
      {(kind === 'xyz' || kind === 'wms') && baseMap?.attribution}
    </p>
  );
}
