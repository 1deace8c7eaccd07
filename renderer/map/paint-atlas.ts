import type { City, Country, Ring } from './atlas.ts';
import type { Frame } from './frame.ts';
import { fontOf, type Palette } from './palette.ts';

const LAST_ZOOM_FOR_COUNTRY_NAMES = 7;
/** The population from which a city is shown at zoom 4. Each further level shows those a third the size. */
const POPULATION_AT_ZOOM_4 = 2_500_000;

function trace(
  context: CanvasRenderingContext2D,
  { world, left, top, width, height }: Frame,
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
    const side = x < -2 ? 1 : x > width + 2 ? 2 : y < -2 ? 3 : y > height + 2 ? 4 : 0;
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

/** Returns a function that writes a label where there is still room for it, and tells whether there was. */
function labeller(context: CanvasRenderingContext2D, frame: Frame): (text: string, x: number, y: number) => boolean {
  const taken: { from: number; to: number; y: number }[] = [];
  return (text, x, y) => {
    if (x < 0 || y < 0 || x > frame.width || y > frame.height) return false;
    const half = context.measureText(text).width / 2 + 8;
    if (taken.some((other) => Math.abs(other.y - y) < 20 && other.from < x + half && other.to > x - half)) return false;
    taken.push({ from: x - half, to: x + half, y });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
    return true;
  };
}

function paintLabels(context: CanvasRenderingContext2D, frame: Frame, countries: Country[], cities: City[]): void {
  const { world, left, top, zoom } = frame;
  const write = labeller(context, frame);
  context.font = fontOf(600, zoom < 6 ? 10 : 12);
  context.letterSpacing = '1.5px';
  for (const { name, label } of zoom > LAST_ZOOM_FOR_COUNTRY_NAMES ? [] : countries) {
    if (label.width * world > name.length * 6) write(name.toUpperCase(), label.x * world - left, label.y * world - top);
  }
  context.font = fontOf(480, 11.5);
  context.letterSpacing = '0px';
  for (const city of cities) {
    if (city.population < POPULATION_AT_ZOOM_4 / 3 ** (zoom - 4)) break;
    const [x, y] = [city.x * world - left, city.y * world - top];
    if (!write(city.name, x, y - 10)) continue;
    context.beginPath();
    context.arc(x, y, 2, 0, 2 * Math.PI);
    context.fill();
  }
}

export function paintAtlas(
  context: CanvasRenderingContext2D,
  frame: Frame,
  palette: Palette,
  countries: Country[],
  cities: City[],
): void {
  Object.assign(context, { fillStyle: palette['map-land'], strokeStyle: palette['map-border'], lineWidth: 0.9 });
  for (const { rings } of countries) {
    context.beginPath();
    for (const ring of rings) trace(context, frame, ring);
    context.fill('evenodd');
    context.stroke();
  }
  Object.assign(context, {
    fillStyle: palette['map-label'],
    strokeStyle: palette['map-land'],
    lineWidth: 3,
    textAlign: 'center',
  });
  paintLabels(context, frame, countries, cities);
}
