import type { Bounds } from '../../../../shared/locations/geometry.ts';
import type { Mark } from '../../../widgets/map/layer.ts';
import { extend, type Pixel, type Viewport } from '../../../widgets/map/viewport.ts';
import { anchorOf, type Entry, isPlaced, type Place } from '../entries.ts';
import { emptyBox, outlineOf } from './outline.ts';

const CELL = 7;
/** With marks in more cells than this the map is a picture of dots, and none has a label. */
const MAX_LABELLED = 80;
const LABEL_SPACING = 12;
export const LABEL_HEIGHT = 20;
/** A line or an area smaller than this many pixels is drawn as a dot. */
const SMALLEST_SHAPE = 10;

/** A dot, or a label where there is room for one. */
export interface ItemMark extends Mark {
  entries: Entry[];
  /** The entry whose state comes first in the legend. */
  lead: Entry;
  /** 0 for a dot. */
  width: number;
  /** Its line or area is drawn, and so needs no dot. */
  onShape: boolean;
}

export function isDrawnAsShape({ geometry }: Place, { world }: Viewport): boolean {
  if (!geometry) return false;
  const { box, lines, rings } = outlineOf(geometry);
  return lines.length + rings.length > 0 && Math.max(box[2] - box[0], box[3] - box[1]) * world >= SMALLEST_SHAPE;
}

/** The grid is fixed to the world, so that the marks stay as they are when the map is dragged. */
function cellsOf(entries: readonly Entry[], { world, left, top, width, height }: Viewport): ItemMark[] {
  const columns = Math.ceil(width / CELL) + 4;
  const [shiftX, shiftY] = [(left % CELL) + CELL, (top % CELL) + CELL];
  const cells = new Map<number, ItemMark>();
  for (const entry of entries) {
    const x = entry.place.x * world - left;
    const y = entry.place.y * world - top;
    if (!(x >= 0 && x <= width && y >= 0 && y <= height)) continue;
    const key = Math.floor((y + shiftY) / CELL) * columns + Math.floor((x + shiftX) / CELL);
    const cell = cells.get(key);
    if (!cell) cells.set(key, { x, y, radius: 4, width: 0, onShape: false, entries: [entry], lead: entry });
    else {
      cell.entries.push(entry);
      if (entry.rank < cell.lead.rank) Object.assign(cell, { x, y, lead: entry });
    }
  }
  return [...cells.values()];
}

export const widthOfLabel = ({ brief = '' }: Entry): number => LABEL_HEIGHT + (brief ? brief.length * 6.6 + 7 : 0);

function labelled(cells: ItemMark[]): ItemMark[] {
  const marks: ItemMark[] = [];
  for (const cell of cells) {
    const near = marks.find(({ x, y }) => Math.hypot(x - cell.x, y - cell.y) < LABEL_SPACING);
    if (near) near.entries = near.entries.concat(cell.entries);
    else marks.push({ ...cell, radius: 5 });
  }
  for (const mark of marks) {
    const width = widthOfLabel(mark.lead);
    const isInTheWay = (other: ItemMark): boolean =>
      other !== mark &&
      Math.abs(other.x - mark.x) < (width + other.width) / 2 + 3 &&
      Math.abs(other.y - mark.y) < (other.width ? LABEL_HEIGHT + 1 : LABEL_HEIGHT / 2 + 3);
    if (!marks.some(isInTheWay)) Object.assign(mark, { width, radius: LABEL_HEIGHT / 2 + 2 });
  }
  return marks;
}

/** The uppermost first. One pass over the entries, so a new filter needs no spatial index. */
export function marksOf(entries: readonly Entry[], viewport: Viewport): ItemMark[] {
  const cells = cellsOf(entries, viewport).sort((a, b) => a.lead.rank - b.lead.rank);
  for (const cell of cells) cell.onShape = isDrawnAsShape(cell.lead.place, viewport);
  return cells.length > MAX_LABELLED ? cells : labelled(cells);
}

/** The nearest of the marks under a pixel. */
export function markAt(marks: ItemMark[], { x, y }: Pixel): ItemMark | undefined {
  const under = marks.filter(
    (mark) => Math.abs(mark.x - x) <= Math.max(7, mark.width / 2) && Math.abs(mark.y - y) <= Math.max(7, mark.radius),
  );
  return under.sort((a, b) => Math.hypot(a.x - x, a.y - y) - Math.hypot(b.x - x, b.y - y))[0];
}

export function areaOfPlaces(places: Place[]): Bounds | undefined {
  const area = emptyBox();
  for (const place of places) {
    const corners = place.geometry ? outlineOf(place.geometry).bounds : (anchorOf(place) ?? []);
    for (let at = 0; at < corners.length; at += 2) extend(area, corners[at] as number, corners[at + 1] as number);
  }
  return Number.isFinite(area[0]) ? area : undefined;
}

/** Leaves out the few that lie far from all others, as a station at latitude 0 does. */
export function withoutStrays(places: Place[]): Place[] {
  const placed = places.filter(isPlaced);
  const reachOf = (axis: 'x' | 'y'): [number, number] => {
    const values = new Float64Array(placed.map((place) => place[axis])).sort();
    const cut = Math.floor(values.length / 50);
    const [low = 0, high = 0] = [values[cut], values.at(-1 - cut)];
    return [2 * low - high, 2 * high - low];
  };
  const [[left, right], [top, bottom]] = [reachOf('x'), reachOf('y')];
  return placed.filter(({ x, y }) => x >= left && x <= right && y >= top && y <= bottom);
}
