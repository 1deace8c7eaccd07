import { type Bounds, type Point, rounded } from '../../../shared/locations/geometry.ts';

/** The part of the Web Mercator world that a canvas covers. */
export interface Viewport {
  zoom: number;
  /** The side of the whole world, and the canvas's place and size in it, in pixels. */
  world: number;
  left: number;
  top: number;
  width: number;
  height: number;
  area: Bounds;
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

export const pixelOf = ({ world, left, top }: Viewport, position: readonly number[]): Pixel => ({
  x: worldX(position[0] as number) * world - left,
  y: worldY(position[1] as number) * world - top,
});

export const positionOf = ({ world, left, top }: Viewport, { x, y }: Pixel): Point =>
  rounded(
    ((x + left) / world - 0.5) * 360,
    (Math.atan(Math.sinh(Math.PI * (1 - (2 * (y + top)) / world))) * 180) / Math.PI,
  );

/** Grows a box to hold a point. */
export function extend(box: Bounds, x: number, y: number): void {
  if (x < box[0]) box[0] = x;
  if (y < box[1]) box[1] = y;
  if (x > box[2]) box[2] = x;
  if (y > box[3]) box[3] = y;
}
