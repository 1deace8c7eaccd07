import type { Geometry } from 'geojson';
import { isExtension, numberOf } from '../datex/values.ts';
import { descendant, textOf, type XmlElement } from '../document/element.ts';
import type { RecordSummary } from '../model/record.ts';
import type { ReadingContext } from '../model/situation.ts';
import { type Coordinates, describeFault } from './coordinates.ts';
import type { KnownLocations } from './known-locations.ts';
import type { PlaceNames } from './place-names.ts';
import { placeSites } from './placement.ts';
import { type ReadSites, readSites } from './sites.ts';

export interface ReadLocation {
  /** `groupOfLocations` or `locationReference`. */
  element?: XmlElement;
  /** The record has no location element, or one that says nothing. */
  missing: boolean;
  /** All that belong to the record's own place, whether they were used or not. */
  coordinates: Coordinates[];
  /** The record has a reference that could not be followed, or a method that we cannot place. */
  unresolved?: string;
  /** Says that the point for display was not used, since it lies far from the geometry. */
  strayDisplay?: string;
}

interface Located {
  location: ReadLocation;
  geometry: Geometry | null;
  refers: boolean;
  foundNames: PlaceNames[];
  summary: Pick<RecordSummary, 'anchor' | 'bounds' | 'approximate' | 'placeNote' | 'unplaced'>;
}

const MAX_NOTES = 2;

export const isLocation = ({ name }: XmlElement): boolean =>
  name === 'locationReference' || name === 'groupOfLocations';

const hasContent = (element: XmlElement): boolean =>
  element.text.trim() !== '' || element.attributes.id !== undefined || element.children.some(hasContent);

/** For a location that has neither coordinates nor a reference that we could follow. */
function whyNoSite(element: XmlElement | undefined): string {
  if (numberOf(descendant(element, 'specificLocation')) === 0) {
    return 'The ALERT-C code 0 is a placeholder that names no place. The supplier would have to send a real code or coordinates.';
  }
  const system = textOf(descendant(element, 'externalReferencingSystem'));
  const linear = descendant(element, 'linearElement') ?? descendant(element, 'referencePoint');
  const otherwise = system ? `a code in the system ${system}` : 'only words';
  const given = linear ? 'a distance along a road' : otherwise;
  return `The location is ${given}, without coordinates. The supplier would have to add coordinates or an ALERT-C code.`;
}

/** Some profiles keep the geometry in an extension of the record, beside a location that has none. */
function readRecordSites(record: XmlElement, elements: XmlElement[], context: ReadingContext): ReadSites {
  const own = readSites(elements, context);
  if (own.sites.some((site) => site.shapes.length > 0)) return own;
  const extensions = record.children.filter(isExtension);
  return extensions.length > 0 ? readSites([...elements, ...extensions], context) : own;
}

function remarksOn(coordinates: Coordinates[], notes: string[]): string | undefined {
  if (notes.length < 2 && !coordinates.some(({ fault }) => fault)) return notes[0];
  const all = [...coordinates.filter(({ fault }) => fault).map(describeFault), ...notes];
  return [...new Set(all)].slice(0, MAX_NOTES).join(' ');
}

export function readLocation(record: XmlElement, context: ReadingContext, knownLocations: KnownLocations): Located {
  const elements = record.children.filter(isLocation);
  const [element] = elements;
  const { sites, coordinates } = readRecordSites(record, elements, context);
  const { geometry, anchor, bounds, approximate, names, notes, strayDisplay } = placeSites(sites, knownLocations);
  const location: ReadLocation = { element, missing: false, coordinates };
  if (strayDisplay) {
    location.strayDisplay = `The point for display ${strayDisplay[1]}, ${strayDisplay[0]} lies far from the rest of the location, and was not used.`;
    notes.push(location.strayDisplay);
  }
  const remarks = remarksOn(coordinates, notes);
  let unplaced: string | undefined;
  if (!geometry) {
    location.missing = !remarks && !elements.some(hasContent);
    unplaced = remarks ?? (location.missing ? 'The record gives no location.' : whyNoSite(element));
    // Coordinates that are simply wrong are the supplier's fault, and have rules of their own.
    const wrong = notes.length === 0 && coordinates.some(({ fault }) => fault !== 'unknown-system');
    if (!location.missing && !wrong) location.unresolved = unplaced;
  }
  return {
    location,
    geometry,
    refers: sites.some((site) => site.alertC.length > 0 || site.predefined !== undefined),
    foundNames: names,
    summary: { anchor, bounds, approximate, placeNote: geometry ? remarks : undefined, unplaced },
  };
}
