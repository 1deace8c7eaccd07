import type { Country, Ring } from './countries.ts';
import type { Palette } from './palette.ts';
import type { Viewport } from './viewport.ts';

/** -1 before the canvas, 1 past it, 0 on it. */
const beyond = (place: number, size: number): number => Number(place > size + 2) - Number(place < -2);

function trace(
  context: CanvasRenderingContext2D,
  { world, left, top, width, height }: Viewport,
  { points, box }: Ring,
): void {
  const isOutside =
    box[2] * world < left || box[0] * world > left + width || box[3] * world < top || box[1] * world > top + height;
  if (isOutside || (box[2] - box[0]) * world < 2) return;
  let [lastX, lastY, lastSide] = [Number.NaN, Number.NaN, 0];
  let skipped = false;
  for (let index = 0; index < points.length; index += 2) {
    const x = (points[index] as number) * world - left;
    const y = (points[index + 1] as number) * world - top;
    // Of a run of points beyond one edge only the two ends matter, and neither do steps of less than a pixel.
    const side = beyond(x, width) || 2 * beyond(y, height);
    if (!side && Math.abs(x - lastX) + Math.abs(y - lastY) < 1.2) continue;
    if (index === 0) context.moveTo(x, y);
    else if (side && side === lastSide) skipped = true;
    else {
      if (skipped) context.lineTo(lastX, lastY);
      context.lineTo(x, y);
      skipped = false;
    }
    lastX = x;
    lastY = y;
    lastSide = side;
  }
  context.closePath();
}

export function paintCountries(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  palette: Palette,
  countries: Country[],
): void {
  Object.assign(context, { fillStyle: palette['map-land'], strokeStyle: palette['map-border'], lineWidth: 0.9 });
  for (const { rings } of countries) {
    context.beginPath();
    for (const ring of rings) trace(context, viewport, ring);
    context.fill('evenodd');
    context.stroke();
  }
}
