import type { Time } from '../base/time.ts';
import type { Position, Spot } from '../document/positions.ts';
import type { Finding, RuleCount, RuleSettings } from './finding.ts';
import type { Ending } from './record.ts';

export type DatexVersion = '1' | '2' | '3';

export const VERDICTS = ['valid', 'invalid', 'unchecked', 'unreadable'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const UPDATE_SETTINGS = ['auto', 'snapshot', 'situation', 'record'] as const;
export type UpdateSetting = (typeof UPDATE_SETTINGS)[number];
/** What a delivery replaces: all of the supplier's records, the situations it carries, or the records it carries. */
export type UpdateMode = Exclude<UpdateSetting, 'auto'>;

export type Channel = 'pull' | 'push' | 'file';

/** Settings for interpreting data that is ambiguous or incomplete. */
export interface ReadingSettings {
  /** IANA zone for times without an offset and for recurring periods. Default: that of the publication's country. */
  timeZone?: string;
  /** Such as `EPSG:31370`, for coordinates in metres that name no system. */
  crs?: string;
  /** `posList` values in degrees come longitude first. */
  longitudeFirst?: boolean;
  /** A record's times give its status, even where its `validityStatus` says `active`. */
  timesDecide?: boolean;
  /** A record whose public comment starts with one of these has ended. */
  endPrefixes?: string[];
}

/** Picks these fields, so that the supplier's other settings enter no receipt and no cache key. */
export function readingSettingsOf(settings: ReadingSettings): ReadingSettings {
  const { timeZone, crs, longitudeFirst, timesDecide, endPrefixes } = settings;
  return { timeZone, crs, longitudeFirst, timesDecide, endPrefixes };
}

/** The part of a supplier's settings that decides how its messages are read, checked and applied. */
export interface DeliverySettings extends ReadingSettings {
  updates: UpdateSetting;
  /** A set in the schema library. Default: the highest version for the message's namespace. */
  schemaSet?: string;
  rules?: RuleSettings;
  /** The further addresses, once the supplier has had any. What came from one that is no longer listed ends. */
  addresses?: { name: string }[];
}

/** A version 3 `elementReference` that closes or cancels a situation or a record. */
export interface ManagedReference {
  id: string;
  version?: string;
  objectClass?: string;
  ending: Ending;
}

/** What a message says about its own delivery. */
export interface ExchangeInfo {
  /** The local name of the SOAP body's child, such as `putDataInput` or `d2LogicalModel`. */
  root: string;
  updateMethod?: string;
  /** Version 3 `codedExchangeProtocol`. */
  protocol?: string;
  /** Version 3 `messageType`. */
  messageType?: string;
  feedType?: string;
  keepAlive?: true;
  deliveryBreak?: true;
  /** Version 3 `messageGenerationTimestamp`. */
  generatedAt?: Time;
  sessionId?: string;
  sequenceNumber?: number;
  /** `completedPaylod` is false: more parts follow. */
  morePartsFollow?: true;
  references?: ManagedReference[];
}

/** What a message is, apart from its situations. */
export interface MessageHead {
  version: DatexVersion | null;
  /** Missing for XML. */
  encoding?: 'json';
  envelope: 'SOAP 1.1' | 'SOAP 1.2' | null;
  /** Such as `SituationPublication`; null without a payload. */
  publication: string | null;
  /** The class that a `GenericPublication` holds, where we know it. */
  extension?: string;
  publicationTime: Time | null;
  /** ISO 3166 code of the publication's creator, in lower case. */
  country: string | null;
  creator: string | null;
  namespace: string | null;
  /** The address that `xsi:schemaLocation` gives for that namespace. Never followed unasked. */
  schemaLocation: string | null;
  exchange: ExchangeInfo;
}

export const encodingName = ({ encoding }: Pick<MessageHead, 'encoding'>): string => (encoding ? 'JSON' : 'XML');

/** The result of reading and checking one message. */
export interface Assessment extends MessageHead {
  situations: number;
  records: number;
  /** Records with a position on the map. */
  placed: number;
  verdict: Verdict;
  /** The schema set that gave the verdict. */
  schema: string | null;
  /** Which validator gave it: our own, or libxml2 for a set that uses more of XML Schema than DATEX II does. */
  validator?: 'built-in' | 'libxml2' | null;
  /** The message needs a profile that the library lacks: it has Level C namespaces or a national extension. */
  needsProfile: boolean;
  /** Why the message is unreadable, in plain words. */
  cause: string | null;
  ruleCounts: RuleCount[];
}

export interface AssessmentWithFindings extends Assessment {
  /** In document order, up to the limit for each rule. */
  findings: Finding[];
}

/** How a message came. Holds no secret: the transport redacts before it hands this over. */
export interface Arrival {
  channel: Channel;
  /** The address or file name. */
  source: string;
  /** The name of the supplier's further address that gave it; missing for the main one. It outlasts a change of URL. */
  address?: string;
  /** The address as it is set, where `source` has its dates filled in. */
  undated?: string;
  /** When the request began; the transfer time is measured from it. Default: when its bytes were first read. */
  startedAt?: Time;
  httpStatus?: number;
  /** Names in lower case. */
  headers?: Record<string, string>;
  /** Set by a transport that knows the body is no delivery (an HTTP error, say). It is archived with this cause. */
  refusal?: string;
  /** What the transport knows to be true of the delivery, such as that it is a delta. `updates` overrides it. */
  mode?: UpdateMode;
  /** The file is the supplier's newest publication, so the rule on stale feeds applies to it. */
  current?: boolean;
  /** One page of several that are applied as one delivery, when the last has come. All but the first `continues`. */
  page?: { series: string; last: boolean; continues?: boolean };
}

export type Outcome =
  /** It changed the records, or had nothing to change. */
  | 'applied'
  /** A keep-alive, a session message or another publication type. */
  | 'no-situations'
  | 'unreadable'
  /** A snapshot published before the last one applied, and held back. */
  | 'outdated'
  /** A part or page that waits for the rest. */
  | 'held'
  /** A part or page whose delivery never came whole. */
  | 'incomplete';

export interface ChangeCounts {
  added: number;
  updated: number;
  ended: number;
}

/** What a message gave to one layer's table, statuses or measurements. */
export interface LayerDelivery {
  layer: string;
  side: 'descriptions' | 'statuses' | 'samples';
  items: number;
  /** `none`: a snapshot that was held back. */
  effect: 'snapshot' | 'update' | 'none';
  /** Missing for measurements, which are all stored. */
  changes?: ChangeCounts;
}

/** A delivery in the store. */
export interface Message extends Assessment {
  /** Sorts in the order of receipt, whatever the clock did. */
  id: string;
  supplierId: string;
  receivedAt: Time;
  arrival: Arrival;
  /** Bytes after undoing compression, and their SHA-256 in hex. */
  size: number;
  sha256: string;
  /** Bytes as they came. */
  wireSize: number;
  transferMs: number;
  processingMs: number;
  outcome: Outcome;
  mode: UpdateMode | null;
  changes: ChangeCounts;
  layers?: LayerDelivery[];
  /** How many records it held that could not be stored. */
  notStored?: number;
  pinned: boolean;
}

/** Where a stretch of a message begins that a viewer can load by itself. */
export interface PageStart extends Position {
  /** In bytes of the message's text as UTF-8. */
  offset: number;
  /** Of the first element on the page; empty for the first page. */
  path: string;
}

/** A record as one message carries it. */
export interface CarriedRecord {
  situationId: string;
  id: string;
  version: string;
  type: string;
  /** Equal for equal content, whatever the prefixes and indentation. */
  digest: string;
  spot: Spot;
}
