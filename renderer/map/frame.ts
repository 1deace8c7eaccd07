import type { Area } from '../../shared/filter/filter.ts';

/** The part of the Web Mercator world that a canvas covers. */
export interface Frame {
  zoom: number;
  /** The side of the whole world, and the canvas's place and size in it, in pixels. */
  world: number;
  left: number;
  top: number;
  width: number;
  height: number;
  area: Area;
}

export interface Pixel {
  x: number;
  y: number;
}

const LAST_LATITUDE = 85.0511;

/** From 0 at the west edge of the world to 1 at the east. */
export const worldX = (longitude: number): number => longitude / 360 + 0.5;

export function worldY(latitude: number): number {
  const sine = Math.sin((Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, latitude)) * Math.PI) / 180);
  return 0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI);
}

export const pixelOf = ({ world, left, top }: Frame, [longitude = 0, latitude = 0]: readonly number[]): Pixel => ({
  x: worldX(longitude) * world - left,
  y: worldY(latitude) * world - top,
});

/** The box around some positions of longitude and latitude. */
export function areaAround(positions: Iterable<readonly number[]>): Area {
  const area: Area = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [longitude = 0, latitude = 0] of positions) {
    area[0] = Math.min(area[0], longitude);
    area[1] = Math.min(area[1], latitude);
    area[2] = Math.max(area[2], longitude);
    area[3] = Math.max(area[3], latitude);
  }
  return area;
}
