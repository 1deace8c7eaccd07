import { METRES_PER_DEGREE } from '../../../shared/locations/geometry.ts';
import type { Zone } from '../../../shared/locations/zone.ts';
import type { Palette } from './palette.ts';
import { pixelOf, type Viewport } from './viewport.ts';

/** A drawn area or corridor, with its points while it is being drawn. */
export function paintZone(
  { context, palette }: { context: CanvasRenderingContext2D; palette: Palette },
  viewport: Viewport,
  { points, metres }: Zone,
  withPoints: boolean,
): void {
  const pixels = points.map((point) => pixelOf(viewport, point));
  const path = new Path2D();
  for (const { x, y } of pixels) path.lineTo(x, y);
  context.save();
  Object.assign(context, {
    strokeStyle: palette.accent,
    fillStyle: palette.accent,
    lineCap: 'round',
    lineJoin: 'round',
  });
  if (metres) {
    const metresPerPixel =
      (360 * METRES_PER_DEGREE * Math.cos(((points[0]?.[1] ?? 0) * Math.PI) / 180)) / viewport.world;
    Object.assign(context, { globalAlpha: 0.18, lineWidth: Math.max(4, (2 * metres) / metresPerPixel) }).stroke(path);
  } else {
    path.closePath();
    Object.assign(context, { globalAlpha: 0.08 }).fill(path, 'evenodd');
  }
  Object.assign(context, { globalAlpha: 1, lineWidth: 1.5 });
  if (!metres || withPoints) context.stroke(path);
  if (withPoints) for (const { x, y } of pixels) context.fillRect(x - 4, y - 4, 8, 8);
  context.restore();
}
