import type { Entry } from '../../../../shared/publications/situations/filter/entry.ts';
import { fontOf, type Palette } from '../../../widgets/map/palette.ts';
import type { Pixel } from '../../../widgets/map/viewport.ts';
import { GLYPH_SIZE, GRADE_OF, GRADE_SHAPES, GRADES, type Grade } from '../symbol.tsx';
import { type Cluster, SYMBOL_RADIUS } from './clusters.ts';
import { GLYPHS } from './glyphs.ts';

export interface PaintContext {
  context: CanvasRenderingContext2D;
  palette: Palette;
  /** The suppliers that are paused or in doubt. */
  stale: ReadonlySet<string>;
}

const FULL_CIRCLE = 2 * Math.PI;
const SHAPES = Object.fromEntries(GRADES.map((grade) => [grade, new Path2D(GRADE_SHAPES[grade])])) as Record<
  Grade,
  Path2D
>;
const compact = new Intl.NumberFormat('en', { notation: 'compact' });

function circle(context: CanvasRenderingContext2D, { x, y }: Pixel, radius: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, FULL_CIRCLE);
}

function paintTag({ context, palette }: PaintContext, { x, y }: Pixel, text: string, colour: string): void {
  const width = Math.max(13, text.length * 6 + 6);
  context.beginPath();
  context.roundRect(x - width / 2, y - 6.5, width, 13, 6.5);
  Object.assign(context, { strokeStyle: palette.surface, lineWidth: 2, fillStyle: colour, font: fontOf(700, 9) });
  context.stroke();
  context.fill();
  context.fillStyle = palette.surface;
  context.fillText(text, x, y + 0.5);
}

function paintSymbol(paint: PaintContext, at: Pixel, entry: Entry): void {
  const { context, palette } = paint;
  const { kind, severity, approximate, bounds, notReal } = entry.row.summary;
  const grade = GRADE_OF[severity];
  const colour = palette[`grade-${grade}`];
  const shape = SHAPES[grade];
  const inactive = entry.status !== 'active';
  context.save();
  if (entry.urgent) {
    circle(context, at, 19);
    Object.assign(context, { fillStyle: palette['grade-high'], globalAlpha: 0.3 }).fill();
  }
  Object.assign(context, {
    globalAlpha: paint.stale.has(entry.row.supplierId) ? 0.6 : 1,
    strokeStyle: colour,
    lineWidth: 1.3,
  });
  // A line or an area shows it by its own dashes.
  if (approximate && !bounds) {
    circle(context, at, 17);
    context.setLineDash([2, 4]);
    context.stroke();
    context.setLineDash([]);
  }
  context.translate(at.x, at.y);
  Object.assign(context, {
    strokeStyle: inactive ? colour : palette.surface,
    fillStyle: inactive ? palette.surface : colour,
    lineWidth: 3,
  });
  context.stroke(shape);
  context.fill(shape);
  context.translate(-GLYPH_SIZE / 2, -GLYPH_SIZE / 2);
  context.scale(GLYPH_SIZE / 24, GLYPH_SIZE / 24);
  const inkOnColour = grade === 'medium' ? 'on-grade-medium' : 'on-accent';
  Object.assign(context, { strokeStyle: palette[inactive ? 'text' : inkOnColour], lineWidth: 2.3 }).stroke(
    GLYPHS[kind],
  );
  context.restore();
  if (notReal) paintTag(paint, { x: at.x, y: at.y + 15 }, 'TEST', palette.accent);
}

function paintWorst({ context, palette }: PaintContext, { x, y }: Pixel, grade: Grade): void {
  context.save();
  context.translate(x, y);
  context.scale(0.42, 0.42);
  Object.assign(context, { fillStyle: palette[`grade-${grade}`], strokeStyle: palette.surface, lineWidth: 8 });
  context.stroke(SHAPES[grade]);
  context.fill(SHAPES[grade]);
  context.restore();
}

export const paintSmall = (paint: PaintContext, cluster: Cluster): void =>
  paintWorst(paint, cluster, GRADE_OF[cluster.lead.severity]);

/** A count inside a ring that shows the shares of the severities, the highest from twelve o'clock. */
function paintRing(paint: PaintContext, cluster: Cluster): void {
  const { context, palette } = paint;
  const { x, y, entries, radius } = cluster;
  const counts = { high: 0, medium: 0, low: 0, unknown: 0 };
  for (const { severity } of entries) counts[GRADE_OF[severity]]++;
  circle(context, cluster, radius + 1);
  Object.assign(context, { fillStyle: palette['surface-raised'], lineWidth: 3, lineCap: 'butt' }).fill();
  // Even one record among thousands gets a sliver that can be seen.
  const shares = GRADES.map((grade) => counts[grade] && Math.max(0.04, counts[grade] / entries.length));
  const whole = shares.reduce((sum, share) => sum + share);
  let angle = -FULL_CIRCLE / 4;
  for (const [index, grade] of GRADES.entries()) {
    const end = angle + (FULL_CIRCLE * (shares[index] ?? 0)) / whole;
    context.beginPath();
    context.arc(x, y, radius - 1.5, angle, end);
    Object.assign(context, { strokeStyle: palette[`grade-${grade}`] }).stroke();
    angle = end;
  }
  Object.assign(context, { fillStyle: palette.text, font: fontOf(640, 11), lineCap: 'round' });
  context.fillText(compact.format(entries.length), x, y + 0.5);
  // The shape tells the worst of them to those who cannot tell the ring's colours apart.
  const worst = GRADES.find((grade) => counts[grade] > 0);
  if (worst && worst !== 'unknown') paintWorst(paint, { x: x + radius * 0.75, y: y - radius * 0.75 }, worst);
}

export function paintCluster(paint: PaintContext, cluster: Cluster): void {
  const { x, y, entries, lead, asSymbol } = cluster;
  paint.context.textAlign = 'center';
  if (asSymbol) paintSymbol(paint, cluster, lead);
  else paintRing(paint, cluster);
  if (asSymbol && entries.length > 1)
    paintTag(paint, { x: x + 11, y: y - 11 }, compact.format(entries.length), paint.palette.text);
  if (paint.stale.size > 0 && entries.some(({ supplierId }) => paint.stale.has(supplierId))) {
    paintTag(paint, { x: x - 11, y: y - 11 }, '?', paint.palette.warning);
  }
}

export function paintSelection(paint: PaintContext, at: Pixel, entry: Entry): void {
  const { context, palette } = paint;
  circle(context, at, 21);
  Object.assign(context, { fillStyle: palette.surface, strokeStyle: palette.accent, lineWidth: 3 });
  context.fill();
  context.stroke();
  paintCluster(paint, { x: at.x, y: at.y, entries: [entry], lead: entry, asSymbol: true, radius: SYMBOL_RADIUS });
}
