import { fontOf, type Palette } from '../../../widgets/map/palette.ts';
import type { Pixel, Viewport } from '../../../widgets/map/viewport.ts';
import type { Entry } from '../entries.ts';
import { type ItemState, OUT_OF_DATE } from '../style.ts';
import { type ItemMark, isDrawnAsShape, LABEL_HEIGHT } from './marks.ts';
import { outlineOf } from './outline.ts';

export interface Painter {
  context: CanvasRenderingContext2D;
  palette: Palette;
  glyph: Path2D;
  /** The suppliers that are paused or in doubt. */
  stale: ReadonlySet<string>;
}

/** An entry's lines and areas, in the pixels of a viewport. */
export interface Shape {
  entry: Entry;
  edge: Path2D;
  inside?: Path2D;
}

const STALE_ALPHA = 0.5;
const GLYPH_SIZE = 12;

const colourOf = ({ palette }: Painter, { level }: ItemState): string => palette[`level-${level}`];

function pathOf(lines: number[][], { world, left, top }: Viewport): Path2D {
  const path = new Path2D();
  for (const line of lines) {
    let [lastX, lastY] = [Infinity, Infinity];
    for (let at = 0; at < line.length; at += 2) {
      const x = (line[at] as number) * world - left;
      const y = (line[at + 1] as number) * world - top;
      if (at < line.length - 2 && Math.abs(x - lastX) + Math.abs(y - lastY) < 3) continue;
      if (at === 0) path.moveTo(x, y);
      else path.lineTo(x, y);
      [lastX, lastY] = [x, y];
    }
  }
  return path;
}

/** Those in sight, the uppermost first. */
export function shapesOf(entries: readonly Entry[], viewport: Viewport): Shape[] {
  const { world, left, top, width, height } = viewport;
  const shapes: Shape[] = [];
  for (const entry of entries) {
    if (!entry.place.geometry || !isDrawnAsShape(entry.place, viewport)) continue;
    const { lines, rings, box } = outlineOf(entry.place.geometry);
    if (box[2] * world < left || box[0] * world > left + width) continue;
    if (box[3] * world < top || box[1] * world > top + height) continue;
    const inside = rings.length > 0 ? pathOf(rings, viewport) : undefined;
    shapes.push({ entry, edge: pathOf(lines.concat(rings), viewport), inside });
  }
  return shapes.sort((a, b) => a.entry.rank - b.entry.rank);
}

let probe: OffscreenCanvasRenderingContext2D | undefined;

/** A line that passes by a pixel, or else an area that holds it. */
export function shapeAt(shapes: Shape[], { x, y }: Pixel): Shape | undefined {
  probe ??= new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  probe.lineWidth = 10;
  return (
    shapes.find(({ edge }) => probe?.isPointInStroke(edge, x, y)) ??
    shapes.find(({ inside }) => inside && probe?.isPointInPath(inside, x, y, 'evenodd'))
  );
}

export function paintShape(painter: Painter, { entry, edge, inside }: Shape, selected: boolean = false): void {
  const { context, palette, stale } = painter;
  const colour = colourOf(painter, entry.state);
  if (inside)
    Object.assign(context, { fillStyle: colour, globalAlpha: selected ? 0.25 : 0.14 }).fill(inside, 'evenodd');
  if (selected) {
    Object.assign(context, { strokeStyle: palette.accent, lineWidth: 12, globalAlpha: 0.45 }).stroke(edge);
    Object.assign(context, { strokeStyle: palette.surface, lineWidth: 7, globalAlpha: 1 }).stroke(edge);
  }
  context.setLineDash(entry.state.hollow ? [3, 6] : []);
  context.globalAlpha = stale.has(entry.place.supplierId) ? STALE_ALPHA : 1;
  Object.assign(context, { strokeStyle: colour, lineWidth: inside || entry.state.hollow ? 2 : 3.5 }).stroke(edge);
  context.setLineDash([]);
  context.globalAlpha = 1;
}

