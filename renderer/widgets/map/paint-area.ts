import type { Bounds } from '../../../shared/locations/geometry.ts';
import type { Palette } from './palette.ts';
import { pixelOf, type Viewport } from './viewport.ts';

/** The dashed box of a filter by area. */
export function paintArea(
  { context, palette }: { context: CanvasRenderingContext2D; palette: Palette },
  viewport: Viewport,
  [west, south, east, north]: Bounds,
): void {
  const [from, to] = [pixelOf(viewport, [west, north]), pixelOf(viewport, [east, south])];
  // From close by the box is millions of pixels wide, and the dashes would all be computed.
  const [left, top] = [Math.max(-2, from.x), Math.max(-2, from.y)];
  const [right, bottom] = [Math.min(viewport.width + 2, to.x), Math.min(viewport.height + 2, to.y)];
  if (left >= right || top >= bottom) return;
  context.save();
  context.setLineDash([6, 6]);
  Object.assign(context, { strokeStyle: palette.accent, lineWidth: 1.5 });
  context.strokeRect(left, top, right - left, bottom - top);
  context.restore();
}
