import type { Time } from '../base/time.ts';
import type { XmlElement } from '../document/element.ts';
import type { Spot } from '../document/positions.ts';
import type { Change } from '../lifecycle/change.ts';
import type { Timing } from '../lifecycle/supplier-clock.ts';
import type { FindingSeverity } from '../model/finding.ts';
import type { MessageHead, UpdateMode } from '../model/message.ts';
import type { ReadingContext, RecordOutline, RecordPart, Reference, VersionedRecord } from '../model/situation.ts';
import type { WireProbe } from '../model/wire-probe.ts';
import type { CheckedItem, Standstill, TableName } from './items/terms.ts';
import type { Layer, ReadDescription, ReadStatus } from './layer.ts';

export interface Notice<At> {
  at: At;
  message: string;
  /** For a case that is milder or graver than the rule's usual one. */
  severity?: FindingSeverity;
  /** Notices of one rule and group are one systematic fault. Of more than a few, the first is kept and counts them. */
  group?: string;
  /** The record meant, where `at` does not lie inside it. */
  record?: { situationId: string; id?: string };
  /** For a fault that a schema can see too: where it would report it. If it does, this finding is only a note. */
  schemaPlaces?: XmlElement[];
}

/** A notice about the element that was checked. */
export type ElementNotice = Omit<Notice<XmlElement>, 'at'>;

export interface Clock {
  now: Time;
  publicationTime: Time | null;
}

export interface MessageFacts {
  head: MessageHead;
  /** The DATEX II root element, with its situations or other repeated pieces left empty. */
  root: XmlElement;
  now: Time;
}

/** What lies between the situations of a message that holds all of its supplier's records. */
export interface SnapshotFacts {
  references: (Reference & { record: { situationId: string; id: string } })[];
  holds(target: Reference['target'], id: string): boolean;
}

export interface DeliveryFacts {
  head: MessageHead;
  mode: UpdateMode;
  /** A snapshot published before the last one applied. It has no changes. */
  outdated: boolean;
  /** Why it was applied although earlier deliveries were published after it. */
  reset?: Timing['reset'];
  changes: Change[];
  /** In place of `changes` and `liveBefore`, for one layer's table, statuses or measurements. */
  items?: {
    noun: string;
    isTable: boolean;
    hasChanged: boolean;
    before: number;
    live: number;
    /** An empty table was not applied. */
    isKept?: true;
  };
  notStored?: Notice<Spot>;
  /** How many live records the supplier had before. */
  liveBefore: number;
  /** The previous publication of its kind from its address. */
  previous?: { publicationTime: Time | null; mode: UpdateMode };
  /** The current time, where this is the supplier's newest publication; missing for a file from the past. */
  now?: Time;
  spots: { publication: Spot; publicationTime: Spot };
  /** Where the delivery carries a situation. */
  spotOfSituation(id: string): Spot | undefined;
}

/**
 * A rule has one or more checks. `element` and `record` see only the bytes of one situation, so their findings are
 * cached with it; whatever depends on the clock or on other deliveries belongs in the other checks. A rule with no
 * check describes findings that ingest itself makes.
 */
export interface Rule<Item = VersionedRecord> {
  id: string;
  severity: FindingSeverity;
  group: 'message' | 'delivery' | 'wire';
  description: string;
  why: string;
  /** The place in the standard, where there is one. */
  source?: string;
  remedy: string;
  /**
   * Checks each element without children whose local name `wants` accepts, in any publication type, head included.
   * `wants` is asked once for each name. `check` runs millions of times on a large feed, so it is no generator.
   */
  element?: {
    wants(name: string): boolean;
    check(element: XmlElement, context: ReadingContext): ElementNotice | undefined;
  };
  record?(record: Item, context: ReadingContext): Iterable<Notice<XmlElement>>;
  /** Like `record`, these two see one piece alone. A sample counts as a status. */
  tableRow?(description: ReadDescription): Iterable<Notice<XmlElement>>;
  status?(
    status: ReadStatus,
    publicationTime: Time | undefined,
    staleAfter: Layer['staleAfter'],
  ): Iterable<Notice<XmlElement>>;
  /** A status or sample with its table's row, if that has one. `compares` names the quantities wanted in `totals`. */
  joined?(status: CheckedItem, row: CheckedItem | undefined): Omit<Notice<never>, 'at'> | undefined;
  compares?: string[];
  tableReference?(reference: TableName, table: TableName): Omit<Notice<never>, 'at'> | undefined;
  /** A status or sample whose values are those of its last. */
  unchanged?(status: CheckedItem, standstill: Standstill): Omit<Notice<never>, 'at'> | undefined;
  outline?(outline: RecordOutline, clock: Clock): Notice<RecordPart> | undefined;
  message?(facts: MessageFacts): Iterable<Notice<XmlElement>>;
  snapshot?(facts: SnapshotFacts): Iterable<Notice<Spot>>;
  delivery?(facts: DeliveryFacts): Iterable<Notice<Spot>>;
  wire?(probe: WireProbe): Iterable<Omit<Notice<never>, 'at'>>;
}
