import type { FindingSeverity } from '../../model/finding.ts';
import type { Message, Verdict } from '../../model/message.ts';

// These types are printed as JSON, so they are a public contract, and their times are in ISO 8601.

export const SUPPLIER_REPORT_FORMATS = ['html', 'json', 'text'] as const;
export type SupplierReportFormat = (typeof SUPPLIER_REPORT_FORMATS)[number];

/** The text around an element: `marked` is its start tag, or all of it where it holds only a value. */
export interface Excerpt {
  before: string;
  marked: string;
  after: string;
}

export interface Example {
  message: string;
  messageId: string;
  source: string;
  time: string;
  line: number;
  column: number;
  path: string;
  recordId?: string;
  situationId?: string;
  excerpt?: Excerpt;
  /** For a fault on the wire. */
  headers?: { request: Record<string, string>; response: Record<string, string> };
  /** The message's path in an evidence zip. */
  file?: string;
}

/** What the tester has said of a defect. */
export interface DefectNote {
  note?: string;
  accepted?: boolean;
}

export interface Defect extends DefectNote {
  /** The same in every report. */
  id: string;
  rule: string;
  severity: FindingSeverity;
  message: string;
  /** Without indexes; `/` where the defect has no place. */
  path: string;
  /** Every case in every message. */
  count: number;
  records: number;
  messages: number;
  /** The counts are lower bounds. */
  atLeast?: true;
  firstSeen: string;
  lastSeen: string;
  /** Whether the latest message shows it. Null where the later messages cannot tell, as updates cannot. */
  current: boolean | null;
  why: string;
  remedy: string;
  standard: string | null;
  baseline?: 'new' | 'still there' | 'mended';
  examples: Example[];
}

export type KnownDefect = Pick<Defect, 'id' | 'rule' | 'severity' | 'message' | 'path'>;

export interface Outage {
  from: string;
  to: string;
  cause: string;
  address: string;
  /** `unknown`: `to` is the last failure, after which nobody was watching. */
  end: 'recovered' | 'ongoing' | 'unknown';
  failures: number;
  /** An archived answer. */
  messageId?: string;
}

export interface Availability {
  address: string;
  /** Of the time watched; null where that was none. */
  share: number | null;
  watchedMs: number;
  downMs: number;
  attempts: number;
  failures: number;
  outages: number;
}

export interface Freshness {
  address: string;
  publication: string;
  latestPublicationTime: string;
  /** Time of receipt minus `publicationTime`. */
  meanAgeMs: number;
  greatestAgeMs: number;
  /** The longest time from one new publication time to the next, or to the last message. */
  longestPauseMs: number;
}

export interface Completeness {
  records: number;
  position: number;
  road: number;
  end: number;
  severity: number;
}

export interface BaselineComparison {
  /** When the earlier report was made, where it says. */
  createdAt: string | null;
  mended: KnownDefect[];
  /** Of the earlier report's defects, those that nothing in this period could have shown. */
  unchecked: KnownDefect[];
}

export interface SupplierReport {
  supplier: string;
  from: string;
  to: string;
  createdAt: string;
  /** What the times of messages are. */
  timesOf: 'receipt' | 'publication';
  addresses: string[];
  schemas: string[];
  /** Those that the schemas judged, or all where there was no schema. */
  publications: string[];
  /** `failed` counts answers that were no DATEX II at all. They are outages, and have no verdict. */
  messages: Record<Verdict | 'failed', number>;
  /** The most harmful first, the accepted last. */
  defects: Defect[];
  /** Oldest first. Of very many, the longest. */
  outages: Outage[];
  availability: Availability[];
  freshness: Freshness[];
  completeness: Completeness | null;
  /** What could not be checked, in whole sentences. */
  caveats: string[];
  baseline?: BaselineComparison;
}

/** What a report needs of a message, which need not have been stored. */
export type SeenMessage = Omit<
  Message,
  'supplierId' | 'wireSize' | 'transferMs' | 'processingMs' | 'outcome' | 'changes' | 'pinned'
> &
  Partial<Pick<Message, 'outcome' | 'wireSize'>>;

/** A report goes to the supplier, so it must not reveal local paths. */
export const sourceOf = ({ arrival: { channel, source } }: Pick<Message, 'arrival'>): string =>
  channel === 'file' ? (source.split(/[\\/]/).at(-1) ?? source) : source;

/** An error page, an empty answer or a broken transfer: a failure of the exchange, not a fault in a message. */
export function isFailedDelivery({ verdict, version, arrival, ruleCounts }: SeenMessage): boolean {
  if (verdict !== 'unreadable' || arrival.channel === 'file') return false;
  return arrival.refusal !== undefined || (version === null && !ruleCounts.some(({ rule }) => rule === 'limit'));
}
