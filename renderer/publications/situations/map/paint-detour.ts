import type { Geometry } from 'geojson';
import { fontOf } from '../../../widgets/map/palette.ts';
import { type Pixel, pixelOf, type Viewport } from '../../../widgets/map/viewport.ts';
import type { PaintContext } from './paint-marks.ts';

const ARROW_SPACING = 70;

const gap = (a: Pixel, b: Pixel): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Points at even distances along a line, with its direction there. Only those on the canvas. */
function* stepsAlong(line: Pixel[], { width, height }: Viewport): Iterable<Pixel & { angle: number }> {
  let ahead = ARROW_SPACING / 2;
  for (const [index, to] of line.entries()) {
    const from = line[index - 1] ?? to;
    const [length, angle] = [gap(from, to), Math.atan2(to.y - from.y, to.x - from.x)];
    for (; ahead < length; ahead += ARROW_SPACING) {
      const [x, y] = [from.x + ahead * Math.cos(angle), from.y + ahead * Math.sin(angle)];
      if (x > 0 && x < width && y > 0 && y < height) yield { x, y, angle };
    }
    ahead -= length;
  }
}

/** Near the middle of the map, and clear of the start, where the record's symbol usually is. */
function labelSpot(steps: Pixel[], { width, height }: Viewport, start: Pixel): Pixel | undefined {
  const centre = { x: width / 2, y: height / 2 };
  return steps.filter((step) => gap(step, start) > ARROW_SPACING).sort((a, b) => gap(a, centre) - gap(b, centre))[0];
}

/** Green, which no severity has, and with arrows and its name: it must not be taken for the stretch that is closed. */
export function paintDetour(
  { context, palette }: PaintContext,
  viewport: Viewport,
  geometry: Geometry,
  selected: boolean,
): void {
  if (geometry.type !== 'MultiLineString') return;
  const lines = geometry.coordinates.map((line) => line.map((position) => pixelOf(viewport, position)));
  const [route, arrows] = [new Path2D(), new Path2D()];
  for (const line of lines) for (const [index, { x, y }] of line.entries()) route[index ? 'lineTo' : 'moveTo'](x, y);
  // Where a route comes back along the same road, the arrows of both ways would lie on each other.
  const steps = lines
    .flatMap((line) => [...stepsAlong(line, viewport)])
    .filter((step, index, all) => all.findIndex((other) => gap(step, other) < ARROW_SPACING / 3) === index);
  const arrow = new Path2D('M7 0L-5 6L-2 0L-5 -6Z');
  for (const { x, y, angle } of steps)
    arrows.addPath(
      arrow,
      new DOMMatrix()
        .translate(x, y)
        .rotate((angle * 180) / Math.PI)
        .scale(selected ? 1.2 : 0.75),
    );
  const colour = palette.detour;
  context.save();
  Object.assign(context, { lineJoin: 'round', lineCap: 'round', fillStyle: colour, strokeStyle: palette.surface });
  if (selected) Object.assign(context, { lineWidth: 7 }).stroke(route);
  if (selected) Object.assign(context, { lineWidth: 3 }).stroke(arrows);
  Object.assign(context, {
    strokeStyle: colour,
    lineWidth: selected ? 3 : 1.5,
    globalAlpha: selected ? 1 : 0.6,
  }).stroke(route);
  context.fill(arrows);
  const middle = selected && labelSpot(steps, viewport, (lines[0] as Pixel[])[0] as Pixel);
  if (middle) {
    context.beginPath();
    context.roundRect(middle.x - 27, middle.y - 10, 54, 20, 10);
    context.fill();
    Object.assign(context, {
      font: fontOf(650, 11),
      fillStyle: palette.surface,
      textAlign: 'center',
      textBaseline: 'middle',
    });
    context.fillText('Detour', middle.x, middle.y + 0.5);
  }
  context.restore();
}
