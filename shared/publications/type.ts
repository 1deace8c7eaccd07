import type { PublicationRecogniser } from '../datex/head.ts';
import type { XmlElement } from '../document/element.ts';
import type { KnownLocations } from '../locations/known-locations.ts';
import type { PredefinedLocation } from '../locations/predefined.ts';
import type { Locate, ReadingContext, RecordOutline, RecordPart, VersionedRecord } from '../model/situation.ts';
import type { PublicationDefaults } from './items/defaults.ts';
import type { Layer, ReadDescription, ReadStatus } from './layer.ts';
import type { Rule } from './rule.ts';

export interface ReadOptions {
  context: ReadingContext;
  knownLocations?: KnownLocations;
  defaults?: PublicationDefaults;
  /** Skips the display texts, for content that is checked but not stored. */
  forRulesOnly?: boolean;
}

/** What one repeated element holds. The store has a place for each kind of content, and none for a publication type. */
export interface PartContent<Item extends VersionedRecord = VersionedRecord> {
  /** Records that an update replaces together. */
  group?: { id: string; records: Item[] };
  locations?: PredefinedLocation[];
  /** Rows of a table. */
  descriptions?: ReadDescription[];
  /** States that hold until they change, such as a sign's text. They are stored when they do. */
  statuses?: ReadStatus[];
  /** Measurements, of which only identity, time, place and values count. They are all stored, packed. */
  samples?: ReadStatus[];
}

/** How the lifecycle and its rules see a part's records. */
export interface Versioning<Item extends VersionedRecord> {
  /** The names of a record's element, used to detect misplaced records. */
  recordElements: string[];
  outline(record: Item, locate: Locate, compared: boolean): RecordOutline;
  /** A part of one of an item's records. */
  elementOf(item: XmlElement, ordinal: number, part: RecordPart, context: ReadingContext): XmlElement;
}

/** One publication class of a type, and the reader of its repeated element. */
export interface PublicationPart<Item extends VersionedRecord = VersionedRecord> {
  publication: string;
  /** Knows the publication under a wrong or missing `xsi:type`. */
  recognises?: PublicationRecogniser['recognises'];
  extensions?: PublicationRecogniser['extensions'];
  /** The layers that it gives items or statuses to. An empty snapshot of its publication empties them. */
  fills?: { layers: string[]; with: 'descriptions' | 'statuses' | 'samples' };
  isItem(name: string): boolean;
  read(element: XmlElement, options: ReadOptions): PartContent<Item>;
  versioning?: Versioning<Item>;
}

export interface PublicationType<Item extends VersionedRecord = VersionedRecord> {
  /** Missing for situations, which have a lifecycle and a view of their own. */
  layer?: Layer;
  parts: PublicationPart<Item>[];
  rules: Rule<Item>[];
}
