import type { Geometry } from 'geojson';
import type { Time } from '../base/time.ts';
import type { XmlElement } from '../document/element.ts';
import type { Spot } from '../document/positions.ts';
import type { ReadingSettings } from './message.ts';
import type { Ending, EndReason, RecordSummary } from './record.ts';

/** What reading a situation needs from outside it. */
export interface ReadingContext extends ReadingSettings {
  /** ISO 3166 code of the publication's creator, in lower case. */
  country?: string;
}

/** How the id begins that a situation or a record gets where it has none. */
export const MADE_UP_ID = 'unnamed-';
export const isMadeUpId = (id: string): boolean => id.startsWith(MADE_UP_ID);

/** One version of a record that the lifecycle follows. */
export interface VersionedRecord {
  element: XmlElement;
  summary: RecordSummary;
  geometry: Geometry | null;
  /** The alternative routes that it advises. */
  detour?: Geometry;
  /** A location table or a predefined location could add to the record. */
  refers: boolean;
  /** `unresolved` says why the record has no position. */
  location: { unresolved?: string };
}

/** How a record says that it is over. */
export interface StatedEnd {
  state: Ending;
  reason: Exclude<EndReason, 'absent'>;
}

/** An id by which a record or a situation names another of its feed. */
export interface Reference {
  target: 'situation' | 'record';
  id: string;
  spot: Spot;
}

/**
 * The few facts of a record that the lifecycle and the clock-dependent rules need. They are cached with the bytes of
 * the situation, so an unchanged situation is never parsed twice. Plain JSON, and small.
 */
export interface RecordOutline extends Pick<RecordSummary, 'situationId' | 'id' | 'version' | 'versionTime' | 'type'> {
  statedEnd?: StatedEnd;
  creationTime?: Time;
  /** When it holds for the last time, unless `validityStatus` or `overrunning` overrides that. */
  expiry?: Time;
  /** For a record whose `validityStatus` is `active`: the first and the last moment at which its times agree. */
  saidActive?: { from?: Time; until?: Time };
  /** The start of an event that nobody can foresee, where that is after the version time. */
  incidentStart?: Time;
  references?: Reference[];
  /** Equal for equal content of the record, whatever the prefixes and indentation. */
  digest: string;
  /** What the record takes from its situation (severity, information status), so that a change there is noticed. */
  inherited: string;
  /** Equal for records that seem to tell of the same event: type, wording, start and place. Missing without a place. */
  fingerprint?: string;
  /** Why the record has no position, where it has a location that could not be resolved. */
  unresolved?: string;
  spot: Spot;
}

/** An element of a record that a fact of its outline comes from. */
export type RecordPart = 'versionTime' | 'creationTime' | 'start' | 'end' | 'status' | 'location';

/** Gives the spot of an element of the situation being read. */
export type Locate = (element: XmlElement) => Spot;
