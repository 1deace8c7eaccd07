import type { Geometry } from 'geojson';
import type { Time } from '../base/time.ts';
import type { Spot } from '../document/positions.ts';

export const STATUSES = ['active', 'planned', 'paused', 'suspended', 'expired', 'ended', 'cancelled'] as const;
export type Status = (typeof STATUSES)[number];

/** From least to most severe. */
export const SEVERITIES = ['unknown', 'none', 'lowest', 'low', 'medium', 'high', 'highest'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** The families of record types that share a map symbol. */
export const KINDS = [
  'accident',
  'obstruction',
  'congestion',
  'roadworks',
  'closure',
  'lane-closure',
  'restriction',
  'diversion',
  'weather',
  'surface',
  'event',
  'equipment',
  'other',
] as const;
export type Kind = (typeof KINDS)[number];

/** The safety-related categories of EU regulation 886/2013. */
export const SRTI_CATEGORIES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'] as const;
export type SrtiCategory = (typeof SRTI_CATEGORIES)[number];

export type RecordState = 'live' | 'ended' | 'cancelled';
export type Ending = Exclude<RecordState, 'live'>;
/** Why a record is no longer live: the supplier said so, left it out, or it left the subscription's filter. */
export type EndReason = 'stated' | 'absent' | 'filter';

/** Seconds after midnight. A window whose `to` is not after its `from` runs into the next day. */
export interface DailyWindow {
  from: number;
  to: number;
  /** Minutes east of UTC, where the data gives them. Else the window lies in the validity's zone. */
  offset?: number;
}

/** The days that match every list given. */
export interface DatePattern {
  /** 1 (Monday) to 7. */
  days?: number[];
  /** Week 1 is the first seven days of the month; -1 is the last seven. */
  weeks?: number[];
  /** Monday to Sunday. Week 1 holds the first of the month; -1 holds its last day. */
  calendarWeeks?: number[];
  daysOfMonth?: number[];
  /** 1 to 12. */
  months?: number[];
}

export interface Period {
  start?: Time;
  end?: Time;
  times?: DailyWindow[];
  dates?: DatePattern[];
  /** Holidays and the like, for which we have no calendar. With `only`, the period holds on no other day. */
  special?: { name: string; only: boolean };
}

export interface Validity {
  /** A `validityStatus` that overrides the times. */
  status?: 'active' | 'suspended' | 'planned';
  start?: Time;
  end?: Time;
  overrunning?: true;
  periods?: Period[];
  exceptions?: Period[];
  /** The IANA zone in which periods recur. Present only where they do. */
  zone?: string;
}

export interface Comment {
  text: string;
  language?: string;
}

/** What a list, a map and a filter need of one version of a record. Kept small: the window holds one for each record. */
export interface RecordSummary {
  situationId: string;
  id: string;
  version: string;
  versionTime?: Time;
  /** The DATEX II class, such as `VehicleObstruction`. */
  type: string;
  kind: Kind;
  /** Other kinds under which a person would look for it, such as that of its cause. */
  alsoKinds?: Kind[];
  /** In plain words, such as "Broken-down vehicle". */
  what: string;
  /** In plain words, such as "A4 westbound, J7 to J8". */
  where?: string;
  road?: string;
  severity: Severity;
  srti?: SrtiCategory;
  /** An `informationStatus` other than `real`. */
  notReal?: string;
  /** A `probabilityOfOccurrence` other than `certain`. */
  probability?: 'probable' | 'riskOf';
  validity: Validity;
  comments?: Comment[];
  /** Texts that are not meant for the public. */
  internalComments?: Comment[];
  /** Lanes closed, delay, speed limit and diversion, each as a short phrase. */
  impact?: string[];
  /** Longitude and latitude of the map symbol. Missing where the record could not be placed. */
  anchor?: [number, number];
  /** West, south, east, north. Present only where the geometry is more than the anchor. */
  bounds?: [number, number, number, number];
  /** The box around the alternative routes that it advises. */
  detourBounds?: [number, number, number, number];
  approximate?: true;
  /** What was assumed or looks wrong in placing the record, in whole sentences. */
  placeNote?: string;
  /** Why there is no anchor, and what would place the record. */
  unplaced?: string;
}

/** A record as the store knew it at some moment. */
export interface RecordRow {
  /** The same for all versions of the record. */
  key: number;
  /** Names this version and state; rises with every change in the store. */
  revision: number;
  supplierId: string;
  state: RecordState;
  endReason: EndReason | null;
  /** When the delivery that brought this version or state was received. */
  since: Time;
  summary: RecordSummary;
}

export type ChangeKind = 'added' | 'updated' | 'revived' | Ending;

export interface RecordRevision extends RecordRow {
  change: ChangeKind;
  messageId: string;
  /** Where the record stands in that message; null where the message left it out. */
  spot: Spot | null;
  geometry: Geometry | null;
}
