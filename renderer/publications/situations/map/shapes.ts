import type { Geometry, Position } from 'geojson';
import type { RowWithStatus } from '../../../../shared/publications/situations/filter/entry.ts';
import { type Pixel, pixelOf, type Viewport } from '../../../widgets/map/viewport.ts';
import { GRADE_OF } from '../symbol.tsx';
import type { PaintContext } from './paint-marks.ts';

/** A record's lines, areas and further points, in the pixels of a viewport. */
export interface Shape {
  entry: RowWithStatus;
  outline: Path2D;
  inside: Path2D;
}

function addLine(path: Path2D, viewport: Viewport, positions: Position[]): void {
  for (const [index, position] of positions.entries()) {
    const { x, y } = pixelOf(viewport, position);
    if (index === 0) path.moveTo(x, y);
    else path.lineTo(x, y);
  }
}

function addDot(path: Path2D, { x, y }: Pixel): void {
  path.moveTo(x + 2, y);
  path.arc(x, y, 2, 0, 2 * Math.PI);
}

function addGeometry(shape: Shape, viewport: Viewport, geometry: Geometry): void {
  const addRings = (rings: Position[][]): void => {
    for (const ring of rings) for (const path of [shape.outline, shape.inside]) addLine(path, viewport, ring);
  };
  if (geometry.type === 'GeometryCollection')
    for (const part of geometry.geometries) addGeometry(shape, viewport, part);
  else if (geometry.type === 'Point') addDot(shape.outline, pixelOf(viewport, geometry.coordinates));
  else if (geometry.type === 'MultiPoint')
    for (const point of geometry.coordinates) addDot(shape.outline, pixelOf(viewport, point));
  else if (geometry.type === 'LineString') addLine(shape.outline, viewport, geometry.coordinates);
  else if (geometry.type === 'MultiLineString')
    for (const line of geometry.coordinates) addLine(shape.outline, viewport, line);
  else addRings(geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat());
}

export function shapeOf(entry: RowWithStatus, geometry: Geometry, viewport: Viewport): Shape {
  const shape = { entry, outline: new Path2D(), inside: new Path2D() };
  addGeometry(shape, viewport, geometry);
  return shape;
}

const STROKES = {
  selected: { lineWidth: 4, globalAlpha: 1 },
  active: { lineWidth: 3, globalAlpha: 0.85 },
  faint: { lineWidth: 2, globalAlpha: 0.45 },
};

/** An approximate shape is dashed, and one that is not in force is faint. */
export function paintShape(
  { context, palette }: PaintContext,
  { entry, outline, inside }: Shape,
  selected: boolean,
): void {
  const { severity, approximate } = entry.row.summary;
  const colour = palette[`grade-${GRADE_OF[severity]}`];
  const usual = entry.status === 'active' ? STROKES.active : STROKES.faint;
  context.save();
  Object.assign(context, { fillStyle: colour, globalAlpha: selected ? 0.2 : 0.08 }).fill(inside, 'evenodd');
  if (selected) {
    Object.assign(context, { strokeStyle: palette.accent, lineWidth: 12, globalAlpha: 0.45 }).stroke(outline);
    Object.assign(context, { strokeStyle: palette.surface, lineWidth: 7, globalAlpha: 1 }).stroke(outline);
  }
  if (approximate) context.setLineDash([5, 8]);
  Object.assign(context, { strokeStyle: colour }, selected ? STROKES.selected : usual).stroke(outline);
  context.restore();
}

/** The uppermost shape whose line passes by a pixel. */
export function shapeAt(shapes: Shape[], { x, y }: Pixel): Shape | undefined {
  const context = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.lineWidth = 10;
  return shapes.find(({ outline }) => context.isPointInStroke(outline, x, y));
}