function paintDisc(painter: Painter, { x, y }: Pixel, radius: number, state: ItemState): void {
  const { context, palette } = painter;
  const colour = colourOf(painter, state);
  context.beginPath();
  context.arc(x, y, state.hollow ? radius - 0.75 : radius, 0, 2 * Math.PI);
  context.fillStyle = state.hollow ? palette.surface : colour;
  context.strokeStyle = state.hollow ? colour : palette.surface;
  context.lineWidth = state.hollow ? 1.5 : 0.75;
  context.fill();
  context.stroke();
}

/** Copying a small picture is several times as quick as drawing a circle, and a map has thousands. */
function spriteOf(painter: Painter, radius: number, state: ItemState): OffscreenCanvas {
  const side = Math.ceil((2 * radius + 2) * devicePixelRatio);
  const sprite = new OffscreenCanvas(side, side);
  const context = sprite.getContext('2d') as unknown as CanvasRenderingContext2D;
  context.scale(devicePixelRatio, devicePixelRatio);
  paintDisc({ ...painter, context }, { x: radius + 1, y: radius + 1 }, radius, state);
  return sprite;
}

/** The layer's icon on the state's colour, and the value beside it. */
export function paintLabel(
  painter: Painter,
  { x, y, width, lead }: Pick<ItemMark, 'x' | 'y' | 'width' | 'lead'>,
  selected: boolean = false,
): void {
  const { context, palette, glyph, stale } = painter;
  const { state, brief, place } = lead;
  const [left, half] = [x - width / 2, LABEL_HEIGHT / 2];
  const isStale = state === OUT_OF_DATE || stale.has(place.supplierId);
  context.beginPath();
  context.roundRect(left, y - half, width, LABEL_HEIGHT, half);
  if (selected) Object.assign(context, { strokeStyle: palette.accent, lineWidth: 9 }).stroke();
  Object.assign(context, { strokeStyle: palette[selected ? 'surface' : 'map-border'], lineWidth: selected ? 3 : 2 });
  context.stroke();
  Object.assign(context, { fillStyle: palette['surface-raised'] }).fill();
  paintDisc(painter, { x: left + half, y }, half, state);
  context.save();
  context.translate(left + half - GLYPH_SIZE / 2, y - GLYPH_SIZE / 2);
  context.scale(GLYPH_SIZE / 24, GLYPH_SIZE / 24);
  const ink = state.hollow
    ? palette.text
    : `oklch(from ${colourOf(painter, state)} clamp(0.2, (0.68 - l) * 1000, 1) 0 0)`;
  Object.assign(context, { strokeStyle: ink, lineWidth: 2.6 }).stroke(glyph);
  context.restore();
  Object.assign(context, { fillStyle: palette[isStale ? 'map-label' : 'text'], font: fontOf(640, 11) });
  context.textAlign = 'center';
  if (brief) context.fillText(brief, x + half - 1.5, y + 0.5);
  if (!isStale) return;
  context.beginPath();
  context.arc(left, y - half, 6, 0, 2 * Math.PI);
  Object.assign(context, { fillStyle: palette.warning }).fill();
  Object.assign(context, { fillStyle: palette.surface, font: fontOf(700, 9) }).fillText('?', left, y - half + 0.5);
}

export function paintMarks(painter: Painter, marks: ItemMark[]): void {
  const { context, stale } = painter;
  const sprites = new Map<ItemState, OffscreenCanvas>();
  const snapped = (place: number): number => Math.round(place * devicePixelRatio) / devicePixelRatio;
  for (const { x, y, radius, width, onShape, lead } of marks.toReversed()) {
    if (width || onShape) continue;
    const sprite = sprites.get(lead.state) ?? spriteOf(painter, radius, lead.state);
    sprites.set(lead.state, sprite);
    const side = sprite.width / devicePixelRatio;
    context.globalAlpha = stale.has(lead.place.supplierId) ? STALE_ALPHA : 1;
    context.drawImage(sprite, snapped(x - radius - 1), snapped(y - radius - 1), side, side);
  }
  context.globalAlpha = 1;
  for (const mark of marks) if (mark.width) paintLabel(painter, mark);
}
