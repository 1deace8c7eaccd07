import type { City } from './cities.ts';
import type { Country } from './countries.ts';
import type { Mark } from './layer.ts';
import { fontOf, type Palette } from './palette.ts';
import type { Pixel, Viewport } from './viewport.ts';

const LAST_ZOOM_FOR_COUNTRY_NAMES = 7;
/** The population from which a city is shown at zoom 4. Each further level shows those a third the size. */
const POPULATION_AT_ZOOM_4 = 2_500_000;
const HALF_LINE = 8;
/** How far above or below its place a name may stand, in the order of trying. */
const COUNTRY_SHIFTS = [0, 16, -16];
const CITY_SHIFTS = [-10, 11, 25, -25];

interface Box extends Pixel {
  halfWidth: number;
  halfHeight: number;
}

const overlap = (a: Box, b: Box): boolean =>
  Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight && Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth;

interface Names {
  countries: Country[];
  cities: City[];
  /** A name that these would half hide moves aside, or is left out. */
  marks: Mark[];
}

export function paintNames(
  context: CanvasRenderingContext2D,
  { world, left, top, width, height, zoom }: Viewport,
  palette: Palette,
  { countries, cities, marks }: Names,
): void {
  const taken = marks.map(({ x, y, radius }) => ({ x, y, halfWidth: radius, halfHeight: radius }));
  function write(text: string, place: Pixel, shifts: number[]): Pixel | undefined {
    const [x, y] = [place.x * world - left, place.y * world - top];
    if (x < 0 || y < 0 || x > width || y > height) return undefined;
    const halfWidth = context.measureText(text).width / 2 + 4;
    const box = shifts
      .map((shift) => ({ x, y: y + shift, halfWidth, halfHeight: HALF_LINE }))
      .find((candidate) => !taken.some((other) => overlap(candidate, other)));
    if (!box) return undefined;
    taken.push(box);
    context.strokeText(text, x, box.y);
    context.fillText(text, x, box.y);
    return { x, y };
  }

  Object.assign(context, {
    fillStyle: palette['map-label'],
    strokeStyle: palette['map-land'],
    lineWidth: 3,
    textAlign: 'center',
    font: fontOf(600, zoom < 6 ? 10 : 12),
    letterSpacing: '1.5px',
  });
  for (const { name, label } of zoom > LAST_ZOOM_FOR_COUNTRY_NAMES ? [] : countries) {
    if (label.width * world > name.length * 6) write(name.toUpperCase(), label, COUNTRY_SHIFTS);
  }
  Object.assign(context, { font: fontOf(480, 11.5), letterSpacing: '0px' });
  const leastPopulation = POPULATION_AT_ZOOM_4 / 3 ** (zoom - 4);
  for (const city of cities) {
    if (city.population < leastPopulation) break;
    const dot = write(city.name, city, CITY_SHIFTS);
    if (!dot) continue;
    context.beginPath();
    context.arc(dot.x, dot.y, 2, 0, 2 * Math.PI);
    context.fill();
  }
}
