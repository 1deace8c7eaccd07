import type { Geometry } from 'geojson';
import {
  type Bounds,
  boundsOf,
  isNearDisplay,
  isSamePoint,
  lengthOf,
  type Point,
  pointAlong,
  pointsOf,
  rounded,
  type Shape,
} from './geometry.ts';
import type { KnownLocations } from './known-locations.ts';
import type { PlaceNames } from './place-names.ts';
import type { Site } from './sites.ts';
import { lookUpAlertC } from './table-lookup.ts';

export interface Placement {
  geometry: Geometry | null;
  anchor?: Point;
  /** The supplier's point for display, where it lies too far from the geometry to be used. */
  strayDisplay?: Point;
  bounds?: Bounds;
  approximate?: true;
  /** What tables and predefined locations call the place, in order along it. */
  names: PlaceNames[];
  /** Why a reference could not be followed, or what was doubtful in following it. */
  notes: string[];
}

interface Progress extends Pick<Placement, 'names' | 'notes'> {
  shapes: Shape[];
  display?: Point;
  /** Predefined locations may refer to each other in a circle. */
  followed: Set<string>;
  /** The ids of predefined locations that have not arrived. */
  missing: string[];
}

const isExtended = (shape: Shape): boolean => shape.type !== 'Point';

function followPredefined(id: string, knownLocations: KnownLocations, progress: Progress): void {
  if (progress.followed.has(id)) return;
  progress.followed.add(id);
  const location = knownLocations.predefined(id);
  if (location) {
    progress.names.push(location.names);
    follow(location.sites, knownLocations, progress);
  } else progress.missing.push(id);
}

function missingWords([first, ...others]: string[]): string {
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return `The record refers to the predefined location ${first}${more}. Add the supplier's predefined locations publication to draw it.`;
}

function follow(sites: Site[], knownLocations: KnownLocations, progress: Progress): void {
  // Suppliers repeat a line as an ALERT-C member of the same group. That copy is less exact, so it is not drawn.
  const hasLine = sites.some(({ shapes }) => shapes.some(isExtended));
  const hasPoint = sites.some(({ shapes, display }) => shapes[0] ?? display);
  for (const site of sites) {
    const before = progress.shapes.length;
    for (const shape of site.shapes) progress.shapes.push(shape);
    for (const reference of site.alertC) {
      const needed = reference.isPoint ? !hasPoint : !hasLine;
      if (!needed && knownLocations.tables.length === 0) continue;
      const { shapes, names, note } = lookUpAlertC(reference, knownLocations.tables);
      if (names) progress.names.push(names);
      if (needed) progress.shapes.push(...shapes);
      if (needed && note) progress.notes.push(note);
    }
    if (site.predefined) followPredefined(site.predefined, knownLocations, progress);
    if (site.display && progress.shapes.length === before) {
      progress.shapes.push({ type: 'Point', coordinates: site.display });
    }
    progress.display ??= site.display;
  }
}

function geometryOf(shapes: Shape[]): Geometry {
  const geometries = shapes.map(({ type, coordinates }) => ({ type, coordinates }) as Geometry);
  const type = shapes[0]?.type;
  if (geometries.length === 1) return geometries[0] as Geometry;
  if (shapes.some((shape) => shape.type !== type)) return { type: 'GeometryCollection', geometries };
  return { type: `Multi${type}`, coordinates: shapes.map(({ coordinates }) => coordinates) } as Geometry;
}

/** A point of the record's own, else the middle of its middle line or area. */
function anchorOf(shapes: Shape[]): Point {
  const shape = shapes.find(({ type }) => type === 'Point') ?? (shapes[(shapes.length - 1) >> 1] as Shape);
  if (shape.type !== 'Polygon') return pointAlong(pointsOf(shape), lengthOf(pointsOf(shape)) / 2);
  const [west, south, east, north] = boundsOf([shape]);
  return rounded((west + east) / 2, (south + north) / 2);
}

/** Joins a record's sites with the tables and predefined locations that they refer to. */
export function placeSites(sites: Site[], knownLocations: KnownLocations): Placement {
  const progress: Progress = { shapes: [], names: [], notes: [], followed: new Set(), missing: [] };
  follow(sites, knownLocations, progress);
  const { names, notes, display, missing } = progress;
  if (missing.length > 0) notes.push(missingWords(missing));
  const repeats = (shape: Shape, previous: Shape | undefined): boolean =>
    shape.type === 'Point' && previous?.type === 'Point' && isSamePoint(shape.coordinates, previous.coordinates);
  const shapes = progress.shapes.filter((shape, index, all) => index === 0 || !repeats(shape, all[index - 1]));
  if (shapes.length === 0) return { geometry: null, names, notes };
  const [geometry, bounds] = [geometryOf(shapes), boundsOf(shapes)];
  const fits = display && isNearDisplay(display, bounds);
  return {
    geometry,
    anchor: fits ? display : anchorOf(shapes),
    strayDisplay: fits ? undefined : display,
    bounds: geometry.type === 'Point' ? undefined : bounds,
    approximate: shapes.some(({ approximate }) => approximate) || undefined,
    names,
    notes,
  };
}
