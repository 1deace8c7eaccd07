import type { BaseMap } from '../../../shared/model/settings.ts';

export interface Tile {
  z: number;
  x: number;
  y: number;
}

const OPENSTREETMAP = 'https://tile.openstreetmap.org/{z}/{x}/{y}.png';
/** Half the width of the world in Web Mercator metres. */
const HALF_WORLD = Math.PI * 6_378_137;

function wmsAddress({ url = '', layers = '' }: BaseMap, { z, x, y }: Tile): string {
  const side = (2 * HALF_WORLD) / 2 ** z;
  const [west, north] = [x * side - HALF_WORLD, HALF_WORLD - y * side];
  const address = new URL(url);
  // People paste the address of GetCapabilities, and WMS parameter names may be in any case.
  const query = new Map(Array.from(address.searchParams, ([name, value]) => [name.toUpperCase(), { name, value }]));
  const version = query.get('VERSION')?.value ?? '1.3.0';
  const defaults = { VERSION: version, FORMAT: 'image/png', STYLES: '' };
  const fixed = {
    SERVICE: 'WMS',
    REQUEST: 'GetMap',
    LAYERS: layers,
    [version.startsWith('1.3') ? 'CRS' : 'SRS']: 'EPSG:3857',
    BBOX: [west, north - side, west + side, north].join(),
    WIDTH: '256',
    HEIGHT: '256',
  };
  for (const [name, value] of Object.entries(defaults)) if (!query.has(name)) query.set(name, { name, value });
  for (const [name, value] of Object.entries(fixed)) query.set(name, { name, value });
  address.search = new URLSearchParams(Array.from(query.values(), ({ name, value }) => [name, value])).toString();
  return address.href;
}

/** Undefined where the settings ask for no base map. */
export function tileAddress(baseMap: BaseMap, tile: Tile): string | undefined {
  if (baseMap.kind === 'none') return undefined;
  if (baseMap.kind === 'wms') return wmsAddress(baseMap, tile);
  const template = baseMap.kind === 'osm' ? OPENSTREETMAP : (baseMap.url ?? '');
  const values = { ...tile, s: 'a', r: '' };
  return template.replace(/\{([zxysr])\}/g, (_, name: keyof typeof values) => String(values[name]));
}
