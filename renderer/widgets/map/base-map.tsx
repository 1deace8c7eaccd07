import type L from 'leaflet';
import { type ReactElement, useEffect, useLayoutEffect, useState } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import type { BaseMap as BaseMapSettings } from '../../../shared/model/settings.ts';
import { useSettings } from '../../platform/api/use-settings.ts';
import { CITIES_ON_MAP } from './cities.ts';
import { useCountries } from './countries.ts';
import type { Mark } from './layer.ts';
import { hasTiles, type MapState } from './map-state.ts';
import { paintCountries } from './paint-countries.ts';
import { paintNames } from './paint-names.ts';
import type { Palette } from './palette.ts';
import { QueuedTileLayer } from './tile-layer.ts';

const RETRY_MS = 60_000;

/** Adds the configured tile layer. Returns true while no tile can be loaded. */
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
  mapState: MapState;
  palette: Palette;
  marks: Mark[];
  /** False until the layers' data has arrived, which must not wait for map detail. */
  loadDetail: boolean;
}

/** The bundled map, the tiles over it, and the credit for whichever is seen. */
export function BaseMap({ mapState, palette, marks, loadDetail }: BaseMapProps): ReactElement {
  const { map, viewport, countryCanvas, nameCanvas } = mapState;
  const baseMap = useSettings()?.baseMap;
  const failing = useTiles(map, baseMap);
  const countries = useCountries(viewport.zoom, loadDetail);
  const cities = countries && CITIES_ON_MAP;
  useLayoutEffect(
    () => paintCountries(countryCanvas(viewport), viewport, palette, countries ?? []),
    [countryCanvas, viewport, palette, countries],
  );
  useLayoutEffect(
    () =>
      paintNames(nameCanvas(viewport), viewport, palette, { countries: countries ?? [], cities: cities ?? [], marks }),
    [nameCanvas, viewport, palette, countries, cities, marks],
  );
  const kind = failing ? 'none' : (baseMap?.kind ?? 'none');
  useLayoutEffect(() => hasTiles.set(kind !== 'none'), [kind]);
  return (
    <p className="map-credit muted truncate">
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
